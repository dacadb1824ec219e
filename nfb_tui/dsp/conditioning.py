"""Removing the electrode's offset and the mains."""

from functools import lru_cache

import numpy as np
from scipy import signal

from nfb_tui.dsp.arrays import Complexes, Floats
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
        # The high-pass begins with a difference. `push` takes that itself, so that neither the
        # first sample nor a new offset after a gap is a step that would ring for seconds.
        after_difference = _sections(rate_hz).copy()
        after_difference[0, 1] = 0
        self._filter = Filter(after_difference, hop, channel_count)
        self._last = np.full((channel_count, 1), np.nan)

    def push(self, block: Floats) -> Floats:
        """Filter a block that has one row per channel."""
        steps = block - np.concatenate([self._last, block[:, :-1]], axis=1)
        self._last = block[:, -1:]
        steps[~np.isfinite(steps)] = 0
        return self._filter.push(steps)


def conditioner_response(frequencies_hz: Floats, rate_hz: float) -> Complexes:
    """A conditioner's complex gain at these frequencies."""
    return np.asarray(signal.sosfreqz(_sections(rate_hz), frequencies_hz, fs=rate_hz)[1])


@lru_cache(maxsize=8)
def _sections(rate_hz: float) -> Floats:
    high_pass = signal.butter(1, _HIGH_PASS_HZ, "highpass", fs=rate_hz, output="sos")
    return np.vstack([high_pass, *(_band_stop(hz, rate_hz) for hz in hum_lines_hz(rate_hz))])


def _band_stop(hz: float, rate_hz: float) -> Floats:
    low_hz, high_hz = hz - _STOPPED_HZ, hz + _STOPPED_HZ
    # This close to the Nyquist frequency, the band's upper edge would ring for seconds.
    edges, kind = ((low_hz, high_hz), "bandstop") if hz < rate_hz / 2 - 1.5 else (low_hz, "lowpass")
    return np.asarray(signal.cheby2(3, _STOPPED_DB, edges, kind, fs=rate_hz, output="sos"))
