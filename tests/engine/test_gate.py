import mne
import numpy as np
import pytest

from nfb_tui.engine import commands
from sources.files import open_recording
from sources.sites import require_channel
from tests.engine import rig
from tests.engine.rig import with_blink

RATE = rig.RATE


def causes(one, start, end):
    return {update.artifact for update in rig.updates(one, start, end)}


@pytest.mark.parametrize("eog", [1, None])
def test_a_blink_holds_the_value_from_before_it_began(eog):
    untouched = rig.run(rig.signal(45), eog=eog)
    one = rig.run(with_blink(rig.signal(45), 40, (200, 260)), eog=eog)
    held = [update for update in rig.updates(one, 39) if update.artifact]
    assert {update.artifact for update in held} == {"eyes"}
    assert 40 < held[0].t_s < 40.16
    assert 41 < held[-1].t_s < 41.8
    assert len({(update.level, update.points, update.reward) for update in held}) == 1
    assert not held[0].reward
    assert held[0].values in [update.values for update in rig.updates(untouched, 39.7, 40)]


def test_the_gate_reopens_only_when_the_filters_have_rung_down():
    untouched = rig.run(rig.signal(45))
    one = rig.run(with_blink(rig.signal(45), 40))
    first = next(update for update in rig.updates(one, 40.5) if not update.artifact)
    expected = rig.updates(untouched, first.t_s - 0.001)[0]
    assert first.level == pytest.approx(expected.level, abs=0.03)


def test_a_clench_earns_nothing_and_stays_out_of_the_statistics():
    steps = ("baseline", 30), ("train", 60)
    clenches = tuple((start, start + 2) for start in (40, 50, 60, 70))
    relaxed, tense = (
        rig.run(rig.signal(91), *steps),
        rig.run(rig.signal(91, clenches=clenches), *steps),
    )
    assert causes(tense, 40.15, 42) == {"muscle"}
    assert rig.reward_percent(tense, 40.15, 42.5) == 0
    before, after = relaxed.output.minutes[-1], tense.output.minutes[-1]
    assert after.clean_seconds == pytest.approx(60 - 4 * (0.25 + 2 + 0.95), abs=1)
    assert after.gamma_uv2 == pytest.approx(before.gamma_uv2, rel=0.25)


@pytest.mark.parametrize(
    ("cause", "value"),
    [("railed", 1000.0), ("flat", 12.0), ("missing", np.nan), ("missing", np.inf)],
)
def test_a_dead_signal_is_named_and_never_rewarded(cause, value):
    samples = rig.signal(50)
    samples[40 * RATE : 44 * RATE, 0] = value
    one = rig.run(samples, rails=(-1000, 1000), protocol="focus-alertness")
    assert causes(one, 41, 44) == {cause}
    assert rig.reward_percent(one, 40.3, 44) == 0
    assert causes(one, 46.5, 50) == {""}


@pytest.mark.parametrize(("hz", "uv"), [(50.1, 1000), (180, 40)])
def test_hum_does_not_pass_for_muscle(hz, uv):
    samples = rig.signal(40, clenches=((35, 36),))
    samples[:, 0] += uv * np.sin(2 * np.pi * hz * np.arange(len(samples)) / RATE)
    one = rig.run(samples)
    assert (causes(one, 3, 35), causes(one, 35.2, 36)) == ({""}, {"muscle"})


def test_a_stuck_converter_is_caught_before_it_earns_a_point():
    samples = rig.signal(40)
    samples[35 * RATE : 36 * RATE] = samples[35 * RATE]
    assert causes(rig.run(samples), 35.1, 36) == {"flat"}


def test_a_lost_sample_is_recorded_and_bridged():
    samples = rig.signal(60)
    whole = rig.run(samples, ("baseline", 30), ("train", 25)).output.minutes[-1]
    samples[125::250] = np.nan
    one = rig.run(samples, ("baseline", 30), ("train", 25))
    assert causes(one, 2, 55) == {""}
    assert len(rig.events(one, "gap")) == 55
    assert one.output.minutes[-1].trained == pytest.approx(whole.trained, rel=0.03)


