"""Space, its planets and the comet's face."""

import math
import random

import numpy as np
import pygame

from games.art.canvas import HEIGHT, WIDTH
from games.art.sketch import Sketch, arc
from games.blend import CREAM, INK, WHITE, rgb, shade

_PLANETS = (0xF59E6C, 0x5CC8C0, 0xB48CF0, 0xF58CB0, 0x6CA8F5, 0x9AD06C, 0xF2C860)
PLANET_KINDS = 3 * len(_PLANETS)


def nebula(scale: float) -> pygame.Surface:
    """Paint the background, which tiles from side to side."""
    x, y = np.meshgrid(np.linspace(0, math.tau, 160), np.linspace(0, 1, 90), indexing="ij")
    colours = np.array((16, 18, 54)) + y[..., None] * (20, 10, 30)
    for colour, middle, phase in (((74, 22, 66), 0.66, 0.0), ((0, 48, 62), 0.3, 2.4)):
        band = y - middle - 0.14 * np.sin(x + phase) - 0.05 * np.sin(3 * x + 2 * phase)
        cloud = np.exp(-((band / 0.2) ** 2)) * (0.7 + 0.3 * np.sin(2 * x + phase + 5 * y))
        colours += cloud[..., None] * colour
    small = pygame.Surface(x.shape)
    pygame.surfarray.blit_array(small, colours.astype(int))
    return pygame.transform.smoothscale(small, (round(WIDTH * scale), round(HEIGHT * scale)))


def planet(scale: float, kind: int) -> pygame.Surface:
    colour, chance = rgb(_PLANETS[kind % len(_PLANETS)]), random.Random(kind)
    sketch, ringed = Sketch((400, 240), scale, fineness=2), kind % 3 == 0

    def ring(start: float, end: float) -> None:
        for rx, paint, width in ((178, shade(colour, -0.6), 12), (156, shade(colour, -0.25), 7)):
            path = [(x, y - 0.2 * x + 14) for x, y in arc(0, 0, rx, rx / 4.4, start, end)]
            sketch.stroke(paint, path, width)

    if ringed:
        ring(180, 360)
    with sketch.piece():
        sketch.disc(shade(colour, 0.3), 0, 0, 108)
        with sketch.inside():
            sketch.disc(colour, -14, -14, 108)
            if kind % 3 == 1:
                for angle in range(0, 360, 52):
                    x, y = arc(-10, -12, 78, 78, angle, angle + 1)[0]
                    size = chance.uniform(8, 18)
                    sketch.disc(shade(colour, -0.3), x + 1, y + 2, size)
                    sketch.disc(shade(colour, 0.16), x, y, size - 1)
            else:
                for y in (-84, -58, 44):
                    band = [(x, y - 0.2 * x + 4 * math.sin(x / 16)) for x in range(-120, 76, 6)]
                    sketch.stroke(shade(colour, -0.28), band, chance.uniform(8, 15))
    if ringed:
        ring(0, 180)
    return sketch.finish()


def head(scale: float, happy: bool) -> pygame.Surface:
    sketch = Sketch((90, 90), scale)
    sketch.disc(rgb(0xFFD98A), 0, 0, 42)
    with sketch.inside():
        sketch.disc(CREAM, 5, -5, 40)
    for x in (0, 23):
        sketch.oval(rgb(0xFFB0A0), x + (-9 if x == 0 else 8), 9, 6, 4)
        if happy:
            sketch.stroke(INK, arc(x, -2, 5.5, 5.5, 195, 345), 3.2)
        else:
            sketch.oval(INK, x, -4, 4.4, 6)
            sketch.disc(WHITE, x + 1.4, -6.5, 1.8)
    if happy:
        sketch.polygon(rgb(0xB8434A), arc(12, 8, 8, 10, 0, 180))
    else:
        sketch.stroke(INK, arc(12, 7, 6, 6, 25, 155), 2.8)
    return sketch.finish()
