"""Where each row of a table lies in time, from its sample counter and its time stamps."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from sources.interface import Samples

Positions = NDArray[np.int64]

_USUAL_RATES_HZ = (100, 125, 128, 160, 200, 220, 250, 256, 300, 500, 512, 1000, 1024, 2000, 2048)
_LONGEST_HOLE_S = 600
_LONGEST_HOLE_SAMPLES = 1_000_000
_JITTER_WINDOW = 500


@dataclass
class Timing:
    """The position in time of each row of a table, and the rate that its time stamps give."""

    positions: Positions
    """Each row's sample number. Numbers that are passed over are lost samples."""
    rate_hz: float | None = None
    """The rate that the time stamps give, if any."""
    stamp_unit_s: float | None = None
    warnings: list[str] = field(default_factory=list)

    @property
    def sample_count(self) -> int:
        return int(self.positions[-1]) + 1

    def rate_warnings(self, rate_hz: float) -> list[str]:
        """Return a warning if the time stamps disagree with `rate_hz`."""
        if not self.rate_hz or self.sample_count < 1000 or abs(self.rate_hz / rate_hz - 1) < 0.1:
            return []
        return [
            f"is read at {rate_hz:g} Hz, but its time stamps give {self.rate_hz:.4g} Hz. "
            "If they are right, pass --rate HZ."
        ]


def counter_step(values: Samples) -> int:
    """Return the step of a column that counts samples, or 0 if it does not count them."""
    if len(values) < 3 or not (np.abs(values) < 1e15).all() or (values % 1).any():
        return 0
    steps = np.diff(values)
    step = np.median(steps)
    return int(step) if step >= 1 and np.mean(steps == step) >= 0.8 else 0


def place_rows(
    count: int,
    *,
    counter: Samples | None = None,
    stamps: Samples | None = None,
    stamp_unit_s: float | None = None,
) -> Timing:
    """Number `count` rows as samples, leaving gaps where the counter or stamps show losses."""
    lost, cycle, restarts = _lost_by_counter(count, counter)
    timing = Timing(_positions(lost))
    if stamps is not None and (stamps := _interpolated(stamps)) is not None:
        holes = np.zeros(count - 1)
        # Holes bias the period and the period sizes the holes; two rounds settle both.
        for _ in range(2):
            period, is_regular = _period(stamps, timing.positions, restarts | (holes > 0))
            if period > 0:
                # A jump to zero is a loss only where the clock agrees with the counter.
                restarts &= np.abs(np.diff(stamps) / period - lost - 1) > lost / 4
                holes = _holes(stamps / period - timing.positions)
                holes[restarts] = 0
        late = np.flatnonzero(holes)
        lost[late] += np.round(holes[late] / cycle).astype(np.int64) * cycle
        if period > 0:
            timing.stamp_unit_s = stamp_unit_s or _stamp_unit_s(float(stamps[0]), period)
        if timing.stamp_unit_s:
            timing.rate_hz = _rounded(1 / (period * timing.stamp_unit_s), is_regular)
    restarts |= lost > (_LONGEST_HOLE_S * (timing.rate_hz or 0) or _LONGEST_HOLE_SAMPLES)
    if missing := int(lost[~restarts].sum()):
        timing.warnings.append(f"lost {missing:,} of its samples; they are kept as gaps.")
    if restarts.any():
        timing.warnings.append(
            f"was stopped and started again before data row {np.argmax(restarts) + 2:,}"
            f"{' and later' if restarts.sum() > 1 else ''}; a pause is read as one lost sample."
        )
    lost[restarts] = 1
    timing.positions = _positions(lost)
    return timing


def _positions(lost: Positions) -> Positions:
    positions = np.zeros(len(lost) + 1, np.int64)
    np.cumsum(lost + 1, out=positions[1:])
    return positions


def _interpolated(stamps: Samples) -> Samples | None:
    """Fill in missing time stamps. Return None if too few are known."""
    known = np.flatnonzero(np.abs(stamps) < 1e20)
    if len(known) == len(stamps) >= 3:
        return stamps
    if len(known) < max(3, len(stamps) / 2):
        return None
    mended: Samples = np.interp(np.arange(len(stamps)), known, stamps[known])
    return mended


