from itertools import cycle, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from games import GameEvent
from nfb_tui.engine import commands
from nfb_tui.errors import NfbError
from tests.engine import rig

RATE = rig.RATE


def fed_in_chunks(samples, sizes, rate, protocol):
    steps = ("calibration", 3), ("baseline", 5), ("train", 2), ("rest", 1), ("inverse", 3)
    one = rig.engine(*steps, rate=rate, protocol=protocol)
    start = 0
    for size in cycle(sizes):
        if start >= len(samples):
            break
        one.feed(samples[start : start + size])
        start += size
    return one.output


@settings(max_examples=20)
@given(
    sizes=st.lists(st.integers(1, 700), min_size=1, max_size=12),
    rate=st.sampled_from([100, 128, 250, 512]),
    protocol=st.sampled_from(["theta-beta", "focus-alertness", "classic-fft", "classic-cent"]),
    seed=st.integers(0, 99),
)
def test_any_chunking_gives_the_same_feedback_to_the_bit(sizes, rate, protocol, seed):
    samples = rig.signal(
        15, seed, rate, blinks_per_minute=4, clenches=((12, 12.3),), tension=((9, 6),)
    )
    samples[round(8.7 * rate)] = np.nan
    samples[round(9.5 * rate) : round(9.6 * rate)] = np.nan
    whole = fed_in_chunks(samples, [len(samples)], rate, protocol)
    pieces = fed_in_chunks(samples, sizes, rate, protocol)
    assert len(whole.updates) > 300
    assert (pieces.updates, pieces.events, pieces.minutes) == (
        whole.updates,
        whole.events,
        whole.minutes,
    )


COMMANDS = st.sampled_from(
    [
        commands.Pause(None),
        commands.Proceed(),
        commands.Extend(2),
        commands.RepeatBaseline(),
        commands.AbandonBaseline(),
        commands.Calibrate(3),
        commands.Nudge("beta_theta_threshold", -500),
        commands.SetThreshold("muscle_limit_uv", 1e-3),
        commands.SetPassRate("beta_theta_threshold", 50),
        commands.Undo(),
        commands.Adapt(True),
        commands.MarkTrial(1, "why"),
    ]
)


@given(st.lists(st.tuples(st.sampled_from([0, 1, 300, 1200]), COMMANDS), max_size=14))
def test_no_order_of_commands_breaks_the_record(script):
    steps = ("check",), ("baseline", 4), ("train", 8), ("rest", 2), ("inverse", 8), ("transfer", 8)
    one, samples, start = rig.engine(*steps, attended=True), rig.signal(70), 0
    for count, command in script:
        one.feed(samples[start : start + count])
        start += count
        try:
            one.apply(command)
        except commands.RefusedError:
            continue
    one.apply(commands.Stop())
    summary, rows = one.summary, rig.updates(one)
    trained = [row for row in rows if row.phase in ("train", "inverse", "transfer")]
    assert sum(trial.seconds for trial in summary.trials) == pytest.approx(len(trained) * 0.016)
    assert all(row.phase != "paused" and not row.artifact for row in rows if row.reward)
    assert all(0 <= row.level <= 1 for row in rows)
    assert type(summary).model_validate_json(summary.model_dump_json()) == summary


@pytest.mark.parametrize("rate", [100, 119, 128, 250, 1000, 2048])
def test_feedback_comes_at_least_sixty_times_a_second(rate):
    rows = rig.updates(rig.run(rig.signal(3, rate=rate), rate=rate))
    assert max(b.t_s - a.t_s for a, b in pairwise(rows)) <= 1 / 60 + 1e-9


@pytest.mark.parametrize("rate", [64, 4000])
def test_other_rates_are_refused(rate):
    with pytest.raises(NfbError, match="100 to 2048 Hz"):
        rig.engine(rate=rate)


