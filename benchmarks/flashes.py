"""How much of the view flashes while a game's input flickers. WCAG 2.3.1 allows a quarter."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pygame
from numpy.typing import NDArray
from scipy.ndimage import uniform_filter

from benchmarks.machine import print_head, print_row, scratch_home
from games import Feedback, GameSetup
from games.catalogue import load_game
from games.director import Director
from games.playthrough import Playthrough

Frame = NDArray[np.uint8]

_RATE_HZ = 30
_SIZE = (192, 108)
_SRGB = np.arange(256) / 255
_LINEAR = np.where(_SRGB <= 0.04045, _SRGB / 12.92, ((_SRGB + 0.055) / 1.055) ** 2.4)
_ON: dict[str, Any] = {"level": 1.0, "reward": True}
_OFF: dict[str, dict[str, Any]] = {
    "Reward": {"level": 0.0, "misses": ("low", "range")},
    "Artifact": {"artifact": "muscle"},
    "Signal": {"phase": "paused", "signal_lost": True},
}


class _SilentStage:
    loudness = 1.0
    reduced_motion = False

    def play(self, sound: str, semitones: float = 0) -> None:
        pass

    def loop(self, sound: str, gain: float) -> None:
        pass


def flashing_share(frames: Sequence[Frame]) -> float:
    """The largest share of a field whose pixels change more than six times in one second."""
    luminances = _LINEAR[np.array(frames)] @ (0.2126, 0.7152, 0.0722)
    low = high = luminances[0]
    way, changes = np.zeros(low.shape), []
    for luminance in luminances:
        rose = (luminance - low >= 0.1) & (way <= 0) & (low < 0.8)
        fell = (high - luminance >= 0.1) & (way >= 0) & (luminance < 0.8)
        way = np.where(rose, 1, np.where(fell, -1, way))
        low = np.where(rose | fell, luminance, np.minimum(low, luminance))
        high = np.where(rose | fell, luminance, np.maximum(high, luminance))
        changes.append(rose | fell)
    so_far = np.cumsum(changes, axis=0)
    flashing = so_far[_RATE_HZ:] - so_far[:-_RATE_HZ] > 6
    # Ten degrees of view are a third of the screen each way.
    field = [side // 3 for side in low.shape]
    return float(uniform_filter(flashing.astype(float), (1, *field), mode="constant").max())


def _flickering(game: str, off: dict[str, Any]) -> list[Frame]:
    """The input changes from just over three times a second up to every frame."""
    play = Playthrough(load_game(game), GameSetup(), lambda _: None)
    director, screen = Director(play, _SilentStage()), pygame.Surface(_SIZE)
    frames: list[Frame] = []
    dt_s, elapsed_s, points = 1 / _RATE_HZ, 10.0, 0
    for half_period in (4, 3, 1):
        for frame in range(2 * _RATE_HZ):
            state = _ON if frame // half_period % 2 else off
            points += frame % 8 == 0
            elapsed_s += dt_s * (state.get("phase") != "paused")
            t_s = (len(frames) + 1) * dt_s
            play.receive(Feedback(t_s=t_s, elapsed_s=elapsed_s, points=points, **state))
            play.advance(dt_s)
            director.draw(screen, dt_s)
            frames.append(pygame.surfarray.array3d(screen))
    return frames


def main() -> None:
    print_head("% of the field that flashes", *(f"{name} flickers" for name in _OFF))
    with scratch_home():
        pygame.display.init()
        for game in ("flight", "film", "ball", "comet", "tones", "soundscapes"):
            shares = [flashing_share(_flickering(game, off)) for off in _OFF.values()]
            print_row(game.capitalize(), *(f"{100 * share:.1f}" for share in shares))
        pygame.quit()


if __name__ == "__main__":
    main()
