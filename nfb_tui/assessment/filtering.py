"""One channel's usable signal, filtered a block at a time so that any length fits in memory."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Protocol

import numpy as np
from scipy.signal import firwin, oaconvolve

from nfb_tui.assessment.method import PASSBAND_HZ
from nfb_tui.dsp.arrays import Flags, Floats, runs
from nfb_tui.dsp.mains import aliased, without_hum

BLOCK_SAMPLES = 1_000_000
_MARGIN_S = 10.0  # longer than the filter, and than any wave that passes it
_FLAT_S = 0.25
_FILTER_S = 3.3  # a Hamming window of this length takes 1 Hz to fall


class Signal(Protocol):
    """A channel's samples: an array, or something that reads each slice from a file."""

    def __len__(self) -> int: ...

    def __getitem__(self, span: slice, /) -> Floats: ...


@dataclass(frozen=True)
class Block:
    """A part of the filtered signal, with margins that overlap its neighbours."""

    filtered: Floats
    """NaN where the signal is not usable."""
    stretches: list[tuple[int, int]]
    """The start and stop of each usable stretch."""
    own: slice
    """The samples between the margins."""


def filtered_blocks(
    signal: Signal, rate_hz: float, rails: tuple[float, float] | None
) -> Iterator[Block]:
    """Filter a channel in blocks of equal length, whose own samples join without a seam."""
    count, margin = len(signal), round(_MARGIN_S * rate_hz)
    edges = np.linspace(0, count, -(-count // BLOCK_SAMPLES) + 1).astype(int).tolist()
    for start, stop in pairwise(edges):
        first = max(start - margin, 0)
        filtered, stretches = _filter(signal[first : stop + margin], rate_hz, rails)
        yield Block(filtered, stretches, slice(start - first, stop - first))


def _filter(
    signal: Floats, rate_hz: float, rails: tuple[float, float] | None
) -> tuple[Floats, list[tuple[int, int]]]:
    usable = _usable(signal, rate_hz, rails)
    # The band-pass alone would let strong hum ring at the ends of every stretch.
    without, mains_hz = without_hum(signal, rate_hz, usable)
    # Near 100 samples a second, a line in the gamma band may be hum or a rhythm, and it is kept.
    if mains_hz and aliased(mains_hz, rate_hz) > PASSBAND_HZ[1]:
        signal = without
    stretches = [(start, stop) for start, stop in runs(usable) if stop - start >= rate_hz]
    filtered = np.full(len(signal), np.nan)
    for start, stop in stretches:
        filtered[start:stop] = _band_pass(signal[start:stop], rate_hz)
    return filtered, stretches


def _usable(signal: Floats, rate_hz: float, rails: tuple[float, float] | None) -> Flags:
    """Flag the samples that are not lost, railed or flat."""
    usable = np.isfinite(signal)
    if rails:
        usable &= (signal > rails[0]) & (signal < rails[1])
    for start, stop in runs(signal[1:] == signal[:-1]):
        if stop - start >= _FLAT_S * rate_hz:
            usable[start : stop + 1] = False
    return usable


@cache
def _taps(rate_hz: float) -> Floats:
    length = round(_FILTER_S * rate_hz) | 1
    # The edges are where the gain is a half, so they stand outside the passband.
    low_hz, high_hz = PASSBAND_HZ[0] - 0.5, min(PASSBAND_HZ[1] + 0.5, rate_hz / 2 - 0.5)
    # A difference of two low-passes has no gain at all for an offset or a steady drift.
    return np.asarray(firwin(length, high_hz, fs=rate_hz) - firwin(length, low_hz, fs=rate_hz))


def _band_pass(signal: Floats, rate_hz: float) -> Floats:
    taps = _taps(rate_hz)
    padded = np.pad(signal - signal.mean(), len(taps) // 2, mode="reflect")
    return np.asarray(oaconvolve(padded, taps, mode="valid"))
