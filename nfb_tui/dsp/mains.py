"""Telling 50 Hz mains from 60 Hz, and how strong it is."""

import math
from dataclasses import dataclass

from nfb_tui.dsp.spectra import Spectrum

MAINS_HZ = (50, 60)
_HALF_WIDTH_HZ = 1.5
_STANDS_OUT = 2.0


@dataclass(frozen=True)
class Mains:
    """The hum that was found in a spectrum."""

    frequency_hz: int | None
    """None if neither line stands out from its surroundings."""
    rms_uv: float


def aliased(frequency_hz: float, rate_hz: float) -> float:
    """Where a frequency appears after sampling."""
    return abs(frequency_hz - rate_hz * round(frequency_hz / rate_hz))


def detect_mains(spectrum: Spectrum, rate_hz: float) -> Mains:
    """Find the stronger of the two mains lines, and its size above the spectrum beside it."""
    found = Mains(None, 0.0)
    for mains_hz in MAINS_HZ:
        low_hz = aliased(mains_hz, rate_hz) - _HALF_WIDTH_HZ
        line = spectrum.power((low_hz, low_hz + 2 * _HALF_WIDTH_HZ))
        floor = spectrum.power((low_hz - 2 * _HALF_WIDTH_HZ, low_hz))
        if line > _STANDS_OUT * floor and line - floor > found.rms_uv**2:
            found = Mains(mains_hz, math.sqrt(line - floor))
    return found
