"""The guard against sleep, for training with closed eyes. It is our own, and not validated."""

import math

from nfb_tui.dsp.arrays import Floats
from nfb_tui.engine.bands.formulas import Powers

_AMPLITUDE_FACTOR = 2.0
_LASTS_S = 10.0
_WAKES_IN_S = 2.0
_TIME_CONSTANT_S = 1.5
# One jolt of a lead has so much power that its tail alone would last for 10 s.
_LARGEST_POWER_FACTOR = 25.0


class SleepGuard:
    """Takes a slow band that stays above twice its baseline amplitude for 10 s as sleep."""

    def __init__(self, column: int, baseline: Floats, hop_s: float) -> None:
        """`baseline` has the powers of its clean updates, of which `column` is the slow band's."""
        self._column = column
        self._hop_s, self._keep = hop_s, math.exp(-hop_s / _TIME_CONSTANT_S)
        self.rebase(baseline)
        self.reset()

    def rebase(self, baseline: Floats) -> None:
        self._usual_power = float(baseline[:, self._column].mean())

    def reset(self) -> None:
        self.is_asleep = False
        self._factor, self._raised_s = 1.0, 0.0

    def step(self, powers: Powers) -> None:
        """Take every update, since the slow waves of sleep may close the gate too."""
        factor = min(powers[self._column] / self._usual_power, _LARGEST_POWER_FACTOR)
        self._factor = factor + self._keep * (self._factor - factor)
        # Slow waves wax and wane, so a dip takes time off the count and does not start it again.
        change_s = self._hop_s if self._factor > _AMPLITUDE_FACTOR**2 else -self._hop_s
        self._raised_s = min(max(self._raised_s + change_s, 0), _LASTS_S)
        self.is_asleep = self._raised_s >= _LASTS_S - _WAKES_IN_S * self.is_asleep
