"""Merging a backup into the data folder."""

import shutil
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path, PurePosixPath

from nfb_tui.backup.archive import Archive, open_archive, size_text
from nfb_tui.backup.changes import Changes, make_parents
from nfb_tui.backup.layout import TRAINEE_FILE, TRAINEES, session_of, trainee_of
from nfb_tui.backup.merge_session import plan_merge
from nfb_tui.backup.merge_trainee import TraineeMerge, follow_renames
from nfb_tui.backup.settings_files import Reference, plan_settings
from nfb_tui.batch import Progress
from nfb_tui.errors import NfbError, explain
from nfb_tui.records.documents import keep_damaged, write_document
from nfb_tui.records.home import data_home, private_folder
from nfb_tui.records.liveness import is_being_written
from nfb_tui.records.same_recording import same_recording
from nfb_tui.records.sessions import (
    DELETED,
    SESSIONS,
    SUMMARY,
    Session,
    every_deleted_folder,
    every_session_folder,
    load_sessions,
    session_folders,
)
from nfb_tui.records.summary import SessionSummary
from nfb_tui.records.trainees import Trainee, edit_trainee, read_trainees, unused_name

_SPARE_BYTES = 20_000_000


@dataclass(frozen=True)
class Restored:
    """What a restore did, in sentences."""

    added: list[str]
    remarks: list[str]


def restore_backup(path: Path, progress: Progress | None = None) -> Restored:
    """Add what a backup has and the data folder lacks."""
    from filelock import FileLock, Timeout

    is_writing = False
    try:
        with (
            open_archive(path) as archive,
            FileLock(private_folder() / ".restore.lock", timeout=0),
        ):
            changes = plan_restore(archive)
            _require_room(changes)
            is_writing = True
            for done, step in enumerate(changes.steps, 1):
                step()
                if progress:
                    progress(done, len(changes.steps))
    except (NfbError, OSError) as error:
        busy = isinstance(error, Timeout)
        cause = "Another nfb is restoring a backup. Wait for it." if busy else explain(error)
        state = "The restore stopped part of the way, and nothing is lost. Run it again to finish."
        raise NfbError(f"{cause} {state if is_writing else 'Nothing was changed.'}") from None
    nothing = "Nothing was added: this computer has everything from the backup already."
    if changes.remarks:
        nothing = "Nothing was added."
    return Restored(changes.sentences() or [nothing], changes.remarks)


def plan_restore(archive: Archive) -> Changes:
    """Work out what restoring would do, without writing anything."""
    changes = Changes(archive)
    renamed = plan_settings(changes)
    sessions: dict[str, dict[str, str]] = defaultdict(dict)
    for name in archive.files:
        if folder := session_of(name):
            sessions[folder][name.removeprefix(f"{folder}/")] = name
    stored = {folder.name: folder for folder in every_deleted_folder() + every_session_folder()}
    places = {folder: _place_here(folder, stored) for folder in sessions}
    trainees, damaged = read_trainees()
    called = {one.id: one.name for one in trainees}
    called |= {one.id: one.name for one in damaged if one.name}
    for trainee_id in dict.fromkeys(filter(None, map(trainee_of, archive.files))):
        new = [one for one in sessions if trainee_of(one) == trainee_id and not places[one]]
        ours = next((one for one in trainees if one.id == trainee_id), None)
        _plan_trainee(changes, trainee_id, ours, new, renamed, called)
    counted = cache(lambda owner: load_sessions(session_folders(owner))[0])
    for folder, names in sessions.items():
        owner = trainee_of(folder)
        whose = called.get(owner, owner) if owner else "Without a trainee"
        if here := places[folder]:
            _plan_known_session(changes, folder, names, here, whose)
        else:
            _plan_new_session(changes, folder, names, counted(owner), whose)
    return changes


def _place_here(folder: str, stored: Mapping[str, Path]) -> Path | None:
    """Where a backup's session is here. It may have been deleted, or moved to another trainee."""
    path = data_home() / folder
    own = [path, *(path.parent.with_name(one) / path.name for one in (SESSIONS, DELETED))]
    return next((one for one in own if one.is_dir()), None) or stored.get(path.name)


def _plan_new_session(
    changes: Changes, folder: str, names: dict[str, str], counted: list[Session], whose: str
) -> None:
    """`counted` are the sessions that its trainee has here."""
    target = data_home() / folder
    summary = changes.archive.document(names.get(SUMMARY, ""), SessionSummary)
    # Both sides may have imported one recording, each under an id of its own.
    if summary and target.parent.name == SESSIONS and (twins := same_recording(summary, counted)):
        target = target.parent.with_name(DELETED) / target.name
        changes.remarks.append(
            f"Session {target.name} is the same recording as {twins[0].folder.name} here. It is "
            "put among the deleted sessions, so that it does not count twice."
        )
    changes.add_folder(names, target)
    changes.tally(whose, "deleted session" if target.parent.name == DELETED else "session")