def test_a_jolt_of_the_electrode_is_caught_though_the_eyes_are_still():
    one = rig.run(with_blink(rig.signal(45), 40, (600, 0)))
    assert "movement" in causes(one, 40, 41)


def test_stale_samples_are_never_rewarded():
    one, samples = rig.run(rig.signal(40)), rig.signal(46)
    one.feed(samples[40 * RATE :], stale=3 * RATE)
    assert causes(one, 40, 43) == {"stale"}
    assert rig.reward_percent(one, 40, 43) == 0
    assert causes(one, 44, 46) == {""}


def test_limits_scale_with_an_uncalibrated_signal():
    samples = with_blink(rig.signal(45), 40)
    small, large = (rig.run(samples * gain, calibrated=False) for gain in (1e-3, 1e3))
    assert [u.artifact for u in rig.updates(small)] == [u.artifact for u in rig.updates(large)]
    assert causes(small, 30, 45) == {"", "eyes"}


def test_the_operator_can_move_a_limit():
    samples = with_blink(rig.signal(45), 40, (20, 150))
    assert "eyes" in causes(rig.run(samples), 35, 45)
    one = rig.run(samples[: 35 * RATE])
    one.apply(commands.SetThreshold("eyes_limit_uv", 300))
    one.feed(samples[35 * RATE :])
    assert causes(one, 35, 45) == {""}


def test_with_the_gate_off_nothing_is_held():
    one = rig.run(with_blink(rig.signal(45, clenches=((35, 37),)), 40), use_gate=False)
    assert causes(one, 0, 45) == {""}
    assert not one.summary.gate


def test_a_baseline_of_tension_is_refused_and_can_be_repeated():
    samples = rig.signal(50, clenches=((0, 19),))
    one = rig.run(samples[: 22 * RATE], ("baseline", 20), ("train",), attended=True)
    assert "Muscles are tense" in one.summary.baselines[0].refused
    assert one.status().step == "refusal"
    one.apply(commands.Proceed())
    one.feed(samples[22 * RATE :])
    assert not one.summary.baselines[1].refused
    assert one.feedback().phase == "train"


def test_with_nobody_to_repeat_it_a_refused_baseline_ends_the_session():
    summary = rig.run(np.zeros((40 * RATE, 2))).summary
    assert summary.ended == "baseline_refused"
    assert "flat" in summary.problem


@pytest.mark.parametrize("eog_lasts_s", [1800, 70])
@pytest.mark.slow
def test_real_blinks_are_gated_and_little_else(data, eog_lasts_s):
    raw = mne.io.read_raw_fif(data / "blinks/ear_eog_raw.fif", verbose="error")
    samples = raw.get_data(["EEG-E8", "EOG-EEG-eog_vert_left"]).T * 1e6
    samples[eog_lasts_s * 100 :, 1] = 0
    rows = rig.updates(rig.run(samples, ("baseline", 60), ("train",), rate=100))
    t_s = np.array([row.t_s for row in rows])
    gated = np.array([bool(row.artifact) for row in rows])
    blinks = list(zip(raw.annotations.onset, raw.annotations.duration, strict=True))
    caught = [gated[(t_s >= onset) & (t_s <= onset + length)].any() for onset, length in blinks]
    near = np.any([(t_s >= onset - 0.25) & (t_s <= onset + 1) for onset, _ in blinks], axis=0)
    assert len(caught) == 130
    assert np.mean(caught) >= 0.95
    assert gated[~near].mean() <= 0.10


