"""Streaming building blocks whose results never depend on how the samples were chunked."""

from functools import lru_cache

import numpy as np
from scipy import signal

from nfb_tui.dsp.arrays import Floats


class Windows:
    """The newest `length` samples at the end of each hop, of one channel or of several rows."""

    def __init__(self, length: int, hop: int, row_count: int | None = None) -> None:
        self._length = max(length, hop)
        self._hop = hop
        self._rows = () if row_count is None else (row_count,)
        self._history = np.zeros((*self._rows, self._length - hop))
        self._strides = (hop * self._history.itemsize, self._history.itemsize)

    def push(self, block: Floats) -> Floats:
        """Give one window for each whole hop in the block."""
        count = block.shape[-1]
        joined = np.ascontiguousarray(np.concatenate([self._history, block], axis=-1))
        self._history = joined[..., count:]
        shape = (*self._rows, count // self._hop, self._length)
        return np.ndarray(shape, float, joined, 0, joined.strides[:-1] + self._strides)


class Filter:
    """Causal second-order sections that keep their state between blocks.

    Live, a call of `sosfilt` costs many times its arithmetic. So it is run once, on every unit
    input and state, and what it does to a hop becomes one matrix.
    """

    def __init__(self, sections: Floats, hop: int, channel_count: int = 1) -> None:
        size = hop + 2 * len(sections)
        units = np.eye(size)
        states = units[:, hop:].reshape(size, -1, 2).swapaxes(0, 1)
        outputs, states = signal.sosfilt(sections, units[:, :hop], zi=states)
        self._matrix = np.hstack([outputs, states.swapaxes(0, 1).reshape(size, -1)])
        self._hop = hop
        self._work = np.zeros((channel_count, size))

    def push(self, block: Floats) -> Floats:
        """Filter whole hops of one channel, or of a block with one row per channel."""
        hop, work, matrix = self._hop, self._work, self._matrix
        if block.shape[-1] == hop:  # This is the usual case live.
            work[:, :hop] = block
            self._work = work.dot(matrix)
            return np.array(self._work[:, :hop]).reshape(block.shape)
        # The products are the same, but with all inputs laid out first each hop costs half.
        inputs, outputs = np.empty((2, block.shape[-1] // hop + 1, *work.shape))
        inputs[0] = work
        inputs[:-1, :, :hop] = block.reshape(len(work), -1, hop).swapaxes(0, 1)
        hops = zip(inputs, outputs, outputs[..., hop:], inputs[1:, :, hop:], strict=False)
        for given, result, state, next_state in hops:
            given.dot(matrix, result)
            next_state[...] = state
        self._work = inputs[-1].copy()
        return np.array(outputs[:-1, :, :hop].swapaxes(0, 1), order="C").reshape(block.shape)


def butterworth(order: int, edges_hz: float | tuple[float, float], rate_hz: float) -> Floats:
    """A band-pass for two edges and a low-pass for one."""
    return _butterworth(order, edges_hz, rate_hz).copy()


@lru_cache(maxsize=64)
def _butterworth(order: int, edges_hz: float | tuple[float, float], rate_hz: float) -> Floats:
    kind = "bandpass" if isinstance(edges_hz, tuple) else "lowpass"
    return np.asarray(signal.butter(order, edges_hz, kind, fs=rate_hz, output="sos"))
