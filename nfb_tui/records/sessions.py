"""Finding, opening and amending session folders."""

import secrets
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from pathlib import Path

from nfb_tui.errors import NfbError, explain
from nfb_tui.records.documents import edit_document, read_document
from nfb_tui.records.events import Event, MarkEvent, NoteEvent, format_event, parse_events
from nfb_tui.records.feedback import FeedbackColumns, Update, parse_feedback
from nfb_tui.records.home import data_home, private_folder
from nfb_tui.records.liveness import is_being_written
from nfb_tui.records.minutes import Minute, parse_minutes
from nfb_tui.records.summary import SessionSummary

SUMMARY, RAW, FEEDBACK, MINUTES, EVENTS = (
    "session.json",
    "raw.bdf",
    "feedback.csv",
    "minutes.csv",
    "events.jsonl",
)


@dataclass(frozen=True)
class Session:
    """A stored session. Its minutes and events are read when they are first used."""

    folder: Path
    summary: SessionSummary

    @cached_property
    def minutes(self) -> list[Minute]:
        return read_minutes(self.folder / MINUTES)

    @cached_property
    def events(self) -> list[Event]:
        path = self.folder / EVENTS
        return parse_events(path.read_bytes().splitlines()) if path.exists() else []


def read_minutes(path: Path) -> list[Minute]:
    text = path.read_text(encoding="utf-8-sig", errors="replace") if path.exists() else ""
    return parse_minutes(text, str(path))


@contextmanager
def open_feedback(folder: Path) -> Iterator[tuple[FeedbackColumns, Iterator[Update]]]:
    """The columns and rows of a session's `feedback.csv`, which is too large to hold whole."""
    if not (folder / FEEDBACK).exists():
        yield parse_feedback(())
        return
    with (folder / FEEDBACK).open(encoding="utf-8-sig", errors="replace") as lines:
        yield parse_feedback(lines)


def open_session(folder: Path) -> Session:
    if not (folder / SUMMARY).is_file():
        raise NfbError(f"{folder} is no session: it has no {SUMMARY}. `nfb sessions` lists them.")
    return Session(folder, read_document(folder / SUMMARY, SessionSummary))


def edit_summary(folder: Path) -> AbstractContextManager[SessionSummary]:
    return edit_document(folder / SUMMARY, SessionSummary)


def session_folders(trainee_id: str | None) -> list[Path]:
    """One trainee's session folders, or with None those that were run without a trainee."""
    parent = data_home().joinpath(*_place(trainee_id))
    return sorted(path.parent for path in parent.glob(f"*/{SUMMARY}"))


def every_session_folder() -> list[Path]:
    of_trainees = data_home().glob(f"trainees/*/sessions/*/{SUMMARY}")
    return session_folders(None) + sorted(path.parent for path in of_trainees)


def load_sessions(folders: list[Path]) -> tuple[list[Session], list[str]]:
    """The sessions, oldest first, and a message for each one that does not open."""
    sessions, problems = [], []
    for folder in folders:
        try:
            sessions.append(open_session(folder))
        except (NfbError, OSError) as error:
            problems.append(explain(error))
    return sorted(sessions, key=lambda session: session.summary.started.timestamp()), problems


def find_session(wanted: str) -> Session:
    """Open a session by its folder or its id."""
    if not Path(wanted).is_dir():
        for folder in every_session_folder():
            if folder.name == wanted:
                return open_session(folder)
    return open_session(Path(wanted))


def new_session_id(started: datetime) -> str:
    return f"{started:%Y%m%d-%H%M%S}-{secrets.token_hex(3)}"


def new_session_folder(trainee_id: str | None, session_id: str) -> Path:
    folder = private_folder(*_place(trainee_id)) / session_id
    folder.mkdir(mode=0o700)
    return folder


def mark_trial(folder: Path, number: int, reason: str | None) -> None:
    """Mark a trial of a finished session as bad, or with None as good again."""
    _require_closed(folder)
    with edit_summary(folder) as summary:
        trial = next((trial for trial in summary.trials if trial.number == number), None)
        if trial is None:
            raise NfbError(f"There is no trial {number}: the session has {len(summary.trials)}.")
        trial.bad = reason
    append_event(folder, MarkEvent(t=summary.seconds, trial=number, bad=reason))


def add_note(folder: Path, text: str) -> None:
    """Add a note to a finished session."""
    _require_closed(folder)
    seconds = open_session(folder).summary.seconds
    append_event(folder, NoteEvent(t=seconds, text=text))


def _require_closed(folder: Path) -> None:
    if is_being_written(folder):
        raise NfbError("That session is still open in a console. Make the change there.")


def append_event(folder: Path, event: Event) -> None:
    with (folder / EVENTS).open("a", encoding="utf-8", newline="") as file:
        file.write(format_event(event))


def _place(trainee_id: str | None) -> tuple[str, ...]:
    return ("trainees", trainee_id, "sessions") if trainee_id else ("sessions",)
