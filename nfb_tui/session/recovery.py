"""Completing the summaries of sessions that were cut off by a crash or a power cut."""

import csv
import os
from contextlib import suppress
from pathlib import Path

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

    with suppress(FolderBusyError), hold(folder):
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
            start = file.seek(max(file.seek(0, os.SEEK_END) - _TAIL_BYTES, 0))
            file.truncate(start + file.read().rfind(b"\n") + 1)
            if name == MINUTES and not file.seek(0, os.SEEK_END):
                file.write(MINUTES_HEADER.encode())
    with suppress(FileNotFoundError, ValueError), (folder / RAW).open("r+b") as raw:
        settle_record_count(raw)


def _complete(folder: Path, summary: SessionSummary) -> None:
    minutes = read_minutes(folder / MINUTES)
    counted_s = minutes[-1].t if minutes else 0.0
    trial = summary.trials[-1] if summary.trials else None
    uncounted = []
    with (folder / FEEDBACK).open(encoding="utf-8", newline="", errors="replace") as file:
        for row in csv.DictReader(file):
            with suppress(TypeError, ValueError):
                summary.seconds = float(row["t"])
                in_trial = trial and (row["phase"], row["trial"]) == (trial.kind, str(trial.number))
                if in_trial and summary.seconds > counted_s + 1e-3:
                    uncounted.append(row)
    if trial and uncounted:
        number = 1 + max((minute.minute for minute in minutes), default=0)
        minutes.append(_last_minute(folder, summary, trial, number, uncounted))
        with (folder / MINUTES).open("a", encoding="utf-8", newline="") as file:
            file.write(format_minute(minutes[-1]))
        _add_up(trial, minutes[-1], uncounted)
    summary.ended = "cut_off"


def _last_minute(
    folder: Path, summary: SessionSummary, trial: Trial, number: int, rows: list[dict[str, str]]
) -> Minute:
    import numpy as np

    from nfb_tui.dsp.gate import LEAD_IN_S
    from nfb_tui.session.measures import Measures
    from nfb_tui.session.minute_table import measure_minute
    from nfb_tui.session.sensing import Montage
    from profiles.protocol import Protocol
    from sources import Channel, SourceError, SourceInfo
    from sources.files import open_recording

    source = summary.source
    info = SourceInfo(
        kind=source.kind,
        name=source.name,
        channels=tuple(map(Channel, source.channels)),
        sampling_rate_hz=source.sampling_rate_hz,
        calibrated=source.calibrated,
    )
    montage = Montage(info=info, site=source.channels.index(summary.site))
    hops = np.array([round(float(row["t"]) / montage.hop_s) - 1 for row in rows])
    first, last = hops[0], hops[-1] + 1
    raw = np.full((last - first) * montage.hop, np.nan)
    with suppress(SourceError):
        kept = open_recording(folder / RAW).read(
            [montage.site], first * montage.hop, last * montage.hop
        )
        raw[: len(kept)] = kept[:, 0]
    gated = np.array([bool(row["artifact"]) for row in rows] + [False] * montage.hops(LEAD_IN_S))
    soon_gated = np.lib.stride_tricks.sliding_window_view(gated, len(gated) - len(rows) + 1)
    clean = ~soon_gated.any(axis=1) & (np.diff(hops, prepend=first - 1) == 1)
    rewards = np.array([row["reward"] == "1" for row in rows])[clean]
    row = Minute(
        minute=number,
        phase=trial.kind,
        trial=trial.number,
        reward_percent=100 * float(rewards.mean()) if len(rewards) else None,
        t=float(rows[-1]["t"]),
    )
    measures = Measures(Protocol.model_validate(summary.protocol), summary.iaf_hz, info)
    by_hop = raw.reshape(-1, montage.hop)[hops - first]
    return measure_minute(row, by_hop, clean.tolist(), montage.rate_hz, measures)


def _add_up(trial: Trial, last: Minute, rows: list[dict[str, str]]) -> None:
    clean = [row["reward"] == "1" for row in rows if not row["artifact"]]
    if clean and last.clean_seconds:
        before = (trial.reward_percent or 0) * trial.clean_seconds
        now = 100 * sum(clean) / len(clean) * last.clean_seconds
        trial.reward_percent = (before + now) / (trial.clean_seconds + last.clean_seconds)
    trial.seconds += last.seconds
    trial.clean_seconds += last.clean_seconds
    trial.points = int(rows[-1]["points"])