def _plan_known_session(
    changes: Changes, folder: str, names: dict[str, str], here: Path, whose: str
) -> None:
    there = data_home() / folder
    is_deleted = there.parent.name == DELETED
    session = f"Session {here.name}"
    if is_being_written(here):
        changes.remarks.append(f"{session} is open in a console. Restore again when it has ended.")
        return
    if here.parent.parent != there.parent.parent:
        changes.remarks.append(f"{session} is with another trainee here, and stays there.")
    elif here != there and is_deleted:
        changes.remarks.append(
            f"{session} is deleted in the backup, but stays here. "
            f"`nfb sessions delete {here.name}` deletes it here too."
        )
    elif here != there:
        changes.remarks.append(
            f"{session} was deleted here, and stays deleted. "
            f"`nfb sessions restore {here.name}` brings it back."
        )
    plan_merge(changes, names, here, whose)


def _plan_trainee(
    changes: Changes,
    trainee_id: str,
    ours: Trainee | None,
    new_sessions: list[str],
    renamed: Mapping[Reference, str],
    called: dict[str, str],
) -> None:
    """This comes before their sessions, so that no session is ever without its trainee."""
    archive, own_file = changes.archive, f"{TRAINEES}/{trainee_id}/{TRAINEE_FILE}"
    theirs = archive.document(own_file, Trainee)
    if theirs is None or theirs.id != trainee_id:
        theirs = None
        changes.remarks.append(
            f"The file with the name and scores of trainee {trainee_id} was damaged before the "
            "backup was made. Their sessions are restored all the same."
        )
    else:
        follow_renames(theirs, renamed, ours)
        if ours:
            _plan_known_trainee(changes, ours, theirs, new_sessions)
        else:
            _plan_new_trainee(changes, theirs, data_home() / own_file, called)
    for name in archive.files:
        is_other = trainee_of(name) == trainee_id and not session_of(name)
        if is_other and not (theirs and name == own_file) and not (data_home() / name).exists():
            changes.add_file(name, data_home() / name)
            changes.tally(called.get(trainee_id, trainee_id), "other file")


def _plan_new_trainee(
    changes: Changes, trainee: Trainee, path: Path, called: dict[str, str]
) -> None:
    others = [name for owner, name in called.items() if owner != trainee.id]
    name = called[trainee.id] = unused_name(trainee.name, [*others, *called])
    if name != trainee.name:
        changes.remarks.append(
            f"Another trainee here is called {trainee.name}, so the one from the backup is called "
            f"{name}. You can rename either."
        )
    if trainee.archived:
        changes.remarks.append(f"{name} is archived, and so is hidden from the lists.")
    trainee.name = name
    changes.steps += [
        partial(make_parents, path),
        partial(keep_damaged, path),
        partial(write_document, path, trainee),
    ]
    changes.tally(name, "missing or damaged file" if path.parent.exists() else "new trainee")


def _plan_known_trainee(
    changes: Changes, ours: Trainee, theirs: Trainee, new_sessions: list[str]
) -> None:
    summaries = (
        changes.archive.document(str(PurePosixPath(one, SUMMARY)), SessionSummary)
        for one in new_sessions
    )
    here = (one.summary for one in load_sessions(session_folders(ours.id))[0])
    merge = partial(
        TraineeMerge,
        theirs=theirs,
        has_new_sessions=bool(new_sessions),
        trained_last_there=_newest(summaries) > _newest(here),
    )

    def step() -> None:
        # A session that is running may have changed the file since it was read.
        with edit_trainee(ours.id) as trainee:
            merge(trainee).run()

    preview = merge(ours).run()
    changes.remarks += preview.remarks
    for noun in preview.added:
        changes.tally(ours.name, noun)
    if preview.added:
        changes.steps.append(step)


def _newest(summaries: Iterable[SessionSummary | None]) -> float:
    return max((one.started.timestamp() for one in summaries if one), default=float("-inf"))


def _require_room(changes: Changes) -> None:
    free = shutil.disk_usage(data_home()).free
    if changes.steps and changes.size_bytes + _SPARE_BYTES > free:
        raise NfbError(
            f"The backup is too large for the disk: it needs "
            f"{size_text(changes.size_bytes + _SPARE_BYTES)}, and {size_text(free)} is free. "
            "Make some room, and try again."
        )
