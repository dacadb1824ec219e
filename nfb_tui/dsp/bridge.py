"""Bridging the loss of a sample or two, so that one lost packet does not close the gate."""

import numpy as np

from nfb_tui.dsp.arrays import Floats

_LONGEST_S = 0.0085


class GapBridge:
    """Fills the first 8 ms of every gap with the last value. The rest of a gap stays NaN."""

    def __init__(self, rate_hz: float, channel_count: int) -> None:
        self._reach = int(_LONGEST_S * rate_hz)
        self._history = np.full((self._reach, channel_count), np.nan)

    def push(self, block: Floats) -> Floats:
        """Take and give a block with one row per sample."""
        joined = np.concatenate([self._history, block])
        self._history = joined[len(block) :]
        if not np.isnan(block).any():
            return block
        for back in range(1, self._reach + 1):
            block = np.where(np.isnan(block), joined[self._reach - back : -back], block)
        return block
