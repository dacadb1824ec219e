"""How much of a trained measure muscle can account for, going by the stored minutes.

Scalp EEG has little power at 30-45 Hz, and muscle has about the same density there as in the
trained bands. So an excess in that band bounds what muscle added to any other.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from nfb_tui.records.minutes import Minute
from nfb_tui.records.summary import SessionSummary
from nfb_tui.review.progress.formula import Band, Formula, trained_formula
from nfb_tui.review.progress.history import Series, good_minutes, trained_mean

DENSITY_BOUND = 1.3
"""Muscle's density in any band is taken to be at most this many times that at 30-45 Hz."""
_LEAST_SHARE = 0.1  # the bound may exceed a band's power, which has to stay positive
_GAMMA_WIDTH_HZ, _HIGH_BETA_WIDTH_HZ = 15.0, 12.0
_PLAIN_MUSCLE = 2.0  # without muscle, days do not differ by this factor in RMS at 30-45 Hz
# Each column's band and width. The outer two stand in for whatever lies beyond them.
_STORED_BANDS = {
    "delta_uv2": (0.0, 4.0, 2.0),
    "theta_uv2": (4.0, 8.0, 4.0),
    "alpha_uv2": (8.0, 13.0, 5.0),
    "low_beta_uv2": (13.0, 18.0, 5.0),
    "high_beta_uv2": (18.0, 30.0, _HIGH_BETA_WIDTH_HZ),
    "gamma_uv2": (30.0, math.inf, _GAMMA_WIDTH_HZ),
}


def muscle_uv(minutes: Iterable[Minute]) -> float | None:
    """The RMS at 30-45 Hz, as a geometric mean weighted by clean time."""
    pairs = [
        (math.log(row.gamma_uv2), row.clean_seconds)
        for row in minutes
        if row.gamma_uv2 and 0 < row.gamma_uv2 < math.inf and row.clean_seconds > 0
    ]
    if not pairs:
        return None
    logarithms, weights = zip(*pairs, strict=True)
    return math.exp(fmean(logarithms, weights) / 2)


def muscle_by_session(series: Series) -> dict[int, float]:
    """Return the muscle activity in the good training of each session that has a value."""
    found = {n: muscle_uv(good_minutes(series.sessions[n].session)) for n in series.values()}
    return {number: value for number, value in found.items() if value is not None}


def without_muscle(
    stretches: Mapping[int, tuple[SessionSummary, Sequence[Minute]]],
) -> list[dict[int, float]]:
    """Return each stretch's trained measure, less the muscle that it has over the quietest one.

    A ratio gives two results, with muscle taken out of its numerator and out of its denominator,
    since muscle may have added the whole bound to one band and next to nothing to the other.
    """
    quietest_uv = min(filter(None, (muscle_uv(rows) for _, rows in stretches.values())), default=0)
    results: dict[bool, dict[int, float]] = {}
    for key, (summary, rows) in stretches.items():
        formula = trained_formula(summary, individual=True)
        if formula is None:
            return []
        plain = (muscle_uv(rows) or 0) > _PLAIN_MUSCLE * quietest_uv
        densities = [_muscle_density(row, quietest_uv**2, plain) for row in rows]
        for from_denominator in (False, True) if formula.over_hz else (False,):
            pairs = zip(rows, densities, strict=True)
            adjusted = (_adjusted(row, formula, one, from_denominator) for row, one in pairs)
            if (value := trained_mean(adjusted, summary.trained)) is not None:
                results.setdefault(from_denominator, {})[key] = value
    return [values for values in results.values() if len(values) == len(stretches)]


def _muscle_density(row: Minute, quiet_uv2: float, plain: bool) -> float:
    """The most that muscle can have added to each hertz. `plain` says that it is surely there."""
    if not row.gamma_uv2 or row.gamma_uv2 <= quiet_uv2:
        return 0.0
    density = row.gamma_uv2 / _GAMMA_WIDTH_HZ
    if plain:
        # An amplifier's low-pass filter hides part of the muscle at 30-45 Hz, but not at 18-30 Hz.
        density = max(density, (row.high_beta_uv2 or 0.0) / _HIGH_BETA_WIDTH_HZ)
    return DENSITY_BOUND * density * (1 - quiet_uv2 / row.gamma_uv2)


def _adjusted(row: Minute, formula: Formula, density: float, from_denominator: bool) -> Minute:
    if row.trained is None or not density:
        return row

    def share_left(band: Band, power_uv2: float) -> float:
        added_uv2 = density * (band[1] - band[0])
        return max(1 - added_uv2 / power_uv2, _LEAST_SHARE) if power_uv2 > 0 else 1.0

    if formula.kind == "focus":
        share = share_left(formula.of_hz, 10 ** ((100 - row.trained / formula.scale) / 25))
        return replace(row, trained=row.trained - 25 * formula.scale * math.log10(share))
    if formula.over_hz is None:
        return replace(row, trained=row.trained * share_left(formula.of_hz, row.trained))
    band = formula.over_hz if from_denominator else formula.of_hz
    share = share_left(band, _estimated_power(row, band))
    return replace(row, trained=row.trained / share if from_denominator else row.trained * share)


def _estimated_power(row: Minute, band: Band) -> float:
    """A band's power from the stored bands that it overlaps, each taken to be flat."""
    return math.fsum(
        (getattr(row, column) or 0.0) * overlap_hz / width_hz
        for column, (low_hz, high_hz, width_hz) in _STORED_BANDS.items()
        if (overlap_hz := min(high_hz, band[1]) - max(low_hz, band[0])) > 0
    )
