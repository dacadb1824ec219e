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
from nfb_tui.review.stats.grid import Grid, Observation, build_grid
from nfb_tui.review.stats.holm import holm
from tests.made_inputs import PUBLISHED, with_sums_of_squares


def grid_of(**means):
    sessions, minutes = next(iter(means.values())).shape
    return Grid(range(1, sessions + 1), range(1, minutes + 1), 1, means)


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
