"""The tables of a session's signals: their bands, and the electrodes that held the gate."""

from collections.abc import Sequence

from nfb_tui.records.sessions import Session
from nfb_tui.reporting.page import Table
from nfb_tui.review.progress.formula import band_name, hertz
from nfb_tui.review.progress.session_details import MinuteDetail
from nfb_tui.review.progress.signals import electrodes_in_use, gate_seconds, signal_bands
from nfb_tui.wording import capital, clock, fixed

_CAUSES = {
    "eyes": "eye movement",
    "railed": "signal out of range",
    "flat": "flat signal",
    "missing": "lost samples",
    "stale": "late samples",
    "no_contact": "no contact",
}


def protocol_bands_table(session: Session) -> Table:
    rows = [
        [
            capital(band_name(one.band)),
            one.site,
            hertz(one.own_hz),
            "" if one.last_hz == one.own_hz else hertz(one.last_hz),
            "trained" if one.is_trained else "",
        ]
        for one in signal_bands(session.summary)
    ]
    columns = ("Band", "Site", "Range", "Moved to", "Use")
    return Table("The protocol's bands", columns, rows).without_empty_columns()


def gate_table(session: Session, details: Sequence[MinuteDetail]) -> Table:
    """How long each electrode held the gate in the trials. It is empty if none ever did."""
    held = gate_seconds(session, details)
    trials_s = sum(trial.seconds for trial in session.summary.trials)
    if not held or not trials_s:
        return Table("", (), [])
    rows = []
    for electrode in dict.fromkeys([*electrodes_in_use(session.summary), *held]):
        causes = sorted(held.get(electrode, {}).items(), key=lambda pair: -pair[1])
        seconds = sum(part_s for _, part_s in causes)
        why = ", ".join(f"{_CAUSES.get(cause, cause)} {part_s:.1f} s" for cause, part_s in causes)
        if electrode or seconds:
            share = fixed(100 * seconds / trials_s, 1)
            rows.append([electrode or "None in particular", clock(seconds), share, why])
    return Table(
        "What paused the feedback in the trials",
        ("Electrode", "Min:sec", "% of time", "Causes"),
        rows,
    )
