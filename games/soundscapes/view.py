import math
import random

import numpy as np
import pygame

from games.art import screens
from games.art.canvas import WIDTH, Canvas, halo, panel
from games.art.card import PANEL_COLOUR, SOFT_INK
from games.art.sketch import Sketch
from games.blend import CREAM, GOLD, INK, MIST, SLATE, follow, mix, shade
from games.feedback import Feedback
from games.interface import Stage, View
from games.playthrough import is_live
from games.soundscapes import art
from games.soundscapes.model import Soundscapes

_BOWL_APART_S = 10.0
_WAVE_ROWS = 11
_GLINTS = 34
_CHART = 470, 116
_CHART_POINTS = 60
_QUIET = mix(SLATE, MIST, 0.7)


class SoundscapesView(View[Soundscapes]):
    """Sounds the ocean and the brook, and draws them dimly for whoever watches."""

    def __init__(self, model: Soundscapes, stage: Stage) -> None:
        super().__init__(model, stage)
        chance = random.Random(1)
        self._waves = [
            (row, 800 * (place + chance.uniform(0, 0.6)) / (7 - row // 3), chance.random())
            for row in range(_WAVE_ROWS)
            for place in range(7 - row // 3)
        ]
        self._glints = [(n / _GLINTS, chance.uniform(-0.6, 0.6)) for n in range(_GLINTS)]
        self._clock_s = self._warmth = 0.0
        self._points: int | None = None
        self._bowl_age_s = math.inf
        self._chart: tuple[tuple[float, ...], ...] | None = None

    def draw(self, screen: pygame.Surface, feedback: Feedback, dt_s: float) -> None:
        canvas, model = Canvas(screen), self.model
        self._clock_s += 0.0 if self.stage.reduced_motion else dt_s
        self._warmth = follow(self._warmth, model.glow, dt_s, 1.5)
        screen.blit(canvas.sprite(art.night))
        canvas.put(canvas.sprite(halo, 130, GOLD), *art.MOON, opacity=0.3 * self._warmth)
        self._draw_ocean(canvas, model.presence * model.ocean)
        canvas.put(canvas.sprite(art.land), art.LAND_LEFT, art.LAND_TOP, anchor="topleft")
        self._draw_brook(canvas, model.presence * model.brook)
        if is_live(feedback):
            self._draw_words(canvas, feedback)
            self._sound(feedback, dt_s)

    def draw_on_card(self, screen: pygame.Surface) -> bool:
        canvas, model = Canvas(screen), self.model
        if len(model.history) < 2:
            return False
        if self._chart is None:
            parts = np.array_split(model.history, min(_CHART_POINTS, len(model.history)))
            self._chart = tuple(zip(*(part.mean(axis=0) for part in parts), strict=True))
        canvas.put(canvas.sprite(_chart, *self._chart), 590, 452)
        canvas.text("Ocean", 846, 434, 30, shade(art.OCEAN, 0.3), anchor="midleft")
        canvas.text("Brook", 846, 470, 30, shade(art.BROOK, 0.4), anchor="midleft")
        words = f"The {model.aim} was louder {100 * model.success_share:.0f} % of the time"
        canvas.text(words, WIDTH / 2, 540, 34, INK)
        return True

    def _sound(self, feedback: Feedback, dt_s: float) -> None:
        model = self.model
        self.stage.loop("ocean", model.gain(model.ocean))
        self.stage.loop("brook", model.gain(model.brook))
        self._bowl_age_s += dt_s
        earned = self._points is not None and feedback.points > self._points
        if earned and self._bowl_age_s >= _BOWL_APART_S:
            self._bowl_age_s = 0.0
            self.stage.play("bowl")
        self._points = feedback.points

    def _draw_ocean(self, canvas: Canvas, strength: float) -> None:
        for row, x, offset in self._waves:
            near = (row + 1) / _WAVE_ROWS
            age = (self._clock_s / 8 + offset) % 1
            y = art.HORIZON + 4 + 270 * near**1.7 + 14 * near * age
            shine = math.sin(math.pi * age) ** 2 * (0.06 + 0.8 * strength)
            crest = canvas.sprite(art.crest, 44 + 170 * near, 2 + 11 * near)
            canvas.put(crest, x + 46 * near * (age - 0.5), y, opacity=shine)
        for n in range(12):
            sway = (4 + 1.4 * n) * math.sin(0.5 * self._clock_s + 2.4 * n)
            streak = canvas.sprite(panel, 30 + 4 * n + 16 * (n % 3), 3, CREAM, 1.5)
            y = art.HORIZON + 6 + 7 * n + 0.6 * n**2
            canvas.put(streak, art.MOON[0] + sway, y, opacity=0.3 - 0.022 * n)

    def _draw_brook(self, canvas: Canvas, strength: float) -> None:
        water = canvas.sprite(art.water)
        canvas.put(water, art.LAND_LEFT, art.LAND_TOP, anchor="topleft", opacity=strength)
        for offset, side in self._glints:
            x, y, half = art.along_brook((self._clock_s / 22 + offset) % 1)
            glint = canvas.sprite(panel, 4 + 2 * round(half / 6), 3, shade(art.BROOK, -0.6), 1.5)
            shine = math.sin(0.9 * self._clock_s + 40 * offset) ** 2 * (0.1 + 0.7 * strength)
            canvas.put(glint, x + side * half, y + side * half / 5, opacity=shine)

    def _draw_words(self, canvas: Canvas, feedback: Feedback) -> None:
        model, aim = self.model, f"Let the {self.model.aim} grow louder"
        title, hint = screens.listening_words(feedback, aim, audible=self.stage.loudness > 0)
        canvas.text(title, WIDTH / 2, 76, 46, MIST)
        canvas.text(hint, WIDTH / 2, 118, 30, _QUIET)
        for name, colour, strength, x in (
            ("Ocean", art.OCEAN, model.ocean, WIDTH / 2 - 80),
            ("Brook", art.BROOK, model.brook, WIDTH / 2 + 80),
        ):
            canvas.text(name, x, 190, 24, _QUIET)
            canvas.bar(x - 60, 168, 120, 6, mix(SLATE, MIST, 0.08))
            canvas.bar(x - 60, 168, 120, 6, shade(colour, 0.25), model.presence * strength)
        screens.time_bar(canvas, feedback)


def _chart(scale: float, ocean: tuple[float, ...], brook: tuple[float, ...]) -> pygame.Surface:
    """Paint both strengths over the trial, about a line for the baseline."""
    width, height = _CHART
    sketch = Sketch((width + 8, height + 8), scale)
    sketch.stroke(mix(PANEL_COLOUR, SOFT_INK, 0.3), [(-width / 2, 0), (width / 2, 0)], 1.5)
    for values, colour in ((brook, shade(art.BROOK, 0.25)), (ocean, shade(art.OCEAN, 0.2))):
        xs = np.linspace(-width / 2, width / 2, len(values))
        line = [(x, height * (0.5 - value)) for x, value in zip(xs, values, strict=True)]
        sketch.stroke(colour, line, 4)
    return sketch.finish()
