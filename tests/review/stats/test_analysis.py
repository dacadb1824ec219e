import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm
from statsmodels.stats.multitest import multipletests

from benchmarks.made_records import course
from nfb_tui.review.stats.analysis import analyse, analysis_json
from nfb_tui.review.stats.anova import two_way_anova
from nfb_tui.review.stats.dependence import p_of_margins, p_over_minutes
from nfb_tui.review.stats.grid import Grid, Observation, build_grid
from nfb_tui.review.stats.holm import holm
from tests.made_inputs import PUBLISHED, with_sums_of_squares


def grid_of(**means):
    sessions, minutes = next(iter(means.values())).shape
    return Grid(range(1, sessions + 1), range(1, minutes + 1), 1, means, means)


@pytest.mark.parametrize("published", PUBLISHED.values(), ids=PUBLISHED)
def test_published_f_values(published):
    anova = two_way_anova(with_sums_of_squares(*published[:3]))
    assert (round(anova.session.f, 2), round(anova.minute.f, 2)) == published[3:]
    assert (anova.session.degrees, anova.minute.degrees, anova.error_degrees) == (11, 24, 264)


def test_sessions_of_unequal_length_get_type_two_sums_of_squares():
    cells = course(2, sessions=6, minutes=9)
    cells[1, 5:] = cells[4, 7:] = cells[2, 3] = np.nan
    long = pd.DataFrame([(*at, cells[at]) for at in np.ndindex(6, 9)], columns=["s", "m", "y"])
    expected = anova_lm(ols("y ~ C(s) + C(m)", long.dropna()).fit(), typ=2)
    anova = two_way_anova(cells)
    assert [anova.session.f, anova.minute.f] == pytest.approx(expected["F"][:2].tolist())
    assert [anova.session.p, anova.minute.p] == pytest.approx(expected["PR(>F)"][:2].tolist())


def test_sessions_that_share_no_minute_cost_a_degree_of_freedom():
    cells = course(3, sessions=6, minutes=8)
    cells[:3, 4:] = cells[3:, :4] = np.nan
    halves = two_way_anova(cells[:3, :4]), two_way_anova(cells[3:, 4:])
    anova = two_way_anova(cells)
    assert (anova.session.degrees, anova.minute.degrees, anova.error_degrees) == (4, 6, 12)
    assert anova.error_sum_of_squares == pytest.approx(
        sum(half.error_sum_of_squares for half in halves)
    )


def test_correlated_minutes_fool_the_raw_test_and_not_the_corrected_one():
    results = [two_way_anova(np.log(course(seed, day_to_day=0))) for seed in range(100)]
    assert np.mean([one.minute_correlation for one in results]) == pytest.approx(0.7, abs=0.03)
    assert sum(one.session.p < 0.05 for one in results) > 80
    assert sum(one.session.p_dependent < 0.05 for one in results) <= 10
    assert sum(one.minute.p_dependent < 0.05 for one in results) <= 10


def test_a_cell_is_the_mean_of_the_trainees_who_have_it():
    rows = [("a", 1, 1.0), ("a", 1, 3.0), ("b", 1, 6.0), ("a", 2, 5.0), ("b", 2, None)]
    grid = build_grid(Observation(who, 1, minute, {"x": x, "y": None}) for who, minute, x in rows)
    assert {name: cells.tolist() for name, cells in grid.means.items()} == {"x": [[4.0, 5.0]]}


def group_of(tables):
    return build_grid(
        Observation(str(who), session + 1, minute + 1, {"x": value})
        for who, table in enumerate(tables)
        for (session, minute), value in np.ndenumerate(table)
        if np.isfinite(value)
    )


