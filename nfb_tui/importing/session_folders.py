"""nfb's own session folders, brought in whole."""

import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from nfb_tui.errors import NfbError
from nfb_tui.importing.recordings import identify
from nfb_tui.records.documents import write_document
from nfb_tui.records.home import private_folder
from nfb_tui.records.liveness import is_being_written
from nfb_tui.records.same_recording import FINGERPRINT, ORIGINAL_ID, same_recording
from nfb_tui.records.sessions import (
    DELETED,
    FILES,
    RAW,
    SESSIONS,
    SUMMARY,
    deleted_folders,
    edit_summary,
    every_deleted_folder,
    every_session_folder,
    load_sessions,
    new_session_id,
    open_session,
    session_folders,
)
from nfb_tui.records.summary import SessionSummary
from nfb_tui.session.recovery import recover
from sources import InputOptions


def is_session_folder(path: Path) -> bool:
    return (path / SUMMARY).is_file()


def later_parts(folder: Path) -> list[Path]:
    """The sessions that `--out` put within this one after a change of site or protocol."""
    parts = filter(is_session_folder, folder.glob("part-*"))
    return sorted(parts, key=lambda one: (len(one.name), one.name))


def flattening_warning(path: Path) -> str | None:
    """What is lost if a session's folder, or its signal, is imported as a plain recording."""
    folder = path.parent if path.name == RAW else path
    if not is_session_folder(folder):
        return None
    return (
        f"{path} is from an nfb session, and only its signal is imported, as one long trial. Its "
        "baseline, trials, rewards, notes and answers are left behind. To keep them, import the "
        f"folder {folder} with no option but --trainee."
    )


def import_session_folder(folder: Path, trainee_id: str) -> Path:
    """Copy a session to a trainee, with every file but its later parts. Return the new folder."""
    if is_being_written(folder):
        raise NfbError(f"{folder} is still open in a console. Import it when it has ended.")
    summary = open_session(folder).summary
    if (folder / RAW).is_file():
        setattr(summary, FINGERPRINT, identify(folder, InputOptions())[0])
    _require_new(folder, summary, trainee_id)
    taken = {one.name for one in every_session_folder() + every_deleted_folder()}
    # An id names one folder in the data folder, and must be fit to be a folder's name.
    if summary.id in taken or not summary.id.replace("-", "").isalnum():
        setattr(summary, ORIGINAL_ID, summary.id)
        summary.id = new_session_id(summary.started)
    for known in load_sessions(session_folders(trainee_id))[0]:
        if summary.continues and summary.continues == getattr(known.summary, ORIGINAL_ID, None):
            summary.continues = known.summary.id
    # Completing a record that was cut off moves its trainee's course on, and no import does that.
    summary.trainee = None
    sessions = private_folder("trainees", trainee_id, SESSIONS)
    with TemporaryDirectory(prefix=".importing-", suffix=".tmp", dir=sessions.parent) as draft:
        copy = Path(draft, summary.id)
        copy.mkdir(mode=0o700)
        for path in folder.iterdir():
            if path.name.startswith(".") or (path.is_symlink() and path.name not in FILES):
                continue
            if path.is_file():
                shutil.copyfile(path, copy / path.name)
            elif path.is_dir() and path not in later_parts(folder):
                shutil.copytree(path, copy / path.name, symlinks=True)
        write_document(copy / SUMMARY, summary)
        recover(copy)
        with edit_summary(copy) as stored:
            stored.trainee = trainee_id
        return copy.rename(sessions / summary.id)


def _require_new(folder: Path, summary: SessionSummary, trainee_id: str) -> None:
    sessions = load_sessions(session_folders(trainee_id) + deleted_folders(trainee_id))[0]
    for known in same_recording(summary, sessions):
        if known.folder.parent.name == DELETED:
            # One that was once imported as a plain recording is deleted to make room for this.
            if known.summary.ended == "imported" != summary.ended:
                continue
            raise NfbError(
                f"{folder} is a deleted session of this trainee. "
                f"`nfb sessions restore {known.folder.name}` brings it back."
            )
        raise NfbError(f"{folder} is a session of this trainee already, and counts only once.")
