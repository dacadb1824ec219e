"""Hum and muscle of a known size, to add to real recordings."""

import numpy as np
from scipy import optimize

from nfb_tui.dsp.arrays import Floats

MUSCLE_SHAPES = (0.2, 0.55, 1.17)
"""The density at 13-21 Hz over that at 33-45 Hz. Real jaw clenches span about this range."""


def made_hum(count: int, rate_hz: float, hz: float, uv: float, *, swelling: bool = False) -> Floats:
    """A sine that peaks at `uv`. A swelling one falls to a third of that every three seconds."""
    t_s = np.arange(count) / rate_hz
    envelope = (2 + np.sin(2 * np.pi * t_s / 3)) / 3 if swelling else 1.0
    return np.asarray(uv * envelope * np.sin(2 * np.pi * hz * t_s))


def made_muscle(
    count: int, rate_hz: float, rms_uv: float, beta_ratio: float, seed: int = 0
) -> Floats:
    """Steady noise with muscle's spectrum: it rises from a corner, and falls off above 60 Hz."""

    def density(hz: Floats, corner_hz: float) -> Floats:
        return np.asarray(hz**2 / (hz**2 + corner_hz**2) / (1 + (hz / 60) ** 2))

    def misfit(corner_hz: float) -> float:
        beta, above = (density(np.linspace(*band), corner_hz) for band in ((13, 21), (33, 45)))
        return float(beta.mean() / above.mean() - beta_ratio)

    # Even the highest corner leaves a ratio of 0.26, so a lower one takes a steeper rise.
    hz = np.fft.rfftfreq(count, 1 / rate_hz).astype(float)
    if misfit(1000) < 0:
        shape = density(hz, optimize.brentq(misfit, 0.1, 1000))
    else:
        steeper = np.log(beta_ratio / (misfit(1000) + beta_ratio)) / np.log(17.5 / 39)
        shape = density(hz, 1000) * np.minimum(hz, 45) ** steeper
    white = np.random.default_rng(seed).normal(size=count)
    noise = np.fft.irfft(np.fft.rfft(white) * np.sqrt(shape), count)
    return np.asarray(rms_uv * noise / noise.std())
