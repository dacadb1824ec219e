"""Hillard's (2012) analysis of a session x minute table."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from scipy import stats

from nfb_tui.dsp.arrays import Floats
from nfb_tui.review.stats.anova import Anova, two_way_anova
from nfb_tui.review.stats.dependence import p_of_margins, p_over_minutes, p_over_sessions
from nfb_tui.review.stats.grid import Grid, mean_along
from nfb_tui.review.stats.holm import holm

FACTORS = ("session", "minute")


@dataclass(frozen=True)
class Fit:
    """A straight line through n points, and their Pearson correlation."""

    n: int
    slope: float
    intercept: float
    r: float
    r_squared: float
    p: float
    p_corrected: float
    """Allowing for points that are not independent, and for the number of measures."""


@dataclass(frozen=True)
class Analysis:
    """The ANOVA, fits and correlations of a grid's levelled cells, each by measure.

    A measure lacks a result where it has too few values, or no scatter.
    """

    grid: Grid
    anova: Mapping[str, Anova]
    anova_corrected: Mapping[tuple[str, str], float]
    """Each factor and measure's p, corrected for dependent minutes and the number of measures."""
    linear: Mapping[str, Fit]
    """The fits of the session means to the session's number."""
    logarithmic: Mapping[str, Fit]
    """The fits of the minute means to `log_minutes`."""
    with_focus: Mapping[str, Fit]


def analyse(grid: Grid) -> Analysis:
    tables = grid.levelled
    anova = {name: one for name, cells in tables.items() if (one := two_way_anova(cells))}
    corrected: dict[tuple[str, str], float] = {}
    for factor in FACTORS:
        effects = {(factor, name): getattr(one, factor) for name, one in anova.items()}
        corrected |= holm({key: effect.p_dependent for key, effect in effects.items() if effect})
    by_session = {name: mean_along(cells, 1) for name, cells in tables.items()}
    by_minute = {name: mean_along(cells, 0) for name, cells in tables.items()}
    margins = {name: np.concatenate([by_session[name], by_minute[name]]) for name in tables}
    with_focus = {}
    if focus := next((name for name in margins if name.casefold() == "focus"), ""):
        with_focus = _fits(
            margins.pop(focus), margins, lambda name: p_of_margins(tables[focus], tables[name])
        )
    sessions, minutes = np.array(grid.sessions, dtype=float), log_minutes(grid.minutes)
    return Analysis(
        grid=grid,
        anova=anova,
        anova_corrected=corrected,
        linear=_fits(sessions, by_session, lambda name: p_over_sessions(sessions, tables[name])),
        logarithmic=_fits(minutes, by_minute, lambda name: p_over_minutes(minutes, tables[name])),
        with_focus=with_focus,
    )


def log_minutes(minutes: Sequence[float]) -> Floats:
    """Return the minutes' logarithms, first shifting them to start at 1 if they start at 0."""
    first = min(minutes, default=1)
    return np.asarray(np.log(np.array(minutes) + (1 - first if first <= 0 else 0)))


def _fits(
    x: Floats, by_measure: Mapping[str, Floats], dependent_p: Callable[[str], float]
) -> dict[str, Fit]:
    """Fit a line to each measure that varies. `dependent_p` tests it without independence."""
    lines = {}
    for name, y in by_measure.items():
        kept = np.isfinite(x) & np.isfinite(y)
        if kept.sum() >= 3 and _varies(x[kept]) and _varies(y[kept]):
            lines[name] = int(kept.sum()), stats.linregress(x[kept], y[kept])
    corrected = holm(
        {name: max(float(line.pvalue), dependent_p(name)) for name, (_, line) in lines.items()}
    )
    return {
        name: Fit(
            n=n,
            slope=float(line.slope),
            intercept=float(line.intercept),
            r=float(line.rvalue),
            r_squared=float(line.rvalue**2),
            p=float(line.pvalue),
            p_corrected=corrected[name],
        )
        for name, (n, line) in lines.items()
    }


def _varies(values: Floats) -> bool:
    return bool(np.ptp(values) > 1e-12 * np.abs(values).max())


def analysis_json(analysis: Analysis) -> dict[str, Any]:
    grid = analysis.grid
    return {
        "anova": {name: _anova_json(analysis, name) for name in grid.means},
        "linear_over_sessions": {name: asdict(fit) for name, fit in analysis.linear.items()},
        "logarithmic_over_minutes": {
            name: asdict(fit) for name, fit in analysis.logarithmic.items()
        },
        "correlations_with_focus": {
            name: {"n": fit.n, "r": fit.r, "p": fit.p, "p_corrected": fit.p_corrected}
            for name, fit in analysis.with_focus.items()
        },
        "trainees": grid.trainees,
        "sessions": list(grid.sessions),
        "minutes": list(grid.minutes),
        "means": {
            name: np.where(np.isfinite(cells), cells.astype(object), np.array(None)).tolist()
            for name, cells in grid.means.items()
        },
    }


def _anova_json(analysis: Analysis, name: str) -> dict[str, Any]:
    """The same keys for every measure, with null where nothing could be tested."""
    anova = analysis.anova.get(name)
    result: dict[str, Any] = {}
    for factor in FACTORS:
        effect = getattr(anova, factor, None)
        result[factor] = {
            "F": effect and effect.f,
            "df": effect and effect.degrees,
            "df_error": anova and anova.error_degrees,
            "p": effect and effect.p,
            "p_corrected": analysis.anova_corrected.get((factor, name)),
            "ss": effect and effect.sum_of_squares,
        }
    result["error"] = {
        "ss": anova and anova.error_sum_of_squares,
        "df": anova and anova.error_degrees,
        "minute_correlation": anova and anova.minute_correlation,
    }
    return result
