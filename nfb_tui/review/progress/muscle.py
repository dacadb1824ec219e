"""How much of a trained measure muscle can account for, going by the stored minutes.

Scalp EEG has little power at 30-45 Hz, and muscle has about the same density there as in the
trained bands. So an excess in that band bounds what muscle added to any other.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from statistics import fmean

from nfb_tui.engine.bands.formulas import KINDS
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import Session
from nfb_tui.records.summary import SessionSummary
from nfb_tui.review.progress.formula import Band, Formula, measured_signals, trained_formula
from nfb_tui.review.progress.history import Series, good_minutes, trained_mean
from profiles.formulas import FORMULAS

BySignal = Mapping[int, Sequence[Minute]]
"""The same minutes in each signal that the trained measure is made from."""
DENSITY_BOUND = 1.3
"""Muscle's density in any band is taken to be at most this many times that at 30-45 Hz."""
_LEAST_SHARE = 0.1  # the bound may exceed a band's power, which has to stay positive
_LEAST_POWER_UV2 = 1e-30
_GAMMA_WIDTH_HZ, _HIGH_BETA_WIDTH_HZ = 15.0, 12.0
_ALPHA_PEAK_HZ = (9.0, 11.0)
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


def good_by_signal(session: Session) -> BySignal:
    return {one: good_minutes(session, signal=one) for one in measured_signals(session.summary)}


def session_muscle_uv(session: Session) -> float | None:
    """The muscle activity in the good training, as the RMS over the trained measure's signals."""
    sizes_uv = list(filter(None, map(muscle_uv, good_by_signal(session).values())))
    return math.sqrt(fmean(uv**2 for uv in sizes_uv)) if sizes_uv else None


def muscle_by_session(series: Series) -> dict[int, float]:
    """Return the muscle activity of each session that has a value."""
    found = {n: session_muscle_uv(series.sessions[n].session) for n in series.values()}
    return {number: value for number, value in found.items() if value is not None}


def without_muscle(
    stretches: Mapping[int, tuple[SessionSummary, BySignal]],
) -> list[dict[int, float]]:
    """Return each stretch's trained measure, less the muscle that it has over the quietest one.

    There is a result for each way of taking it out, since muscle may have added the whole bound
    to one band or signal and next to nothing to the other.
    """
    quietest_uv: dict[int, float] = {}
    for _, by_signal in stretches.values():
        for signal, rows in by_signal.items():
            if size_uv := muscle_uv(rows):
                quietest_uv[signal] = min(size_uv, quietest_uv.get(signal, math.inf))
    results: dict[int, dict[int, float]] = {}
    for key, (summary, by_signal) in stretches.items():
        formula = trained_formula(summary, individual=True)
        if formula is None:
            return []
        parts = [
            zip(by_signal[one], _densities(by_signal[one], quietest_uv.get(one, 0)), strict=True)
            for one in formula.signals
        ]
        adjusted = [
            [replace(minute[0][0], trained=value) for value in _adjusted(formula, minute)]
            for minute in zip(*parts, strict=False)
            if minute[0][0].trained is not None
        ]
        for way, rows in enumerate(zip(*adjusted, strict=True)):
            if (value := trained_mean(rows, summary.trained)) is not None:
                results.setdefault(way, {})[key] = value
    return [values for values in results.values() if len(values) == len(stretches)]


def _densities(rows: Sequence[Minute], quietest_uv: float) -> list[float]:
    plain = (muscle_uv(rows) or 0) > _PLAIN_MUSCLE * quietest_uv
    return [_muscle_density(row, quietest_uv**2, plain) for row in rows]


def _muscle_density(row: Minute, quiet_uv2: float, plain: bool) -> float:
    """The most that muscle can have added to each hertz. `plain` says that it is surely there."""
    if not row.gamma_uv2 or row.gamma_uv2 <= quiet_uv2:
        return 0.0
    density = row.gamma_uv2 / _GAMMA_WIDTH_HZ
    if plain:
        # An amplifier's low-pass filter hides part of the muscle at 30-45 Hz, but not at 18-30 Hz.
        density = max(density, (row.high_beta_uv2 or 0.0) / _HIGH_BETA_WIDTH_HZ)
    return DENSITY_BOUND * density * (1 - quiet_uv2 / row.gamma_uv2)


def _adjusted(formula: Formula, parts: Sequence[tuple[Minute, float]]) -> list[float]:
    """One minute's value for each way, given each part's row and its muscle's density."""
    trained = parts[0][0].trained or 0.0
    powers = _part_powers(formula, [row for row, _ in parts], trained / formula.scale)
    shares = [
        max(1 - density * (high_hz - low_hz) / power, _LEAST_SHARE)
        for (_, density), (low_hz, high_hz), power in zip(parts, formula.edges, powers, strict=True)
    ]
    match formula.kind:
        case "power":
            return [trained * shares[0]]
        case "focus":
            return [trained - 25 * formula.scale * math.log10(shares[0])]
        case "ratio":
            ways = [trained * shares[0], trained / shares[1], trained * shares[0] / shares[1]]
            # One signal may tense while the other relaxes, which only taking out both undoes.
            return ways if len(set(formula.signals)) > 1 else ways[:2]
    # The bounds that keep muscle from earning reward in a session serve here too.
    scale = FORMULAS[formula.kind]
    live = KINDS[formula.kind](
        of=0,
        over=1,
        cross=2,
        scale=formula.scale,
        ends=(scale.least, scale.most),
        shared=float(formula.kind == "relative"),
    )
    cross = [math.sqrt(max(trained / formula.scale, 0) * powers[0] * powers[1]), 0.0]
    highs = powers + cross
    lows = [power * share for power, share in zip(powers, shares, strict=True)] + cross
    return [
        trained + one - live.value(highs) for one in (*live.bounds(lows, highs), live.value(lows))
    ]


def _part_powers(formula: Formula, rows: Sequence[Minute], unscaled: float) -> list[float]:
    """Each part's power: from the trained measure where that tells it, or else estimated."""
    powers = list(map(_estimated_power, rows, formula.edges))
    if formula.kind == "power":
        powers = [unscaled]
    elif formula.kind == "focus":
        powers = [10 ** min((100 - unscaled) / 25, 100)]
    elif formula.kind == "relative":
        powers[0] = unscaled * powers[1]
    return [max(power, _LEAST_POWER_UV2) for power in powers]


def _estimated_power(row: Minute, band: Band) -> float:
    """A band's power from the stored bands that it overlaps, each taken to be flat."""
    densities = {
        column: (getattr(row, column) or 0.0) / width_hz
        for column, (_, _, width_hz) in _STORED_BANDS.items()
    }
    # Alpha's power is in its peak. Spread over a band beside that, it would hide muscle's share.
    if band[0] >= _ALPHA_PEAK_HZ[1] or band[1] <= _ALPHA_PEAK_HZ[0]:
        beside = "low_beta_uv2" if band[0] >= _ALPHA_PEAK_HZ[1] else "theta_uv2"
        densities["alpha_uv2"] = min(densities["alpha_uv2"], densities[beside])
    return math.fsum(
        densities[column] * overlap_hz
        for column, (low_hz, high_hz, _) in _STORED_BANDS.items()
        if (overlap_hz := min(high_hz, band[1]) - max(low_hz, band[0])) > 0
    )
