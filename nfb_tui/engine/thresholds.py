"""Criteria and artifact limits as numbers that come from the baseline and can be moved."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from nfb_tui.dsp.arrays import Flags, Floats
from profiles.difficulty import Profile
from profiles.protocol import Criterion, Protocol

Side = Literal["above", "below"]
LIMITS = ("eyes", "muscle", "movement")
_STEP_SPREADS = 0.05
_LEAST_SPREAD = 0.01


@dataclass(frozen=True)
class Scale:
    """Where a measure lay in the baseline, and how widely."""

    logarithmic: bool
    centre: float
    spread: float

    @classmethod
    def of(cls, values: Floats, logarithmic: bool) -> "Scale":
        low, centre, high = np.percentile(np.log(values) if logarithmic else values, [16, 50, 84])
        return cls(logarithmic, float(centre), max(float(high - low) / 2, _LEAST_SPREAD))

    def rank(self, value: float) -> float:
        """About the share of the baseline that lay under this value."""
        place = math.log(value) if self.logarithmic else value
        return 0.5 + 0.5 * math.erf((place - self.centre) / self.spread / math.sqrt(2))

    def moved(self, value: float, steps: float) -> float:
        """The value after so many of the operator's steps."""
        distance = steps * _STEP_SPREADS * self.spread
        return value * math.exp(distance) if self.logarithmic else value + distance


LIMIT_SCALE = Scale(logarithmic=True, centre=0.0, spread=1.0)


@dataclass(eq=False)
class Threshold:
    """One bound on a measure, or one artifact limit."""

    name: str
    """Its column in `feedback.csv`."""
    label: str
    column: int
    """Its position among the measures, or for an artifact limit among the features."""
    side: Side
    """Where the value has to be."""
    value: float
    scale: Scale
    miss: str = ""
    """What a game is told when it is not met. Empty for an artifact limit."""
    pass_percent: float = 100.0
    """The pass rate that adaptation aims for."""

    @property
    def is_limit(self) -> bool:
        return not self.miss

    def value_passing(self, values: Floats, percent: float) -> float:
        """The threshold at which this percentage of the values would pass."""
        return float(np.percentile(values, 100 - percent if self.side == "above" else percent))

    def passes(self, values: Floats) -> Flags:
        return values >= self.value if self.side == "above" else values <= self.value

    def percent_passing(self, values: Floats) -> float:
        return 100 * float(self.passes(values).mean())


def threshold_names(protocol: Protocol) -> list[str]:
    """The threshold columns of `feedback.csv`: the criteria's, then the artifact limits."""
    of_criteria = [name for criterion in protocol.criteria for name, _ in _bounds(criterion)]
    return of_criteria + [f"{cause}_limit_uv" for cause in LIMITS]


def criterion_thresholds(
    protocol: Protocol, profile: Profile, baseline: Floats
) -> tuple[list[Threshold], list[Threshold]]:
    """The thresholds of normal trials and of inverse ones. Guards and ranges are in both."""
    forward, inverse = [], []
    for criterion in protocol.criteria:
        for name, side in _bounds(criterion):
            usual = _threshold(protocol, profile, baseline, criterion, name, side)
            forward.append(usual)
            if criterion.role == "guard" or criterion.keep == "inside":
                inverse.append(usual)
            else:
                opposite: Side = "below" if side == "above" else "above"
                inverse.append(_threshold(protocol, profile, baseline, criterion, name, opposite))
    return forward, inverse


def limit_thresholds(values: Sequence[float]) -> list[Threshold]:
    return [
        Threshold(
            f"{cause}_limit_uv", f"{cause.title()} limit", column, "below", value, LIMIT_SCALE
        )
        for column, (cause, value) in enumerate(zip(LIMITS, values, strict=True))
    ]


def _bounds(criterion: Criterion) -> list[tuple[str, Side]]:
    name = criterion.measure
    if criterion.keep == "inside":
        return [(f"{name}_low_threshold", "above"), (f"{name}_high_threshold", "below")]
    return [(f"{name}_threshold", criterion.keep)]


def _threshold(
    protocol: Protocol,
    profile: Profile,
    baseline: Floats,
    criterion: Criterion,
    name: str,
    side: Side,
) -> Threshold:
    column = protocol.measure_names.index(criterion.measure)
    values = baseline[:, column]
    scale = Scale.of(values, protocol.is_logarithmic(criterion.measure))
    inside = criterion.keep == "inside"
    miss = "range" if inside else "low" if side == "above" else "high"
    threshold = Threshold(name, protocol.label(criterion.measure), column, side, 0.0, scale, miss)
    if criterion.factor is None or name in profile.thresholds:
        percent = getattr(profile.pass_percent, criterion.role)
        percent = profile.thresholds.get(name, 50 + percent / 2 if inside else percent)
        threshold.value = threshold.value_passing(values, percent)
    else:
        mean = np.exp(np.log(values).mean()) if scale.logarithmic else values.mean()
        factor = criterion.factor if side == criterion.keep else 1 / criterion.factor
        threshold.value = float(mean) * factor * profile.ease ** (-1 if side == "above" else 1)
    threshold.pass_percent = threshold.percent_passing(values)
    return threshold