def test_real_jaw_clenches_earn_no_reward(data):
    recording = open_recording(data / "openbci/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt")
    one = rig.run(recording.read([2])[:, 0], ("baseline", 6), ("train",), profile="tutorial")
    for start, end in [(8.5, 9.4), (11.7, 12.5), (82.1, 82.7), (84.4, 84.9)]:
        assert causes(one, start, end) == {"muscle"}
        assert rig.reward_percent(one, start, end) == 0
    assert rig.reward_percent(one, 13, 80) > 10


@pytest.mark.parametrize("subject", range(4))
def test_clean_recordings_are_hardly_gated(data, subject):
    recording = open_recording(data / f"edf/eegmat/Subject0{subject}_1.edf")
    one = rig.run(recording.read([require_channel(recording.info, "Fz")])[:, 0], rate=500)
    assert np.mean([bool(update.artifact) for update in rig.updates(one)]) <= 0.10


def test_stale_samples_stay_out_of_a_baseline():
    one, samples = rig.run(rig.signal(10)), rig.signal(31)
    one.feed(samples[10 * RATE :], stale=5 * RATE)
    assert one.summary.baselines[0].clean_seconds == pytest.approx(30 - 0.8 - 5, abs=0.1)


DEAD_EOGS = {
    "flat": lambda t_s: 0 * t_s + 12,
    "lost": lambda t_s: np.nan * t_s,
    "only noise": lambda t_s: np.random.default_rng(0).normal(0, 1, len(t_s)),
    "only hum": lambda t_s: 300 * np.sin(2 * np.pi * 50.1 * t_s),
}


@pytest.mark.parametrize("dead_from_s", [0, 33])
@pytest.mark.parametrize("dead", DEAD_EOGS)
def test_without_a_live_eye_channel_blinks_are_caught_in_the_eeg(dead, dead_from_s):
    samples = with_blink(rig.signal(45), 40, (85, 260))
    alone = rig.run(samples[:, 0])
    t_s = np.arange(dead_from_s * RATE, len(samples)) / RATE
    samples[dead_from_s * RATE :, 1] = DEAD_EOGS[dead](t_s)
    one = rig.run(samples)
    assert causes(one, 40, 41) == {"", "eyes"}
    assert [u.artifact for u in rig.updates(one, 36)] == [
        u.artifact for u in rig.updates(alone, 36)
    ]
    assert "EOG is flat, lost or loose" in rig.events(one, "notice")[0].text
    assert one.summary.doubts == ([] if dead_from_s else ["eye_channel"])


def test_an_eye_channel_that_comes_back_is_used_again():
    samples = with_blink(rig.signal(55), 50, (20, 260))
    samples[33 * RATE : 40 * RATE, 1] = np.nan
    one = rig.run(samples)
    assert "eyes" in causes(one, 50, 51)
    assert ["again" in event.text for event in rig.events(one, "notice")] == [False, True]


@pytest.mark.parametrize("use_gate", [True, False])
def test_a_headsets_no_contact_flag_stops_reward(use_gate):
    samples = rig.signal(50)
    one = rig.run(samples[: 40 * RATE], use_gate=use_gate)
    for piece in np.array_split(samples[40 * RATE : 44 * RATE], 7):
        one.feed(piece, no_contact=True)
    one.feed(samples[44 * RATE :])
    assert (causes(one, 40, 44), rig.reward_percent(one, 40, 44)) == ({"no_contact"}, 0)
    assert causes(one, 45.1, 50) == {""}
    assert [(event.t, event.seconds) for event in rig.events(one, "no_contact")] == [(40, 4)]


def test_an_eye_channel_that_picks_up_only_noise_is_soon_found_out():
    samples = rig.signal(60)
    for at_s in range(32, 56, 3):
        with_blink(samples, at_s, (110, 260))
    samples[:, 1] = np.random.default_rng(0).normal(0, 10, len(samples))
    one = rig.run(samples)
    assert all("eyes" in causes(one, at_s, at_s + 0.5) for at_s in range(35, 56, 3))
    (notice,) = rig.events(one, "notice")
    assert "loose" in notice.text
