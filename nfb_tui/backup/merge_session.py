"""Merging a backup's copy of a session into the one that is here."""

import json
import zlib
from collections import Counter
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from nfb_tui.backup.archive import BLOCK_BYTES, Archive
from nfb_tui.backup.changes import Changes
from nfb_tui.errors import NfbError
from nfb_tui.records.bdf import stored_seconds
from nfb_tui.records.events import MarkEvent, NoteEvent, parse_events
from nfb_tui.records.sessions import (
    EVENTS,
    RAW,
    SUMMARY,
    Session,
    append_event_lines,
    edit_summary,
    minutes_file,
    open_session,
)
from nfb_tui.records.summary import SessionSummary


def plan_merge(changes: Changes, names: Mapping[str, str], folder: Path, whose: str) -> None:
    """Plan to add notes and marks, and to mend what is missing or damaged here.

    `names` has each file's path in the backup, by its path within the session's folder.
    """
    archive = changes.archive
    theirs = archive.document(names.get(SUMMARY, ""), SessionSummary)
    try:
        ours = open_session(folder)
    except NfbError:
        ours = None
    damaged = _damaged_tables(ours) if ours else {SUMMARY} if theirs else set()
    whole = _whole_files(ours) - damaged if ours else set()
    taken = set()
    for within, name in names.items():
        path = folder / within
        if path.exists() and _is_same(archive, name, path):
            continue
        if (
            not path.exists()
            or within in damaged
            or (within not in whole and _is_cut_short(archive, name, path))
        ):
            changes.add_file(name, path)
            taken.add(within)
            changes.tally(whose, "missing or damaged file")
        elif within not in (SUMMARY, EVENTS):
            if within == RAW:
                changes.differing_signals.append(path)
            changes.remarks.append(
                f"{path} differs from the backup's, and stays as it is. To take the backup's, "
                "move this one away and restore again."
            )
    if EVENTS in names and EVENTS not in taken:
        summary = ours.summary if ours else theirs
        if theirs and SUMMARY in taken:
            _plan_own_marks(changes, archive.read(names[EVENTS]), folder, theirs)
        _plan_events(changes, archive.read(names[EVENTS]), folder, summary, whose)


def _damaged_tables(session: Session) -> set[str]:
    damaged = set()
    for signal in range(session.summary.signal_count):
        try:
            session.minutes_of(signal)
        except NfbError:
            damaged.add(minutes_file(signal))
    return damaged


def _whole_files(session: Session) -> set[str]:
    """The files that are known to be complete if they open. A longer copy has junk at its end."""
    summary = session.summary
    if summary.ended == "running":
        return set()
    names = {SUMMARY, *map(minutes_file, range(summary.signal_count))}
    return names | {RAW} if stored_seconds(session.folder / RAW) >= summary.seconds else names


def _is_same(archive: Archive, name: str, path: Path) -> bool:
    entry, checksum = archive.files[name], 0
    if path.stat().st_size != entry.file_size:
        return False
    with path.open("rb") as file:
        while block := file.read(BLOCK_BYTES):
            checksum = zlib.crc32(block, checksum)
    return checksum == entry.CRC


def _is_cut_short(archive: Archive, name: str, path: Path) -> bool:
    """Whether the file here is only the start of the backup's."""
    # Events that end with a whole line are merged by line.
    if path.name == EVENTS and path.read_bytes().endswith(b"\n"):
        return False
    if path.stat().st_size >= archive.files[name].file_size:
        return False
    with path.open("rb") as file:
        return all(block.startswith(file.read(len(block))) for block in archive.blocks(name))


def _plan_own_marks(
    changes: Changes, content: bytes, folder: Path, summary: SessionSummary
) -> None:
    """The backup's summary replaces a damaged one, and lacks the marks that were made since."""
    only_here = parse_events(_lines_beyond((folder / EVENTS).read_bytes(), content))[0]
    if marks := {one.trial: one.bad for one in only_here if isinstance(one, MarkEvent)}:
        changes.steps.append(partial(_set_marks, folder, marks))
        for trial in summary.trials:
            trial.bad = marks.get(trial.number, trial.bad)


def _plan_events(
    changes: Changes, content: bytes, folder: Path, summary: SessionSummary | None, whose: str
) -> None:
    ours, theirs = (folder / EVENTS).read_bytes(), content
    if ours == theirs:
        return
    new, only_here = _lines_beyond(theirs, ours), _lines_beyond(ours, theirs)
    marked_here = {one.trial for one in parse_events(only_here)[0] if isinstance(one, MarkEvent)}
    last_marks = {one.trial: one.bad for one in parse_events(new)[0] if isinstance(one, MarkEvent)}
    now = {trial.number: trial.bad for trial in summary.trials} if summary else {}
    marks = {trial: bad for trial, bad in last_marks.items() if now.get(trial, bad) != bad}
    for trial in sorted(marked_here & set(marks)):
        changes.remarks.append(
            f"Trial {trial} of session {folder.name} is marked {_verdict(now[trial])} here, and "
            f"stays so. In the backup it is marked {_verdict(marks.pop(trial))}."
        )
        new = [line for line in new if not _marks_trial(line, trial)]
    # The marks go first, since a second try knows them as new only while their lines are.
    if marks:
        changes.steps.append(partial(_set_marks, folder, marks))
    if new:
        changes.steps.append(partial(append_event_lines, folder, b"\n".join([*new, b""])))
    events = parse_events(new)[0]
    notes = sum(isinstance(one, NoteEvent) for one in events)
    others = len(new) - notes - sum(isinstance(one, MarkEvent) for one in events)
    changes.tally(whose, "note", notes)
    changes.tally(whose, "trial mark", len(new) - notes - others)
    changes.tally(whose, "session event", others)


def _lines_beyond(content: bytes, other: bytes) -> list[bytes]:
    """The readable lines that `other` lacks. A line that was written twice counts twice."""
    known, beyond = Counter(map(_key, other.splitlines())), []
    for line in content.splitlines():
        key = _key(line)
        known[key] -= 1
        if key and known[key] < 0:
            beyond.append(line)
    return beyond


def _key(line: bytes) -> str:
    try:
        return json.dumps(json.loads(line), sort_keys=True)
    except (ValueError, RecursionError):
        return ""


def _marks_trial(line: bytes, trial: int) -> bool:
    return any(isinstance(one, MarkEvent) and one.trial == trial for one in parse_events([line])[0])


def _verdict(bad: str | None) -> str:
    return f"as bad ({bad})" if bad else "as good"


def _set_marks(folder: Path, marks: Mapping[int, str | None]) -> None:
    with edit_summary(folder) as summary:
        for trial in summary.trials:
            trial.bad = marks.get(trial.number, trial.bad)
