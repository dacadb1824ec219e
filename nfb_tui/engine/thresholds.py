"""Criteria and artifact limits as numbers that come from the baseline and can be moved."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from nfb_tui.dsp.arrays import Flags, Floats
from nfb_tui.dsp.gate import ArtifactLimits
from nfb_tui.engine.measures import Measures
from nfb_tui.engine.tension import bound_column
from profiles.difficulty import Profile
from profiles.protocol import Criterion, Protocol, Role

Side = Literal["above", "below"]
LIMITS = ("eyes", "muscle", "movement")
_STEP_SPREADS = 0.05
_LEAST_SPREAD = 0.01
_LEAST_LIMIT = 1e-30
_WIDEST_FACTOR, _WIDEST_POINTS = 1e6, 100.0


@dataclass(frozen=True)
class Scale:
    """Where a measure lay in the baseline, and how widely."""

    logarithmic: bool
    centre: float
    spread: float
    possible: tuple[float, float] = (-math.inf, math.inf)
    """The ends of the measure's own range."""

    @classmethod
    def of(cls, baseline: Floats, measures: Measures, name: str) -> "Scale":
        """The scale of a measure, from its values in the baseline."""
        logarithmic = measures.protocol.is_logarithmic(name)
        low, centre, high = np.percentile(
            np.log(baseline) if logarithmic else baseline, [16, 50, 84]
        )
        spread = max(float(high - low) / 2, _LEAST_SPREAD)
        if logarithmic:
            return cls(True, float(centre), spread)
        return cls(False, float(centre), spread, measures.range_of(name))

    @property
    def allowed(self) -> tuple[float, float]:
        """The range in which a threshold may lie. Far outside it, scores would overflow."""
        if self.logarithmic:
            return math.exp(self.centre) / _WIDEST_FACTOR, math.exp(self.centre) * _WIDEST_FACTOR
        least, most = self.possible
        return max(self.centre - _WIDEST_POINTS, least), min(self.centre + _WIDEST_POINTS, most)

    def clamped(self, value: float) -> float:
        least, most = self.allowed
        return min(max(value, least), most)

    def z_score(self, value: float) -> float:
        return ((math.log(value) if self.logarithmic else value) - self.centre) / self.spread

    def rank(self, value: float) -> float:
        """About the share of the baseline that lay under this value."""
        return 0.5 + 0.5 * math.erf(self.z_score(value) / math.sqrt(2))

    def moved(self, value: float, steps: float) -> float:
        """The value after so many of the operator's steps."""
        distance = steps * _STEP_SPREADS * self.spread
        moved = value * math.exp(min(distance, 100)) if self.logarithmic else value + distance
        return self.clamped(moved)


@dataclass(eq=False)
class Threshold:
    """One bound on a measure, or one artifact limit."""

    name: str
    """Its column in `feedback.csv`."""
    label: str
    column: int
    """Its position among the measures' bounds, or for an artifact limit among the sizes."""
    side: Side
    """Where the value has to be."""
    value: float
    scale: Scale
    miss: str = ""
    """What a game is told when it is not met. Empty for an artifact limit."""
    measure: str = ""
    """The name of the measure that it tests. Empty for an artifact limit."""
    pass_percent: float = 100.0
    """The pass rate that adaptation aims for."""

    @property
    def is_limit(self) -> bool:
        return not self.miss

    def value_passing(self, values: Floats, percent: float) -> float:
        """The threshold at which this percentage of the values would pass."""
        return float(np.percentile(values, 100 - percent if self.side == "above" else percent))

    def rebase(self, old: Floats, new: Floats, scale: Scale) -> None:
        """Take the place among a measure's `new` baseline values that it had among the `old`.

        Both are sorted, and on a logarithmic scale they are logarithms.
        """
        value = math.log(self.value) if scale.logarithmic else self.value
        # Beyond the baseline's range, the distance from its end is kept.
        moved = float(np.interp(value, old, new)) + value - min(max(value, old[0]), old[-1])
        self.scale = scale
        self.value = scale.clamped(math.exp(moved) if scale.logarithmic else float(moved))

    def passes(self, values: Floats) -> Flags:
        return values >= self.value if self.side == "above" else values <= self.value

    def percent_passing(self, values: Floats) -> float:
        return 100 * float(self.passes(values).mean())


