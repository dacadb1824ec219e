from typing import Any

from games.blend import Colour, follow, glow_after, mix, rgb
from games.feedback import Feedback, GameSetup
from games.interface import Model


class Ball(Model):
    """The ball's rules: its height follows the smoothed level, and it glows with reward."""

    def __init__(self, setup: GameSetup) -> None:
        super().__init__(setup)
        self.height = self.goal = self._mean = 0.5
        self.glow = 0.0
        self.warmth = 0.0
        """The mean reward of the last second or so, from 0 to 1."""
        self._above_s = 0.0

    @property
    def colour(self) -> Colour:
        return mix(rgb(0x7C9CC8), rgb(0x7ED6B4), self.warmth)

    def step(self, feedback: Feedback, dt_s: float) -> None:
        self.goal = follow(self.goal, feedback.goal, dt_s, 0.2)
        self.glow = glow_after(self.glow, feedback.reward and not feedback.artifact, dt_s)
        self.warmth = follow(self.warmth, self.glow, dt_s, 0.5)
        if not feedback.artifact:
            self._mean = follow(self._mean, feedback.level, dt_s, 1.0)
            self.height = follow(self.height, self._mean, dt_s, 0.2)
            self._above_s += dt_s * (self.height >= self.goal)

    def result(self) -> dict[str, Any]:
        return {"above_line_s": round(self._above_s, 1)}
