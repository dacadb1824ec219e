import numpy as np
import pytest

from nfb_tui.engine import commands
from profiles.loader import load
from profiles.protocol import Protocol
from tests.engine import rig


def test_an_inverse_trial_turns_the_trained_measure_round_but_never_the_guard():
    one = rig.run(rig.signal(125), ("baseline", 30), ("train", 30), ("inverse", 60))
    guard = rig.updates(one, 40)[0].thresholds[1]
    rows = rig.updates(one, 60)
    for row in rows:
        *_, high_beta, ratio = row.values
        assert row.thresholds[1] == guard
        met = ratio <= row.thresholds[0] and high_beta <= guard
        assert row.reward == met or (met and row.muscle_excess_uv2 > 0)
    assert any(row.values[2] > guard and row.values[3] <= row.thresholds[0] for row in rows)


@pytest.mark.parametrize(
    ("protocol", "passing"),
    [
        ("theta-beta", {"beta_theta": 70, "high_beta_uv2": 90}),
        ("smr", {"smr_uv2": 70, "theta_uv2": 80, "high_beta_uv2": 90}),
    ],
)
def test_the_baseline_passes_each_threshold_at_its_roles_rate(protocol, passing):
    one = rig.run(rig.signal(31), protocol=protocol)
    thresholds = one.summary.baselines[0].thresholds
    for at, (name, percent) in enumerate(passing.items()):
        above = np.mean(rig.values(one, name, 0, 30) >= thresholds[f"{name}_threshold"])
        assert 100 * (1 - above if at else above) == pytest.approx(percent, abs=0.5)


def test_a_range_keeps_the_middle_of_the_baseline():
    one = rig.run(rig.signal(31), protocol="focus-alertness")
    thresholds = one.summary.baselines[0].thresholds
    ends = [thresholds[f"alertness_{end}_threshold"] for end in ("low", "high")]
    assert ends == pytest.approx(np.percentile(rig.values(one, "alertness", 0, 30), [5, 95]), 0.01)


def test_the_level_is_about_the_share_of_the_baseline_that_is_beaten():
    one = rig.run(rig.signal(90), ("baseline", 60), ("train",))
    baseline, rows = np.sort(rig.values(one, "beta_theta", 0, 60)), rig.updates(one, 60)
    shares = np.searchsorted(baseline, [row.values[3] for row in rows]) / len(baseline)
    errors = [row.level for row in rows] - shares
    assert errors.max() < 0.06
    assert np.abs(errors).mean() < 0.03
    assert rows[0].goal == pytest.approx(0.3, abs=0.04)


def test_nothing_is_earned_outside_a_trial():
    one = rig.run(rig.signal(60), ("baseline", 20), ("rest", 10), ("train", 10), ("rest", 20))
    assert {row.phase for row in rig.updates(one) if row.reward} == {"train"}


def test_a_game_is_told_how_a_criterion_is_missed():
    samples, name = rig.signal(40), "beta_theta_threshold"
    one = rig.play(samples, [(35, commands.SetThreshold(name, 50))])
    assert "low" in one.feedback().misses
    one = rig.play(samples, [(35, commands.SetThreshold("high_beta_uv2_threshold", 0.01))])
    assert "high" in one.feedback().misses


def test_a_factor_is_turned_round_in_an_inverse_trial():
    cent = load(Protocol, "classic-cent")
    harder = tuple(one.model_copy(update={"factor": 1.25}) for one in cent.criteria[:1])
    steps = ("baseline", 30), ("train", 1), ("inverse", 1)
    one = rig.run(rig.signal(33), *steps, protocol=cent.model_copy(update={"criteria": harder}))
    at_least, at_most = (rig.updates(one, t_s)[0].thresholds[0] for t_s in (30.5, 31.5))
    assert at_least / at_most == pytest.approx(1.25**2)
