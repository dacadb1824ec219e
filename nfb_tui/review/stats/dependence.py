"""Tests of lines and correlations that do not take neighbouring values to be independent."""

import numpy as np
from scipy import stats

from nfb_tui.dsp.arrays import Floats
from nfb_tui.review.stats.grid import levelled_means, mean_along
from nfb_tui.review.stats.student import run_inflation

_MOST_CORRELATION = 0.95


def p_over_sessions(sessions: Floats, cells: Floats) -> float:
    """Test a line over sessions, allowing for runs of good days and for unequal lengths."""
    # Sessions that grow longer would otherwise turn a drift within them into a trend.
    means = levelled_means(cells.T)
    kept = np.isfinite(means)
    x, y = _centred(sessions[kept]), _centred(means[kept])
    slope = float(x @ y / (x @ x))
    residuals = y - slope * x
    variance = run_inflation(residuals.tolist()) * (residuals @ residuals) / (len(x) - 2) / (x @ x)
    return _two_sided(slope, float(variance), len(x) - 2)


def p_over_minutes(x: Floats, cells: Floats) -> float:
    """Test a line over minutes by whether the sessions' own slopes agree."""
    rows = [(x[kept], row[kept]) for row in cells if (kept := np.isfinite(row)).sum() >= 2]
    if len(rows) < 2:
        return _autoregressive_p(*rows[0]) if rows else 1.0
    # These are the slopes times their weights, so that a short session counts for little.
    products = np.array([_centred(own_x) @ _centred(own_y) for own_x, own_y in rows])
    return _two_sided(products.mean(), products.var(ddof=1) / len(rows), len(rows) - 1)


def p_of_margins(one: Floats, other: Floats) -> float:
    """Test the correlation of two tables' session means and minute means together.

    Session means vary more than minute means, and neighbours are alike, so the points count for
    fewer than they are (Clifford, Richardson and Hémon, 1989).
    """
    blocks = []
    for axis in (1, 0):
        x, y = mean_along(one, axis), mean_along(other, axis)
        kept = np.isfinite(x) & np.isfinite(y)
        if kept.sum() >= 2:
            blocks.append((_centred(x[kept]), _centred(y[kept])))
    scatter = sum(x @ x for x, _ in blocks) * sum(y @ y for _, y in blocks)
    if not scatter:
        return 1.0
    variance = 0.0
    for x, y in blocks:
        alike = max(0.0, _lag_one(x, fitted=1) * _lag_one(y, fitted=1))
        variance += float((x @ x) * (y @ y) / scatter) / (len(x) - 1) * (1 + alike) / (1 - alike)
    r = float(sum(x @ y for x, y in blocks) / np.sqrt(scatter))
    degrees = max(1.0, 1 / variance - 1) if variance else 1.0
    return _two_sided(r, (1 - r**2) / degrees, degrees)


def _autoregressive_p(x: Floats, y: Floats) -> float:
    """Test one session's slope, taking its minutes to be a first-order autoregression."""
    if len(x) < 4:
        return 1.0
    x, y = _centred(x), _centred(y)
    correlation = max(0.0, _lag_one(y - x * (x @ y) / (x @ x), fitted=2))
    columns = np.column_stack([np.ones(len(x)), x, y])
    # Prais and Winsten's transformation leaves errors that are independent.
    whitened = np.vstack(
        [np.sqrt(1 - correlation**2) * columns[0], columns[1:] - correlation * columns[:-1]]
    )
    design, values = whitened[:, :2], whitened[:, 2]
    inverse = np.linalg.inv(design.T @ design)
    weights = inverse @ design.T @ values
    variance = np.sum((values - design @ weights) ** 2) / (len(x) - 2) * inverse[1, 1]
    # The correlation is itself an estimate, which costs degrees of freedom.
    return _two_sided(weights[1], variance, max(2.0, (len(x) - 2) * (1 - correlation) / 2))


def _lag_one(residuals: Floats, *, fitted: int) -> float:
    """The correlation of neighbours, less the bias that fitting so many parameters leaves."""
    squares = residuals @ residuals
    seen = residuals[1:] @ residuals[:-1] / squares if squares else 0.0
    unbiased = seen + (fitted + (3 + fitted) * seen) / len(residuals)
    return float(np.clip(unbiased, -_MOST_CORRELATION, _MOST_CORRELATION))


def _two_sided(estimate: float, variance: float, degrees: float) -> float:
    if variance <= 0:
        return 0.0 if estimate else 1.0
    return float(2 * stats.t.sf(abs(estimate) / np.sqrt(variance), degrees))


def _centred(values: Floats) -> Floats:
    return np.asarray(values - values.mean())
