"""Additive two-way ANOVA of a session x minute table, with and without independent minutes."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from nfb_tui.dsp.arrays import Floats

_CORRELATIONS = np.linspace(0, 0.95, 20)
_ROUNDING = 1e-20  # of the table's sum of squares


@dataclass(frozen=True)
class Effect:
    """The F test of one factor."""

    sum_of_squares: float
    degrees: int
    f: float
    p: float
    p_dependent: float
    """Allowing for the correlation between neighbouring minutes."""


@dataclass(frozen=True)
class Anova:
    """The tests of both factors, and the error that they are tested against."""

    session: Effect | None
    """None for a table of one session."""
    minute: Effect | None
    error_sum_of_squares: float
    error_degrees: int
    minute_correlation: float


@dataclass(frozen=True)
class _Fit:
    residuals: Floats
    sum_of_squares: float
    degrees: int


def two_way_anova(cells: Floats) -> Anova | None:
    """Type II sums of squares, so cells may be NaN. None if no scatter is left to test against."""
    present = np.isfinite(cells)
    cells = cells[present.any(axis=1)][:, present.any(axis=0)]
    rows, columns = np.nonzero(np.isfinite(cells))
    if min(cells.shape) < 2:
        return None
    values = cells[rows, columns]
    by_session, by_minute = np.eye(cells.shape[0])[rows], np.eye(cells.shape[1])[columns]
    both, without_session, without_minute = (
        _fit(values - values.mean(), design)
        for design in (np.hstack([by_session, by_minute[:, 1:]]), by_minute, by_session)
    )
    if both.degrees < 1 or both.sum_of_squares <= _ROUNDING * float(values @ values):
        return None
    residuals = np.full(cells.shape, np.nan)
    residuals[rows, columns] = both.residuals
    length = max(2, round(len(values) / len(cells)))
    lowest, correlation, highest = _minute_correlation(residuals, length, both.degrees)
    session_inflation, epsilon = _box_corrections(correlation, length)
    # The inflation is itself an estimate, which costs degrees of freedom (Satterthwaite, 1946).
    doubt = np.log(_box_corrections(highest, length)[0] / _box_corrections(lowest, length)[0]) / 2
    session_error_degrees = 1 / (1 / (both.degrees * epsilon) + doubt**2 / 2)

    def effect(reduced: _Fit, inflation: float, shrinkage: float, error: float) -> Effect | None:
        degrees = reduced.degrees - both.degrees
        if degrees < 1:
            return None
        squares = max(0.0, reduced.sum_of_squares - both.sum_of_squares)
        f = squares / degrees / (both.sum_of_squares / both.degrees)
        p = float(stats.f.sf(f, degrees, both.degrees))
        dependent = stats.f.sf(f / inflation, degrees * shrinkage, error)
        return Effect(squares, degrees, f, p, max(p, float(dependent)))

    return Anova(
        session=effect(without_session, session_inflation, 1.0, session_error_degrees),
        minute=effect(without_minute, 1.0, epsilon, both.degrees * epsilon),
        error_sum_of_squares=both.sum_of_squares,
        error_degrees=both.degrees,
        minute_correlation=correlation,
    )


def _fit(values: Floats, design: Floats) -> _Fit:
    # Sessions that share no minute make the design singular, so its rank gives the degrees.
    weights, _, rank, _ = np.linalg.lstsq(design, values)
    residuals = values - design @ weights
    return _Fit(residuals, float(residuals @ residuals), len(values) - int(rank))


def _minute_correlation(residuals: Floats, length: int, degrees: float) -> list[float]:
    """The lag-one correlation, between its values at one standard error below and above.

    Removing each session's mean biases it downwards, which is undone here.
    """
    products = residuals[:, 1:] * residuals[:, :-1]
    if length < 4 or not np.isfinite(products).any():
        return [0.0] * 3
    seen = np.nanmean(products) / np.nanmean(residuals**2)
    centred = [_centred(_covariance(candidate, length)) for candidate in _CORRELATIONS]
    expected = [np.diagonal(matrix, 1).mean() / np.diagonal(matrix).mean() for matrix in centred]
    error = np.sqrt(max(0.0, 1 - seen**2) / degrees)
    return [float(np.interp(seen + side * error, expected, _CORRELATIONS)) for side in (-1, 0, 1)]


def _box_corrections(correlation: float, length: int) -> tuple[float, float]:
    """How far such errors inflate the sessions' F, and shrink degrees of freedom (Box, 1954)."""
    covariance = _covariance(correlation, length)
    centred = _centred(covariance)
    within = np.trace(centred) / (length - 1)
    epsilon = np.trace(centred) ** 2 / ((length - 1) * np.sum(centred**2))
    return float(covariance.sum() / length / within), float(epsilon)


def _covariance(correlation: float, length: int) -> Floats:
    minutes = np.arange(length)
    return np.asarray(correlation ** np.abs(minutes[:, None] - minutes), dtype=np.float64)


def _centred(covariance: Floats) -> Floats:
    centring = np.eye(len(covariance)) - 1 / len(covariance)
    return np.asarray(centring @ covariance @ centring)
