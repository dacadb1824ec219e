"""Cutting artifacts out of a signal at its zero crossings, so that the rest joins smoothly."""

import numpy as np

from nfb_tui.dsp.arrays import Flags, Floats


def kept_by_zero_crossing(signal: Floats, limit: float) -> Flags:
    """Flag the samples to keep. Where the signal passes the limit, a whole wave is cut.

    The cut runs from the last crossing before to the second one after, so the signal leaves the
    joint in the direction in which it arrived.
    """
    if not len(signal):
        return np.zeros(0, dtype=bool)
    negative = signal < 0
    half_wave = np.concatenate([[0], np.cumsum(negative[1:] != negative[:-1])])
    cut = np.zeros(half_wave[-1] + 2, dtype=bool)
    passing = half_wave[np.abs(signal) > limit]
    cut[passing] = cut[passing + 1] = True
    return np.asarray(~cut[half_wave])
