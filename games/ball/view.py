import pygame

from games.art import screens
from games.art.canvas import WIDTH, Canvas, halo, panel
from games.art.score import Score
from games.art.sketch import Sketch
from games.ball.model import Ball
from games.blend import MIST, SLATE, WHITE, Colour, mix, rgb, shade
from games.feedback import Feedback
from games.interface import Stage, View
from games.playthrough import is_live

_MIDDLE = WIDTH / 2
_RADIUS = 46


class BallView(View[Ball]):
    """Draws the ball and its goal line in the window."""

    def __init__(self, model: Ball, stage: Stage) -> None:
        super().__init__(model, stage)
        self._score = Score(stage)

    def draw(self, screen: pygame.Surface, feedback: Feedback, dt_s: float) -> None:
        canvas, ball = Canvas(screen), self.model
        screens.backdrop(canvas)
        canvas.put(canvas.sprite(panel, 124, 590, (*MIST, 16), 62), _MIDDLE, 340)
        for side in (-1, 1):
            line = canvas.sprite(panel, 130, 6, mix(SLATE, MIST, 0.6), 3)
            canvas.put(line, _MIDDLE + side * 142, _y(ball.goal))
        canvas.put(canvas.sprite(panel, 124, 2, (*MIST, 60), 1), _MIDDLE, _y(ball.goal))
        y = _y(ball.height)
        canvas.put(canvas.sprite(halo, 130, rgb(0x7ED6B4)), _MIDDLE, y, opacity=0.4 * ball.glow)
        canvas.put(canvas.sprite(_ball, rgb(0x7C9CC8)), _MIDDLE, y)
        canvas.put(canvas.sprite(_ball, rgb(0x7ED6B4)), _MIDDLE, y, opacity=ball.warmth)
        if is_live(feedback):
            screens.time_bar(canvas, feedback)
        self._score.count(feedback.points)
        self._score.draw(canvas, dt_s)


def _y(level: float) -> float:
    return 573 - 466 * level


def _ball(scale: float, colour: Colour) -> pygame.Surface:
    sketch = Sketch((2 * _RADIUS + 2, 2 * _RADIUS + 2), scale)
    sketch.disc(shade(colour, 0.2), 0, 0, _RADIUS)
    with sketch.inside():
        sketch.disc(colour, -6, -8, _RADIUS)
    sketch.oval(mix(colour, WHITE, 0.45), -17, -22, 12, 7, -38)
    return sketch.finish()
