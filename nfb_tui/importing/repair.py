"""Rebuilding a stored session's damaged tables from its raw signal and its events."""

from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

from nfb_tui.errors import NfbError, explain, user_errors
from nfb_tui.records.bdf import CRASH_SKEW_S, stored_seconds
from nfb_tui.records.documents import keep_damaged, replace_file
from nfb_tui.records.events import NoticeEvent
from nfb_tui.records.liveness import hold
from nfb_tui.records.minutes import format_minutes, parse_minutes, require_complete
from nfb_tui.records.sessions import (
    FEEDBACK,
    MINUTES,
    RAW,
    Session,
    append_event,
    load_sessions,
    minutes_file,
    open_feedback,
)

_LAST_UPDATE_WITHIN_S = 0.1
_LONGEST_MEMORY_S = 2.1


def repair_sessions(folders: Iterable[Path], *, with_feedback: bool = False) -> list[str]:
    """Rebuild what is damaged and can be, and give a sentence about each attempt.

    `feedback.csv` and `raw.bdf` are large, so they are checked only `with_feedback`.
    """
    reports = []
    for session in load_sessions(list(folders))[0]:
        raw = session.folder / RAW
        if session.summary.ended == "running":
            continue
        if with_feedback and stored_seconds(raw) < session.summary.seconds - CRASH_SKEW_S:
            reports.append(f"{raw} is missing or cut short. Restore it from a backup.")
        if not raw.is_file():
            continue
        signals = range(session.summary.signal_count)
        names = [minutes_file(one) for one in signals if _minutes_are_damaged(session, one)]
        names += [FEEDBACK] if with_feedback and _feedback_is_damaged(session) else []
        try:
            reports += _rebuild(session, names) if names else []
        except user_errors() as error:
            path = session.folder / names[0]
            reports.append(f"{path} is damaged, and cannot be rebuilt. {explain(error)}")
    return reports


def _minutes_are_damaged(session: Session, signal: int) -> bool:
    try:
        session.minutes_of(signal)
    except (NfbError, OSError):
        return True
    return False


def _feedback_is_damaged(session: Session) -> bool:
    summary = session.summary
    # No update is written for an imported recording, nor before the filters have filled.
    if summary.ended == "imported" or summary.seconds < _LONGEST_MEMORY_S:
        return False
    with open_feedback(session.folder) as (columns, updates):
        last_s = 0.0
        for update in updates:
            # Updates go on through pauses and gaps, so a longer step means that rows are missing.
            if update.t_s - last_s > (_LAST_UPDATE_WITHIN_S if last_s else _LONGEST_MEMORY_S):
                return True
            last_s = update.t_s
        return bool(columns.damaged_rows) or last_s < summary.seconds - _LAST_UPDATE_WITHIN_S


def _rebuild(session: Session, names: list[str]) -> list[str]:
    folder, summary = session.folder, session.summary
    tables = _analysed(session) if summary.ended == "imported" else _replayed(session)
    try:
        require_complete(parse_minutes(tables[MINUTES].decode()), summary)
    except ValueError:
        raise NfbError(f"{RAW} and the events do not hold the whole session.") from None
    reports = []
    with hold(folder):
        for name in names:
            kept = keep_damaged(folder / name)
            replace_file(folder / name, tables[name])
            what = f"was {'damaged' if kept else 'missing'}, and is rebuilt from {RAW}."
            what += f" The damaged file is kept as {kept.name}." if kept else ""
            append_event(folder, NoticeEvent(t=summary.seconds, text=f"{name} {what}"))
            reports.append(f"{folder / name} {what}")
    return reports


def _replayed(session: Session) -> dict[str, bytes]:
    """The tables of a replay with the session's own steps, pauses and thresholds."""
    from nfb_tui.session.request import SessionRequest
    from nfb_tui.session.start import run_unattended

    if not session.can_be_replayed:
        raise NfbError(" ".join(session.events_damage))
    folder = session.folder
    with TemporaryDirectory(prefix="nfb-repair-") as out:
        request = SessionRequest(
            source=f"replay:{folder}", replay_of=folder, fast=True, out=Path(out)
        )
        run_unattended(request)
        names = FEEDBACK, *map(minutes_file, range(session.summary.signal_count))
        return {name: Path(out, name).read_bytes() for name in names}


def _analysed(session: Session) -> dict[str, bytes]:
    """An imported recording's table, made as it was on import."""
    from nfb_tui.importing.recording_minutes import analyse_recording, montage_of
    from nfb_tui.session.replay import stored_settings
    from profiles.protocol import Protocol
    from sources.files import open_recording

    summary, recording = session.summary, open_recording(session.folder)
    protocol = stored_settings(Protocol, summary.protocol, session.folder)
    site, eog = summary.channel_options()
    montage = montage_of(recording, protocol, site, eog)
    tables = analyse_recording(recording, montage, protocol).by_signal
    return {minutes_file(at): format_minutes(rows).encode() for at, rows in enumerate(tables)}
