"""One channel: filtered, cut at its artifacts, and measured in epochs."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.signal import firwin, oaconvolve

from nfb_tui.assessment.method import (
    BANDS_HZ,
    EPOCH_S,
    LEAST_S,
    LIMIT_DEVIATIONS,
    PASSBAND_HZ,
    RATIOS,
)
from nfb_tui.dsp.alpha_peak import find_alpha_peak
from nfb_tui.dsp.arrays import Flags, Floats, runs
from nfb_tui.dsp.mains import aliased, without_hum
from nfb_tui.dsp.spectra import Spectrum, periodograms, welch
from nfb_tui.dsp.zero_crossing import kept_by_zero_crossing

_FLAT_S = 0.25
_FILTER_S = 3.3  # a Hamming window of this length takes 1 Hz to fall
_ALPHA_SEGMENT_S = 4.0
_DEVIATIONS_PER_MAD = 1.4826


@dataclass(frozen=True, kw_only=True)
class SiteResult:
    """The band powers, ratios and alpha peak of one channel."""

    label: str
    limit: float
    seconds_kept: float
    epochs: int
    means: dict[str, float]
    """Each measure's mean over the epochs. Bands too high for the sampling rate are absent."""
    variances: dict[str, float]
    """Each measure's variance over the epochs. It is empty if there is only one epoch."""
    iaf_hz: float | None
    spectrum: Spectrum | None


def assess_site(
    label: str,
    signal: Floats,
    rate_hz: float,
    *,
    limit: float | None = None,
    rails: tuple[float, float] | None = None,
) -> SiteResult | None:
    """Filter, cut and measure one channel. Return None if too little signal is left."""
    usable = _usable(signal, rate_hz, rails)
    # The band-pass alone would let strong hum ring at the ends of every stretch.
    without, mains_hz = without_hum(signal, rate_hz, usable)
    # Near 100 samples a second, a line in the gamma band may be hum or a rhythm, and it is kept.
    if mains_hz and aliased(mains_hz, rate_hz) > PASSBAND_HZ[1]:
        signal = without
    stretches = [(start, stop) for start, stop in runs(usable) if stop - start >= rate_hz]
    if not stretches:
        return None
    filtered = np.full(len(signal), np.nan)
    for start, stop in stretches:
        filtered[start:stop] = _band_pass(signal[start:stop], rate_hz)
    if limit is None:
        limit = LIMIT_DEVIATIONS * _DEVIATIONS_PER_MAD * float(np.nanmedian(np.abs(filtered)))
    kept = np.zeros(len(signal), dtype=bool)
    for start, stop in stretches:
        kept[start:stop] = kept_by_zero_crossing(filtered[start:stop], limit)
    seconds_kept = float(kept.sum() / rate_hz)
    if seconds_kept < LEAST_S:
        return None
    epochs = _epoch_measures(filtered[kept], rate_hz)
    # The joints would blur a narrow peak, so the alpha peak is sought between the cuts.
    spectrum = welch(filtered, rate_hz, kept, segment_s=_ALPHA_SEGMENT_S)
    return SiteResult(
        label=label,
        limit=limit,
        seconds_kept=seconds_kept,
        epochs=len(epochs["theta"]),
        means={name: float(values.mean()) for name, values in epochs.items()},
        variances={name: float(one.var(ddof=1)) for name, one in epochs.items() if len(one) > 1},
        iaf_hz=find_alpha_peak(spectrum.frequencies_hz, spectrum.density) if spectrum else None,
        spectrum=spectrum.below(PASSBAND_HZ[1]) if spectrum else None,
    )


def _usable(signal: Floats, rate_hz: float, rails: tuple[float, float] | None) -> Flags:
    """Flag the samples that are not lost, railed or flat."""
    usable = np.isfinite(signal)
    if rails:
        usable &= (signal > rails[0]) & (signal < rails[1])
    for start, stop in runs(signal[1:] == signal[:-1]):
        if stop - start >= _FLAT_S * rate_hz:
            usable[start : stop + 1] = False
    return usable


@cache
def _taps(rate_hz: float) -> Floats:
    length = round(_FILTER_S * rate_hz) | 1
    # The edges are where the gain is a half, so they stand outside the passband.
    low_hz, high_hz = PASSBAND_HZ[0] - 0.5, min(PASSBAND_HZ[1] + 0.5, rate_hz / 2 - 0.5)
    # A difference of two low-passes has no gain at all for an offset or a steady drift.
    return np.asarray(firwin(length, high_hz, fs=rate_hz) - firwin(length, low_hz, fs=rate_hz))


def _band_pass(signal: Floats, rate_hz: float) -> Floats:
    taps = _taps(rate_hz)
    padded = np.pad(signal - signal.mean(), len(taps) // 2, mode="reflect")
    return np.asarray(oaconvolve(padded, taps, mode="valid"))


def _epoch_measures(signal: Floats, rate_hz: float) -> dict[str, Floats]:
    """Return each measure's value in every epoch."""
    size = round(rate_hz)
    windows = periodograms(signal[: len(signal) // size * size].reshape(-1, size), rate_hz)
    length = min(EPOCH_S, len(windows))
    whole = windows[: len(windows) // length * length]
    power = whole.reshape(-1, length, whole.shape[1]).mean(axis=1) * rate_hz / size
    # The windows last a second, so a bin's index is its frequency.
    bands = {
        band: power[:, low_hz:high_hz].sum(axis=1)
        for band, (low_hz, high_hz) in BANDS_HZ.items()
        if high_hz <= rate_hz / 2
    }
    total = power[:, PASSBAND_HZ[0] : PASSBAND_HZ[1]].sum(axis=1)
    return {
        **{name: bands[above] / bands[below] for name, (above, below) in RATIOS.items()},
        **{band: values / total for band, values in bands.items()},
        **{f"{band}_magnitude": np.sqrt(values) for band, values in bands.items()},
    }