def test_trainees_who_leave_early_make_no_trend():
    lengths = (4, 6, 8, 12, 12, 12)
    grid = group_of(course(n, sessions=s) + 3 * (s < 12) for n, s in enumerate(lengths))
    assert stats.linregress(grid.sessions, grid.means["x"].mean(axis=1)).pvalue < 0.001
    analysis = analyse(grid)
    assert analysis.linear["x"].p > 0.05
    assert analysis_json(analysis)["means"]["x"] == grid.means["x"].tolist()


def test_a_trend_survives_dropout_whole():
    line = np.repeat(-0.1 * np.arange(12)[:, None], 3, axis=1)
    fit = analyse(group_of([line[:4] + 9, line[2:9] - 5, line])).linear["x"]
    assert (fit.slope, fit.r_squared) == pytest.approx((-0.1, 1))


def test_a_complete_table_is_analysed_as_it_stands():
    grid = group_of(course(n, sessions=3, minutes=4) + n for n in range(3))
    assert np.array_equal(grid.levelled["x"], grid.means["x"])


def test_trainees_who_share_no_session_make_no_step():
    early, late = np.full((2, 6, 2), np.nan)
    early[:3], late[3:] = 1, 5
    assert group_of([early, late]).levelled["x"] == pytest.approx(np.full((6, 2), 3))


@pytest.mark.parametrize("sessions", [1, 12])
def test_wandering_minutes_seldom_give_a_logarithmic_fit(sessions):
    x = np.log(np.arange(1, 26))
    tables = [course(seed, sessions=sessions) for seed in range(200)]
    assert np.mean([p_over_minutes(x, table) < 0.05 for table in tables]) <= 0.09
    fit = analyse(grid_of(x=tables[0] + x)).logarithmic["x"]
    assert fit.p < fit.p_corrected < 0.05


def test_unrelated_measures_seldom_correlate_with_focus():
    assert np.mean([p_of_margins(course(n), course(200 + n)) < 0.05 for n in range(200)]) <= 0.06
    related = grid_of(focus=course(0), x=course(0) + 0.3 * course(1))
    assert analyse(related).with_focus["x"].p_corrected < 0.01


def test_sessions_that_grow_longer_do_not_turn_a_drift_within_them_into_a_trend():
    cells = course(0) + 0.3 * np.arange(25)
    for session, row in enumerate(cells):
        row[3 + 2 * session :] = np.nan
    fit = analyse(grid_of(x=cells)).linear["x"]
    assert fit.p < 0.001 < 0.05 < fit.p_corrected


def test_fits_recover_a_line_and_a_logarithm():
    analysis = analyse(grid_of(x=5 - 0.2 * np.arange(12)[:, None] + 0.5 * np.log(np.arange(1, 26))))
    assert (analysis.linear["x"].slope, analysis.linear["x"].r_squared) == pytest.approx((-0.2, 1))
    assert analysis.logarithmic["x"].slope == pytest.approx(0.5)


def test_focus_is_correlated_over_session_and_minute_means_together():
    focus, theta = course(1), course(2)
    margins = [np.r_[one.mean(axis=1), one.mean(axis=0)] for one in (focus, theta)]
    found = analyse(grid_of(Focus=focus, theta=theta)).with_focus["theta"]
    assert (found.n, found.r, found.p) == pytest.approx((37, *stats.pearsonr(*margins)))


def test_holm_agrees_with_statsmodels():
    p = [0.04, 0.001, 0.9, 0.03, 0.012]
    corrected = holm(dict(enumerate(p)))
    assert [corrected[at] for at in range(5)] == pytest.approx(multipletests(p, method="holm")[1])


@pytest.mark.parametrize(
    "cells",
    [np.full((4, 5), 0.3), course(0, sessions=1), np.array([[1, np.nan], [np.nan, 2.0]])],
    ids=["constant", "one session", "no shared minute"],
)
def test_what_cannot_be_tested_is_null_in_valid_json(cells):
    result = json.loads(json.dumps(analysis_json(analyse(grid_of(x=cells))), allow_nan=False))
    assert result["anova"]["x"]["session"]["F"] is None
