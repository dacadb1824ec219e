"""Is this person learning? A line through one clean value a session, put into a sentence."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean, linear_regression, stdev
from typing import Literal

from nfb_tui.records.summary import TrainedMeasure
from nfb_tui.reporting.labels import in_prose
from nfb_tui.review.progress.history import History, Series, load_history
from nfb_tui.review.stats.student import critical_t
from nfb_tui.wording import capital, count, fixed, listing

LEAST_SESSIONS = 5
LEAST_TRAINEES = 3
_TOO_FEW = "There are too few sessions to tell"
_ROUNDING = 1e-9  # sessions that are all alike leave a slope of this size and no scatter

Verdict = Literal["improving", "no clear change", "worsening", "too few sessions"]


@dataclass(frozen=True)
class Change:
    """An estimate with its 95 % interval: in logarithms if the measure changes by factors."""

    measure: TrainedMeasure
    estimate: float
    margin: float

    @property
    def verdict(self) -> Verdict:
        if abs(self.estimate) <= self.margin + _ROUNDING:
            return "no clear change"
        rising = self.estimate > 0
        return "improving" if rising == (self.measure.better == "higher") else "worsening"

    @property
    def amount(self) -> str:
        return self._format(self.estimate)

    @property
    def interval(self) -> str:
        low, high = self.estimate - self.margin, self.estimate + self.margin
        return f"{self._format(low)} to {self._format(high)}"

    def _format(self, change: float) -> str:
        if not self.measure.logarithmic:
            return f"{fixed(change, 1, signed=True)} points"
        percent = 100 * math.expm1(min(change, 20))
        return f"{fixed(percent, 0 if abs(percent) >= 1 else 1, signed=True)} %"


@dataclass(frozen=True)
class Trend:
    """A straight line through the sessions' values, with its uncertainty."""

    change: Change
    """The change along the line, from the first session to the last."""
    sessions: int
    slope: float
    centre: tuple[float, float]
    errors: tuple[float, float]
    """The 95 % margins of the line's height at its centre, and of its slope."""

    def line(self, session: float) -> tuple[float, float, float]:
        """The fitted value and the ends of its 95 % interval."""
        offset = session - self.centre[0]
        fitted = self.centre[1] + self.slope * offset
        margin = math.hypot(self.errors[0], self.errors[1] * offset)
        back = math.exp if self.change.measure.logarithmic else float
        return back(fitted), back(fitted - margin), back(fitted + margin)


def fit_trend(values: Mapping[int, float], measure: TrainedMeasure) -> Trend | None:
    """Fit a line to values by session number, or return None if there are too few."""
    if len(values) < LEAST_SESSIONS:
        return None
    xs = sorted(values)
    ys = [math.log(values[x]) if measure.logarithmic else values[x] for x in xs]
    slope, intercept = linear_regression(xs, ys)
    residuals = [y - intercept - slope * x for x, y in zip(xs, ys, strict=True)]
    squares = sum(residual**2 for residual in residuals)
    # Good and bad days come in runs, and a run is weaker evidence than its length suggests.
    lag_one = sum(a * b for a, b in pairwise(residuals)) / squares if squares else 0.0
    beyond_chance = lag_one > 1 / math.sqrt(len(xs))  # its own standard error
    inflation = (1 + lag_one) / (1 - lag_one) if beyond_chance else 1.0
    margin = critical_t(len(xs) - 2) * math.sqrt(inflation * squares / (len(xs) - 2))
    slope_margin = margin / (stdev(xs) * math.sqrt(len(xs) - 1))
    span = xs[-1] - xs[0]
    return Trend(
        change=Change(measure, slope * span, slope_margin * span),
        sessions=len(xs),
        slope=slope,
        centre=(fmean(xs), fmean(ys)),
        errors=(margin / math.sqrt(len(xs)), slope_margin),
    )


def series_trend(series: Series | None) -> Trend | None:
    return fit_trend(series.values(), series.measure) if series else None


def verdict_of(trend: Trend | None) -> Verdict:
    return trend.change.verdict if trend else "too few sessions"


def series_sentence(series: Series) -> str:
    trend = series_trend(series)
    if trend is None:
        return (
            f"{_TOO_FEW}: {in_prose(series.measure.label)} has a clean value in "
            f"{count(len(series.values()), 'session')}, and a trend needs {LEAST_SESSIONS}."
        )
    return _sentence(trend.change, f"over {trend.sessions} sessions")


def history_sentence(history: History) -> str:
    """Say whether the trainee is learning, going by their current series."""
    if history.current is None:
        return f"{_TOO_FEW}: none has a trial yet, and a trend needs {LEAST_SESSIONS}."
    sentence = series_sentence(history.current)
    if history.changes:
        sentence += f" Sessions with another {listing(history.changes)} are left out."
    return sentence


def trend_sentence(trainee_id: str | None) -> str:
    return history_sentence(load_history(trainee_id))


def session_values(trainee_id: str | None) -> dict[str, float]:
    """Return the clean value of each session in the current series, by id, oldest first."""
    series = load_history(trainee_id).current
    if series is None:
        return {}
    return {series.sessions[n].session.summary.id: value for n, value in series.values().items()}


def group_sentence(trends: Sequence[Trend]) -> str:
    """Describe the mean change in each trained measure, counting each trainee once."""
    by_measure: dict[str, list[Change]] = {}
    for trend in trends:
        by_measure.setdefault(trend.change.measure.model_dump_json(), []).append(trend.change)
    sentences = []
    for changes in by_measure.values():
        if len(changes) >= LEAST_TRAINEES:
            estimates = [change.estimate for change in changes]
            margin = critical_t(len(changes) - 1) * stdev(estimates) / math.sqrt(len(changes))
            mean = Change(changes[0].measure, fmean(estimates), margin)
            sentences.append(_sentence(mean, f"on average over {len(changes)} trainees"))
    return " ".join(sentences) or (
        f"{_TOO_FEW}: a group's trend needs {LEAST_TRAINEES} trainees with "
        f"{LEAST_SESSIONS} sessions each on the same measure."
    )


def _sentence(change: Change, basis: str) -> str:
    verb = "shows" if change.verdict == "no clear change" else "is"
    return (
        f"{capital(change.measure.label)} {verb} {change.verdict}: {change.amount} {basis} "
        f"(95 % interval {change.interval}; the aim is {change.measure.better})."
    )
