from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.proportion import proportion_confint

from benchmarks.prediction import PLANTED, simulate_cohort
from nfb_tui.predict import results
from nfb_tui.predict.channels import Selection, evolve, pair_t_tests
from nfb_tui.predict.evaluation import evaluate, run_fold, sample_of
from nfb_tui.predict.method import PredictionSettings
from nfb_tui.predict.people import gather_people
from nfb_tui.predict.report import evaluation_page
from nfb_tui.reporting.page import render_page

pytestmark = pytest.mark.usefixtures("quickly")


@pytest.mark.slow
def test_planted_coupling_is_found_and_predicts(tmp_path):
    people = gather_people(
        simulate_cohort(tmp_path, rate_hz=128, seed=3), PredictionSettings(), None
    )
    found = results.evaluation_json(evaluate(people, PredictionSettings()))
    chosen = set(found["selected_channels"])
    assert len(chosen & set(PLANTED)) >= 5
    assert len(chosen - set(PLANTED)) <= 2
    assert found["accuracy"] >= 0.85
    assert (found["positive"], found["epoch_s"]) == ("responder", pytest.approx(1.1, abs=0.01))


def test_recognising_people_scores_by_epoch_and_not_by_person(made_up):
    evaluation = evaluate(made_up(40, effect=0), PredictionSettings())
    found = evaluation.accuracy
    assert evaluation.by_epoch.max() > 0.9
    assert found.accuracy < 0.66
    assert "no better than chance" in results.accuracy_sentence(found)
    assert found.ci95 == pytest.approx(proportion_confint(found.accuracy * 40, 40, method="beta"))


def test_nothing_of_a_held_out_person_shapes_the_fold(made_up):
    sample = sample_of(made_up(20, effect=0.03))
    training, test = np.arange(16), np.arange(16, 20)
    altered = replace(
        sample,
        locking=[*sample.locking[:17], *(1 - one for one in sample.locking[17:])],
        is_positive=sample.is_positive ^ (np.arange(20) >= 16),
    )
    before, after = (run_fold(one, training, test, 0) for one in (sample, altered))
    assert (before.selection, before.choice) == (after.selection, after.choice)
    np.testing.assert_array_equal(before.scores[:, 0], after.scores[:, 0])


def test_the_permutation_p_counts_the_true_labels_among_the_shuffles(made_up):
    found = evaluate(made_up(16, effect=0.3), PredictionSettings(), permutations=3).accuracy
    assert (found.accuracy, found.permutation_p) == (1, 0.25)
    assert not found.better_than_chance


def test_the_report_draws_the_heads_and_keeps_labels_as_text(made_up):
    page = render_page(evaluation_page(evaluate(made_up(8, effect=0.3), PredictionSettings())))
    assert page.count("data:image/svg+xml") == 2
    assert "inflated" in page
    assert "<b>yes" not in page


def test_t_tests_agree_with_scipy():
    means, is_positive = np.random.default_rng(0).random((20, 2, 6)), np.arange(20) < 8
    expected = stats.ttest_ind(means[:8], means[8:])
    np.testing.assert_allclose(pair_t_tests(means, is_positive), expected[:2], atol=1e-5)


def test_the_genetic_algorithm_finds_a_known_optimum():
    target = np.arange(32) % 5 == 0
    found = evolve(lambda bits: (bits != target).mean(axis=1), 32, np.random.default_rng(0))
    np.testing.assert_array_equal(found, target)


def test_too_small_an_intersection_falls_back_on_the_genetic_algorithm():
    agreed, apart = Selection([0, 1, 2, 3], [1, 2, 3, 4]), Selection([0], [1, 2, 3])
    assert (agreed.chosen, agreed.fell_back) == ([1, 2, 3], False)
    assert (apart.chosen, apart.fell_back) == ([1, 2, 3], True)
