"""A coast at night, with the sea on the left and a brook on the right."""

import math
import random

import pygame

from games.art.canvas import HEIGHT, WIDTH, Canvas, gradient, halo
from games.art.sketch import Point, Sketch, rounded
from games.blend import CREAM, Colour, mix, rgb

OCEAN, BROOK = rgb(0x6F9BE8), rgb(0x62D2B4)
HORIZON = 372
MOON = 300, 200
LAND_LEFT, LAND_TOP = 520, 250
_COURSE = rounded(
    [(1010, 392), (930, 412), (1090, 446), (1060, 484), (880, 506), (900, 560), (1040, 600),
     (990, 680), (850, 740)]
)  # fmt: skip


def along_brook(share: float) -> tuple[float, float, float]:
    """Return the brook's middle and half its width, from its spring at 0 to the screen's edge."""
    index, part = divmod(share * (len(_COURSE) - 1.001), 1)
    (x0, y0), (x1, y1) = _COURSE[int(index) : int(index) + 2]
    y = y0 + (y1 - y0) * part
    return x0 + (x1 - x0) * part, y, 3 + 0.2 * (y - _COURSE[0][1])


def night(scale: float) -> pygame.Surface:
    """Paint the sky, the moon and the still sea."""
    canvas = Canvas(pygame.Surface((round(WIDTH * scale) + 1, round(HEIGHT * scale))))
    sky = gradient(scale, WIDTH, HORIZON + 6, rgb(0x0A0F22), rgb(0x27305A))
    canvas.put(sky, 0, 0, anchor="topleft")
    chance = random.Random(3)
    for _ in range(110):
        x, y = chance.uniform(0, WIDTH), chance.uniform(0, HORIZON - 50)
        if abs(x - WIDTH / 2) < 220 and y < 210:
            continue  # A star among the words would look like a full stop.
        behind = mix(rgb(0x0A0F22), rgb(0x27305A), y / HORIZON)
        canvas.disc(mix(behind, CREAM, chance.uniform(0.1, 0.5)), x, y, chance.uniform(0.7, 1.5))
    canvas.put(halo(scale, 260, rgb(0x4A5A98)), *MOON, opacity=0.4)
    canvas.disc(rgb(0xCFCDBE), *MOON, 36)
    for x, y, radius in ((-12, -10, 8), (13, 6, 6), (-5, 17, 4)):
        canvas.disc(rgb(0xBEBDB2), MOON[0] + x, MOON[1] + y, radius)
    sea = gradient(scale, WIDTH, HEIGHT - HORIZON + 6, rgb(0x182448), rgb(0x0A1228))
    canvas.put(sea, 0, HORIZON, anchor="topleft")
    return canvas.surface


def crest(scale: float, length: float, height: float) -> pygame.Surface:
    """Paint the light on one wave."""
    sketch = Sketch((length, 2 * height + 2), scale)
    rise = [(length * (n / 24 - 0.5), math.sin(math.pi * n / 24) ** 2) for n in range(25)]
    upper = [(x, height * (0.5 - 1.3 * up)) for x, up in rise]
    sketch.polygon(OCEAN, [*upper, *((x, height * (0.5 - 0.6 * up)) for x, up in rise[::-1])])
    return sketch.finish()


def land(scale: float) -> pygame.Surface:
    """Paint the hills and their pines, with the brook's dark bed."""
    sketch = _land_sketch(scale)
    far = [(640, 378), (640, 378), (800, 340), (920, 270), (1040, 330), (1170, 250), (1330, 320)]
    sketch.blob(rgb(0x161E3C), [*far, (1330, 460), (1330, 460), (820, 400)])
    shore = [(700, 400), (790, 432), (640, 490), (730, 560), (520, 650), (580, 780)]
    inland = [(1340, 780), (1340, 780), (1340, 330), (1160, 356), (1000, 392), (860, 366)]
    sketch.blob(rgb(0x27334F), [(x - 12, y + 4) for x, y in (*shore, *inland)])
    sketch.blob(rgb(0x12222F), [*shore, *inland])
    sketch.polygon(rgb(0x173442), _banks())
    pines = (
        (838, 404, 44), (868, 398, 58), (1120, 392, 56), (1156, 398, 78), (1196, 384, 60),
        (1244, 420, 96), (800, 500, 70), (1172, 540, 120), (1236, 590, 170),
    )  # fmt: skip
    for x, y, height in pines:
        _pine(sketch, mix(rgb(0x0E1A2A), rgb(0x08111C), height / 170), x, y, height)
    return sketch.finish()


def water(scale: float) -> pygame.Surface:
    """Paint the brook at its brightest."""
    sketch = _land_sketch(scale)
    sketch.polygon(mix(rgb(0x173442), BROOK, 0.42), _banks())
    sketch.polygon(mix(rgb(0x173442), BROOK, 0.52), _banks(0.55))
    return sketch.finish()


def _land_sketch(scale: float) -> Sketch:
    size = WIDTH - LAND_LEFT + 4, HEIGHT - LAND_TOP + 4
    return Sketch(size, scale, origin=(-LAND_LEFT, -LAND_TOP), fineness=2)


def _banks(width: float = 1.0) -> list[Point]:
    """Return the brook's outline. Seen from low down, it is much wider than it is tall."""
    left, right = [], []
    for n in range(160):
        (x, y, half), (ahead_x, ahead_y, _) = along_brook(n / 160), along_brook((n + 1) / 160)
        angle = math.atan2(3 * (ahead_y - y), ahead_x - x)
        u, v = width * half * math.sin(angle), -width * half * math.cos(angle) / 3
        left.append((x + u, y + v))
        right.append((x - u, y - v))
    return left + right[::-1]


def _pine(sketch: Sketch, colour: Colour, x: float, y: float, height: float) -> None:
    sketch.box(colour, x - height / 36, y - height / 5, height / 18, height / 5)
    for top, bottom, half in ((1.0, 0.6, 0.15), (0.78, 0.36, 0.21), (0.56, 0.1, 0.27)):
        foot = y - bottom * height
        tier = [(x, y - top * height), (x + half * height, foot), (x - half * height, foot)]
        sketch.polygon(colour, tier)
