"""Finding lost samples from packet counters and time stamps."""

import math
from abc import ABC, abstractmethod
from collections import Counter

from sources.interface import Samples
from sources.live.pace import with_gaps

_PROOF_S = 2.0
_SHORT_PROOF_S = 0.2
"""This is enough where the ticks are known to count packets."""
_TOLERANCE = 0.01
_MOST_DOUBT = 8


class GapFinder(ABC):
    """Finds losses of up to a second. Longer ones are measured by the host's clock."""

    def mark(self, samples: Samples, ticks: Samples) -> Samples:
        """Insert rows of NaN where `ticks`, the samples' counters or stamps, skip ahead."""
        return with_gaps(samples, [self._lost_before(tick) for tick in ticks.tolist()])

    @abstractmethod
    def _lost_before(self, tick: float) -> int: ...


class _Steps:
    """Learns the usual step between ticks, and trusts a jump once the steps have proved even.

    Many senders stamp samples as they happen to pass them on, and a jump then means nothing.
    A jump by a whole number of steps does not count against the proof, or frequent losses would
    hide each other. Ticks that have broken an even run before must give a longer proof.
    """

    def __init__(self) -> None:
        self._usual = math.nan
        self._even = 0
        self._doubt = 1
        self._last_was_even = False

    def skipped(self, step: float, needed: float) -> int:
        """Return how many ticks this step leaves out, given `needed` even steps as proof."""
        steps = step / self._usual if self._usual > 0 else 0.0
        whole = 0.5 < steps < math.inf and abs(steps - round(steps)) < _TOLERANCE
        after_even, self._last_was_even = self._last_was_even, whole and round(steps) == 1
        if self._last_was_even:
            self._even += 1
            self._usual += (step - self._usual) / (self._even + 1)
        elif whole and self._even >= needed * self._doubt:
            return round(steps) - 1
        elif not (whole and after_even):
            if self._even:
                self._doubt = min(2 * self._doubt, _MOST_DOUBT)
            self._usual, self._even = step, 0
        return 0


class StampGaps(GapFinder):
    """Finds losses in time stamps that are otherwise evenly spaced."""

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._last_s = math.nan
        self._steps = _Steps()

    def _lost_before(self, tick: float) -> int:
        step_s, self._last_s = tick - self._last_s, tick
        lost = self._steps.skipped(step_s, _PROOF_S * self._rate_hz)
        return lost if lost < self._rate_hz else 0


class CounterGaps(GapFinder):
    """Finds losses in a packet counter, however many samples share each number."""

    def __init__(self, rate_hz: float, modulus: int | None = None) -> None:
        """Without `modulus`, the count at which it wraps, a loss across the wrap goes unseen."""
        self._rate_hz, self._modulus = rate_hz, modulus
        self._proof_s = _SHORT_PROOF_S if modulus else _PROOF_S
        self._last = math.nan
        self._rows = 0
        self._sizes: Counter[int] = Counter()
        self._steps = _Steps()

    def _lost_before(self, tick: float) -> int:
        step, self._last = tick - self._last, tick
        if self._modulus:
            step %= self._modulus
        if step == 0 or not self._rows:
            self._rows += 1
            return 0
        self._sizes[self._rows] += 1
        self._rows = 1
        if step < 0:  # The counter has wrapped.
            return 0
        size = max(self._sizes, key=lambda rows: (self._sizes[rows], rows))
        lost = size * self._steps.skipped(step, self._proof_s * self._rate_hz / size)
        return lost if lost < self._rate_hz else 0


class MuseLslGaps(GapFinder):
    """Finds losses in muse-lsl's stamps, which come from a line that is refitted at each packet.

    They wobble, so a jump is rounded to whole packets. muse-lsl also skips two packets more than
    it lost. A jump too short for that shows a version that skips fewer.
    """

    _PACKET = 12

    def __init__(self, rate_hz: float) -> None:
        self._rate_hz = rate_hz
        self._last_s, self._step_s = math.nan, 1 / rate_hz
        self._surplus_packets = 2

    def _lost_before(self, tick: float) -> int:
        step_s, self._last_s = tick - self._last_s, tick
        if 0.5 < step_s * self._rate_hz < 1.5:
            self._step_s = step_s
        jump = step_s / self._step_s - 1
        if not self._PACKET / 2 < jump < self._rate_hz:
            return 0
        packets = round(jump / self._PACKET)
        if abs(jump - packets * self._PACKET) < 1:
            self._surplus_packets = min(self._surplus_packets, packets - 1)
        return self._PACKET * max(0, packets - self._surplus_packets)