@pytest.mark.parametrize(
    "protocol", ["theta-beta", "smr", "smr-22-30", "focus-alertness", "classic-cent"]
)
def test_harder_profiles_reward_less(protocol):
    samples = rig.signal(120)
    rates = [
        rig.reward_percent(rig.run(samples, protocol=protocol, profile=profile), 30)
        for profile in ("tutorial", "easy", "normal", "hard")
    ]
    assert rates == sorted(rates, reverse=True)
    assert rates[0] > rates[-1] + 15


def test_a_better_ratio_raises_level_and_reward_and_inverse_trials_turn_that_round():
    steps = ("baseline", 40), ("train", 40), ("inverse", 40), ("transfer", 40)
    better, worse = (rig.run(rig.signal(160, ratio=((40, f),)), *steps) for f in (0.4, 2.5))

    def level(one, start):
        return np.mean([update.level for update in rig.updates(one, start + 2, start + 40)])

    for start, winner, loser in [(40, better, worse), (80, worse, better), (120, better, worse)]:
        assert level(winner, start) > 0.62 > 0.38 > level(loser, start)
        ahead = rig.reward_percent(winner, start, start + 40) - 25
        assert ahead > rig.reward_percent(loser, start, start + 40)


def test_a_point_needs_a_quarter_second_of_reward_and_keeps_its_distance():
    rows = rig.updates(rig.run(rig.signal(90)), 30)
    earned = [index for index in range(1, len(rows)) if rows[index].points > rows[index - 1].points]
    assert len(earned) > 30
    assert all(row.reward for index in earned for row in rows[index - 16 : index + 1])
    assert min(np.diff(earned)) * 0.016 == pytest.approx(0.5, abs=0.016)


def test_cent_rewards_both_bands_against_their_baseline_means():
    one = rig.run(rig.signal(100), ("baseline", 60), ("train", 39), protocol="classic-cent")
    first = one.summary.baselines[0].thresholds
    middle = np.exp(np.log(rig.values(one, "theta_uv2", 10, 50)).mean())
    assert first["theta_uv2_threshold"] == pytest.approx(middle, rel=0.01)
    for row in rig.updates(one, 60):
        theta, beta, _ = row.values
        met = theta <= first["theta_uv2_threshold"] and beta >= first["beta_uv2_threshold"]
        without_muscle = beta - 1.4 * row.muscle_excess_uv2 * 8 / 12
        assert met or not row.reward
        if met and without_muscle >= 1.02 * first["beta_uv2_threshold"]:
            assert row.reward or row.artifact
    trial = one.summary.trials[0]
    ratio = first["beta_uv2_threshold"] / first["theta_uv2_threshold"]
    assert trial.adjusted_score == pytest.approx(trial.reward_percent * ratio)


def test_minutes_count_on_across_trials_and_never_span_phases():
    steps = ("baseline", 70), ("train", 65), ("rest", 5), ("inverse", 75)
    minutes = rig.run(rig.signal(220), *steps).output.minutes
    assert [(row.minute, row.phase, row.trial, round(row.seconds)) for row in minutes] == [
        (0, "baseline", 0, 60),
        (0, "baseline", 0, 10),
        (1, "train", 1, 60),
        (2, "train", 1, 5),
        (3, "inverse", 2, 60),
        (4, "inverse", 2, 15),
    ]
    assert (minutes[3].theta, minutes[3].focus, minutes[3].reward_percent) == (None, None, None)


def test_a_pause_stops_the_clock_and_the_points():
    samples = rig.signal(60)
    one = rig.run(samples[: 35 * RATE], ("baseline", 30), ("train", 10))
    one.apply(commands.Pause())
    one.feed(samples[35 * RATE : 45 * RATE])
    assert (one.feedback().phase, round(one.feedback().elapsed_s)) == ("paused", 5)
    one.apply(commands.Pause(False))
    one.feed(samples[45 * RATE :])
    assert rig.reward_percent(one, 35, 45) == 0
    assert one.t_s == pytest.approx(50, abs=0.05)
    assert [event.phase for event in rig.events(one, "phase")][1:] == [
        "train",
        "paused",
        "train",
    ]


