"""What arrival times and time stamps tell about a stream's rate and losses."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from sources.interface import Samples

Arrival = tuple[float, int]
"""A time on the host's clock, and how many samples had come by then."""


def measure_rate_hz(arrivals: Sequence[Arrival]) -> float | None:
    """Estimate the rate from the promptest early arrival and the promptest late one.

    Delivery is often late and never early, so this is steadier than a fitted line.
    """
    if len(arrivals) < 3:
        return None
    times_s, counts = np.array(arrivals, dtype=float).T
    third = len(arrivals) // 3
    first, last = 0, len(arrivals) - 1
    for _ in range(4):
        if times_s[last] <= times_s[first] or counts[last] <= counts[first]:
            return None
        rate_hz = float((counts[last] - counts[first]) / (times_s[last] - times_s[first]))
        lateness_s = times_s - counts / rate_hz
        first = int(lateness_s[:third].argmin())
        last = len(arrivals) - third + int(lateness_s[-third:].argmin())
    return rate_hz


def lost_rows(samples: Samples) -> NDArray[np.bool_]:
    """Return a mask of the samples that are NaN on every channel."""
    return np.asarray(np.isnan(samples).all(axis=1))


def with_gaps(samples: Samples, lost_before: Sequence[int]) -> Samples:
    """Insert `lost_before[n]` rows of NaN before sample n."""
    if not any(lost_before):
        return samples
    rows = np.cumsum(lost_before) + np.arange(len(samples))
    spread = np.full((rows[-1] + 1, samples.shape[1]), np.nan)
    spread[rows] = samples
    return spread


def rate_advice(measured_hz: float, declared_hz: float, *, losses_ruled_out: bool) -> str:
    """Say what to do about a rate that is not the declared one.

    Unseen losses lower the measured rate too, and a --rate that matched it would shift every band.
    """
    if measured_hz > declared_hz or losses_ruled_out:
        return f"If that stays so, give --rate {measured_hz:.0f}, or every band is shifted."
    return (
        "Samples are probably being lost: check the cable, or bring the receiver nearer. "
        "Keep the declared rate unless you know that the device is set to another."
    )


class DeliveryMonitor:
    """Notices data that comes in bursts, or at another rate than the declared one."""

    _BURST_S = 0.3
    _BURSTS_IN_A_ROW = 4
    _SAME_BURST_S = 0.1
    _RATE_CHECK_S = 10.0
    _RATE_TOLERANCE = 0.05

    def __init__(
        self, name: str, rate_hz: float, burst_advice: str, *, counts_losses: bool = False
    ) -> None:
        self._counts_losses = counts_losses
        self._name, self._rate_hz, self._burst_advice = name, rate_hz, burst_advice
        self._count = self._bursts = 0
        self._arrived_s = self._burst_began_s = -math.inf
        self._told_of_bursts = self._rate_checked = False
        self._arrivals: list[Arrival] = []

    def notices(self, rows: int, now_s: float) -> list[str]:
        """Note that `rows` samples have arrived, and return any new warnings for the user."""
        silence_s, self._arrived_s = now_s - self._arrived_s, now_s
        self._count += rows
        found = (self._check_bursts(silence_s, now_s), self._check_rate(silence_s, rows, now_s))
        return [notice for notice in found if notice]

    def _check_bursts(self, silence_s: float, now_s: float) -> str:
        if silence_s >= self._BURST_S:
            self._bursts += 1
            self._burst_began_s = now_s
        elif now_s - self._burst_began_s > self._SAME_BURST_S:
            self._bursts = 0
        if self._bursts < self._BURSTS_IN_A_ROW or self._told_of_bursts:
            return ""
        self._told_of_bursts = True
        return (
            f"{self._name} delivers its data in bursts {silence_s:.1f} s apart, so the feedback "
            f"is late and jerky. {self._burst_advice}"
        ).strip()

    def _check_rate(self, silence_s: float, rows: int, now_s: float) -> str:
        if self._rate_checked:
            return ""
        if silence_s > self._BURST_S + rows / self._rate_hz:  # Samples may be missing.
            self._arrivals.clear()
        self._arrivals.append((now_s, self._count))
        if now_s - self._arrivals[0][0] < self._RATE_CHECK_S:
            return ""
        self._rate_checked = True
        measured_hz = measure_rate_hz(self._arrivals)
        if not measured_hz or abs(measured_hz / self._rate_hz - 1) <= self._RATE_TOLERANCE:
            return ""
        advice = rate_advice(measured_hz, self._rate_hz, losses_ruled_out=self._counts_losses)
        return (
            f"{self._name} delivers about {measured_hz:.0f} samples a second, not "
            f"{self._rate_hz:g}. {advice}"
        )
