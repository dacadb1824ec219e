"""How late a stream's samples are, by their time stamps."""

import math

from sources.live.timeline import STALE_AFTER_S

_SAME_CLOCK_S = 60.0
_DRIFT = 0.005
"""Stamps that are counted from a nominal rate wander from the clock by less than this."""


class StampAge:
    """Estimates how old samples are, whether stamped in LSL's clock, Unix time or from zero.

    In LSL's clock a stamp gives the age outright. In any other, the promptest delivery so far is
    taken to be on time.
    """

    def __init__(self) -> None:
        self._on_time_s = 0.0
        self._last_stamp_s = -math.inf
        self._last_now_s: float | None = None

    def age_s(self, stamp_s: float, now_s: float) -> float:
        offset_s = now_s - stamp_s
        if not math.isfinite(offset_s):
            return 0.0
        self._on_time_s += _DRIFT * (now_s - (self._last_now_s or now_s))
        other_clock = offset_s - self._on_time_s > _SAME_CLOCK_S
        clock_was_set_back = stamp_s < self._last_stamp_s - STALE_AFTER_S
        if other_clock or clock_was_set_back or offset_s < self._on_time_s:
            self._on_time_s = offset_s
        self._last_stamp_s, self._last_now_s = stamp_s, now_s
        return offset_s - self._on_time_s