def test_a_long_gap_pauses_the_trial_and_a_new_offset_does_not_ring():
    samples = rig.signal(70)
    samples[35 * RATE : 45 * RATE] = np.nan
    samples[45 * RATE :] += 50_000
    one = rig.run(samples, ("baseline", 30), ("train", 20))
    (gap,) = rig.events(one, "gap")
    assert (gap.t, gap.seconds) == pytest.approx((35, 10), abs=0.04)
    assert {row.phase for row in rig.updates(one, 36.1, 45)} == {"paused"}
    assert {row.artifact for row in rig.updates(one, 46, 50)} == {""}
    assert one.t_s == pytest.approx(59, abs=0.1)


def test_a_trial_can_be_extended_skipped_and_resumed_after_a_new_baseline():
    samples = rig.signal(80)
    one = rig.run(samples[: 15 * RATE], ("baseline", 10), ("train", 10), ("train", 30))
    one.apply(commands.Extend(10))
    one.apply(commands.RepeatBaseline())
    one.feed(samples[15 * RATE : 45 * RATE])
    one.apply(commands.Proceed("rest"))
    assert not one.finished
    one.apply(commands.Proceed("train"))
    summary = one.summary
    assert [round(trial.seconds) for trial in summary.trials] == [5, 15, 5]
    assert (len(summary.baselines), summary.ended) == (2, "completed")


@pytest.mark.parametrize(("alpha_uv", "expected"), [(12, 9.0), (0, None)])
def test_a_calibration_scales_the_bands_or_keeps_them(alpha_uv, expected):
    samples = rig.signal(135, alpha_hz=9, alpha_uv=alpha_uv)
    one = rig.run(samples, ("calibration", 120), ("baseline", 10), ("train",))
    calibration = one.summary.calibration
    assert calibration.iaf_hz == (pytest.approx(expected, abs=0.2) if expected else None)
    theta = (3.6, 5.4) if expected else (4, 8)
    assert one.bands["theta"] == pytest.approx(theta, abs=0.15)
    assert calibration.suggested_protocol == ("theta-beta" if calibration.theta_beta > 1 else "smr")


@pytest.mark.parametrize(("seconds", "alpha_uv"), [(8, 12), (60, 0)])
def test_a_skipped_or_peakless_calibration_keeps_the_known_frequency(seconds, alpha_uv):
    steps = ("calibration", 120), ("baseline", 10)
    one = rig.run(rig.signal(seconds, alpha_hz=11, alpha_uv=alpha_uv), *steps, iaf_hz=8.5)
    one.apply(commands.Proceed())
    assert one.summary.iaf_hz == 8.5
    assert one.bands["theta"] == pytest.approx((3.4, 5.1))


def test_whatever_a_game_reports_becomes_plain_json():
    event = GameEvent("result", {"n": np.int64(3), "x": float("nan"), "set": {1}})
    assert commands.GameReport.of("mine", event).data == {"n": 3, "x": None, "set": "{1}"}


def test_focus_trains_on_counts_of_any_size():
    one = rig.run(rig.signal(90) * 500, protocol="focus-alertness", calibrated=False)
    assert 40 < rig.reward_percent(one, 30) < 85


def test_a_game_is_told_that_the_source_ends_before_the_trial():
    one = rig.run(rig.signal(15), ("baseline", 10), ("train", 300), ends_at_s=40)
    assert (one.feedback().elapsed_s, one.feedback().duration_s) == pytest.approx((5, 30), 0.01)


def test_a_gap_that_lasts_to_the_end_is_logged():
    samples = rig.signal(15)
    samples[12 * RATE :] = np.nan
    one = rig.play(samples, [(15, commands.Stop())], ("baseline", 10), ("train",))
    (gap,) = rig.events(one, "gap")
    assert (gap.t, gap.seconds) == pytest.approx((12, 3), abs=0.03)
