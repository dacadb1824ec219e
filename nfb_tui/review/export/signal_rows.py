"""The exported tables of what only some sessions have: several signals, moved bands, closed eyes.

They are tables of their own, so that the others keep their rows and columns.
"""

from collections.abc import Callable

from nfb_tui.records.events import BandEvent, SleepEvent
from nfb_tui.review.export.rows import ExportRow, minute_rows
from nfb_tui.review.progress.conditions import has_open_eyed_baseline
from nfb_tui.review.progress.crossover import find_crossovers
from nfb_tui.review.progress.formula import describe_bands
from nfb_tui.review.progress.history import History, NumberedSession
from nfb_tui.review.progress.session_details import minute_details
from nfb_tui.review.progress.signals import electrodes_in_use, gate_seconds, signal_bands


def needs_signal_tables(numbered: NumberedSession) -> bool:
    """Whether a session has anything that the other tables have no place for."""
    session, summary = numbered.stored, numbered.stored.summary
    return bool(
        len(electrodes_in_use(summary)) > 1
        or summary.eyes_closed
        or summary.continues
        or summary.moved_bands
        or numbered.original
        or any(isinstance(event, BandEvent | SleepEvent) for event in session.events)
    )


def _other_minutes(numbered: NumberedSession, _: History) -> list[ExportRow]:
    session = numbered.stored
    return [
        {"signal": signal + 1, **row}
        for signal in range(1, session.summary.signal_count)
        if numbered.number
        for row in minute_rows(session, with_conditions=True, signal=signal)
    ]


def _details(numbered: NumberedSession, history: History) -> list[ExportRow]:
    session, summary = numbered.stored, numbered.stored.summary
    series, crossovers = history.series_of(numbered), find_crossovers(session)
    is_apart = numbered.number in history.left_apart
    return [
        {
            "session_id": summary.id,
            "continues": summary.continues,
            "eyes_closed": summary.eyes_closed or has_open_eyed_baseline(summary),
            "baseline_eyes_closed": summary.eyes_closed,
            "trained_bands": describe_bands(summary),
            "todays_setup": series.name if series else None,
            "todays_bands": None if is_apart else describe_bands(numbered.session.summary),
            "todays_trained": None if is_apart else numbered.value,
            "sleep_seconds": sum(e.seconds for e in session.events if isinstance(e, SleepEvent)),
            "crossover_percent": crossovers.percent if crossovers else None,
            "crossovers": len(crossovers.lengths_s) if crossovers else None,
        }
    ]


def _bands(numbered: NumberedSession, _: History) -> list[ExportRow]:
    return [
        {
            "signal": one.signal + 1,
            "site": one.site,
            "band": one.band,
            "is_trained": one.is_trained,
            "low_hz": one.own_hz[0],
            "high_hz": one.own_hz[1],
            "last_low_hz": one.last_hz[0],
            "last_high_hz": one.last_hz[1],
        }
        for one in signal_bands(numbered.stored.summary)
    ]


def _timeline(numbered: NumberedSession, _: History) -> list[ExportRow]:
    empty = dict.fromkeys(("t", "event", "seconds", "band", "low_hz", "high_hz"))
    rows: list[ExportRow] = []
    for event in sorted(numbered.stored.events, key=lambda one: one.t):
        start = empty | {"t": event.t, "event": event.type}
        if isinstance(event, SleepEvent):
            rows.append(start | {"seconds": event.seconds})
        elif isinstance(event, BandEvent):
            rows += [
                start | {"band": band, "low_hz": low_hz, "high_hz": high_hz}
                for band, (low_hz, high_hz) in event.bands.items()
            ]
    return rows


def _gate(numbered: NumberedSession, _: History) -> list[ExportRow]:
    session = numbered.stored
    # With one electrode there is none to tell apart, and the large feedback.csv is left unread.
    if len(electrodes_in_use(session.summary)) == 1:
        return []
    return [
        {"electrode": electrode, "cause": cause, "seconds": seconds}
        for electrode, causes in gate_seconds(session, minute_details(session)).items()
        for cause, seconds in causes.items()
    ]


SIGNAL_TABLES: dict[str, Callable[[NumberedSession, History], list[ExportRow]]] = {
    "other_minutes": _other_minutes,
    "details": _details,
    "bands": _bands,
    "timeline": _timeline,
    "gate": _gate,
}
"""What gives a session's rows, by the table's name."""
