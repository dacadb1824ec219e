"""Bands that move while the session runs."""

import numpy as np
import pytest

from nfb_tui.engine import commands
from nfb_tui.engine.commands import MoveBand, RefusedError, SetBand, Undo
from profiles.loader import load
from profiles.protocol import Protocol
from tests.engine import rig

RATE = rig.RATE
DOWN = MoveBand("smr", -0.5, -0.5)
UP = commands.Nudge("smr_uv2_threshold", 5)


def fixed(name, **bands):
    protocol = load(Protocol, name)
    return protocol.with_edges(protocol.bands_for(None) | bands)


def test_after_a_move_the_session_is_one_that_had_that_band_from_the_start():
    samples = rig.signal(45, blinks_per_minute=6)
    pause = [(10, commands.Pause(True)), (14, commands.Pause(False))]
    steps = ("check", 3), ("baseline", 30), ("train",)
    moved = rig.play(samples, [*pause, (39, DOWN), (39.1, DOWN)], *steps, protocol="smr")
    always = rig.play(samples, pause, *steps, protocol=fixed("smr", smr=(11, 14)))
    (event,) = rig.events(moved, "band")
    assert (event.bands, event.previous) == ({"smr": (11, 14)}, {"smr": (12, 15)})
    assert event.t < 40
    for ours, wanted in zip(rig.updates(moved, 42), rig.updates(always, 42), strict=True):
        assert (*ours.values, *ours.thresholds, ours.level) == pytest.approx(
            (*wanted.values, *wanted.thresholds, wanted.level), rel=1e-4, abs=1e-6
        )
    assert np.diff([row.t_s for row in rig.updates(moved)]) == pytest.approx(0.016)
    assert moved.summary.moved_bands == {"smr": (11, 14)}
    assert moved.current_protocol().bands["smr"] == (11, 14)


@pytest.mark.parametrize(
    ("protocol", "band"),
    [
        ("theta-beta", "theta"),
        ("focus-alertness", "fast"),
        ("classic-fft", "beta"),
        ("classic-cent", "beta"),
        ("alpha-theta", "alpha"),
    ],
)
def test_the_baselines_pass_rate_holds(protocol, band):
    script = [(61, MoveBand(band, 0.5, 0.5)), (63, MoveBand(band, -0.5, 0.5))]
    one = rig.play(rig.signal(65), script, ("baseline", 60), ("train",), protocol=protocol)
    baseline, moves = one.summary.baselines[0], rig.events(one, "band")
    assert [move.reward_percent for move in moves] == pytest.approx(
        2 * [baseline.reward_percent], abs=2
    )
    assert not moves[0].thresholds.items() <= baseline.thresholds.items()


def test_a_threshold_set_by_hand_keeps_its_place_and_the_others_their_values():
    script = [(31, commands.Nudge("smr_uv2_threshold", 10)), (32, DOWN)]
    one = rig.play(rig.signal(34), script, protocol="smr")
    before = rig.play(rig.signal(32), script[:1], protocol="smr")
    assert one.current_profile().thresholds == pytest.approx(
        before.current_profile().thresholds, abs=0.2
    )
    assert one.latest.thresholds[0] > 1.1 * before.latest.thresholds[0]
    assert one.latest.thresholds[1:] == before.latest.thresholds[1:]


@pytest.mark.parametrize("apart_s", [0, 1])
def test_undo_takes_back_bands_and_thresholds_in_turn(apart_s):
    script = [(31, commands.Nudge("smr_uv2_threshold", 5)), (32, DOWN), (33, Undo())]
    one = rig.play(rig.signal(36), [*script, (33 + apart_s, Undo())], protocol="smr")
    assert (one.bands["smr"], one.summary.moved_bands) == ((12, 15), {})
    assert one.latest.thresholds == pytest.approx(rig.updates(one, 30.5)[0].thresholds)
    with pytest.raises(RefusedError, match="no change to undo"):
        one.apply(Undo())


