"""The tables of one session."""

from collections.abc import Mapping, Sequence
from typing import Any

from nfb_tui.records import events
from nfb_tui.records.events import Event
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import Session
from nfb_tui.records.summary import TRIAL_KINDS
from nfb_tui.reporting.labels import ANALYSED, BANDS, FIXED_BANDS, FIXED_LABELS, measure_label
from nfb_tui.reporting.page import Table
from nfb_tui.review.progress.conditions import site_labels
from nfb_tui.review.progress.formula import (
    band_name,
    hertz,
    measure_heading,
    value_text,
    voltage_unit,
)
from nfb_tui.review.progress.history import clean_percent, signal_minutes, trained_mean
from nfb_tui.review.progress.session_details import (
    MinuteDetail,
    notes,
    threshold_heading,
    threshold_names,
    whole_session,
)
from nfb_tui.wording import MISSING, capital, clock, fixed, number

RATINGS = ("mood", "excitement", "motivation", "effort", "frustration")
"""The self-reports that run from 1 to 5."""


def trials_table(session: Session) -> Table:
    measure = session.summary.trained
    rows = []
    for trial in session.summary.trials:
        minutes = [
            row for row in session.minutes if (row.trial, row.phase) == (trial.number, trial.kind)
        ]
        rows.append(
            [
                str(trial.number),
                trial.kind + ("" if trial.bad is None else ", bad"),
                clock(trial.seconds),
                fixed(clean_percent(minutes)),
                number(trial.tense_seconds, 2) if trial.tense_seconds > 0 else "",
                value_text(trained_mean(minutes, measure), session.summary),
                fixed(trial.reward_percent),
                number(trial.adjusted_score),
                str(trial.points),
                describe_fields(trial.game),
            ]
        )
    columns = ("Trial", "Kind", "Min:sec", "Clean %", "Tense s", measure_heading(session.summary))
    tense = any(trial.tense_seconds > 0 for trial in session.summary.trials)
    note = "Tense s is the clean seconds with muscle clearly above the baseline's." if tense else ""
    table = Table("Trials", (*columns, "Reward %", "Adjusted score", "Points", "Game"), rows, note)
    return table.without_empty_columns()


def minutes_table(session: Session, details: Sequence[MinuteDetail]) -> Table:
    """Build a table with a row for each of `session.minutes`."""
    names = threshold_names(details)
    during = [(t, text) for t, text in notes(session) if t < session.summary.seconds]
    during += [
        (event.t, _describe_event(event, voltage_unit(session.summary)))
        for event in session.events
        if isinstance(event, events.BandEvent | events.SleepEvent)
    ]
    during.sort()
    starts = [-1.0, *(row.t for row in session.minutes)]
    rows = [
        [
            str(row.minute),
            _phase(session, row),
            value_text(row.trained, session.summary),
            fixed(row.reward_percent),
            fixed(clean_percent([row])),
            ", ".join(_spaced(cause) for cause, _ in detail.artifacts.most_common(2)),
            *(number(detail.thresholds.get(name)) for name in names),
            "; ".join(text for t, text in during if start < t <= row.t),
        ]
        for row, start, detail in zip(session.minutes, starts, details, strict=False)
    ]
    columns = ("Minute", "Phase", measure_heading(session.summary), "Reward %", "Clean %")
    thresholds = [threshold_heading(session.summary, name) for name in names]
    return Table(
        "Minute by minute",
        (*columns, "Artifacts", *thresholds, "Notes"),
        rows,
        "Thresholds are those in force as the minute ended." if names else "",
    ).without_empty_columns()


