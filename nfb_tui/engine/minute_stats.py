"""The measures of one row of `minutes.csv`, for live sessions and for any recording."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from nfb_tui.dsp.arrays import Flags, Floats
from nfb_tui.dsp.mains import welch_without_hum
from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.engine.measures import Measures, focus_score
from nfb_tui.records.minutes import Minute

BANDS_HZ = {
    "delta": (2.0, 4.0),
    "theta": (4.0, 8.0),
    "alpha": (8.0, 13.0),
    "low_beta": (13.0, 18.0),
    "high_beta": (18.0, 30.0),
    "gamma": (30.0, 45.0),
}
LEAST_CLEAN_S = 10.0


def minute_ends(hop_s: float) -> Iterator[int]:
    """The hop counts at which minutes end. They do not drift if 60 s is no whole number."""
    return (math.ceil(60 * minute / hop_s - 1e-6) for minute in count(1))


def minute_spans(hops: int, hop_s: float) -> Iterator[slice]:
    """Split so many hops into minutes. The last may be shorter."""
    start, ends = 0, minute_ends(hop_s)
    while start < hops:
        stop = min(next(ends), hops)
        yield slice(start, stop)
        start = stop


def clean_spectrum(
    hops: Floats, clean: Flags, rate_hz: float, *, segment_s: float = 2.0
) -> Spectrum | None:
    """The clean hops' spectrum, without hum. `hops` has one row of raw samples per hop."""
    return welch_without_hum(
        hops.ravel(), rate_hz, np.repeat(clean, hops.shape[1]), segment_s=segment_s
    )


def measure_minute(
    row: Minute, hops: Floats, clean: Flags, rate_hz: float, measures: Measures
) -> Minute:
    """Fill in a row's seconds and, if enough of them are clean, its measures."""
    hop_s = hops.shape[1] / rate_hz
    row = replace(row, seconds=len(hops) * hop_s, clean_seconds=int(clean.sum()) * hop_s)
    enough = row.clean_seconds >= LEAST_CLEAN_S - 1e-6
    spectrum = clean_spectrum(hops, clean, rate_hz) if enough else None
    if spectrum is None or min(map(spectrum.power, BANDS_HZ.values())) <= 0:
        return replace(row, reward_percent=None)
    return replace(row, trained=measures.trained(spectrum), **_band_measures(spectrum))


def _band_measures(spectrum: Spectrum) -> dict[str, Any]:
    power = {name: spectrum.power(band) for name, band in BANDS_HZ.items()}
    total, theta = sum(power.values()), power["theta"]
    beta = power["low_beta"] + power["high_beta"]
    return {
        **{name: value / total for name, value in power.items()},
        **{f"{name}_uv2": value for name, value in power.items()},
        "theta_low_beta": theta / power["low_beta"],
        "theta_high_beta": theta / power["high_beta"],
        "theta_beta": theta / beta,
        "theta_alpha": theta / power["alpha"],
        "focus": float(np.clip(focus_score(total), 0, 100)),
        "alertness": 100 * beta / (total - power["gamma"]),
    }
