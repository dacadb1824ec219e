from games.blend import follow, glow_after
from games.feedback import Feedback, GameSetup
from games.interface import Model

STEPS = 10


class Tones(Model):
    """The rules of the tones: the smoothed level chooses the pitch."""

    def __init__(self, setup: GameSetup) -> None:
        super().__init__(setup)
        self.glow = 0.0
        self._mean = 0.5
        self._eyes_closed = False

    @property
    def pitch(self) -> int:
        """The current step of the scale, from 0 to 9."""
        return min(STEPS - 1, int(STEPS * self._mean))

    def step(self, feedback: Feedback, dt_s: float) -> None:
        self._eyes_closed = feedback.eyes_closed
        self.glow = glow_after(self.glow, feedback.reward and not feedback.artifact, dt_s)
        if not feedback.artifact:
            self._mean = follow(self._mean, feedback.level, dt_s, 0.5)

    def headline(self) -> str:
        return "Open your eyes" if self._eyes_closed else super().headline()
