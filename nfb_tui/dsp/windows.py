"""Streaming building blocks whose results never depend on how the samples were chunked."""

import numpy as np
from numpy.lib.stride_tricks import as_strided
from scipy import signal

from nfb_tui.dsp.arrays import Floats


class Windows:
    """The newest `length` samples at the end of each hop."""

    def __init__(self, length: int, hop: int) -> None:
        self._length = max(length, hop)
        self._hop = hop
        self._history = np.zeros(self._length - hop)

    def push(self, block: Floats) -> Floats:
        """A row for each whole hop in the block."""
        joined = np.concatenate([self._history, block])
        self._history = joined[len(block) :]
        shape = (len(block) // self._hop, self._length)
        return as_strided(joined, shape, (self._hop * joined.itemsize, joined.itemsize))


class Filter:
    """Causal second-order sections that keep their state between blocks."""

    def __init__(self, sections: Floats) -> None:
        self._sections = sections
        self._state = np.zeros((len(sections), 2))

    def push(self, block: Floats) -> Floats:
        filtered, self._state = signal.sosfilt(self._sections, block, zi=self._state)
        return np.asarray(filtered)


def butterworth(order: int, edges_hz: float | tuple[float, float], rate_hz: float) -> Floats:
    """A band-pass for two edges and a low-pass for one."""
    kind = "bandpass" if isinstance(edges_hz, tuple) else "lowpass"
    return np.asarray(signal.butter(order, edges_hz, kind, fs=rate_hz, output="sos"))
