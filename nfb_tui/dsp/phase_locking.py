"""The phase locking value (Lachaux and colleagues, 1999) of every pair of channels."""

from typing import Literal

import numpy as np
from scipy import signal

from nfb_tui.dsp.arrays import Band, Floats
from nfb_tui.dsp.windows import butterworth

Over = Literal["time", "trials"]


def phase_locking(epochs: Floats, rate_hz: float, band: Band, over: Over = "time") -> Floats:
    """Channels × channels matrices, from epochs × channels × samples.

    Over time there is a matrix for each epoch. Over trials there is one in all: the locking
    across the epochs at each moment, averaged over the moments.
    """
    length = epochs.shape[-1]
    # Filter and Hilbert transform both ring at the ends; a mirrored margin takes most of that.
    margin = min(length - 1, round(rate_hz / 2))
    padded = np.pad(epochs, ((0, 0), (0, 0), (margin, margin)), mode="reflect")
    sections = butterworth(4, band, rate_hz)
    analytic = signal.hilbert(signal.sosfiltfilt(sections, padded, padlen=0))
    analytic = analytic[..., margin : margin + length]
    unit = analytic / np.maximum(np.abs(analytic), np.finfo(float).tiny)
    if over == "trials":
        unit = unit.transpose(2, 1, 0)
    locking: Floats = np.abs(unit @ unit.conj().transpose(0, 2, 1)) / unit.shape[-1]
    return locking if over == "time" else locking.mean(axis=0, keepdims=True)
