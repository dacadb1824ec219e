import json
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nfb_tui.engine import commands
from profiles.difficulty import Profile
from profiles.loader import load, save
from tests.engine import rig

RATE = rig.RATE
NAME = "beta_theta_threshold"
SHORT = rig.signal(7)


def without_muscle(rows):
    """Beta/theta as it is judged: 1.4 times the excess density of 33-45 Hz is out of beta."""
    beta = np.array([row.values[1] - 1.4 * 8 * row.muscle_excess_uv2 / 12 for row in rows])
    return beta / [row.values[0] for row in rows]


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
        rates.append(
            100 * np.mean(without_muscle(rig.updates(one, 40)) >= one.latest.thresholds[0])
        )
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
    clean = without_muscle(rig.counted(rig.updates(one, 40)))
    assert rig.events(one, "threshold")[0].value == pytest.approx(
        np.percentile(clean, 30), rel=0.01
    )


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


def passed_percent(one, start, end=np.inf):
    rows = rig.updates(one, start, end)
    return 100 * np.mean([row.values[3] >= row.thresholds[0] for row in rows])


@pytest.mark.parametrize("adapt_at_s", [31, 151], ids=["while adapting", "before adapting"])
def test_a_step_moves_adaptations_aim_a_little_and_the_right_way(adapt_at_s):
    # The trainee has drifted far from the baseline, so that its pass rates say nothing any more.
    samples = rig.signal(330, ratio=((30, 2.5),))

    adapt = [(adapt_at_s, commands.Adapt(True))]
    early, late = (adapt, []) if adapt_at_s < 150 else ([], adapt)
    before = rig.play(samples[: 150 * RATE], early)

    def passed(steps):
        script = [(150, commands.Nudge(NAME, steps)), *late]
        return passed_percent(rig.go_on(before, samples, script), 270)

    easier, same, harder = map(passed, (-1, 0, 1))
    assert same + 4 > easier > same > harder > same - 4


def test_a_typed_value_sets_adaptations_aim_and_undo_takes_that_back():
    samples = rig.signal(260, ratio=((30, 2.5),))
    script = [(31, commands.Adapt(True)), (150, commands.SetThreshold(NAME, 0.45))]
    before = rig.play(samples[: 150 * RATE], script)
    typed = rig.go_on(before, samples)
    asked = 100 * np.mean(rig.values(typed, "beta_theta", 120, 150) >= 0.45)
    assert passed_percent(typed, 200) == pytest.approx(asked, abs=10)
    undone = rig.go_on(before, samples, [(151, commands.Undo())])
    assert passed_percent(undone, 200) == pytest.approx(70, abs=8)
    assert asked < 40


@pytest.mark.parametrize("between", ["pause", "rest", "inverse"])
@pytest.mark.parametrize("command", [commands.SetPassRate(NAME, 70), commands.Adapt(True)])
def test_only_training_in_the_same_direction_sets_a_threshold(between, command):
    steps = [("baseline", 30), ("train", 10), (between, 30), ("train",)]
    script = [(70.5, command)]
    if between == "pause":
        steps[1:] = [("train",)]
        script[:0] = [(40, commands.Pause()), (70, commands.Pause(False))]
    usual, elsewhere = (
        rig.play(rig.signal(82, ratio=((42, factor), (67, 1))), script, *steps).latest.thresholds
        for factor in (1, 5)
    )
    assert elsewhere == pytest.approx(usual, rel=0.01)


def test_a_guard_does_not_adapt_to_an_inverse_trial():
    steps = ("baseline", 20), ("inverse", 30)
    one = rig.play(rig.signal(50), [(20.1, commands.Adapt(True))], *steps)
    assert {event.name for event in rig.events(one, "threshold")} == {NAME}


def test_a_new_baseline_keeps_hand_set_limits_and_says_what_it_replaces():
    script = [
        (11, commands.SetThreshold("eyes_limit_uv", 222)),
        (11, commands.SetThreshold(NAME, 5)),
        (11, commands.Nudge("muscle_limit_uv", 9)),
        (11, commands.Undo()),
        (12, commands.RepeatBaseline()),
        (23, commands.RepeatBaseline()),
    ]
    one = rig.play(rig.signal(35), script, ("baseline", 10), ("train",))
    newest = one.summary.baselines[2].thresholds
    assert one.latest.thresholds == tuple((newest | {"eyes_limit_uv": 222}).values())
    assert [event.text for event in rig.events(one, "notice")] == [
        "Kept as set by hand: Eyes limit.",
        "Set anew from this baseline, in place of your changes: Beta/theta.",
        "Kept as set by hand: Eyes limit.",
    ]


def test_a_refused_baseline_can_be_given_up_for_the_thresholds_before_it():
    samples, steps = rig.signal(40, clenches=((15, 26),)), (("baseline", 10), ("train", 60))
    script = [(12, commands.Nudge(NAME, 3)), (15, commands.RepeatBaseline())]
    one = rig.play(samples, [*script, (28, commands.AbandonBaseline())], *steps, attended=True)
    assert one.summary.baselines[1].refused
    assert (one.latest.phase, one.summary.doubts) == ("train", [])
    assert one.latest.thresholds == rig.updates(one, 13)[0].thresholds
    assert one.feedback().duration_s == pytest.approx(55, abs=0.05)
    first_refused = rig.run(samples[15 * RATE : 26 * RATE], *steps, attended=True)
    with pytest.raises(commands.RefusedError, match="repeat"):
        first_refused.apply(commands.AbandonBaseline())


@pytest.mark.parametrize("protocol", ["focus-alertness", "classic-cent"])
@given(
    value=st.floats() | st.sampled_from([20000, -20000, 1e308, 1e-320]),
    steps=st.integers(-(10**6), 10**6),
    which=st.integers(0, 4),
)
def test_no_value_or_step_breaks_the_session(protocol, value, steps, which):
    one = rig.run(
        SHORT[: 5 * RATE], ("baseline", 4), ("train", 1.5), ("inverse",), protocol=protocol
    )
    name = one.status().gauges[which].name
    for command in (commands.SetThreshold(name, value), commands.Nudge(name, steps)):
        with suppress(commands.RefusedError):
            one.apply(command)
    one.feed(SHORT[5 * RATE :])
    one.apply(commands.Stop())
    assert json.dumps(one.summary.model_dump(exclude={"started"}), allow_nan=False)
    assert all(0 <= row.goal <= 1 for row in rig.updates(one))


def test_a_focus_threshold_beyond_its_scale_is_refused_with_the_range():
    one = rig.run(rig.signal(31), protocol="focus-alertness")
    with pytest.raises(commands.RefusedError, match=r"out of range for Focus\. Give 0 to 100"):
        one.apply(commands.SetThreshold("focus_threshold", 20000))
