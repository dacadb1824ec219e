"""Welch spectra over the clean stretches of a signal, and band powers from them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nfb_tui.dsp.arrays import Band, Complexes, Flags, Floats, runs


@dataclass(frozen=True)
class Spectrum:
    """A one-sided power spectral density."""

    frequencies_hz: Floats
    density: Floats
    """In microvolts squared per hertz."""

    def power(self, band: Band) -> float:
        """The area under the spectrum, so neighbouring bands add up exactly."""
        low_hz, high_hz = band[0], min(band[1], self.frequencies_hz[-1])
        inside = (self.frequencies_hz > low_hz) & (self.frequencies_hz < high_hz)
        grid = np.concatenate([[low_hz], self.frequencies_hz[inside], [high_hz]])
        return float(np.trapezoid(np.interp(grid, self.frequencies_hz, self.density), grid))

    def below(self, high_hz: float) -> "Spectrum":
        """The part of the spectrum up to a frequency."""
        kept = self.frequencies_hz <= high_hz
        return Spectrum(self.frequencies_hz[kept], self.density[kept])


def welch(
    signal: Floats, rate_hz: float, clean: Flags | None = None, *, segment_s: float = 2.0
) -> Spectrum | None:
    """Hann segments that overlap by half and never span an artifact. None if none fits.

    A clean stretch of at least half a segment counts too, since a child who blinks often leaves
    few longer ones.
    """
    size = round(segment_s * rate_hz)
    usable = np.isfinite(signal) if clean is None else clean & np.isfinite(signal)
    total, weight = np.zeros(size // 2 + 1), 0
    for segments in _segments(signal, usable, size):
        total += periodograms(segments, rate_hz, size).sum(axis=0) * segments.shape[-1]
        weight += segments.size
    return Spectrum(bin_frequencies(size, rate_hz), total / weight) if weight else None


def cross_power(pair: Floats, rate_hz: float, clean: Flags, band: Band) -> complex:
    """The cross spectrum of two rows over a band, from the same segments as `welch` uses."""
    size = round(2 * rate_hz)
    total, weight = np.zeros(size // 2 + 1, dtype=complex), 0
    for segments in _segments(pair, clean & np.isfinite(pair).all(axis=0), size):
        (first, second), per_hz = _transforms(segments, rate_hz, size)
        total += (first * second.conj()).sum(axis=0) / per_hz * segments.shape[-1]
        weight += segments[0].size
    hz, density = bin_frequencies(size, rate_hz), 2 * total / max(weight, 1)
    return complex(*(Spectrum(hz, part).power(band) for part in (density.real, density.imag)))


def _segments(signal: Floats, usable: Flags, size: int) -> Iterator[Floats]:
    """The overlapping segments of each usable stretch, along the last axis."""
    for start, stop in runs(usable):
        length = min(stop - start, size)
        if length >= size // 2:
            windows = sliding_window_view(signal[..., start:stop], length, axis=-1)
            yield windows[..., :: length - length // 2, :]


def bin_frequencies(size: int, rate_hz: float) -> Floats:
    return np.asarray(np.fft.rfftfreq(size, 1 / rate_hz), dtype=float)


def periodograms(segments: Floats, rate_hz: float, size: int | None = None) -> Floats:
    """The one-sided density of each row, with its mean removed, under a Hann window."""
    size = size or segments.shape[-1]
    transforms, per_hz = _transforms(segments, rate_hz, size)
    density = np.abs(transforms) ** 2 / per_hz
    density[..., 1 : (size + 1) // 2] *= 2
    return np.asarray(density)


def _transforms(segments: Floats, rate_hz: float, size: int) -> tuple[Complexes, float]:
    """Each row's transform, and what its square is divided by to give a density."""
    window, energy = _hann(segments.shape[-1])
    centred = segments - segments.mean(axis=-1, keepdims=True)
    return np.fft.rfft(centred * window, size), rate_hz * energy


@lru_cache(maxsize=8)
def _hann(length: int) -> tuple[Floats, float]:
    """The periodic window, and the sum of its squares."""
    window = np.asarray(np.hanning(length + 1)[:-1])
    return window, float(np.sum(window**2))
