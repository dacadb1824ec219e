"""The built-in film: a slow walk along a lake, through a day."""

import math

import pygame

from games.art.canvas import WIDTH, Canvas
from games.art.sketch import Sketch
from games.blend import CREAM, INK, rgb, shade
from games.scenery.backdrop import Backdrop
from games.scenery.landscapes import LAKE

_DAY_S = 420.0
_PACE = 34
_WINGS = (0xFFB347, 0xFF9EC0, 0xFFF3C4)


class Nature:
    """Draws the lake scene that is shown when the user gives no video."""

    def __init__(self) -> None:
        self._backdrop = Backdrop(LAKE)

    def draw(self, canvas: Canvas, time_s: float, calm: bool) -> None:
        travelled = 0.0 if calm else _PACE * time_s
        self._backdrop.draw(canvas, time_s / _DAY_S % 1, travelled, time_s + 30)
        self._backdrop.draw_ground(canvas, travelled)
        for n in range(4):
            x = (310 * n + (16 + 5 * n) * time_s + 40 * math.sin(0.7 * time_s + n)) % (WIDTH + 80)
            y = 520 + 56 * math.sin(0.37 * time_s + 2 * n) + 10 * math.sin(2.3 * time_s + n)
            opened = round(5 * abs(math.sin(5 * time_s + n)))
            canvas.put(canvas.sprite(_butterfly, n % 3, opened), x - 40, y)


def _butterfly(scale: float, kind: int, opened: int) -> pygame.Surface:
    sketch, colour, span = Sketch((46, 36), scale), rgb(_WINGS[kind]), 0.35 + 0.13 * opened
    for side in (-1, 1):
        sketch.oval(shade(colour, 0.15), side * 7 * span, 6, 7 * span, 6.5)
        sketch.oval(colour, side * 10 * span, -4, 10 * span, 9, side * -20)
        sketch.disc(CREAM, side * 12 * span, -6, 3 * span)
    sketch.stroke(INK, [(0, -7), (0, 8)], 2.8)
    return sketch.finish()
