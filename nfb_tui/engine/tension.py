"""Muscle that is too weak to close the gate, and the measures with its possible share out."""

import math

import numpy as np
from scipy import signal

from nfb_tui.dsp.arrays import Floats
from nfb_tui.engine.measures import Measures, focus_score

# Muscle's density in a trained band is up to 1.17 times that in 33-45 Hz. The rest is a margin.
_WORST_SHAPE = 1.4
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
        self._per_density = [_WORST_SHAPE * width_hz for width_hz in bandwidths_hz]
        bands = list(measures.bands)
        self._formulas = [
            (bands.index(one.of), bands.index(one.over) if one.over else None, one.scale)
            for one in measures.protocol.measures.values()
        ]
        medians = np.median(baseline[:, : len(bands)], axis=0)
        self._floors: list[float] = (_LEAST_SHARE_LEFT * medians).tolist()
        self._burst, self._steady, self._lasting = (
            _Average(*average, densities, hop_s) for average in (_BURST, _STEADY, _LASTING)
        )
        matters = _NOTICE_SHARE_OF_BAND * float((medians / self._per_density).min())
        busy = self._lasting.reference
        self._notice_above = max(_NOTICE_ABOVE_BASELINE * busy, busy + matters)
        self.is_tense = False
        """Whether the trainee and the operator are to be told."""
        excesses = map(self.step, densities.tolist())
        self.baseline_bounds: Floats = np.array(list(map(self.bounds, baseline.tolist(), excesses)))

    def step(self, density: float) -> float:
        """Take one clean update's muscle density, and give its excess over the baseline's."""
        burst, steady = self._burst.step(density), self._steady.step(density)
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
        for of, over, scale in self._formulas:
            if over is None:
                least, most = self._measures.focus_range
                lows.append(values[len(lows)])
                highs.append(scale * min(max(float(focus_score(lows[of])), least), most))
            else:
                lows.append(scale * lows[of] / highs[over])
                highs.append(scale * highs[of] / lows[over])
        return lows + highs


def bound_column(measure: int, measure_count: int, *, rising: bool) -> int:
    """Where `TensionMeter.bounds` puts the bound that counts if a measure is to rise, or fall."""
    return measure if rising else measure_count + measure