def _lost_by_counter(
    count: int, counter: Samples | None
) -> tuple[Positions, int, NDArray[np.bool_]]:
    """Return the samples lost after each row, the counter's cycle length, and its restarts."""
    if counter is None or not (step := counter_step(counter)):
        return np.zeros(count - 1, np.int64), 1, np.zeros(count - 1, bool)
    jumps = np.diff(counter).astype(np.int64)
    low, high = int(counter.min()), int(counter.max())
    if 0 <= low <= high < 256 and (high >= 240 or not (jumps < 0).any()):
        turn = 256
    else:
        turn = high - low + step if (jumps < 0).any() else 0
    ahead = (jumps % turn if turn else jumps) // step - 1
    # A repeated number followed by a double step is a misnumbered row, not a loss.
    repeats = np.concatenate([[False], ahead[:-1] < 0])
    lost = np.maximum(ahead - repeats, 0)
    restarts = (counter[1:] == 0) & (lost > 32)
    return lost, max(turn // step, 1), restarts


def _period(stamps: Samples, positions: Positions, breaks: NDArray[np.bool_]) -> tuple[float, bool]:
    """Return the stamps' slope within unbroken stretches, and whether they tick evenly."""
    breaks, is_regular = _breaks(np.diff(stamps) / np.diff(positions), breaks)
    starts = np.concatenate([[0], np.flatnonzero(breaks) + 1])
    lengths = np.diff(starts, append=len(stamps))
    x, y = positions.astype(float), (stamps - stamps[0]).astype(float, copy=False)
    for values in (x, y):
        values -= np.repeat(np.add.reduceat(values, starts) / lengths, lengths)
    return (float(x @ y / (x @ x)) if x.any() else 0.0), is_regular


def _breaks(steps: Samples, breaks: NDArray[np.bool_]) -> tuple[NDArray[np.bool_], bool]:
    """Add the steps that are too long to the known breaks, and say whether the rest are even."""
    usual = np.median(steps)
    even = np.abs(steps - usual) < 0.6 * usual
    is_regular = bool(even.mean() > 0.97)
    if is_regular:
        breaks = breaks | (np.abs(steps - usual) > 20 * usual)
        # Stamps that never step short can only step long where samples are missing.
        if steps.min() > 0.4 * usual:
            breaks |= ~even
    elif (steps > 0).any():
        # Ordinary bursts count towards the rate, but a far longer wait is a break.
        mean = np.minimum(np.abs(steps), np.quantile(np.abs(steps), 0.998)).mean()
        breaks = breaks | (np.abs(steps) > 600 * (mean or steps.mean()))
    return breaks, is_regular


def _holes(lateness: Samples) -> Samples:
    """Return the samples missing after each row, given how many periods late it was stamped.

    Rows that come in bursts are late for a while and catch up. After a loss they never do.
    """
    blocks = np.array_split(lateness, max(len(lateness) // _JITTER_WINDOW, 1))
    jumps = np.diff(lateness)
    is_exact = jumps.min() > -0.6
    tolerance = 0.6 if is_exact else max(1.5 * np.median([np.ptp(block) for block in blocks]), 0.6)
    holes = np.zeros(len(jumps))
    since = 0
    for row in np.flatnonzero(jumps > tolerance).tolist():
        before = lateness[max(since, row - _JITTER_WINDOW) : row + 1].min()
        shift = jumps[row] if is_exact else lateness[row + 1 :][:_JITTER_WINDOW].min() - before
        if shift > tolerance:
            holes[row], since = min(shift, 1e9), row + 1
    return holes


def _stamp_unit_s(first: float, period: float) -> float | None:
    """Guess the time stamps' unit in seconds, or return None if it is ambiguous."""
    for unit_s in (1.0, 1e-3, 1e-6, 1e-9):
        if 9e8 < first * unit_s < 4e9 and period * unit_s < 100:  # Unix time of this century
            return unit_s
    if 3e4 < first < 8e4 and period < 1e-6:  # a spreadsheet's days
        return 86400.0
    if 0.9 < period < 1.1:  # as likely a count of samples or seconds as of milliseconds
        return None
    return 1e-3 if 1.1 <= period <= 10 else 1e-6 if 400 <= period <= 10_000 else 1.0


def _rounded(rate_hz: float, is_regular: bool) -> float:
    usual = min(_USUAL_RATES_HZ, key=lambda rate: abs(rate - rate_hz))
    if abs(rate_hz / usual - 1) < (0.002 if is_regular else 0.012):
        return float(usual)
    return float(f"{rate_hz:.5g}")
