"""One channel: filtered, cut at its artifacts, and measured in epochs."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from nfb_tui.assessment.filtering import BLOCK_SAMPLES, Block, Signal, filtered_blocks
from nfb_tui.assessment.method import (
    BANDS_HZ,
    EPOCH_S,
    LEAST_S,
    LIMIT_DEVIATIONS,
    PASSBAND_HZ,
    RATIOS,
)
from nfb_tui.dsp.alpha_peak import find_alpha_peak
from nfb_tui.dsp.arrays import Flags, Floats
from nfb_tui.dsp.spectra import Spectrum, periodograms, welch
from nfb_tui.dsp.zero_crossing import kept_by_zero_crossing

_MOST_SIZES = 25_000_000  # the limit of a longer channel comes from evenly spaced samples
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
    signal: Signal,
    rate_hz: float,
    *,
    limit: float | None = None,
    rails: tuple[float, float] | None = None,
) -> SiteResult | None:
    """Filter, cut and measure one channel. Return None if too little signal is left."""
    # A short channel is filtered once. A long one is filtered again rather than kept.
    held = list(filtered_blocks(signal, rate_hz, rails)) if len(signal) <= BLOCK_SAMPLES else []
    if limit is None:
        limit = _derived_limit(held or filtered_blocks(signal, rate_hz, rails), len(signal))
    if limit is None:
        return None
    epoch_size = EPOCH_S * round(rate_hz)
    measured, spectra, kept_count, left_over = [], [], 0, np.empty(0)
    for block in held or filtered_blocks(signal, rate_hz, rails):
        filtered, kept = _cut(block, limit)
        kept_count += int(kept.sum())
        # What does not fill an epoch waits for the next block.
        joined = np.concatenate([left_over, filtered[kept]])
        whole, left_over = np.split(joined, [len(joined) // epoch_size * epoch_size])
        if len(whole):
            measured.append(_epoch_measures(whole, rate_hz))
        # The joints would blur a narrow peak, so the alpha peak is sought between the cuts.
        if part := welch(filtered, rate_hz, kept, segment_s=_ALPHA_SEGMENT_S):
            spectra.append((part, int(kept.sum())))
    seconds_kept = kept_count / rate_hz
    if seconds_kept < LEAST_S:
        return None
    measured = measured or [_epoch_measures(left_over, rate_hz)]
    epochs = {name: np.concatenate([one[name] for one in measured]) for name in measured[0]}
    spectrum = _mean_spectrum(spectra)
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


def _derived_limit(blocks: Iterable[Block], sample_count: int) -> float | None:
    """Derive the artifact limit from the signal's median size. None if nothing is usable."""
    step = max(1, -(-sample_count // _MOST_SIZES))
    # Single precision halves the memory that a long channel's sizes take.
    kind: type[np.floating] = np.float64 if sample_count <= BLOCK_SAMPLES else np.float32
    sizes, seen, count = np.empty(-(-sample_count // step), kind), 0, 0
    for block in blocks:
        own = block.filtered[block.own]
        some = own[-seen % step :: step]
        some = np.minimum(np.abs(some[~np.isnan(some)]), np.finfo(kind).max)
        sizes[count : count + len(some)] = some
        seen, count = seen + len(own), count + len(some)
    if not count:
        return None
    median = float(np.median(sizes[:count], overwrite_input=True))
    return LIMIT_DEVIATIONS * _DEVIATIONS_PER_MAD * median


def _cut(block: Block, limit: float) -> tuple[Floats, Flags]:
    """Return a block's own samples, and which of them are kept."""
    kept = np.zeros(len(block.filtered), dtype=bool)
    for start, stop in block.stretches:
        kept[start:stop] = kept_by_zero_crossing(block.filtered[start:stop], limit)
    return block.filtered[block.own], kept[block.own]


def _mean_spectrum(weighted: list[tuple[Spectrum, int]]) -> Spectrum | None:
    if not weighted:
        return None
    total = sum(weight for _, weight in weighted)
    density = np.sum([one.density * (weight / total) for one, weight in weighted], axis=0)
    return Spectrum(weighted[0][0].frequencies_hz, density)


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
