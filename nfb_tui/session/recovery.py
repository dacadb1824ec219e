"""Completing the summaries of sessions that were cut off by a crash or a power cut."""

import math
import os
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from nfb_tui.errors import NfbError, explain, user_errors
from nfb_tui.records.bdf import CRASH_SKEW_S, settle_record_count, stored_seconds
from nfb_tui.records.events import EndEvent, NoticeEvent, TensionEvent
from nfb_tui.records.feedback import Update
from nfb_tui.records.liveness import FolderBusyError, hold
from nfb_tui.records.minutes import MINUTES_HEADER, Minute, format_minute, require_complete
from nfb_tui.records.sessions import (
    EVENTS,
    FEEDBACK,
    MINUTES,
    RAW,
    append_event,
    edit_summary,
    every_session_folder,
    load_sessions,
    minutes_file,
    open_feedback,
    open_session,
    read_minutes,
)
from nfb_tui.records.summary import SessionSummary, Trial

_TAIL_BYTES = 1 << 16


def recover_all() -> list[str]:
    """Recover every session that was cut off, and give a sentence about each."""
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
    """Complete one session's record. Gives False if it has ended in order, or still runs."""
    from nfb_tui.session.trainee_updates import advance_course

    if open_session(folder).summary.ended != "running":
        return False
    with suppress(FolderBusyError), hold(folder):
        # It may have ended, or been recovered by another console, before the lock was ours.
        if open_session(folder).summary.ended != "running":
            return False
        with edit_summary(folder) as summary:
            _drop_broken_ends(folder, summary.signal_count)
            _complete(folder, summary)
        append_event(folder, EndEvent(t=summary.seconds, ended=summary.ended))
        advance_course(summary)
        return True
    return False


def _drop_broken_ends(folder: Path, signal_count: int) -> None:
    for name in (FEEDBACK, *map(minutes_file, range(signal_count)), EVENTS):
        with suppress(FileNotFoundError), (folder / name).open("r+b") as file:
            file.truncate(_end_of_last_line(file))
    with suppress(FileNotFoundError, ValueError), (folder / RAW).open("r+b") as raw:
        settle_record_count(raw)


def _end_of_last_line(file: BinaryIO) -> int:
    """Search backwards in blocks, since a power cut can leave a long tail of zeros."""
    end = file.seek(0, os.SEEK_END)
    while end:
        start = file.seek(max(end - _TAIL_BYTES, 0))
        if (place := file.read(end - start).rfind(b"\n")) >= 0:
            return start + place + 1
        end = start
    return 0


def _complete(folder: Path, summary: SessionSummary) -> None:
    """Add the minute that was under way, from the updates that no row has counted yet."""
    minutes = _counted_minutes(folder, summary)
    counted_s = minutes[-1].t if minutes else 0.0
    trial = summary.trials[-1] if summary.trials and minutes is not None else None
    uncounted, last_s = [], 0.0
    with open_feedback(folder) as (_, updates):
        for update in updates:
            last_s = update.t_s
            in_trial = trial and (update.phase, update.trial) == (trial.kind, trial.number)
            if in_trial and update.t_s > counted_s + 1e-3:
                uncounted.append(update)
    if trial and uncounted:
        number = 1 + max((minute.minute for minute in minutes or ()), default=0)
        for signal, minute in enumerate(_last_minute(folder, summary, trial, number, uncounted)):
            with (folder / minutes_file(signal)).open("a", encoding="utf-8", newline="") as file:
                file.write(format_minute(minute))
        trial.points = uncounted[-1].points
    summary.seconds, summary.ended = max(last_s, summary.seconds), "cut_off"
    if (signal_s := stored_seconds(folder / RAW)) > last_s + CRASH_SKEW_S:
        summary.seconds = max(summary.seconds, signal_s)
        text = f"{FEEDBACK} ended early, so the last trial's totals may lack up to a minute."
        append_event(folder, NoticeEvent(t=summary.seconds, text=text))


def _counted_minutes(folder: Path, summary: SessionSummary) -> list[Minute] | None:
    """None if the table is damaged. It is then rebuilt as a whole, once the session has ended."""
    try:
        minutes = read_minutes(folder / MINUTES)
        require_complete(minutes, summary)
    except (NfbError, ValueError):
        return None
    if not minutes:
        for signal in range(summary.signal_count):
            (folder / minutes_file(signal)).write_bytes(MINUTES_HEADER.encode())
    return minutes


def _last_minute(
    folder: Path, summary: SessionSummary, trial: Trial, number: int, updates: list[Update]
) -> list[Minute]:
    """Pass the stored updates and samples through the engine's own trial statistics."""
    # Every listing of sessions looks for ones to recover, and most have no need of these.
    import numpy as np

    from nfb_tui.engine.config import Montage
    from nfb_tui.engine.measures import Measures
    from nfb_tui.engine.trial_stats import TrialStats
    from nfb_tui.session.replay import stored_settings
    from profiles.protocol import Protocol
    from sources import Channel, SourceError, SourceInfo
    from sources.files import open_recording
    from sources.signals import Site

    source = summary.source
    info = SourceInfo(
        kind=source.kind,
        name=source.name,
        channels=tuple(map(Channel, source.channels)),
        sampling_rate_hz=source.sampling_rate_hz,
        calibrated=source.calibrated,
    )
    sites = tuple(Site(tuple(one.plus), tuple(one.minus)) for one in summary.trained_signals())
    montage = Montage(info=info, sites=sites)
    hops = [montage.hops(update.t_s) - 1 for update in updates]
    first, stop = hops[0], hops[-1] + 1
    raw = np.full((stop - first, montage.hop, len(montage.electrodes)), np.nan)
    with suppress(SourceError):
        recording = open_recording(folder / RAW)
        kept = recording.read(montage.electrodes, first * montage.hop, stop * montage.hop)
        raw.flat[: kept.size] = kept.ravel()
    measures = Measures(stored_settings(Protocol, summary.protocol, folder), summary.iaf_hz, info)
    tensions = [one for one in open_session(folder).events if isinstance(one, TensionEvent)]
    stats = TrialStats(trial, measures, montage)
    for update, hop, hop_before in zip(updates, hops, [first - 1, *hops], strict=False):
        stats.add(
            raw[hop - first],
            update.values,
            gated=bool(update.artifact),
            usable=hop == hop_before + 1,
            reward=update.reward,
            score_weight=math.nan,
            tense=any(0 < update.t_s - one.t <= one.seconds for one in tensions),
        )
    return stats.close_minute(number, updates[-1].t_s)
