"""WCAG 2.3.1: no more than three flashes a second over a quarter of any 10 degrees of view."""

import numpy as np
import pytest
from scipy.ndimage import uniform_filter

from games import Game, Model, View
from games.flight.career import ROUTES
from games.terminal import TerminalDirector
from tests.games.playing import GAMES, Sitting

RATE_HZ = 30
SIZE = (192, 108)

LINEAR = np.array(
    [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in np.arange(256) / 255]
)

pytestmark = pytest.mark.usefixtures("sdl")


def flashing_share(frames):
    """The largest share of a field whose pixels change more than six times in one second."""
    low = high = LINEAR[frames[0]] @ (0.2126, 0.7152, 0.0722)
    way, changes = np.zeros(low.shape), []
    for frame in frames:
        luminance = LINEAR[frame] @ (0.2126, 0.7152, 0.0722)
        rose = (luminance - low >= 0.1) & (way <= 0) & (low < 0.8)
        fell = (high - luminance >= 0.1) & (way >= 0) & (luminance < 0.8)
        way = np.where(rose, 1, np.where(fell, -1, way))
        low = np.where(rose | fell, luminance, np.minimum(low, luminance))
        high = np.where(rose | fell, luminance, np.maximum(high, luminance))
        changes.append(rose | fell)
    so_far = np.cumsum(changes, axis=0)
    flashing = so_far[RATE_HZ:] - so_far[:-RATE_HZ] > 6
    field = [side // 3 for side in low.shape]
    return uniform_filter(flashing.astype(float), (1, *field), mode="constant").max()


def worst_flicker(sitting, off, look=lambda sitting: sitting.pixels):
    """Everything that can change does, from just over three times a second to every frame."""
    frames, points = [], 0
    for half_period in (4, 3, 1):
        for frame in range(2 * RATE_HZ):
            points += frame % 8 == 0
            on = {"level": 1.0, "reward": True} if frame // half_period % 2 else off
            frames.append(look(sitting.run(0, points=points, **on)))
    return flashing_share(frames)


OFF = {
    "reward": {"level": 0.0, "misses": ("low", "range")},
    "artifact": {"artifact": "muscle"},
    "signal": {"phase": "paused", "signal_lost": True},
}


@pytest.mark.parametrize("off", OFF)
@pytest.mark.parametrize("game", GAMES)
def test_no_game_strobes(game, off):
    sitting = Sitting(game, SIZE, RATE_HZ)
    sitting.elapsed_s = 10
    assert worst_flicker(sitting, OFF[off]) < 0.25


@pytest.mark.parametrize("route", ROUTES[1:], ids=lambda route: route.name)
def test_no_route_strobes(route):
    sitting = Sitting(
        "flight", SIZE, RATE_HZ, progress={"stars": route.stars, "last": {"stars": 1}}
    )
    sitting.elapsed_s = 42
    assert worst_flicker(sitting, OFF["reward"]) < 0.25
    assert sitting.model.route is route


@pytest.mark.parametrize("off", OFF)
@pytest.mark.parametrize("game", ["flight", "ball"])
def test_no_terminal_game_strobes(game, off):
    sitting = Sitting(game, rate_hz=RATE_HZ)
    sitting.elapsed_s = 10
    director = TerminalDirector(sitting.play)
    assert worst_flicker(sitting, OFF[off], lambda _: director.draw(78, 21).pixels) < 0.25


def test_a_game_that_shows_the_bare_reward_is_caught():
    class Lamp(View):
        def draw(self, screen, feedback, dt_s):
            screen.fill("black")
            screen.fill("gray50" if feedback.reward else "black", (20, 20, 40, 24))

    lamp = Game(title="", description="", model=Model, view=Lamp)
    assert worst_flicker(Sitting(lamp, SIZE, RATE_HZ), OFF["reward"]) > 0.25