def threshold_names(protocol: Protocol) -> list[str]:
    """The threshold columns of `feedback.csv`: the criteria's, then the artifact limits."""
    of_criteria = [name for one in protocol.criteria for name, _ in _bounds(protocol, one)]
    return of_criteria + [f"{cause}_limit_uv" for cause in LIMITS]


def profile_suits(profile: Profile, protocol: Protocol) -> bool:
    """False if the profile sets single thresholds, and the protocol has none of them."""
    return not profile.thresholds or bool(set(profile.thresholds) & set(threshold_names(protocol)))


def criterion_thresholds(
    measures: Measures, profile: Profile, baseline: Floats
) -> tuple[list[Threshold], list[Threshold]]:
    """The thresholds of normal trials and of inverse ones. Guards and ranges are in both."""
    forward, inverse = [], []
    for criterion in measures.protocol.criteria:
        for name, side in _bounds(measures.protocol, criterion):
            usual = _threshold(measures, profile, baseline, criterion, name, side)
            forward.append(usual)
            if criterion.role == "guard" or criterion.keep == "inside":
                inverse.append(usual)
            else:
                opposite: Side = "below" if side == "above" else "above"
                inverse.append(_threshold(measures, profile, baseline, criterion, name, opposite))
    return forward, inverse


def limit_thresholds(limits: ArtifactLimits, profile: Profile) -> list[Threshold]:
    """The baseline's artifact limits, times the profile's factors."""
    thresholds = []
    for column, cause in enumerate(LIMITS):
        usual = max(getattr(limits, cause), _LEAST_LIMIT)
        scale = Scale(logarithmic=True, centre=math.log(usual), spread=1.0)
        value = scale.clamped(usual * getattr(profile.limits, cause))
        label = f"{cause.title()} limit"
        thresholds.append(Threshold(f"{cause}_limit_uv", label, column, "below", value, scale))
    return thresholds


def _bounds(protocol: Protocol, criterion: Criterion) -> list[tuple[str, Side]]:
    name = protocol.measure_of(criterion)
    if criterion.keep == "inside":
        return [(f"{name}_low_threshold", "above"), (f"{name}_high_threshold", "below")]
    return [(f"{name}_threshold", criterion.keep)]


def _role_percent(protocol: Protocol, profile: Profile, role: Role) -> float:
    """Pass rates multiply, so the signals that have a criterion of one role share its rate."""
    percent: float = getattr(profile.pass_percent, role)
    measures = (protocol.measure_of(one) for one in protocol.criteria if one.role == role)
    count = len({protocol.signal_bands[protocol.parts(name)[0]].signal for name in measures})
    return percent if count == 1 else 100 * math.pow(percent / 100, 1 / count)


def _threshold(
    measures: Measures,
    profile: Profile,
    baseline: Floats,
    criterion: Criterion,
    name: str,
    side: Side,
) -> Threshold:
    protocol, names = measures.protocol, measures.names
    measure_name = protocol.measure_of(criterion)
    measure = names.index(measure_name)
    column = bound_column(measure, len(names), rising=side == "above")
    values = baseline[:, measure]
    scale = Scale.of(values, measures, measure_name)
    inside = criterion.keep == "inside"
    miss = "range" if inside else "low" if side == "above" else "high"
    threshold = Threshold(
        name, protocol.label(measure_name), column, side, 0.0, scale, miss, measure_name
    )
    if criterion.factor is None or name in profile.thresholds:
        percent = _role_percent(protocol, profile, criterion.role)
        percent = profile.thresholds.get(name, 50 + percent / 2 if inside else percent)
        threshold.value = threshold.value_passing(values, percent)
    else:
        mean = np.exp(np.log(values).mean()) if scale.logarithmic else values.mean()
        factor = criterion.factor if side == criterion.keep else 1 / criterion.factor
        ease = 1 / profile.ease if side == "above" else profile.ease
        threshold.value = scale.clamped(float(mean) * factor * ease)
    threshold.pass_percent = threshold.percent_passing(values)
    return threshold
