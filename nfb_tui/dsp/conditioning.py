"""Removing the electrode's offset and the mains."""

import numpy as np
from numpy.typing import NDArray
from scipy import signal

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.mains import hum_lines_hz
from nfb_tui.dsp.windows import Filter

_HIGH_PASS_HZ = 1.0
# The mains wanders by 0.2 Hz, and hum that swells spreads further. A plain notch would leave an
# eighth of it, so a whole band is stopped.
_STOPPED_HZ, _STOPPED_DB = 0.5, 55.0


class Conditioner:
    """A first-order high-pass, and a band-stop for each line of hum.

    Both mains frequencies are stopped from the first sample. That costs next to no delay, and
    spares the transient of switching a filter in once the mains has been detected.
    """

    def __init__(self, rate_hz: float, hop: int, channel_count: int) -> None:
        self.rate_hz = rate_hz
        high_pass = signal.butter(1, _HIGH_PASS_HZ, "highpass", fs=rate_hz, output="sos")
        self._sections = np.vstack(
            [high_pass, *(_band_stop(hz, rate_hz) for hz in hum_lines_hz(rate_hz))]
        )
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


def _band_stop(hz: float, rate_hz: float) -> Floats:
    low_hz, high_hz = hz - _STOPPED_HZ, hz + _STOPPED_HZ
    # This close to the Nyquist frequency, the band's upper edge would ring for seconds.
    edges, kind = ((low_hz, high_hz), "bandstop") if hz < rate_hz / 2 - 1.5 else (low_hz, "lowpass")
    return np.asarray(signal.cheby2(3, _STOPPED_DB, edges, kind, fs=rate_hz, output="sos"))
