"""Completing the summaries of sessions that were cut off by a crash or a power cut."""

import csv
import os
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from nfb_tui.errors import explain, user_errors
from nfb_tui.records.bdf import settle_record_count
from nfb_tui.records.liveness import FolderBusyError, hold
from nfb_tui.records.minutes import MINUTES_HEADER, Minute, format_minute, read_minutes
from nfb_tui.records.sessions import (
    EVENTS,
    FEEDBACK,
    MINUTES,
    RAW,
    append_event,
    edit_summary,
    every_session_folder,
    load_sessions,
    open_session,
)
from nfb_tui.records.summary import SessionSummary, Trial

_TAIL_BYTES = 1 << 16


def recover_all() -> list[str]:
    """Gives a line about each session that was cut off."""
    reports = []
    for session in load_sessions(every_session_folder())[0]:
        try:
            if session.summary.ended == "running" and recover(session.folder):
                reports.append(
                    f"Session {session.summary.id} was cut off. Its record is completed."
                )
        except user_errors() as error:
            reports.append(f"Session {session.summary.id} was cut off: {explain(error)}")
    return reports


def recover(folder: Path) -> bool:
    """False if the session has ended in order, or still runs."""
    from nfb_tui.session.memory import advance_course

    if open_session(folder).summary.ended != "running":
        return False
    with suppress(FolderBusyError), hold(folder):
        # It may have ended, or been recovered by another console, before the lock was ours.
        if open_session(folder).summary.ended != "running":
            return False
        _drop_broken_ends(folder)
        with edit_summary(folder) as summary:
            _complete(folder, summary)
        append_event(folder, {"t": summary.seconds, "type": "end", "ended": summary.ended})
        advance_course(summary)
        return True
    return False


def _drop_broken_ends(folder: Path) -> None:
    for name in (FEEDBACK, MINUTES, EVENTS):
        with (folder / name).open("a+b") as file:
            file.truncate(_end_of_last_line(file))
            if name == MINUTES and not file.seek(0, os.SEEK_END):
                file.write(MINUTES_HEADER.encode())
    with suppress(FileNotFoundError, ValueError), (folder / RAW).open("r+b") as raw:
        settle_record_count(raw)


def _end_of_last_line(file: BinaryIO) -> int:
    """A power cut can leave a long tail of zeros."""
    end = file.seek(0, os.SEEK_END)
    while end:
        start = file.seek(max(end - _TAIL_BYTES, 0))
        if (place := file.read(end - start).rfind(b"\n")) >= 0:
            return start + place + 1
        end = start
    return 0


def _complete(folder: Path, summary: SessionSummary) -> None:
    minutes = read_minutes(folder / MINUTES)
    counted_s = minutes[-1].t if minutes else 0.0
    trial = summary.trials[-1] if summary.trials else None
    uncounted = []
    with (folder / FEEDBACK).open(encoding="utf-8", newline="", errors="replace") as file:
        for row in csv.DictReader(line.replace("\0", "") for line in file):
            with suppress(TypeError, ValueError):
                summary.seconds = float(row["t"])
                in_trial = trial and (row["phase"], row["trial"]) == (trial.kind, str(trial.number))
                if in_trial and summary.seconds > counted_s + 1e-3:
                    uncounted.append(row)
    if trial and uncounted:
        from nfb_tui.session.last_minute import last_minute

        number = 1 + max((minute.minute for minute in minutes), default=0)
        minutes.append(last_minute(folder, summary, trial, number, uncounted))
        with (folder / MINUTES).open("a", encoding="utf-8", newline="") as file:
            file.write(format_minute(minutes[-1]))
        _add_up(trial, minutes[-1], uncounted)
    summary.ended = "cut_off"


def _add_up(trial: Trial, last: Minute, rows: list[dict[str, str]]) -> None:
    clean = [row["reward"] == "1" for row in rows if not row["artifact"]]
    if clean and last.clean_seconds:
        before = (trial.reward_percent or 0) * trial.clean_seconds
        now = 100 * sum(clean) / len(clean) * last.clean_seconds
        trial.reward_percent = (before + now) / (trial.clean_seconds + last.clean_seconds)
    trial.seconds += last.seconds
    trial.clean_seconds += last.clean_seconds
    trial.points = int(rows[-1]["points"])
