"""Recognising blinks, a clench and closed eyes, which show that an electrode is on a head.

Each function compares a few seconds of one channel with the same channel at rest, so the unit does
not matter. It gives a strength from 0 up, and 1 or more means that the gesture was recognised.
"""

from dataclasses import dataclass

import numpy as np
from scipy.signal import find_peaks, sosfiltfilt

from nfb_tui.dsp.arrays import Band, Floats, runs
from nfb_tui.dsp.mains import without_hum
from nfb_tui.dsp.quality import MUSCLE_HZ
from nfb_tui.dsp.spectra import Spectrum, bin_frequencies, periodograms
from nfb_tui.dsp.windows import butterworth

REST_S = 8.0
WINDOW_S = 6.0
"""How much of the newest signal a gesture is looked for in."""

_BLINK_HZ, _ALPHA_HZ = (1.0, 6.0), (8.0, 13.0)
_BESIDE_ALPHA_HZ = ((4.0, 7.0), (15.0, 25.0))
_BLINK_DEVIATIONS, _BLINKS, _BLINK_SPACING_S = 4.5, 3, 0.2
_CLENCH_FACTOR, _CLENCH_S, _MUSCLE_WINDOW_S = 3.0, 0.4, 0.1
_ALPHA_FACTOR = 2.0
_EDGE_S, _LEAST_S = 0.3, 1.5


@dataclass(frozen=True)
class Rest:
    """A channel's usual sizes while the eyes are open and the face is still."""

    slow: float
    muscle: float
    alpha: float
    beside_alpha: float


def measure_rest(signal: Floats, rate_hz: float) -> Rest | None:
    """Medians are used, so that a stray blink does not count. None if the signal is unusable."""
    parts, spectrum = _unbroken(signal, rate_hz), _median_spectrum(signal, rate_hz)
    if not parts or spectrum is None or not np.ptp(np.concatenate(parts)):
        return None
    slow = np.concatenate([_filtered(part, _BLINK_HZ, rate_hz) for part in parts])
    return Rest(
        slow=1.4826 * float(np.median(np.abs(slow))),
        muscle=float(np.median(np.concatenate([_muscle(part, rate_hz) for part in parts]))),
        alpha=spectrum.power(_ALPHA_HZ),
        beside_alpha=sum(map(spectrum.power, _BESIDE_ALPHA_HZ)),
    )


def blink_strength(signal: Floats, rate_hz: float, rest: Rest) -> float:
    """Blinks are several large, slow swings to the same side, without a tense jaw."""
    heights: dict[int, list[float]] = {1: [], -1: []}
    for part in _unbroken(signal, rate_hz):
        slow = _filtered(part, _BLINK_HZ, rate_hz)
        relaxed = _muscle(part, rate_hz) < _CLENCH_FACTOR * rest.muscle
        # A blink has some fast power of its own, but far less than slow.
        relaxed |= np.abs(slow) > 10 * _muscle(part, rate_hz)
        for side, found in heights.items():
            peaks, _ = find_peaks(side * slow, distance=_BLINK_SPACING_S * rate_hz)
            found.extend(side * slow[peaks[relaxed[peaks]]])
    height = max(sorted([0.0] * _BLINKS + found)[-_BLINKS] for found in heights.values())
    return _above(height, rest.slow, _BLINK_DEVIATIONS, usual=2.0)


def clench_strength(signal: Floats, rate_hz: float, rest: Rest) -> float:
    """A clench is fast activity that lasts, unlike the pop of a loose electrode."""
    size, held = round(_CLENCH_S * rate_hz), 0.0
    for part in _unbroken(signal, rate_hz):
        windows = np.lib.stride_tricks.sliding_window_view(_muscle(part, rate_hz), size)
        held = max(held, float(np.quantile(windows[:: size // 8], 0.25, axis=1).max()))
    return _above(held, rest.muscle, _CLENCH_FACTOR)


def closed_eyes_strength(signal: Floats, rate_hz: float, rest: Rest) -> float:
    """Behind closed eyes the alpha rhythm grows, and grows more than the bands beside it."""
    spectrum = _median_spectrum(signal, rate_hz)
    if spectrum is None or len(signal) < (WINDOW_S - 1) * rate_hz:
        return 0.0
    beside = sum(map(spectrum.power, _BESIDE_ALPHA_HZ))
    expected = rest.alpha * max(1.0, beside / max(rest.beside_alpha, 1e-300))
    return _above(spectrum.power(_ALPHA_HZ), expected, _ALPHA_FACTOR)


def _above(size: float, at_rest: float, needed: float, usual: float = 1.0) -> float:
    """0 at the `usual` multiple of the size at rest, and 1 at the `needed` one."""
    return max(0.0, float(size / at_rest - usual) / (needed - usual)) if at_rest > 0 else 0.0


def _unbroken(signal: Floats, rate_hz: float) -> list[Floats]:
    """The stretches between lost samples that are long enough to filter, without mains hum."""
    present = np.isfinite(signal)
    spans = [(start, stop) for start, stop in runs(present) if stop - start >= _LEAST_S * rate_hz]
    cleaned = without_hum(signal, rate_hz, present)[0] if spans else signal
    return [cleaned[start:stop] for start, stop in spans]


def _filtered(part: Floats, band: Band, rate_hz: float) -> Floats:
    """The band, without the ends at which the filter rings."""
    edge = round(_EDGE_S * rate_hz)
    sections = butterworth(2, (band[0], min(band[1], 0.47 * rate_hz)), rate_hz)
    return np.asarray(sosfiltfilt(sections, part, padtype="even", padlen=3 * edge)[edge:-edge])


def _muscle(part: Floats, rate_hz: float) -> Floats:
    size = round(_MUSCLE_WINDOW_S * rate_hz)
    squares = _filtered(part, MUSCLE_HZ, rate_hz) ** 2
    return np.asarray(np.sqrt(np.convolve(squares, np.full(size, 1 / size), "same")))


def _median_spectrum(signal: Floats, rate_hz: float) -> Spectrum | None:
    size = round(rate_hz)
    if len(signal) < size:
        return None
    seconds = np.lib.stride_tricks.sliding_window_view(signal, size)[:: size // 4]
    whole = seconds[np.isfinite(seconds).all(axis=1)]
    if len(whole) <= len(seconds) / 2:
        return None
    return Spectrum(bin_frequencies(size, rate_hz), np.median(periodograms(whole, rate_hz), axis=0))
