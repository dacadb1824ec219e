"""Estimators of band power. Each gives, for every hop, the power of every band."""

import copy
import math
from collections.abc import Callable, Sequence
from typing import Protocol

import numpy as np
from scipy import linalg, signal

from nfb_tui.dsp.arrays import Band, Floats
from nfb_tui.dsp.conditioning import Conditioner
from nfb_tui.dsp.mains import clearest_hz, distance_to_hum_hz
from nfb_tui.dsp.spectra import periodograms
from nfb_tui.dsp.windows import Filter, Windows, butterworth


class Estimator(Protocol):
    """Takes whole hops of one channel, and gives a row of band powers for each hop."""

    memory_s: float
    """How long a disturbance stays in the result."""

    def push(self, block: Floats) -> Floats: ...


class LeastSquaresBank:
    """Estimates a band's analytic signal at several recent moments and averages the powers.

    Smoothing a delayed envelope would pay for the delay twice. Here each moment has a Wiener
    filter of its own, which uses every sample up to now.
    """

    memory_s = 0.8
    _DELAYS_S = np.arange(7) * 0.05
    _RECENCY_S = 0.33
    _RIDGE = 1e-4
    _HUM_SD_HZ = 0.5

    def __init__(
        self, bands: Sequence[Band], conditioner: Conditioner, hop: int, alpha_hz: float
    ) -> None:
        rate_hz = conditioner.rate_hz
        length = round(self.memory_s * rate_hz)
        hz = np.fft.fftfreq(1 << math.ceil(math.log2(16 * rate_hz)), 1 / rate_hz)
        # Expecting a strong alpha peak is what makes the filters reject it.
        alpha = 1 + 10 * np.exp(-0.5 * ((np.abs(hz) - alpha_hz) / 0.7) ** 2)
        expected = alpha / np.maximum(np.abs(hz), 2) ** 1.5
        # The design allows for the conditioner, and so undoes its delay too.
        passed = conditioner.response(hz.astype(float))
        autocorrelation = np.fft.ifft(expected * np.abs(passed) ** 2).real[:length]
        autocorrelation[0] *= 1 + self._RIDGE
        # The filters would undo the conditioner's band-stops too, unless they expect hum there.
        hum = np.exp(-0.5 * (distance_to_hum_hz(np.abs(hz), rate_hz) / self._HUM_SD_HZ) ** 2)
        autocorrelation += np.fft.ifft(hum).real[:length]
        delays = np.exp(-2j * np.pi * np.outer(hz, self._DELAYS_S))
        columns = []
        for band in bands:
            shape = signal.sosfreqz(butterworth(4, band, rate_hz), hz, fs=rate_hz)[1]
            analytic = 2 * np.abs(shape) ** 2 * (hz > 0) * passed.conj()
            wanted = np.fft.ifft((expected * analytic)[:, None] * delays, axis=0)[:length]
            taps = linalg.solve_toeplitz(autocorrelation, np.hstack([wanted.real, wanted.imag]))
            taps *= np.tile(np.exp(-self._DELAYS_S / self._RECENCY_S / 2), 2)
            sine = np.exp(-2j * np.pi * clearest_hz(band, rate_hz) * np.arange(length) / rate_hz)
            columns.append(taps[::-1] / np.linalg.norm(sine @ taps))
        self._taps = np.hstack(columns)
        self._band_count = len(bands)
        self._windows = Windows(length, hop)

    def push(self, block: Floats) -> Floats:
        # Each window gets its own product, since one large
        # product would round differently with the chunk's size.
        parts = np.matmul(self._windows.push(block)[:, None, :], self._taps)
        return np.asarray((parts * parts).reshape(len(parts), self._band_count, -1).sum(axis=2))


class SlidingFft:
    """The spectrum of the newest 2 s, in bins of 0.5 Hz."""

    memory_s = 2.0

    def __init__(
        self, bands: Sequence[Band], conditioner: Conditioner, hop: int, alpha_hz: float
    ) -> None:
        rate_hz = conditioner.rate_hz
        length = round(self.memory_s * rate_hz)
        hz = np.fft.rfftfreq(length, 1 / rate_hz)
        self._bins = np.array([(hz >= low) & (hz <= high) for low, high in bands]).T * hz[1]
        self._rate_hz = rate_hz
        self._windows = Windows(length, hop)

    def push(self, block: Floats) -> Floats:
        spectra = (periodograms(window, self._rate_hz) for window in self._windows.push(block))
        return np.array([spectrum @ self._bins for spectrum in spectra])


class ButterworthEpochs:
    """Fourth-order bands, squared, and averaged over epochs of 500 ms that do not overlap."""

    memory_s = 1.5
    _EPOCH_S = 0.5

    def __init__(
        self, bands: Sequence[Band], conditioner: Conditioner, hop: int, alpha_hz: float
    ) -> None:
        rate_hz = conditioner.rate_hz
        self._epoch_hops = round(self._EPOCH_S * rate_hz / hop)
        self._filters = [Filter(butterworth(4, band, rate_hz), hop) for band in bands]
        self._windows = [Windows(self._epoch_hops * hop, hop) for _ in bands]
        self._hops = 0
        self._held = np.zeros(len(bands))

    def push(self, block: Floats) -> Floats:
        stages = zip(self._filters, self._windows, strict=True)
        powers = np.array([w.push(f.push(block) ** 2).mean(axis=1) for f, w in stages]).T
        for row in powers:
            self._hops += 1
            if self._hops % self._epoch_hops == 0:
                self._held = row.copy()
            row[:] = self._held
        return powers


ESTIMATORS: dict[str, Callable[[Sequence[Band], Conditioner, int, float], Estimator]] = {
    "least-squares": LeastSquaresBank,
    "fft": SlidingFft,
    "butterworth": ButterworthEpochs,
}


def noise_bandwidths_hz(estimator: Estimator, conditioner: Conditioner, hop: int) -> Floats:
    """The power that each band reads from noise with a flat density of 1. Both must be unused.

    That is the energy of its response to an impulse.
    """
    estimator, conditioner = copy.deepcopy((estimator, conditioner))
    impulse = np.zeros((1, math.ceil((estimator.memory_s + 1) * conditioner.rate_hz / hop) * hop))
    impulse[0, hop + hop // 2] = 1
    energies = estimator.push(conditioner.push(impulse)[0]).sum(axis=0) * hop
    return np.asarray(energies * conditioner.rate_hz / 2)
