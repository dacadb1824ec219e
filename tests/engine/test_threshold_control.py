import numpy as np
import pytest

from nfb_tui.engine import commands
from profiles.difficulty import Profile
from profiles.loader import load, save
from tests.engine import rig

RATE = rig.RATE
NAME = "beta_theta_threshold"


def test_a_change_acts_on_the_next_update_and_is_logged_and_undone():
    samples = rig.signal(41)
    one = rig.run(samples[: 40 * RATE])
    before, heights = one.latest.thresholds[0], one.feedback().obstacle_heights
    one.apply(commands.Nudge(NAME, 5))
    one.feed(samples[40 * RATE : 40 * RATE + 4])
    raised = one.latest.thresholds[0]
    assert raised > before * 1.1
    assert all(np.greater(one.feedback().obstacle_heights, heights))
    one.apply(commands.Undo())
    logged = [(e.t, e.previous, e.value, e.how) for e in rig.events(one, "threshold")]
    assert logged == [(40, before, raised, "step"), (40.016, raised, before, "undo")]
    assert one.feedback().obstacle_heights == pytest.approx(heights)


@pytest.mark.parametrize(
    ("seconds", "command", "reason"),
    [
        (10, commands.Nudge(NAME, 1), "baseline"),
        (35, commands.Undo(), "no change"),
        (35, commands.SetThreshold(NAME, -1), "above 0"),
        (35, commands.SetThreshold("nothing", 1), "no threshold"),
        (35, commands.SetPassRate(NAME, 0), "between 1 and 100"),
        (35, commands.MarkTrial(2, "why"), "no trial 2"),
        (35, commands.Calibrate(), "signal check"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_reason(seconds, command, reason):
    with pytest.raises(commands.RefusedError, match=reason):
        rig.run(rig.signal(seconds)).apply(command)


def test_set_to_pass_70_percent_holds_for_the_next_minute():
    rates = []
    for seed in range(12):
        samples = rig.signal(100, seed, ratio=((10, 2.0),))
        one = rig.run(samples[: 40 * RATE], ("baseline", 10), ("train",))
        one.apply(commands.SetPassRate(NAME, 70))
        one.feed(samples[40 * RATE :])
        rates.append(100 * np.mean(rig.values(one, "beta_theta", 40) >= one.latest.thresholds[0]))
    assert np.mean(rates) == pytest.approx(70, abs=4)
    assert sum(60 <= rate <= 80 for rate in rates) >= 10


@pytest.mark.parametrize("adapting", [False, True])
def test_thresholds_stay_unless_asked_to_follow(adapting):
    samples = rig.signal(240, ratio=((30, 3.0),))
    one = rig.run(samples[: 31 * RATE])
    first = one.latest.thresholds[0]
    one.apply(commands.Adapt(adapting))
    one.feed(samples[31 * RATE :])
    assert rig.updates(one, 40)[0].thresholds[0] > 0.85 * first
    assert one.latest.thresholds[0] == (pytest.approx(first / 3, rel=0.35) if adapting else first)


def test_a_saved_profile_gives_the_same_thresholds_again(tmp_path):
    samples = rig.signal(35)
    one = rig.run(samples)
    one.apply(commands.Nudge(NAME, 12))
    one.apply(commands.Nudge("eyes_limit_uv", -4))
    one.feed(samples[:4])
    path = save(one.current_profile(), "Mine/2", tmp_path)
    again = rig.run(samples, profile=str(path))
    assert again.latest.thresholds == pytest.approx(one.latest.thresholds, rel=0.01)
    assert again.feedback().obstacle_heights == pytest.approx(
        one.feedback().obstacle_heights, abs=0.001
    )
    assert load(Profile, "mine-2", tmp_path).title == "Mine/2"


def test_adaptation_keeps_to_a_change_by_hand():
    script = [(60.1, commands.Adapt(True)), (61, commands.Nudge(NAME, 20))]
    one = rig.play(rig.signal(300), script, ("baseline", 60), ("train",))
    by_hand = rig.updates(one, 61.1)[0].thresholds[0]
    asked = 100 * np.mean(rig.values(one, "beta_theta", 0, 60) >= by_hand)
    passed = [row.values[3] >= row.thresholds[0] for row in rig.updates(one, 180)]
    assert asked < 40
    assert 100 * np.mean(passed) == pytest.approx(asked, abs=8)


def test_a_fit_leaves_out_artifacts_and_their_lead_in():
    samples = rig.signal(70)
    for at_s in range(42, 68, 4):
        rig.with_blink(samples, at_s)
    one = rig.play(samples, [(70, commands.SetPassRate(NAME, 70))])
    clean = [row.values[3] for row in rig.counted(rig.updates(one, 40))]
    assert rig.events(one, "threshold")[0].value == pytest.approx(np.percentile(clean, 30))


def test_undo_leaves_the_other_directions_thresholds_alone():
    steps = ("baseline", 20), ("train", 10), ("inverse", 10), ("train", 10)
    one = rig.play(rig.signal(35), [(25, commands.Nudge(NAME, 5))], *steps)
    with pytest.raises(commands.RefusedError, match="no change"):
        one.apply(commands.Undo())
    one.feed(rig.signal(45)[35 * RATE :])
    assert one.latest.thresholds[0] == rig.events(one, "threshold")[0].value


def test_adaptation_stays_on_after_a_new_baseline():
    script = [(12, commands.Adapt(True)), (13, commands.RepeatBaseline())]
    one = rig.play(rig.signal(25), script, ("baseline", 10), ("train",))
    assert (len(one.summary.baselines), one.status().adapting) == (2, True)
