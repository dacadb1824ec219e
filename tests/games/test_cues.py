"""What a trainee with closed eyes hears, and what the screen says meanwhile."""

import numpy as np
import pytest

from games import Feedback
from games.cues import Cues
from games.playthrough import Scene
from tests.games.playing import GAMES, Sitting

SIZE = (128, 72)
BASELINE = {"phase": "baseline", "trial": 0, "eyes_closed": True}
TRIAL = {"eyes_closed": True}
PAUSED = {"phase": "paused", "eyes_closed": True}
LOST = {**PAUSED, "signal_lost": True, "artifact": "missing"}
REST = {"phase": "rest"}


def heard(*spells):
    """The cues of each spell, which is its seconds and its feedback."""
    cues = Cues()
    frames = [
        [cues.advance(Feedback(**feedback), 0.125) for _ in range(round(8 * seconds))]
        for seconds, feedback in spells
    ]
    return [" ".join(filter(None, spell)) for spell in frames]


def test_every_turn_of_a_session_with_closed_eyes_is_heard():
    session = [
        ((5, {"phase": "check", "trial": 0}), ""),
        ((60, BASELINE), "close"),
        ((60, TRIAL), "begin"),
        ((30, PAUSED), "pause pause"),
        ((5, TRIAL), "begin"),
        ((10, LOST), "lost lost"),
        ((5, TRIAL), "begin"),
        ((30, REST), "bell"),
        ((60, {**TRIAL, "phase": "inverse", "trial": 2}), "close inverse"),
        ((60, {**TRIAL, "trial": 3}), "begin"),
        ((60, {**TRIAL, "phase": "transfer", "trial": 4}), "begin"),
        ((60, {**BASELINE, "trial": 4}), "close"),
        ((5, REST), "bell"),
    ]
    spells, cues = zip(*session, strict=True)
    assert heard(*spells) == list(cues)


def test_a_wait_for_enter_is_heard_after_closed_eyes():
    waits = {**REST, "waiting": "approval", "duration_s": np.inf}
    timed = {**REST, "waiting": "rest"}
    assert heard((5, BASELINE), (30, waits), (30, timed)) == ["close", "bell waiting waiting", ""]
    assert heard((30, waits)) == [""]


def test_open_eyes_need_no_cues():
    spells = [(9, {**spell, "eyes_closed": False}) for spell in (BASELINE, TRIAL, PAUSED, LOST)]
    assert heard(*spells) == [""] * 4


def test_a_dropout_or_a_long_artifact_is_no_lost_signal_but_a_loose_sensor_is():
    artifacts = [(5, {**TRIAL, "artifact": cause}) for cause in ("eyes", "muscle", "railed")]
    assert heard((5, TRIAL), (1, LOST), (5, TRIAL), *artifacts)[1:] == ["", "", "", "", "lost"]


def test_the_bell_does_not_wait_for_an_earlier_cue():
    assert heard((5, TRIAL), (0.25, PAUSED), (0.125, REST))[1:] == ["pause", "bell"]


def test_the_chime_repeats_while_sleep_lasts_and_a_flicker_does_not_hurry_it():
    asleep = {"artifact": "sleep"}
    assert heard((0.125, asleep), (11, asleep), (20, {})) == ["wake", "wake wake", ""]
    assert " ".join(heard(*[(0.25, asleep), (0.25, {})] * 14)).split() == ["wake", "wake"]


@pytest.mark.usefixtures("sdl")
@pytest.mark.parametrize("phase", ["train", "transfer"])
@pytest.mark.parametrize("game", GAMES)
def test_every_game_chimes_in_sleep_and_rings_once_to_open_the_eyes(game, phase):
    sitting = Sitting(game, SIZE, 2).run(3, phase=phase, **TRIAL)
    sitting.run(5, phase=phase, artifact="sleep", **TRIAL)
    assert (sitting.play.notice, sitting.play.shows_notice) == ("asleep", True)
    sitting.run(2, **REST).director.close()
    cues = [sound for sound in sitting.stage.sounds if sound in ("close", "wake", "bell")]
    assert cues == ["close", "wake", "wake", "bell"]


@pytest.mark.usefixtures("sdl")
def test_a_window_that_closes_tells_the_trainee_to_open_their_eyes():
    sitting = Sitting("ball", SIZE, 2).run(3, **TRIAL)
    sitting.director.close()
    assert sitting.stage.sounds == ["close", "begin", "bell"]


@pytest.mark.usefixtures("sdl")
@pytest.mark.parametrize("phase", ["baseline", "check"])
def test_a_baseline_with_closed_eyes_shows_nothing_to_watch(phase):
    sitting, still = Sitting("soundscapes", SIZE, 2), {**BASELINE, "phase": phase}
    before = sitting.run(1, **still).pixels
    assert np.array_equal(sitting.run(9, level=1, artifact="eyes", **still).pixels, before)
    assert sitting.play.scene is Scene.BASELINE


@pytest.mark.usefixtures("sdl")
def test_closed_eyes_leave_a_game_in_sight():
    opened, closed = Sitting("ball", SIZE, 2).run(2), Sitting("ball", SIZE, 2).run(2, **TRIAL)
    assert 0 < (opened.pixels != closed.pixels).any(axis=2).mean() < 0.02
