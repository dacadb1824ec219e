"""Deleting sessions and bringing them back. They wait in `deleted`, beside `sessions`."""

from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.records.home import data_home
from nfb_tui.records.liveness import is_being_written
from nfb_tui.records.same_recording import same_recording
from nfb_tui.records.sessions import (
    DELETED,
    SESSIONS,
    every_deleted_folder,
    every_session_folder,
    folder_with_id,
    load_sessions,
)


def delete_session(wanted: str) -> Path:
    """Delete a session, given by id or folder, and return where it is now. It may be damaged."""
    folder = _among(every_session_folder(), wanted)
    if folder is None:
        if _among(every_deleted_folder(), wanted):
            raise NfbError(f"Session {wanted} is deleted already.")
        raise NfbError(f"There is no session {wanted!r} in {data_home()}. See `nfb sessions`.")
    if is_being_written(folder):
        raise NfbError("That session is still open in a console. End it there first.")
    return _move(folder, DELETED)


def bring_back(wanted: str) -> Path:
    """Undo `delete_session`."""
    folder = _among(every_deleted_folder(), wanted)
    if folder is None:
        raise NfbError(
            f"There is no deleted session {wanted!r}. `nfb sessions --deleted` lists them."
        )
    counted = load_sessions(list(folder.parent.with_name(SESSIONS).glob("*")))[0]
    for session in load_sessions([folder])[0]:
        if twins := same_recording(session.summary, counted):
            raise NfbError(
                f"Session {twins[0].folder.name} is the same recording, which would count twice. "
                "Delete that one first."
            )
    return _move(folder, SESSIONS)


def _among(folders: list[Path], wanted: str) -> Path | None:
    same = (one for one in folders if one.resolve() == Path(wanted).resolve())
    return next(same, None) or folder_with_id(wanted, folders)


def _move(folder: Path, to: str) -> Path:
    target = folder.parent.with_name(to) / folder.name
    if target.exists():
        raise NfbError(f"{target} is in the way. Move it out of the data folder first.")
    target.parent.mkdir(mode=0o700, exist_ok=True)
    return folder.rename(target)
