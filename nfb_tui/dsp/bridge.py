"""Bridging the loss of a sample or two, so that a radio link's odd packet costs no second."""

import numpy as np

from nfb_tui.dsp.arrays import Floats

_LONGEST_S = 0.0085


class Bridge:
    def __init__(self, rate_hz: float, channel_count: int) -> None:
        self._reach = int(_LONGEST_S * rate_hz)
        self._history = np.full((self._reach, channel_count), np.nan)

    def push(self, block: Floats) -> Floats:
        """A row a sample. The start of each gap repeats the last value, and the rest stays lost."""
        joined = np.concatenate([self._history, block])
        self._history = joined[len(block) :]
        if not np.isnan(block).any():
            return block
        for back in range(1, self._reach + 1):
            block = np.where(np.isnan(block), joined[self._reach - back : -back], block)
        return block
