"""Removing the electrode's offset and the mains."""

import numpy as np
from numpy.typing import NDArray
from scipy import signal

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.mains import MAINS_HZ, aliased
from nfb_tui.dsp.windows import Filter, butterworth

_HIGH_PASS_HZ = 1.0
_NOTCH_WIDTH_HZ = 3.0


class Conditioner:
    """A first-order high-pass and notches.

    Both mains frequencies are notched from the first sample. That costs next to no delay, and
    spares the transient of switching a notch in once the mains has been detected.
    """

    def __init__(self, rate_hz: float, hop: int, channel_count: int) -> None:
        self.rate_hz = rate_hz
        high_pass = signal.butter(1, _HIGH_PASS_HZ, "highpass", fs=rate_hz, output="sos")
        self._sections = np.vstack([high_pass, *_notches(rate_hz)])
        # The high-pass begins with a difference. `push` takes that itself, so that neither the
        # first sample nor a new offset after a gap is a step that would ring for seconds.
        after_difference = self._sections.copy()
        after_difference[0, 1] = 0
        self._filter = Filter(after_difference, hop, channel_count)
        self._last = np.full((channel_count, 1), np.nan)

    def push(self, block: Floats) -> Floats:
        """Filter a block that has one row per channel."""
        steps = block - np.concatenate([self._last, block[:, :-1]], axis=1)
        self._last = block[:, -1:]
        steps[~np.isfinite(steps)] = 0
        return self._filter.push(steps)

    def response(self, frequencies_hz: Floats) -> NDArray[np.complex128]:
        """The complex gain at these frequencies."""
        return np.asarray(signal.sosfreqz(self._sections, frequencies_hz, fs=self.rate_hz)[1])


def _notches(rate_hz: float) -> list[Floats]:
    fundamentals = [aliased(hz, rate_hz) for hz in MAINS_HZ]
    harmonics = [2.0 * hz for hz in MAINS_HZ if 2 * hz < rate_hz / 2]
    return [notch(hz, rate_hz) for hz in fundamentals + harmonics]


def notch(hz: float, rate_hz: float) -> Floats:
    """Second-order sections that remove one frequency."""
    edge_hz = rate_hz / 2 - _NOTCH_WIDTH_HZ / 2
    if hz > edge_hz:
        # This close to the Nyquist frequency, a second-order notch would ring for seconds.
        return butterworth(1, edge_hz, rate_hz)
    return np.concatenate(signal.iirnotch(hz, hz / _NOTCH_WIDTH_HZ, fs=rate_hz))
