"""A trial's totals and minutes, against the same figures worked out from its updates."""

import numpy as np
import pytest
from scipy import signal, stats

from nfb_tui.engine import commands
from tests.engine import rig

RATE = rig.RATE
HOP_S = 0.016


def blinking(seconds, *blinks_s):
    samples = rig.signal(seconds)
    for at_s in blinks_s:
        rig.with_blink(samples, at_s)
    return samples


def test_totals_are_of_the_clean_time_without_each_artifacts_lead_in():
    one = rig.run(blinking(125, 40, 50, 70, 100), ("baseline", 30), ("train", 90))
    (trial,), rows = one.summary.trials, rig.counted(rig.updates(one, 30))
    assert trial.seconds == 90
    assert trial.clean_seconds == pytest.approx(len(rows) * HOP_S)
    assert trial.reward_percent == pytest.approx(100 * np.mean([row.reward for row in rows]))
    means = stats.gmean([row.values for row in rows])
    assert list(trial.achieved) == ["theta_uv2", "beta_uv2", "high_beta_uv2", "beta_theta"]
    assert list(trial.achieved.values()) == pytest.approx(means)


def test_each_minute_has_its_own_clean_time_and_reward():
    one = rig.run(blinking(155, 40, 50, 100), ("baseline", 30), ("train", 120))
    for minute, start in zip(one.output.minutes[1:], (30, 90), strict=True):
        rows = rig.counted(rig.updates(one, start, start + 60))
        assert minute.t == start + 60
        assert minute.clean_seconds == pytest.approx(len(rows) * HOP_S)
        assert minute.reward_percent == pytest.approx(100 * np.mean([row.reward for row in rows]))


def test_focus_is_achieved_as_a_plain_mean():
    one = rig.run(rig.signal(65), ("baseline", 30), ("train", 30), protocol="focus-alertness")
    expected = rig.values(one, "focus", 30).mean()
    assert one.summary.trials[0].achieved["focus"] == pytest.approx(expected)


def test_the_adjusted_score_grows_with_what_was_asked_in_either_direction():
    one = rig.run(rig.signal(95), ("baseline", 30), ("train", 30), ("inverse", 30))
    train, inverse = one.summary.trials
    at_least, at_most = (rig.updates(one, t_s)[0].thresholds[0] for t_s in (40, 70))
    assert at_least < 0.95 < 1.05 < at_most
    assert train.adjusted_score == pytest.approx(train.reward_percent * at_least)
    assert inverse.adjusted_score == pytest.approx(inverse.reward_percent / at_most)


def test_each_trial_earns_its_points_from_nothing():
    one = rig.run(rig.signal(105), ("baseline", 30), ("train", 50), ("rest", 5), ("train", 15))
    first, second = one.summary.trials
    assert first.points == rig.updates(one, 79, 85)[-1].points > 20
    assert rig.updates(one, 85.02)[0].points == 0
    assert 0 < second.points == rig.updates(one)[-1].points < first.points


@pytest.mark.parametrize("pause_s", [10, 50], ids=["baseline", "trial"])
def test_no_spectrum_spans_a_pause(pause_s):
    samples, steps = rig.signal(100), (("baseline", 30), ("train", 60))
    script = [(pause_s, commands.Pause()), (pause_s + 8, commands.Pause(False))]
    steady = rig.play(samples, script, *steps).output.minutes
    # The offset creeps during the pause, so a segment across the seam would hold a step.
    samples += 300 * np.clip((np.arange(len(samples))[:, None] / RATE - pause_s - 1) / 5, 0, 1)
    crept = rig.play(samples, script, *steps).output.minutes
    assert [row.delta_uv2 for row in crept] == pytest.approx([row.delta_uv2 for row in steady])


def test_a_baselines_clean_time_leaves_out_each_artifacts_lead_in():
    one = rig.run(blinking(31, 10, 20))
    (baseline,), rows = one.summary.baselines, rig.counted(rig.updates(one, 0, 30))
    assert baseline.clean_seconds == pytest.approx(len(rows) * HOP_S, abs=0.1)
    medians = np.median([row.values for row in rows], axis=0)
    assert list(baseline.medians.values()) == pytest.approx(medians, rel=0.01)


def test_a_minutes_powers_and_ratios_are_those_of_scipys_spectrum():
    samples = rig.signal(95, mains_uv=0)
    minute = rig.run(samples, ("baseline", 30), ("train", 60)).output.minutes[1]
    hz, density = signal.welch(samples[30 * RATE : 90 * RATE, 0], RATE, nperseg=2 * RATE)

    def power(low, high):
        inside = (hz >= low) & (hz <= high)
        return np.trapezoid(density[inside], hz[inside])

    expected = {
        "theta_uv2": power(4, 8),
        "gamma_uv2": power(30, 45),
        "alpha": power(8, 13) / power(2, 45),
        "theta_low_beta": power(4, 8) / power(13, 18),
        "theta_high_beta": power(4, 8) / power(18, 30),
        "theta_beta": power(4, 8) / power(13, 30),
        "theta_alpha": power(4, 8) / power(8, 13),
        "focus": 100 - 50 * np.log10(np.sqrt(power(2, 45))),
        "alertness": 100 * power(13, 30) / power(2, 30),
        "trained": power(13, 21) / power(4, 8),
    }
    assert {name: getattr(minute, name) for name in expected} == pytest.approx(expected)


def test_a_blink_in_a_pause_takes_nothing_from_the_trial():
    script = [(40, commands.Pause()), (48, commands.Pause(False))]
    still, blinked = (
        rig.play(samples, script, ("baseline", 30), ("train", 20)).summary.trials[0]
        for samples in (blinking(60), blinking(60, 43))
    )
    assert blinked.clean_seconds == still.clean_seconds
