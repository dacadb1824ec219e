"""Training with closed eyes: its baseline, its gate, its voices and the guard against sleep."""

import numpy as np
import pytest

from benchmarks import signals
from nfb_tui.engine import commands
from tests.engine import rig

RATE = rig.RATE
ALPHA_THETA = {"protocol": "alpha-theta", "eyes_closed": True}


def with_waves(seconds, hz, uv, start_s, end_s=np.inf):
    t_s = np.arange(seconds * RATE) / RATE
    fade = np.clip(np.minimum(t_s - start_s, end_s - t_s), 0, 1)
    return rig.signal(seconds)[:, 0] + uv * fade * np.sin(2 * np.pi * hz * t_s)


def test_the_eyes_are_closed_in_the_baseline_and_the_trials_alone():
    steps = ("check", 1), ("baseline", 5), ("train", 1), ("rest", 1), ("inverse", 1)
    samples = rig.signal(10)
    for eyes_closed in (True, False):
        asked = [
            rig.run(samples[: round(t_s * RATE)], *steps, eyes_closed=eyes_closed).feedback()
            for t_s in (0.5, 3, 6.5, 7.5, 8.5, 10)
        ]
        wanted = [False, eyes_closed, eyes_closed, False, eyes_closed, False]
        assert [one.eyes_closed for one in asked] == wanted


def test_alpha_that_grows_behind_closed_eyes_is_no_blink_but_a_blink_is():
    samples = with_waves(40, 10, 120, 31)
    samples[36 * RATE : 36 * RATE + 80] += 150 * np.hanning(80)
    closed = rig.run(samples, protocol="upper-alpha", eyes_closed=True)
    opened = rig.run(samples, protocol="upper-alpha")
    assert not any(row.artifact for row in rig.updates(closed, 31, 36))
    assert all(row.artifact for row in rig.updates(opened, 32, 36))
    assert {row.artifact for row in rig.updates(closed, 36.3, 37)} == {"eyes"}


@pytest.mark.usefixtures("data")
@pytest.mark.parametrize("after_open_eyes", [False, True])
def test_real_alpha_behind_closed_eyes_is_not_gated(after_open_eyes):
    one = signals.closed_eyes("O1", "alpha-theta", after_open_eyes=after_open_eyes)
    assert signals.gated_percent(one) <= 5


@pytest.mark.parametrize("kind", ["train", "inverse"])
@pytest.mark.parametrize(("hz", "louder"), [(6.5, 0), (9.5, 1)])
def test_each_band_has_its_own_voice(hz, louder, kind):
    one = rig.run(with_waves(45, hz, 15, 30), ("baseline", 30), (kind,), **ALPHA_THETA)
    voices = one.feedback().voices
    assert voices[louder] > 0.98 > voices[1 - louder]
    assert rig.run(rig.signal(31), protocol="smr").feedback().voices == ()


def test_lasting_slow_waves_stop_the_reward_and_are_logged():
    one = rig.run(with_waves(75, 3, 20, 35, 60), **ALPHA_THETA)
    (sleep,) = rig.events(one, "sleep")
    assert sleep.t == pytest.approx(46, abs=1)
    assert 60 < sleep.t + sleep.seconds < 67
    asleep = rig.updates(one, sleep.t, sleep.t + sleep.seconds - 0.01)
    assert {(row.artifact, row.reward) for row in asleep} == {("sleep", False)}
    assert [event for event in rig.events(one, "notice") if "sleep" in event.text]
    one.apply(commands.Stop())
    assert one.summary.trials[0].clean_seconds < 45 - sleep.seconds


@pytest.mark.parametrize(("uv", "end_s"), [(20, 40), (900, 37), (4, 70)])
def test_slow_waves_that_are_brief_or_small_are_no_sleep(uv, end_s):
    one = rig.run(with_waves(70, 3, uv, 35, end_s), **ALPHA_THETA)
    assert not any(row.artifact == "sleep" for row in rig.updates(one))


def test_a_pause_starts_the_count_of_slow_waves_again():
    script = [(42, commands.Pause(True)), (48, commands.Pause(False))]
    one = rig.play(with_waves(60, 3, 20, 35)[:, None], script, eog=None, **ALPHA_THETA)
    assert next(row.t_s for row in rig.updates(one) if row.artifact == "sleep") > 57.9


def test_bands_from_the_alpha_peak_follow_it_or_say_what_they_assume():
    known, unknown = (
        rig.run(rig.signal(1), protocol="upper-alpha", iaf_hz=hz) for hz in (8.5, None)
    )
    assert (known.bands["upper_alpha"], known.summary.iaf_hz) == ((8.5, 10.5), 8.5)
    assert (unknown.bands["upper_alpha"], rig.events(known, "notice")) == ((10, 12), [])
    assert "10 Hz is assumed" in rig.events(unknown, "notice")[0].text
