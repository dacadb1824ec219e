"""Estimators of band power. Each gives, for every hop, the power of every band."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Protocol

import numpy as np
from scipy import linalg, signal

from nfb_tui.dsp.arrays import Band, Complexes, Floats
from nfb_tui.dsp.conditioning import Conditioner, conditioner_response
from nfb_tui.dsp.mains import clearest_hz, distance_to_hum_hz
from nfb_tui.dsp.spectra import periodograms
from nfb_tui.dsp.windows import Filter, Windows, butterworth

_DELAYS_S = np.arange(7) * 0.05
_RECENCY_S = 0.33
_RIDGE = 1e-4
_HUM_SD_HZ = 0.5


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
    newest_delay_s = 0.0

    def __init__(self, bands: Sequence[Band], rate_hz: float, hop: int, alpha_hz: float) -> None:
        self._taps = np.hstack(
            [_wiener_taps(band, rate_hz, alpha_hz, self.newest_delay_s) for band in bands]
        )
        self._windows = Windows(len(self._taps), hop)
        self.parts = np.empty((0, len(bands), 2 * len(_DELAYS_S)))
        """For each hop of the last block and each band: the real parts, then the imaginary."""

    def push(self, block: Floats) -> Floats:
        # Each window gets its own product, since one large
        # product would round differently with the chunk's size.
        parts = np.matmul(self._windows.push(block)[:, None, :], self._taps)
        parts = self.parts = parts.reshape(len(parts), *self.parts.shape[1:])
        return np.asarray((parts * parts).sum(axis=2))


class SettledBank(LeastSquaresBank):
    """The same bank for moments a quarter of a second earlier, where powers are averaged anyway.

    The newest moments let some of the other frequencies in, which would lower a coherence
    whenever one signal lags the other.
    """

    newest_delay_s = 0.25


def cross_powers(first: Estimator, first_band: int, second: Estimator, second_band: int) -> Floats:
    """The real and imaginary cross power of two banks' bands, in each hop of their last block."""
    if not (isinstance(first, LeastSquaresBank) and isinstance(second, LeastSquaresBank)):
        raise TypeError("Only the least-squares bank keeps the phase.")
    one, other, half = first.parts[:, first_band], second.parts[:, second_band], len(_DELAYS_S)
    turned = one[:, half:] * other[:, :half] - one[:, :half] * other[:, half:]
    return np.stack([(one * other).sum(axis=1), turned.sum(axis=1)], axis=1)


@lru_cache(maxsize=8)
def _expected_signal(rate_hz: float, alpha_hz: float) -> tuple[Floats, Floats, Complexes, Floats]:
    """Frequencies, the EEG's density and the conditioner's gain there, and the autocorrelation."""
    length = round(LeastSquaresBank.memory_s * rate_hz)
    hz = np.fft.fftfreq(1 << math.ceil(math.log2(16 * rate_hz)), 1 / rate_hz).astype(float)
    # Expecting a strong alpha peak is what makes the filters reject it.
    alpha = 1 + 10 * np.exp(-0.5 * ((np.abs(hz) - alpha_hz) / 0.7) ** 2)
    expected = alpha / np.maximum(np.abs(hz), 2) ** 1.5
    # The design allows for the conditioner, and so undoes its delay too.
    passed = conditioner_response(hz, rate_hz)
    autocorrelation = np.fft.ifft(expected * np.abs(passed) ** 2).real[:length]
    autocorrelation[0] *= 1 + _RIDGE
    # The filters would undo the conditioner's band-stops too, unless they expect hum there.
    hum = np.exp(-0.5 * (distance_to_hum_hz(np.abs(hz), rate_hz) / _HUM_SD_HZ) ** 2)
    return hz, expected, passed, autocorrelation + np.fft.ifft(hum).real[:length]


def design_steps(estimator: str, band: Band, rate_hz: float, alpha_hz: float) -> Iterator[object]:
    """Design a band's filters one at a time. A bank that is made afterwards finds them ready."""
    kind = ESTIMATORS[estimator]
    if isinstance(kind, type) and issubclass(kind, LeastSquaresBank):
        yield _wanted_spectrum(band, rate_hz, alpha_hz)
        for delay_s in kind.newest_delay_s + _DELAYS_S:
            yield _taps_for_delay(band, rate_hz, alpha_hz, delay_s)


@lru_cache(maxsize=4)
def _wanted_spectrum(band: Band, rate_hz: float, alpha_hz: float) -> Complexes:
    """The cross spectrum of the conditioned signal with the band's analytic signal."""
    hz, expected, passed, _ = _expected_signal(rate_hz, alpha_hz)
    shape = signal.sosfreqz(butterworth(4, band, rate_hz), hz, fs=rate_hz)[1]
    return np.asarray(expected * (2 * np.abs(shape) ** 2 * (hz > 0) * passed.conj()))


@lru_cache(maxsize=32)
def _taps_for_delay(band: Band, rate_hz: float, alpha_hz: float, delay_s: float) -> Floats:
    """The Wiener filters for the real and the imaginary part, so long ago."""
    hz, _, _, autocorrelation = _expected_signal(rate_hz, alpha_hz)
    delayed = _wanted_spectrum(band, rate_hz, alpha_hz) * np.exp(-2j * np.pi * (hz * delay_s))
    wanted = np.fft.ifft(delayed)[: len(autocorrelation)]
    return np.asarray(
        linalg.solve_toeplitz(autocorrelation, np.array([wanted.real, wanted.imag]).T)
    )


@lru_cache(maxsize=128)
def _wiener_taps(band: Band, rate_hz: float, alpha_hz: float, newest_s: float) -> Floats:
    """One band's filters. They are kept, so that moving a band designs that band alone."""
    pairs = [_taps_for_delay(band, rate_hz, alpha_hz, one) for one in newest_s + _DELAYS_S]
    taps = np.stack(pairs, axis=2).reshape(len(pairs[0]), -1)
    taps *= np.tile(np.exp(-_DELAYS_S / _RECENCY_S / 2), 2)
    sine = np.exp(-2j * np.pi * clearest_hz(band, rate_hz) * np.arange(len(taps)) / rate_hz)
    return np.asarray(taps[::-1] / np.linalg.norm(sine @ taps))


class SlidingFft:
    """The spectrum of the newest 2 s, in bins of 0.5 Hz."""

    memory_s = 2.0

    def __init__(self, bands: Sequence[Band], rate_hz: float, hop: int, alpha_hz: float) -> None:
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

    def __init__(self, bands: Sequence[Band], rate_hz: float, hop: int, alpha_hz: float) -> None:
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


ESTIMATORS: dict[str, Callable[[Sequence[Band], float, int, float], Estimator]] = {
    "least-squares": LeastSquaresBank,
    "settled": SettledBank,
    "fft": SlidingFft,
    "butterworth": ButterworthEpochs,
}


@lru_cache(maxsize=32)
def noise_bandwidths_hz(
    estimator: str, bands: tuple[Band, ...], rate_hz: float, hop: int, alpha_hz: float
) -> Floats:
    """The power that each band reads from noise with a flat density of 1.

    That is the energy of its response to an impulse.
    """
    unused = ESTIMATORS[estimator](bands, rate_hz, hop, alpha_hz)
    impulse = np.zeros((1, math.ceil((unused.memory_s + 1) * rate_hz / hop) * hop))
    impulse[0, hop + hop // 2] = 1
    energies = unused.push(Conditioner(rate_hz, hop, 1).push(impulse)[0]).sum(axis=0) * hop
    return np.asarray(energies * rate_hz / 2)
