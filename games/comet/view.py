import math
import random
from collections import deque

import pygame

from games.art import icons, screens
from games.art.canvas import HEIGHT, WIDTH, Canvas, dot, halo, panel
from games.art.card import SOFT_INK
from games.art.score import PILL, Score
from games.blend import CREAM, GOLD, INK, follow, mix, rgb, smoothstep
from games.comet import art
from games.comet.model import PLANET_EVERY, Comet
from games.feedback import Feedback
from games.interface import Stage, View
from games.playthrough import is_live

_COMET_X = 440
_DUST = rgb(0x8CF0E8)
_TAIL_S = 1.2
_TAIL_STEPS = 56
_TAIL_COLOURS = (rgb(0xFFE9A8), rgb(0xFFB070), rgb(0xF878A8), rgb(0xA478F0), rgb(0x5C78E8))


def _y(altitude: float) -> float:
    return 600 - 470 * altitude


class CometView(View[Comet]):
    """Draws the comet, the planets and the stardust in the window."""

    def __init__(self, model: Comet, stage: Stage) -> None:
        super().__init__(model, stage)
        self._score = Score(stage)
        chance = random.Random(0)
        self._stars = [(chance.random(), chance.random(), chance.random() ** 2) for _ in range(130)]
        self._path = deque([model.altitude] * _TAIL_STEPS, maxlen=_TAIL_STEPS)
        self._clock_s = self._traced_s = self._joy = 0.0
        self._planets = model.planets

    def draw(self, screen: pygame.Surface, feedback: Feedback, dt_s: float) -> None:
        canvas, comet = Canvas(screen), self.model
        self._clock_s += dt_s
        self._draw_space(canvas)
        self._draw_planet(canvas)
        for mote in comet.motes:
            pull = smoothstep(0, 0.35, mote.caught_s)
            x = _COMET_X + (mote.at - comet.distance) * WIDTH * (1 - pull)
            y = _y(comet.altitude_of(mote) + (comet.altitude - comet.altitude_of(mote)) * pull)
            canvas.put(canvas.sprite(halo, 24, _DUST), x, y, opacity=0.35)
            canvas.put(canvas.sprite(icons.sparkle, 12, _DUST), x, y)
        self._draw_comet(canvas, dt_s)
        self._score.count(feedback.points)
        self._score.draw(canvas, dt_s)
        canvas.put(canvas.sprite(panel, 136, 52, PILL, 26), 226, 46)
        canvas.put(canvas.sprite(icons.sparkle, 16, _DUST), 188, 46)
        canvas.text(str(comet.stardust), 246, 48, 42, CREAM)
        if is_live(feedback):
            screens.time_bar(canvas, feedback, 690)

    def draw_on_card(self, screen: pygame.Surface) -> bool:
        canvas, comet = Canvas(screen), self.model
        shown = range(max(0, comet.planets - 6), comet.planets)
        for place, number in enumerate(shown):
            x = WIDTH / 2 + 96 * (place - (len(shown) - 1) / 2)
            canvas.put(canvas.sprite(_small_planet, self._kind(number)), x, 436)
        if not shown:
            canvas.put(canvas.sprite(art.head, True), WIDTH / 2, 436)
        tally = f"Planets: {comet.planets}      Stardust: {comet.stardust}"
        canvas.text(tally, WIDTH / 2, 510, 38, INK)
        in_all = f"Planets on all your journeys: {comet.planets_before + comet.planets}"
        canvas.text(in_all, WIDTH / 2, 545, 26, SOFT_INK)
        return True

    def _kind(self, number: int) -> int:
        return (self.model.planets_before + number) % art.PLANET_KINDS

    def _draw_space(self, canvas: Canvas) -> None:
        travelled = 0.0 if self.stage.reduced_motion else self.model.distance
        sky = canvas.sprite(art.nebula)
        x = -round(travelled * 0.04 % 1 * sky.width)
        canvas.surface.blits([(sky, (x, 0)), (sky, (x + sky.width, 0))])
        stretch = 0 if self.stage.reduced_motion else smoothstep(0.55, 1, self.model.thrust)
        stars = [
            canvas.sprite(panel, size + 2 * round(reach * stretch), size, (*CREAM, opacity), 2)
            for size, reach, opacity in ((2, 2, 100), (3, 7, 140), (4, 14, 180))
        ]
        canvas.scatter(
            (
                stars[int(3 * near)],
                (x - travelled * (0.06 + 0.6 * near)) % 1 * (WIDTH + 40) - 20,
                y * HEIGHT,
            )
            for x, y, near in self._stars
        )

    def _draw_planet(self, canvas: Canvas) -> None:
        comet = self.model
        number = int(comet.distance / PLANET_EVERY)
        x = _COMET_X + ((number + 0.5) * PLANET_EVERY - comet.distance) * WIDTH * 0.34
        y, met = 470 + 40 * math.sin(2.0 * number), comet.planets > number
        canvas.put(canvas.sprite(halo, 200, rgb(0x8C78E0)), x, y, opacity=0.4)
        canvas.put(canvas.sprite(art.planet, self._kind(number)), x, y)
        canvas.put(canvas.sprite(icons.face, "cleared" if met else "asleep"), x - 12, y - 10)
        if comet.planets > self._planets:
            self._planets = comet.planets
            self.stage.play("cheer")

    def _draw_comet(self, canvas: Canvas, dt_s: float) -> None:
        comet = self.model
        while self._traced_s < self._clock_s:
            self._traced_s += _TAIL_S / _TAIL_STEPS
            self._path.append(comet.altitude)
        length, y = 130 + 330 * comet.thrust, _y(comet.altitude)
        canvas.put(canvas.sprite(halo, 120, GOLD), _COMET_X, y, opacity=0.15 + 0.4 * comet.glow)
        canvas.scatter(
            (canvas.sprite(_puff, step), _COMET_X - length * (1 - step / _TAIL_STEPS), _y(altitude))
            for step, altitude in enumerate(self._path)
        )
        for n in range(0 if self.stage.reduced_motion else 12):
            age = (0.7 * self._clock_s + n / 12) % 1
            tail_y = _y(self._path[int((1 - age) * (_TAIL_STEPS - 1))]) + 62 * math.sin(n * 2.4)
            spark = canvas.sprite(icons.sparkle, 5 + 2 * (n % 3), CREAM)
            shine = math.sin(math.pi * age) * comet.thrust
            canvas.put(spark, _COMET_X - length * age, tail_y, opacity=shine)
        self._joy = follow(self._joy, comet.glow, dt_s, 0.8)
        canvas.put(canvas.sprite(art.head, self._joy > 0.8), _COMET_X, y)


def _puff(scale: float, step: int) -> pygame.Surface:
    age = 1 - (step + 0.5) / _TAIL_STEPS
    place = age * (len(_TAIL_COLOURS) - 1)
    colour = mix(_TAIL_COLOURS[int(place)], _TAIL_COLOURS[int(place) + 1], place % 1)
    return dot(scale, 46 - 40 * age**0.8, (*colour, round(148 - 128 * age)))


def _small_planet(scale: float, kind: int) -> pygame.Surface:
    return art.planet(0.28 * scale, kind)
