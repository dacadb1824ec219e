"""The individual alpha frequency: the peak in 7-14 Hz once the 1/f slope is removed."""

import numpy as np

from nfb_tui.dsp.arrays import Floats

_SEARCH_HZ = (7.0, 14.0)
_SLOPE_HZ = (2.0, 30.0)
_SMOOTHING_HZ = 0.3
_LEAST_HEIGHT = np.log(1.8)
_LEAST_DEVIATIONS = 4.0


def find_alpha_peak(frequencies_hz: Floats, power: Floats) -> float | None:
    """None unless a peak stands well above both the slope and the spectrum's own scatter."""
    kept = (frequencies_hz >= _SLOPE_HZ[0]) & (frequencies_hz <= _SLOPE_HZ[1]) & (power > 0)
    hz, log_power = frequencies_hz[kept], np.log(power[kept])
    searched = (hz >= _SEARCH_HZ[0]) & (hz <= _SEARCH_HZ[1])
    if searched.sum() < 3 or (~searched).sum() < 6:
        return None
    slope = np.polyfit(np.log(hz[~searched]), log_power[~searched], 1)
    residual = log_power - np.polyval(slope, np.log(hz))
    # From differences, so that a broad beta hump is not taken for scatter.
    scatter = 1.4826 * np.median(np.abs(np.diff(residual[~searched]))) / np.sqrt(2)

    grid = np.arange(_SEARCH_HZ[0], _SEARCH_HZ[1] + 0.01, 0.05)
    width_hz = max(_SMOOTHING_HZ, 0.6 * float(hz[1] - hz[0]))
    weights = np.exp(-0.5 * ((grid[:, None] - hz) / width_hz) ** 2)
    height = np.log(weights @ np.exp(residual) / weights.sum(axis=1))
    top = int(np.argmax(height))
    at_edge = top in (0, len(grid) - 1)
    if at_edge or height[top] < max(_LEAST_HEIGHT, _LEAST_DEVIATIONS * scatter):
        return None
    return round(float(grid[top]), 2)