def test_a_move_in_an_inverse_trial_serves_the_next_normal_one_too():
    samples, steps = rig.signal(40), (("baseline", 30), ("inverse", 5), ("train",))
    moved = rig.play(samples, [(31, SetBand("smr", 10, 13))], *steps, protocol="smr")
    always = rig.run(samples, *steps, protocol=fixed("smr", smr=(10, 13)))
    for t_s in (34, 39):
        ours, wanted = (rig.updates(one, t_s)[0] for one in (moved, always))
        assert ours.thresholds == pytest.approx(wanted.thresholds, rel=1e-4)


def test_a_level_that_is_held_does_not_jump_with_the_band():
    samples = rig.signal(35)
    samples[round(32.5 * RATE) :] = samples[round(32.5 * RATE)]
    one = rig.play(samples, [(33, SetBand("smr", 9, 12))], protocol="smr")
    assert one.bands["smr"] == (9, 12)
    assert one.latest.level == pytest.approx(rig.updates(one, 33)[0].level, abs=0.15)


def test_the_minutes_stay_in_the_protocols_bands():
    samples, steps = rig.signal(45), (("baseline", 30), ("train", 15))
    moved, plain = (rig.play(samples, x, *steps, protocol="smr") for x in ([(31, DOWN)], []))
    assert moved.output.minutes[-1].trained == plain.output.minutes[-1].trained


def test_a_band_moved_in_the_signal_check_is_the_baselines():
    samples, steps = rig.signal(15), (("check", 3), ("baseline", 10), ("train",))
    moved = rig.play(samples, [(1, DOWN)], *steps, protocol="smr")
    always = rig.run(samples, *steps, protocol=fixed("smr", smr=(11.5, 14.5)))
    assert moved.latest.thresholds == pytest.approx(always.latest.thresholds)


def test_a_baseline_holds_the_bands_still():
    one = rig.play(rig.signal(33), [(31, DOWN), (31.1, commands.RepeatBaseline())], protocol="smr")
    assert (one.bands["smr"], rig.events(one, "band")) == ((12, 15), [])
    assert "was not moved" in rig.events(one, "notice")[-1].text
    with pytest.raises(RefusedError, match="during the baseline"):
        one.apply(DOWN)


@pytest.mark.parametrize(
    ("command", "said"),
    [
        (MoveBand("gamma", 1, 1), "no band 'gamma'"),
        (MoveBand("smr", 1.5, -1.5), "Hz or more"),
        (SetBand("smr", 0, 3), "Hz or more"),
        (SetBand("smr", float("nan"), 3), "Hz or more"),
        (SetBand("smr", 49, 51), "mains hum"),
        (SetBand("smr", 100, 130), "under 122.5 Hz"),
        (SetBand("smr", 12, float("inf")), "under 122.5 Hz"),
    ],
)
def test_a_band_that_cannot_be_is_refused_and_nothing_changes(command, said):
    one = rig.run(rig.signal(6), ("baseline", 5), ("train",), protocol="smr")
    with pytest.raises(RefusedError, match=said):
        one.apply(command)
    assert {band.wanted_hz == band.hz for band in one.status().bands} == {True}


@pytest.mark.parametrize(
    "script",
    [
        # The threshold is changed while the move is still being worked out.
        [(31, SetBand("smr", 9, 12)), (31.05, UP), (33, Undo())],
        # The inverse trial undoes the band, and the normal trial after it the threshold.
        [(30.5, SetBand("smr", 9, 12)), (32, UP), (35, Undo()), (38, Undo())],
    ],
)
def test_an_undone_threshold_suits_the_band_that_is_in_force_by_then(script):
    samples = rig.signal(39)
    steps = ("baseline", 30), ("train", 4), ("inverse", 3), ("train",)
    undone = rig.play(samples, script, *steps, protocol="smr")
    never = rig.play(samples, [script[0], *script[2:-1]], *steps, protocol="smr")
    assert undone.bands == never.bands
    assert undone.latest.thresholds == pytest.approx(never.latest.thresholds)
