"""Each formula's value, and its bounds when part of its bands' power may be muscle."""

import math
from dataclasses import dataclass

Powers = list[float]
"""The power of each band in each of its signals, then each coherence's cross power as two parts."""
_LEAST_WEIGHT = 1e-6


@dataclass(frozen=True, kw_only=True)
class Formula:
    """A measure in terms of positions in the powers."""

    of: int
    over: int
    """The same as `of` in a formula of one band."""
    scale: float
    ends: tuple[float, float]
    """The range within which values are kept, before they are scaled."""
    shared: float = 0.0
    """The share of the first band that lies within the second, in one signal."""
    cross: int = 0
    """Where a coherence's cross power is."""

    def value(self, powers: Powers) -> float:
        raise NotImplementedError

    def bounds(self, lows: Powers, highs: Powers) -> tuple[float, float]:
        """The lowest and highest value, if the brain's own powers lie between these."""
        raise NotImplementedError

    def as_factor(self, value: float) -> float:
        """A value as a positive number that doubles when twice as much is asked."""
        return max(value, _LEAST_WEIGHT)

    def _scaled(self, value: float) -> float:
        least, most = self.ends
        return self.scale * (least if value < least else most if value > most else value)


class Ratio(Formula):
    """One band's power over another's. Relative power is a ratio that cannot pass 1."""

    def value(self, powers: Powers) -> float:
        return self._scaled(powers[self.of] / powers[self.over])

    def bounds(self, lows: Powers, highs: Powers) -> tuple[float, float]:
        of, over, shared = self.of, self.over, self.shared
        if not shared:
            return self._scaled(lows[of] / highs[over]), self._scaled(highs[of] / lows[over])
        # Muscle at frequencies that both bands hold is in both or in neither.
        in_both = shared * (highs[of] - lows[of])
        least_over = max(lows[over] + in_both, shared * highs[of])
        return (
            self._scaled(lows[of] / max(highs[over] - in_both, lows[over])),
            self._scaled(highs[of] / min(least_over, highs[over])),
        )

    def as_factor(self, value: float) -> float:
        return value if value > 0 else _LEAST_WEIGHT


class Focus(Formula):
    """A score that rises as a band's amplitude falls."""

    def value(self, powers: Powers) -> float:
        return self._scaled(focus_score(powers[self.of]))

    def bounds(self, lows: Powers, highs: Powers) -> tuple[float, float]:
        return self.value(highs), self.value(lows)

    def as_factor(self, value: float) -> float:
        """10 µV over the RMS that the score stands for."""
        return math.pow(10, min(max(value / 50 - 1, -100), 100))


class Asymmetry(Formula):
    """The natural logarithm of one signal's power over another's."""

    def value(self, powers: Powers) -> float:
        return self._scaled(math.log(powers[self.of] / powers[self.over]))

    def bounds(self, lows: Powers, highs: Powers) -> tuple[float, float]:
        return (
            self._scaled(math.log(lows[self.of] / highs[self.over])),
            self._scaled(math.log(highs[self.of] / lows[self.over])),
        )

    def as_factor(self, value: float) -> float:
        return math.exp(min(max(value / self.scale, -100), 100))


class Coherence(Formula):
    """The magnitude-squared coherence of one band in two signals."""

    def value(self, powers: Powers) -> float:
        return self._scaled(self._cross(powers) ** 2 / (powers[self.of] * powers[self.over]))

    def bounds(self, lows: Powers, highs: Powers) -> tuple[float, float]:
        of, over, value = self.of, self.over, self.value(highs)
        # Muscle under a shared reference is wholly coherent, and muscle under one site not at all.
        muscle = math.sqrt((highs[of] - lows[of]) * (highs[over] - lows[over]))
        cross, brain = self._cross(highs), lows[of] * lows[over]
        return (
            min(self._scaled(max(cross - muscle, 0) ** 2 / brain), value),
            max(self._scaled((cross + muscle) ** 2 / brain), value),
        )

    def _cross(self, powers: Powers) -> float:
        return math.hypot(powers[self.cross], powers[self.cross + 1])


KINDS: dict[str, type[Formula]] = {
    "ratio": Ratio,
    "relative": Ratio,
    "focus": Focus,
    "asymmetry": Asymmetry,
    "coherence": Coherence,
}


def focus_score(power_uv2: float) -> float:
    """100 − 50 log10 of the RMS in microvolts, before it is kept within 0-100."""
    return 100 - 25 * math.log10(power_uv2)