def bands_table(session: Session, signal: int = 0) -> Table:
    def cells(row: Minute) -> list[str]:
        return [
            fixed(getattr(row, name), 3) if name in BANDS else number(getattr(row, name))
            for name in ANALYSED
        ]

    wholes = [whole for kind in TRIAL_KINDS if (whole := whole_session(session, kind, signal))]
    return Table(
        f"Relative power and ratios{at_site(session, signal)}",
        (
            "Minute",
            "Phase",
            *(
                capital(FIXED_LABELS.get(name, measure_label(name)).removeprefix("relative "))
                for name in ANALYSED
            ),
        ),
        [
            [str(row.minute), _phase(session, row), *cells(row)]
            for row in signal_minutes(session, signal)
        ]
        + [["all", whole.phase, *cells(whole)] for whole in wholes],
        f"{FIXED_BANDS} The rows for all minutes leave out bad trials.",
    )


def at_site(session: Session, signal: int) -> str:
    """Words that tell a signal from the session's others, if it has any."""
    sites = site_labels(session.summary)
    return f" at {sites[signal]}" if len(sites) > 1 else ""


def events_table(session: Session) -> Table:
    """List what the operator did or should know, without automatic steps and game events."""
    rows = [
        [clock(event.t), _spaced(event.type), _without_names(text, event, session)]
        # What lasts is logged at its end, with the time of its start.
        for event in sorted(session.events, key=lambda one: one.t)
        if (text := _describe_event(event, voltage_unit(session.summary)))
    ]
    return Table("Notes and events", ("Min:sec", "Event", "What"), rows)


def describe_fields(fields: Mapping[str, Any]) -> str:
    """Write a mapping as prose, such as `cleared 7, arrived yes`."""
    return ", ".join(
        f"{_spaced(name.removesuffix('_s'))} {_value(value)}{' s' if name.endswith('_s') else ''}"
        for name, value in fields.items()
    )


def describe_self_reports(reports: Mapping[str, float]) -> str:
    """Write the trainee's answers as prose, such as `mood 4 of 5, hours slept 8`."""
    return ", ".join(
        f"{_spaced(name)} {_value(value)}{' of 5' if name in RATINGS else ''}"
        for name, value in reports.items()
    )


def _without_names(text: str, event: Event, session: Session) -> str:
    is_notice = isinstance(event, events.NoticeEvent)
    return session.summary.source.without_file_name(text) if is_notice else text


def _describe_event(event: Event, volts: str) -> str:
    match event:
        case events.NoteEvent() | events.NoticeEvent():
            return event.text
        case events.ThresholdEvent() if event.how != "automatic":
            what = _spaced(event.name.replace("_uv2", "").removesuffix("_uv"))
            unit = f" {volts}{'²' if '_uv2' in event.name else ''}" if "_uv" in event.name else ""
            moved = f"from {_value(event.previous)} to {_value(event.value)}{unit}"
            return f"{what} {moved} ({event.how})"
        case events.BandEvent(previous=previous):
            return ", ".join(
                f"{band_name(name)} moved from {hertz(previous.get(name, hz))} to {hertz(hz)}"
                for name, hz in event.bands.items()
            )
        case events.SleepEvent():
            return f"{_value(event.seconds)} s without reward, as slow waves suggested sleep"
        case events.GapEvent():
            return f"{_value(event.seconds)} s of signal lost"
        case events.TensionEvent():
            return f"{_value(event.seconds)} s of muscle clearly above the baseline's"
        case events.NoContactEvent():
            return f"{_value(event.seconds)} s without skin contact, as the headset reported"
        case events.MarkEvent(trial=trial, bad=bad):
            return f"trial {trial} marked as {'good' if bad is None else f'bad: {bad}'}"
        case events.PhaseEvent(phase="paused"):
            return "paused"
    return ""


def _phase(session: Session, row: Minute) -> str:
    if row.phase not in TRIAL_KINDS:
        return row.phase
    bad = any(one.number == row.trial and one.bad is not None for one in session.summary.trials)
    return f"{row.phase} {row.trial}{', bad' if bad else ''}"


def _spaced(name: object) -> str:
    return str(name).replace("_", " ")


def _value(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return MISSING if value is None else str(value)
