"""The tables of the session x minute analysis."""

import numpy as np

from nfb_tui.reporting.labels import FIXED_BANDS
from nfb_tui.reporting.page import Block, Table
from nfb_tui.review.stats.analysis import FACTORS, Analysis, Fit
from nfb_tui.wording import MISSING, capital, count, fixed, number, p_value

DEPENDENCE = (
    "Neighbouring minutes are not independent, so the raw p-values are too small. The corrected "
    "ones allow for that and for the number of measures. A session effect says that days differ, "
    "not that anything was learned."
)
_P_VALUES = (
    "A p-value says how often chance alone would give a result this strong, from 0 to 1. Go by the "
    "corrected one (p corr.): under 0.05 is usually called clear."
)


def analysis_blocks(analysis: Analysis) -> list[Block]:
    grid = analysis.grid
    whose = f", each the mean over up to {grid.trainees} trainees" if grid.trainees > 1 else ""
    extent = (
        f"The table has {count(len(grid.sessions), 'session')} × "
        f"{count(len(grid.minutes), 'minute')}{whose}."
    )
    if any(
        not np.allclose(cells, grid.levelled[name], equal_nan=True)
        for name, cells in grid.means.items()
    ):
        extent += (
            " Not every trainee has every cell, so each trainee's own level is removed before "
            "the tests."
        )
    tables = [anova_table(analysis), fits_table(analysis), correlations_table(analysis)]
    filled = [table for table in tables if table.rows]
    if not filled:
        return [f"{extent} That is too little to test."]
    return [f"{extent} {DEPENDENCE}", _P_VALUES, *([FIXED_BANDS] if grid.labels else []), *filled]


def anova_table(analysis: Analysis) -> Table:
    rows = []
    for name, anova in analysis.anova.items():
        row = [capital(analysis.grid.label(name))]
        for factor in FACTORS:
            effect = getattr(anova, factor)
            row += (
                [
                    fixed(effect.f, 2),
                    f"{effect.degrees}, {anova.error_degrees}",
                    p_value(effect.p),
                    p_value(analysis.anova_corrected[factor, name]),
                ]
                if effect
                else [MISSING] * 4
            )
        rows.append(row)
    columns = [title for factor in FACTORS for title in (f"F {factor}", "df", "p", "p corr.")]
    return Table(
        "Two-way ANOVA: do sessions differ, and do minutes?",
        ("Measure", *columns),
        rows,
        "A larger F is a larger difference. df (degrees of freedom) says how much data there is.",
    )


def fits_table(analysis: Analysis) -> Table:
    def cells(fit: Fit | None) -> list[str]:
        if fit is None:
            return [MISSING] * 4
        slope = number(fit.slope, signed=True)
        return [slope, fixed(fit.r_squared, 2), p_value(fit.p), p_value(fit.p_corrected)]

    rows = [
        [
            capital(analysis.grid.label(name)),
            *cells(analysis.linear.get(name)),
            *cells(analysis.logarithmic.get(name)),
        ]
        for name in analysis.grid.means
        if name in analysis.linear or name in analysis.logarithmic
    ]
    return Table(
        "A straight line over sessions, and a logarithmic one over minutes",
        ("Measure", "Per session", "R²", "p", "p corr.", "Per ln minute", "R²", "p", "p corr."),
        rows,
        "Slopes are in each measure's own unit: for one session, and for each 2.7-fold of the "
        "minutes gone by (ln minute). R² is how well the line fits, from 0 to 1. "
        "A line over sessions is not checked for muscle. Only the sentence about a trainee or a "
        "group is.",
    )


def correlations_table(analysis: Analysis) -> Table:
    rows = [
        [
            capital(analysis.grid.label(name)),
            str(fit.n),
            fixed(fit.r, 2, signed=True),
            p_value(fit.p),
            p_value(fit.p_corrected),
        ]
        for name, fit in analysis.with_focus.items()
    ]
    return Table(
        "Correlations with Focus",
        ("Measure", "n", "r", "p", "p corr."),
        rows,
        "r is how closely a measure moves with Focus, from -1 to +1, over n points. Those are "
        "the session means and minute means together. Focus comes from the same spectrum, "
        "so some correlation is built in.",
    )
