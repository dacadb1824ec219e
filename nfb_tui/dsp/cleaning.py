"""The cleaning chain of Yousefi, Khanahmadi and Dehghani (2024), at any rate."""

import math
import warnings

import numpy as np
import pywt
from scipy import ndimage, signal

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.mains import MAINS_HZ

_PASSBAND_HZ = (0.1, 45.0)
_SPARED_HZ = (8.0, 30.0)
_SMOOTHING_S = 0.02


def clean(epochs: Floats, rate_hz: float) -> Floats:
    """Notch, band-pass, wavelet and moving average along the last axis, without phase shift."""
    passband = (_PASSBAND_HZ[0], min(_PASSBAND_HZ[1], 0.45 * rate_hz))
    sections = [signal.butter(5, passband, "bandpass", fs=rate_hz, output="sos")]  # order 10
    sections += [
        signal.tf2sos(*signal.iirnotch(mains_hz, 30, rate_hz))
        for mains_hz in MAINS_HZ
        if mains_hz < rate_hz / 2
    ]
    margin = min(epochs.shape[-1] - 1, round(rate_hz))
    filtered = signal.sosfiltfilt(np.vstack(sections), signal.detrend(epochs), padlen=margin)
    width = max(1, round(_SMOOTHING_S * rate_hz))
    smooth: Floats = ndimage.uniform_filter1d(_drop_outer_wavelets(filtered, rate_hz), width)
    return smooth


def _drop_outer_wavelets(epochs: Floats, rate_hz: float) -> Floats:
    """Drop the last approximation and the first detail, at levels that spare alpha and beta."""
    levels = math.ceil(math.log2(rate_hz / 2 / _SPARED_HZ[0]))
    # PyWavelets objects to five levels on short epochs, which is what the method asks for.
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        parts = pywt.wavedec(epochs, "db10", level=levels)
    parts[0][:] = 0
    if rate_hz / 4 > _SPARED_HZ[1]:
        parts[-1][:] = 0
    rebuilt: Floats = pywt.waverec(parts, "db10")[..., : epochs.shape[-1]]
    return rebuilt
