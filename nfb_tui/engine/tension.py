"""Muscle that is too weak to close the gate, and the measures with its possible share out."""

import math
from typing import NamedTuple

import numpy as np
from scipy import signal

from nfb_tui.dsp.arrays import Floats
from nfb_tui.engine.measures import Measures, focus_score
from profiles.protocol import Measure

# Muscle's density in a trained band is up to 1.17 times that in 33-45 Hz. The rest is a margin.
_WORST_SHAPE = 1.4
# Above the mains, muscle's spectrum may still be rising.
_WORST_SHAPE_UP_TO_HZ, _WORST_SHAPE_ABOVE = 47.0, 4.0
# Each is a time constant in seconds, and the percentile of the baseline above which muscle counts.
# A burst must stand out from the baseline's scatter. Steady tension is averaged for longer, so it
# can be measured from the baseline's quietest moments.
_BURST, _STEADY = (0.3, 85), (3.0, 10)
_LEAST_SHARE_LEFT = 0.05
# People are told of tension once it has lasted, stands out from the baseline, and matters.
_LASTING = (1.0, 75)
_NOTICE_ABOVE_BASELINE = 1.8
_NOTICE_SHARE_OF_BAND = 0.5
_NOTICE_ENDS_AT = 0.8
# They are also told when muscle stays this far under the baseline's for this long.
_RELAXED_SHARE, _RELAXED_SHARE_OF_BAND, _RELAXED_S = 0.7, 0.25, 10.0


class _Formula(NamedTuple):
    """A measure in terms of the bands' positions."""

    above: int
    below: int | None
    """None for Focus, which is made from one band."""
    scale: float
    shared: float
    """The share of the band above the line that lies within the band below it."""

    @classmethod
    def of(cls, measure: Measure, measures: Measures) -> "_Formula":
        names = list(measures.bands)
        if measure.over is None:
            return cls(names.index(measure.of), None, measure.scale, 0.0)
        above, below = measures.bands[measure.of], measures.bands[measure.over]
        shared_hz = max(min(above[1], below[1]) - max(above[0], below[0]), 0.0)
        positions = names.index(measure.of), names.index(measure.over)
        return cls(*positions, measure.scale, shared_hz / (above[1] - above[0]))


class _Average:
    """An exponential average, with the value that it had at a percentile of the baseline."""

    def __init__(self, time_s: float, percentile: float, baseline: Floats, hop_s: float) -> None:
        keep = self._keep = math.exp(-hop_s / time_s)
        self.value = float(np.median(baseline))
        averages = signal.lfilter([1 - keep], [1, -keep], baseline, zi=[keep * self.value])[0]
        self.reference = float(np.percentile(averages, percentile))

    def step(self, value: float) -> float:
        self.value = value + self._keep * (self.value - value)
        return self.value


class TensionMeter:
    """Follows the power of 33-45 Hz, and bounds what that much muscle adds to each band.

    Level and reward are judged on a measure's least favourable bound, so tension cannot pay.
    Thresholds come from the baseline as it was measured, so the bound can only take away.
    """

    def __init__(
        self,
        measures: Measures,
        bandwidths_hz: list[float],
        baseline: Floats,
        densities: Floats,
        hop_s: float,
    ) -> None:
        """`baseline` has the measures of its clean updates, and `densities` their muscle's."""
        self._measures = measures
        bands = list(measures.bands.values())
        self._per_density = [
            (_WORST_SHAPE if high_hz <= _WORST_SHAPE_UP_TO_HZ else _WORST_SHAPE_ABOVE) * width_hz
            for (_, high_hz), width_hz in zip(bands, bandwidths_hz, strict=True)
        ]
        self._formulas = [_Formula.of(one, measures) for one in measures.protocol.measures.values()]
        medians = np.median(baseline[:, : len(bands)], axis=0)
        self._floors: list[float] = (_LEAST_SHARE_LEFT * medians).tolist()
        self._burst, self._steady, self._lasting = (
            _Average(*average, densities, hop_s) for average in (_BURST, _STEADY, _LASTING)
        )
        whole_band = float((medians / self._per_density).min())
        quiet = self._steady.reference
        self._relaxed_below = min(
            _RELAXED_SHARE * quiet, quiet - _RELAXED_SHARE_OF_BAND * whole_band
        )
        self._relaxed_left_s, self._hop_s = _RELAXED_S, hop_s
        busy = self._lasting.reference
        self._notice_above = max(
            _NOTICE_ABOVE_BASELINE * busy, busy + _NOTICE_SHARE_OF_BAND * whole_band
        )
        self.is_tense = False
        """Whether the trainee and the operator are to be told."""
        excesses = map(self.step, densities.tolist())
        self.baseline_bounds: Floats = np.array(list(map(self.bounds, baseline.tolist(), excesses)))

    @property
    def has_relaxed(self) -> bool:
        """Whether the baseline has turned out to be far tenser than what followed."""
        return self._relaxed_left_s <= 0

    def step(self, density: float) -> float:
        """Take one clean update's muscle density, and give its excess over the baseline's."""
        burst, steady = self._burst.step(density), self._steady.step(density)
        self._relaxed_left_s -= self._hop_s * (steady < self._relaxed_below)
        ends_at = _NOTICE_ENDS_AT if self.is_tense else 1
        self.is_tense = self._lasting.step(density) > self._notice_above * ends_at
        # No more is taken out than is there now, so that relaxing shows at once.
        return max(burst - self._burst.reference, min(steady - self._steady.reference, burst), 0.0)

    def bounds(self, values: list[float], excess: float) -> list[float]:
        """The lowest that the brain's own part of each measure can be, and then the highest."""
        highs = values[: len(self._floors)]
        lows = [
            max(power - excess * per_density, min(power, floor))
            for power, per_density, floor in zip(
                highs, self._per_density, self._floors, strict=True
            )
        ]
        for above, below, scale, shared in self._formulas:
            if below is None:
                least, most = self._measures.focus_range
                lows.append(values[len(lows)])
                highs.append(scale * min(max(float(focus_score(lows[above])), least), most))
                continue
            # Muscle at frequencies that both bands hold is in both or in neither.
            in_both = shared * (highs[above] - lows[above])
            least_below = max(lows[below] + in_both, shared * highs[above])
            lows.append(scale * lows[above] / max(highs[below] - in_both, lows[below]))
            highs.append(scale * highs[above] / min(least_below, highs[below]))
        return lows + highs


def bound_column(measure: int, measure_count: int, *, rising: bool) -> int:
    """Where `TensionMeter.bounds` puts the bound that counts if a measure is to rise, or fall."""
    return measure if rising else measure_count + measure
