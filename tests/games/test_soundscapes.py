from functools import cache

import numpy as np
import pytest
from scipy.signal import welch

from games import GameSetup, sound
from games.sound import Speaker
from games.synthesis.loops import synthesise_loop
from games.system import RATE_HZ
from tests.games.playing import Sitting

pytestmark = pytest.mark.usefixtures("sdl")

samples_of = cache(synthesise_loop)


def sitting():
    return Sitting("soundscapes", (64, 36), 5)


def decibels(one):
    return [20 * np.log10(one.stage.loops[name]) for name in ("ocean", "brook")]


@pytest.mark.parametrize(
    ("feedback", "expected_db"),
    [
        ({"voices": (1.0, 0.25), "level": 0.1}, [0, -15]),
        ({"voices": (0.75, 0.75)}, [-5, -5]),
        ({"voices": (1.0, 0.25), "phase": "inverse"}, [0, -15]),
        ({"level": 0.75}, [-5, -15]),
        ({"level": 0.75, "phase": "inverse"}, [-15, -5]),
    ],
)
def test_each_soundscape_is_as_loud_as_its_voice(feedback, expected_db):
    assert decibels(sitting().run(5, **feedback)) == pytest.approx(expected_db, abs=0.1)


def test_a_blink_holds_the_sound_and_other_artifacts_hush_it():
    def change_db(seconds, artifact):
        one = sitting().run(5, voices=(0.9, 0.2))
        before = decibels(one)
        return np.subtract(decibels(one.run(seconds, voices=(0, 1), artifact=artifact)), before)

    assert change_db(1, "eyes") == pytest.approx([0, 0])
    for seconds, artifact in ((2, "muscle"), (2, "sleep"), (4, "eyes")):
        assert change_db(seconds, artifact).max() < -20


@pytest.mark.parametrize("phase", ["paused", "rest", "baseline"])
def test_the_soundscapes_stop_with_the_trial(phase):
    assert sitting().run(1).run(0, phase=phase).stage.loops == {}


def test_the_bowl_is_for_points_and_is_sparse():
    one = sitting().run(5, reward=True, points=3)
    assert one.stage.sounds == []
    for points in range(4, 29):
        one.run(1, reward=True, points=points)
    assert one.stage.sounds == ["bowl"] * 3


def test_the_result_counts_clean_time_only():
    one = sitting().run(10, voices=(0.3, 0.7)).run(30, voices=(0.7, 0.3))
    one.run(10, voices=(0.7, 0.3), artifact="sleep").run(3, phase="rest")
    (result,) = one.reported("result")
    assert (result["ocean_louder_s"], result["brook_louder_s"]) == pytest.approx((30, 10), abs=1)
    assert one.model.success_share == pytest.approx(0.75, abs=0.03)


def test_a_trial_without_clean_time_has_a_card_too():
    (result,) = sitting().run(2, artifact="flat").run(3, phase="rest").reported("result")
    assert result["ocean_louder_s"] == result["brook_louder_s"] == 0


def test_the_ocean_is_low_and_the_brook_is_high():
    def share_below_1_khz(name):
        hz, power = welch(samples_of(name)[0], RATE_HZ, nperseg=2048)
        return power[hz < 1000].sum() / power.sum()

    assert share_below_1_khz("ocean") > 0.9
    assert share_below_1_khz("brook") < 0.05


@pytest.mark.parametrize("name", ["ocean", "brook"])
def test_a_loop_has_no_seam_and_does_not_clip(name):
    samples = samples_of(name)
    assert 0.3 < np.abs(samples).max() < 0.8
    # A click would show in the highest frequencies, which a second difference brings out.
    joined = np.concatenate([samples[:, -RATE_HZ // 4 :], samples[:, : RATE_HZ // 4]], axis=1)
    roughness = np.diff(joined, 2)
    assert np.abs(roughness[:, RATE_HZ // 4 - 2 : RATE_HZ // 4]).max() < 3 * roughness.std()
    before, after = (half.std() for half in np.split(joined, 2, axis=1))
    assert abs(20 * np.log10(after / before)) < 3


def test_the_speaker_fades_a_loop_in_follows_the_volume_and_fades_it_out(monkeypatch):
    monkeypatch.setattr(sound, "synthesise_loop", samples_of)
    speaker = Speaker(GameSetup(volume=0.5))
    speaker.loop("ocean", 0.0)
    loop = speaker._loops["ocean"]
    loop._samples.result()
    volumes = [0.0]

    def after_two_seconds(gain):
        for _ in range(120):
            if gain is not None:
                speaker.loop("ocean", gain)
            speaker.advance(1 / 60)
            volumes.append(loop._sound.get_volume())
        return pytest.approx(volumes[-1], abs=0.01)

    assert after_two_seconds(0.8) == 0.4
    speaker.adjust(volume=0.5, muted=True)
    assert after_two_seconds(0.8) == 0
    speaker.adjust(volume=1.0, muted=False)
    assert after_two_seconds(0.8) == 0.8
    assert after_two_seconds(None) == 0
    assert np.abs(np.diff(volumes)).max() < 0.08
    assert loop._sound.get_num_channels() == 1


def test_without_a_sound_device_a_loop_is_silent(monkeypatch):
    monkeypatch.setenv("SDL_AUDIODRIVER", "absent")
    speaker = Speaker(GameSetup())
    speaker.loop("brook", 1.0)
    speaker.advance(0.1)
    speaker.ring_out()
    assert speaker.loudness == 0
    with pytest.raises(ValueError, match="ocean, brook"):
        speaker.loop("rain", 1.0)
