import json
import math

import pytest

from games import Feedback, Game, Model
from games.playthrough import Scene
from tests.games.playing import GAMES, Sitting


def test_each_phase_has_its_scene():
    sitting = Sitting("flight")
    for feedback, scene in [
        ({"phase": "check", "trial": 0}, Scene.CHECK),
        ({"phase": "baseline", "trial": 0}, Scene.BASELINE),
        ({"phase": "rest", "trial": 0}, Scene.REST),
        ({"phase": "train"}, Scene.GAME),
        ({"phase": "paused"}, Scene.PAUSED),
        ({"phase": "paused", "signal_lost": True}, Scene.LOST),
        ({"phase": "train"}, Scene.GAME),
        ({"phase": "rest"}, Scene.RESULT),
        ({"phase": "transfer", "trial": 2}, Scene.TRANSFER),
        ({"phase": "inverse", "trial": 3}, Scene.GAME),
    ]:
        assert sitting.run(1, **feedback).play.scene is scene


@pytest.mark.parametrize("game", GAMES)
def test_every_trial_reports_one_result_in_plain_json(game):
    sitting = Sitting(game).run(3, points=4).run(1, phase="paused", points=4).run(1, points=12)
    sitting.run(1, phase="rest", duration_s=math.inf, points=12)
    sitting.run(2, trial=2).run(2, trial=3, phase="transfer", points=1)
    sitting.play.finish()
    sitting.play.finish()
    scores = [(one["trial"], one["points"], one["stars"]) for one in sitting.reported("result")]
    assert scores == [(1, 12, 1), (2, 0, 0), (3, 1, 0)]
    for event in sitting.events:
        assert json.loads(json.dumps(event.data, allow_nan=False)) == event.data


def test_a_point_that_comes_with_the_rest_still_earns_its_star():
    sitting = Sitting("flight").run(3, points=9).run(1, phase="rest", points=10)
    assert sitting.reported("progress")[-1]["stars"] == 1


def test_a_pause_stops_the_game():
    sitting = Sitting("flight").run(6, level=0.9)
    before = sitting.model.distance_s, sitting.model.height
    sitting.run(5, phase="paused", level=0.0)
    assert (sitting.model.distance_s, sitting.model.height) == before


def test_feedback_that_stops_is_stale_and_then_lost():
    sitting = Sitting("flight").run(5, level=0.9, reward=True)
    play, same = sitting.play, Feedback(t_s=6, elapsed_s=5, level=0.9, reward=True)

    def wait(seconds):
        for _ in range(round(seconds * 10)):
            play.receive(same)
            play.advance(0.1)

    wait(0.6)
    assert not play.feedback.artifact
    wait(0.4)
    assert (play.feedback.artifact, play.feedback.reward, play.notice) == ("stale", False, "sensor")
    height = sitting.model.height
    wait(10)
    assert play.scene is Scene.LOST
    assert sitting.model.height == height
    assert sitting.model.elapsed_s < 6.5


def test_the_clock_runs_evenly_when_feedback_comes_in_bursts():
    steps_s = []

    class Timed(Model):
        def step(self, feedback, dt_s):
            steps_s.append(dt_s)

    play = Sitting(Game(title="", description="", model=Timed, view="")).play
    for frame in range(600):
        if frame % 30 == 0:
            play.receive(Feedback(t_s=1 + frame / 60, elapsed_s=frame / 60))
        play.advance(1 / 60)
    assert steps_s[120:] == pytest.approx([1 / 60] * 480, rel=0.05)
    assert sum(steps_s) == pytest.approx(10, abs=0.1)


@pytest.mark.parametrize(
    ("artifact", "notice"),
    [("eyes", "eyes"), ("muscle", "jaw"), ("railed", "sensor"), ("unheard-of", "sensor")],
)
def test_an_artifact_shows_its_cause_for_long_enough_to_be_seen(artifact, notice):
    sitting = Sitting("ball").run(0.1, artifact=artifact).run(0.5)
    assert sitting.play.notice == notice
    assert sitting.run(0.5).play.notice == ""


def test_tension_asks_for_a_soft_jaw_and_the_game_goes_on():
    sitting = Sitting("flight").run(6, level=0.9, tension=True)
    assert sitting.play.notice == "jaw"
    assert sitting.model.height > 0.7


@pytest.mark.parametrize("game", GAMES)
@pytest.mark.parametrize("value", [None, "many", -4, math.nan, [1], {"stars": "x", "nature": []}])
def test_damaged_progress_is_a_fresh_start(game, value):
    progress = dict.fromkeys(("stars", "flights", "last", "planets", "positions_s"), value)
    damaged, fresh = Sitting(game, progress=progress).run(1), Sitting(game).run(1)
    assert damaged.model.result() == fresh.model.result()
