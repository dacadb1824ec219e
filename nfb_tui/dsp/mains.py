"""Mains hum: where it appears, how strong it is, and spectra without it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from nfb_tui.dsp.arrays import Band, Flags, Floats, runs
from nfb_tui.dsp.spectra import Spectrum, welch

MAINS_HZ = (50, 60)
_HALF_WIDTH_HZ = 1.5
_STANDS_OUT = 2.0
_SWELL_DEGREE = 4
_TOP_OF_EEG_HZ = 47.0
# This far from a line of hum, its removal leaves a spectrum alone, and the live filters too.
_BRIDGED_HZ, _FULL_GAIN_HZ = 3.5, 5.0


@dataclass(frozen=True)
class Mains:
    """The hum that was found in a spectrum."""

    frequency_hz: int | None
    """None if neither line stands out from its surroundings."""
    rms_uv: float


def aliased(frequency_hz: float, rate_hz: float) -> float:
    """Where a frequency appears after sampling."""
    return abs(frequency_hz - rate_hz * round(frequency_hz / rate_hz))


def hum_lines_hz(rate_hz: float, mains_hz: Sequence[int] = MAINS_HZ) -> list[float]:
    """Where the mains and its next two harmonics appear after sampling.

    A harmonic that would fold into the EEG's own bands is left out. Amplifiers filter it before
    they sample, and removing it would take the EEG with it.
    """
    lines = {aliased(hz, rate_hz) for hz in mains_hz}
    for harmonic in (aliased(times * hz, rate_hz) for hz in mains_hz for times in (2, 3)):
        if harmonic > _TOP_OF_EEG_HZ and all(abs(harmonic - line) > 0.25 for line in lines):
            lines.add(harmonic)
    return sorted(lines)


def distance_to_hum_hz(frequencies_hz: Floats, rate_hz: float) -> Floats:
    return np.asarray(np.abs(frequencies_hz[:, None] - hum_lines_hz(rate_hz)).min(axis=1))


def clearest_hz(band: Band, rate_hz: float) -> float:
    """The band's middle, or if hum lies there, the nearest frequency in it that is clear."""
    grid = np.linspace(*band, 101)
    grid = grid[np.argsort(np.abs(grid - grid[50]), kind="stable")]
    return float(grid[np.minimum(distance_to_hum_hz(grid, rate_hz), _FULL_GAIN_HZ).argmax()])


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


def without_hum(signal: Floats, rate_hz: float, usable: Flags) -> tuple[Floats, int | None]:
    """Subtract any hum that stands out from each usable stretch, and give its frequency too.

    A filter would ring at every gap and artifact. Here a sine is fitted to each second instead.
    """
    spectrum = welch(signal, rate_hz, usable)
    mains_hz = detect_mains(spectrum, rate_hz).frequency_hz if spectrum else None
    if mains_hz is None:
        return signal, None
    size, cleaned = round(rate_hz), signal.copy()
    basis = _hum_basis(aliased(mains_hz, rate_hz), rate_hz, size)
    for start, stop in runs(usable & np.isfinite(signal)):
        if stop - start >= size:
            cleaned[start:stop] -= _fitted_hum(signal[start:stop], *basis)
    return cleaned, mains_hz


def welch_without_hum(
    signal: Floats, rate_hz: float, clean: Flags | None = None, *, segment_s: float = 2.0
) -> Spectrum | None:
    """Welch's spectrum, with any hum that stands out removed and the spectrum bridged there."""
    # Strong hum leaks into the bands beside it, so it goes before the transform.
    cleaned, mains_hz = without_hum(
        signal, rate_hz, np.isfinite(signal) if clean is None else clean
    )
    spectrum = welch(cleaned, rate_hz, clean, segment_s=segment_s)
    if spectrum is None or mains_hz is None:
        return spectrum
    hz = spectrum.frequencies_hz
    clear = np.abs(hz[:, None] - hum_lines_hz(rate_hz, [mains_hz])).min(axis=1) >= _BRIDGED_HZ
    return Spectrum(hz, np.interp(hz, hz[clear], spectrum.density[clear]))


@cache
def _hum_basis(hz: float, rate_hz: float, size: int) -> tuple[Floats, Floats]:
    """Sines whose size and phase may change slowly, and the matrix that fits them to samples."""
    phase = 2 * np.pi * hz * np.arange(size)[:, None] / rate_hz
    slow = np.polynomial.legendre.legvander(np.linspace(-1, 1, size), _SWELL_DEGREE)
    sines = np.hstack([slow * np.cos(phase), slow * np.sin(phase)])
    # The slow terms are fitted too, or the electrode's offset and drift would pass for hum.
    fit = np.linalg.pinv(np.hstack([sines, slow]), rcond=1e-8)
    return sines.astype(float), fit[: sines.shape[1]]


def _fitted_hum(signal: Floats, sines: Floats, fit: Floats) -> Floats:
    """The fits of overlapping seconds, faded into each other."""
    size = len(sines)
    fade, hum, weight = np.hanning(size + 2)[1:-1], np.zeros(len(signal)), np.zeros(len(signal))
    for start in (*range(0, len(signal) - size, size // 2), len(signal) - size):
        second = slice(start, start + size)
        hum[second] += fade * (sines @ (fit @ signal[second]))
        weight[second] += fade
    return hum / weight
