"""The measures of one row of `minutes.csv`, for live sessions and for any recording."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from nfb_tui.dsp.arrays import Flags, Floats
from nfb_tui.dsp.mains import welch_without_hum, without_hum
from nfb_tui.dsp.spectra import Spectrum, cross_power
from nfb_tui.engine.bands.formulas import focus_score
from nfb_tui.engine.config import Montage
from nfb_tui.engine.measures import LEAST_POWER, Measures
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


def minute_end(minute: int, hop_s: float) -> int:
    """The hop count at which a minute ends. It does not drift if 60 s is no whole number."""
    return math.ceil(60 * minute / hop_s - 1e-6)


def minute_spans(hops: int, hop_s: float) -> Iterator[slice]:
    """Split so many hops into minutes. The last may be shorter."""
    start, minutes = 0, count(1)
    while start < hops:
        stop = min(minute_end(next(minutes), hop_s), hops)
        yield slice(start, stop)
        start = stop


def measure_minute(
    row: Minute, samples: Floats, clean: Flags, montage: Montage, measures: Measures
) -> list[Minute]:
    """Give each signal's row, with its seconds and, if enough of them are clean, its measures.

    `samples` has a column for each electrode, and `clean` a flag for each hop.
    """
    hop_s, rate_hz = montage.hop_s, montage.rate_hz
    row = replace(row, seconds=len(clean) * hop_s, clean_seconds=int(clean.sum()) * hop_s)
    signals, kept = montage.signals(samples), np.repeat(clean, montage.hop)
    spectra = [
        spectrum
        for signal in (signals if row.clean_seconds >= LEAST_CLEAN_S - 1e-6 else ())
        if (spectrum := welch_without_hum(signal, rate_hz, kept))
        and min(map(spectrum.power, BANDS_HZ.values())) > 0
    ]
    if len(spectra) < len(signals):
        return [replace(row, reward_percent=None)] * len(signals)
    crosses = _cross_powers(signals, kept, rate_hz, measures)

    def trained(first: int) -> float:
        powers = [
            max(spectra[first + signal].power(measures.bands[band]), LEAST_POWER)
            for band, signal in measures.signal_bands
        ]
        return measures.values(powers + crosses)[measures.trained]

    # A protocol of one signal is applied to each of them, as `nfb analyze` allows.
    is_single = measures.protocol.signal_count == 1
    return [
        replace(row, trained=trained(at if is_single else 0), **_band_measures(spectrum))
        for at, spectrum in enumerate(spectra)
    ]


def _cross_powers(signals: Floats, kept: Flags, rate_hz: float, measures: Measures) -> list[float]:
    parts: list[float] = []
    for formula in measures.coherences:
        first, second = (measures.signal_bands[at] for at in (formula.of, formula.over))
        pair = [without_hum(signals[one.signal], rate_hz, kept)[0] for one in (first, second)]
        cross = cross_power(np.array(pair), rate_hz, kept, measures.bands[first.band])
        parts += cross.real, cross.imag
    return parts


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
