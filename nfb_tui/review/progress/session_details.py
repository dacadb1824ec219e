"""What one session's record says beyond its rows: totals, thresholds, artifacts."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import Any

from nfb_tui.records.events import NoteEvent
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import Session, open_feedback
from nfb_tui.records.summary import TRIAL_KINDS, TrialKind
from nfb_tui.reporting.labels import BANDS, RATIOS, in_prose
from nfb_tui.review.progress.history import (
    GATE_OFF,
    LEAST_CLEAN_S,
    SIMULATED,
    good_minutes,
    session_value,
    trained_mean,
)
from nfb_tui.wording import capital, fixed, number

_ROUNDING_S = 0.005


def whole_session(session: Session, kind: TrialKind = "train") -> Minute | None:
    """Sum up the good trials of a kind in one row. Shares and ratios use the mean band powers."""
    rows = good_minutes(session, kind)
    if not rows:
        return None
    whole = Minute(
        minute=0,
        phase=kind,
        trial=0,
        seconds=sum(row.seconds for row in rows),
        clean_seconds=sum(row.clean_seconds for row in rows),
        focus=clean_mean(rows, "focus"),
        alertness=clean_mean(rows, "alertness"),
        reward_percent=clean_mean(rows, "reward_percent"),
        trained=session_value(session, kind),
        t=rows[-1].t,
    )
    powers = {band: power for band in BANDS if (power := clean_mean(rows, f"{band}_uv2"))}
    measures: dict[str, Any] = {f"{band}_uv2": power for band, power in powers.items()}
    measures |= {band: power / sum(powers.values()) for band, power in powers.items()}
    for name, (above, below) in RATIOS.items():
        if powers.keys() >= {*above, *below}:
            measures[name] = sum(powers[b] for b in above) / sum(powers[b] for b in below)
    return replace(whole, **measures)


def clean_mean(rows: Sequence[Minute], measure: str) -> float | None:
    """Average a measure over the rows that have it, weighted by clean time."""
    kept = [row for row in rows if getattr(row, measure) is not None and row.clean_seconds > 0]
    if not kept:
        return None
    return fmean([getattr(row, measure) for row in kept], [row.clean_seconds for row in kept])


def clean_percent(rows: Sequence[Minute]) -> float | None:
    seconds = sum(row.seconds for row in rows)
    return 100 * sum(row.clean_seconds for row in rows) / seconds if seconds else None


def trial_minutes(session: Session) -> list[Minute]:
    return [row for row in session.minutes if row.phase in TRIAL_KINDS]


def baseline_value(session: Session) -> float | None:
    """The trained measure in the baseline that the first trial began from."""
    summary = session.summary
    first_trial_t = min((row.t for row in trial_minutes(session)), default=float("inf"))
    accepted = [one for one in summary.baselines if not one.refused and one.t < first_trial_t]
    if not accepted:
        return None
    # Take only this baseline's rows, counting back from its end: earlier attempts precede them.
    rows = [
        row for row in session.minutes if row.phase == "baseline" and row.t <= accepted[-1].t + 1e-3
    ]
    rows = rows[-math.ceil(accepted[-1].seconds / 60 - 1e-3) :]
    return trained_mean(rows, summary.trained)


def session_sentence(session: Session) -> str:
    measure = session.summary.trained
    value, baseline = session_value(session), baseline_value(session)
    if value is None:
        return (
            f"No value for {in_prose(measure.label)}: the good training trials have under "
            f"{LEAST_CLEAN_S:g} s of clean signal."
        )
    clean_s = sum(row.clean_seconds for row in good_minutes(session))
    sentence = f"{capital(measure.label)} was {number(value)} over {clean_s / 60:.1f} clean minutes"
    if baseline is not None:
        change = (
            f"{fixed(100 * (value / baseline - 1), signed=True)} %"
            if measure.logarithmic
            else f"{fixed(value - baseline, 1, signed=True)} points"
        )
        sentence += f", {change} on the baseline's {number(baseline)}"
    return f"{sentence} (the aim is {measure.better}). One session cannot show learning."


@dataclass
class MinuteDetail:
    """What the feedback file adds to a minute's row: its artifacts and thresholds."""

    artifacts: Counter[str] = field(default_factory=Counter)
    """The number of updates lost to each kind of artifact."""
    thresholds: dict[str, float] = field(default_factory=dict)
    """Each criterion's threshold as the minute ended."""


def minute_details(session: Session) -> list[MinuteDetail]:
    """Return the details of each of `session.minutes`. This reads the large `feedback.csv`."""
    rows = session.minutes
    details = [MinuteDetail() for _ in rows]
    ends = [row.t for row in rows]
    last_updates = {}
    with open_feedback(session.folder) as (columns, updates):
        for update in updates:
            at = bisect_left(ends, update.t_s - _ROUNDING_S)
            if at < len(rows) and rows[at].phase == update.phase:
                last_updates[at] = update
                if update.artifact:
                    details[at].artifacts[update.artifact] += 1
    for at, update in last_updates.items():
        details[at].thresholds = {
            name.removesuffix("_threshold"): value
            for name, value in zip(columns.thresholds, update.thresholds, strict=False)
            if name.endswith("_threshold")
        }
    return details


def threshold_names(details: Sequence[MinuteDetail]) -> list[str]:
    return list(dict.fromkeys(name for detail in details for name in detail.thresholds))


def notes(session: Session) -> list[tuple[float, str]]:
    """The operator's notes, each with its time."""
    return [(event.t, event.text) for event in session.events if isinstance(event, NoteEvent)]


def session_cautions(session: Session) -> list[str]:
    summary = session.summary
    ending = {
        "running": "This session has not ended, so its record is incomplete.",
        "cut_off": "This session was cut off. It shows what had been recorded until then.",
        "failed": "This session ended in a fault.",
        "baseline_refused": "The baseline was refused, so there was no training.",
        "imported": "Imported: the whole recording counts as one trial, without feedback.",
    }.get(summary.ended)
    found = [
        summary.simulated and SIMULATED,
        " ".join(filter(None, (ending, summary.problem))),
        not summary.gate and GATE_OFF,
        not summary.source.calibrated and "The amplifier is uncalibrated: powers are in counts.",
        *(
            f"Trial {trial.number} is marked as bad and left out: {trial.bad or 'no reason given'}"
            for trial in summary.trials
            if trial.bad is not None
        ),
    ]
    return [caution for caution in found if caution]
