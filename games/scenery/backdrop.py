"""A landscape in motion, under a sky whose light changes."""

import math
import random

import numpy as np
import pygame

from games.art.canvas import HEIGHT, WIDTH, Canvas, dot, halo, tint
from games.art.icons import sparkle
from games.art.sketch import CLEAR, Sketch, rounded
from games.blend import CREAM, WHITE, mix, rgb, smoothstep
from games.scenery.landscapes import Landscape
from games.scenery.layers import strip, top_of
from games.scenery.light import Light, light_along

_HORIZON_Y = 480
_SKY_BOTTOM_Y = 570
_FRAMES_PER_RELIGHT = 5
_BIRD_POSES = 12
_TILE_WIDTH = 256
_PUFFS = (
    (-96, -17, 20),
    (-60, -30, 30),
    (-14, -50, 44),
    (36, -36, 34),
    (70, -24, 25),
    (98, -15, 17),
)


class Backdrop:
    """Draws a scrolling landscape and its sky.

    Relighting everything takes longer than a frame, so the parts are relit in turn.
    """

    def __init__(self, landscape: Landscape) -> None:
        self._landscape = landscape
        self._scale = 0.0
        self._frames = 0
        self._lit: list[pygame.Surface] = []
        self._lit_at: list[float] = []
        self._tiles: list[list[pygame.Rect]] = []
        self._clouds: list[pygame.Surface] = []
        self._specks = (np.random.default_rng(0).random((46, 3)) * (WIDTH, HEIGHT, 1)).tolist()
        self.light = landscape.lights[0]

    def draw(self, canvas: Canvas, share: float, travelled: float, clock_s: float) -> None:
        """Draw all but the ground. `share` is the time of day; `clock_s` moves birds and clouds."""
        self.light = light_along(self._landscape.lights, share)
        self._relight(canvas, share)
        canvas.surface.blit(self._lit[-1])
        for n, cloud in enumerate(self._clouds):
            pace = 0.05 + 0.025 * (n % 3)
            x = (
                n * 1700 / len(self._clouds) + 260 - (travelled + 40 * clock_s) * pace
            ) % 1700 - 210
            canvas.put(cloud, x, (190, 262, 136, 300, 160, 226)[n])
        for index in range(len(self._landscape.layers) - 1):
            self._scroll(canvas, index, travelled)
        if clock_s:
            self._draw_life(canvas, travelled, clock_s)

    def draw_ground(self, canvas: Canvas, travelled: float) -> None:
        self._scroll(canvas, len(self._landscape.layers) - 1, travelled)

    def _draw_life(self, canvas: Canvas, travelled: float, clock_s: float) -> None:
        """Draw an occasional flock of birds, and any falling snow or leaves."""
        for n in range(5):
            x = 2600 - (34 * clock_s + 900) % 2900 + 30 * abs(n - 2) + 4 * n
            y = 250 + 17 * (n - 2) + 10 * math.sin(0.5 * clock_s + n / 3)
            bird = canvas.sprite(_bird, int(11 * clock_s + 2 * n) % _BIRD_POSES)
            canvas.put(bird, x, y, opacity=0.85 * (1 - self.light.night))
        if self._landscape.falling:
            specks = [
                canvas.sprite(dot, radius, (*colour, 190))
                for radius in (1.6, 2.2, 3)
                for colour in self._landscape.falling
            ]
            across = WIDTH + 20
            canvas.scatter(
                (
                    specks[int(near * len(specks))],
                    (x + 16 * math.sin(0.8 * clock_s + y) - travelled * (0.2 + 0.3 * near)) % across
                    - 10,
                    (y + clock_s * (16 + 22 * near)) % HEIGHT,
                )
                for x, y, near in self._specks
            )

    def _scroll(self, canvas: Canvas, index: int, travelled: float) -> None:
        layer, sprite = self._landscape.layers[index], self._lit[index]
        x = -(round(travelled * layer.pace * canvas.scale) % sprite.width)
        y = int(top_of(layer) * canvas.scale)
        canvas.surface.blits(
            [
                (sprite, tile.move(left, y), tile)
                for left in (x, x + sprite.width)
                for tile in self._tiles[index]
            ],
            doreturn=False,
        )

    def _relight(self, canvas: Canvas, share: float) -> None:
        parts = len(self._landscape.layers) + 1
        if canvas.scale != self._scale:
            self._scale = canvas.scale
            self._lit = [self._light_part(canvas, part, None) for part in range(parts)]
            self._lit_at = [share] * parts
            self._tiles = [_painted_tiles(layer) for layer in self._lit[:-1]]
        self._frames += 1
        turn, wait = divmod(self._frames, _FRAMES_PER_RELIGHT)
        part = turn % parts
        if not wait and abs(share - self._lit_at[part]) > 0.001:
            self._lit[part] = self._light_part(canvas, part, self._lit[part])
            self._lit_at[part] = share

    def _light_part(self, canvas: Canvas, part: int, old: pygame.Surface | None) -> pygame.Surface:
        """Return one layer in the current light. The part after the last layer is the sky."""
        layers, light = self._landscape.layers, self.light
        if part == len(layers):
            self._clouds = [canvas.sprite(_cloud, n).copy() for n in range(self._landscape.clouds)]
            for n, cloud in enumerate(self._clouds):
                tint(cloud, light.sky, 0.42 - 0.15 * (n % 3), light.cloud)
            sky = old or pygame.Surface((canvas.surface.width, _SKY_BOTTOM_Y * canvas.scale))
            self._paint_sky(canvas, sky, light)
            return sky
        hidden_below = min((layer.base_y + 8 for layer in layers[part + 1 :]), default=HEIGHT + 2)
        lit = canvas.sprite(strip, layers[part], max(hidden_below, layers[part].base_y + 8)).copy()
        tint(lit, light.haze, layers[part].haze, light.ambient)
        return lit

    def _paint_sky(self, screen: Canvas, sky: pygame.Surface, light: Light) -> None:
        depth = np.arange(sky.height) / (_HORIZON_Y * screen.scale)
        stops = np.array([light.zenith, light.sky, light.horizon]).T
        rows = np.stack([np.interp(depth, (0, 0.55, 1), stop) for stop in stops], axis=1)
        for row, colour in enumerate(rows.round().astype(int).tolist()):
            sky.fill(colour, (0, row, sky.width, 1))
        canvas = Canvas(sky)
        canvas.scale = screen.scale
        sun_y, day = 410 - 270 * light.sun_height, smoothstep(-0.3, 0.1, light.sun_height)
        canvas.put(canvas.sprite(halo, 250, rgb(0xFFF0C8)), 930, sun_y, opacity=0.6 * day)
        canvas.put(canvas.sprite(dot, 58, (255, 250, 228, 70)), 930, sun_y, opacity=day)
        canvas.put(canvas.sprite(dot, 42, rgb(0xFFFBE6)), 930, sun_y, opacity=day)
        if self._landscape.aurora:
            shine = smoothstep(0.5, 1, light.night)
            canvas.put(canvas.sprite(_aurora), 0, 30, anchor="topleft", opacity=shine)
        chance = random.Random(1)
        for n in range(70 if light.night else 0):
            x, y = chance.uniform(0, WIDTH), chance.uniform(0, 380)
            star = (
                canvas.sprite(sparkle, 5, CREAM) if n % 7 == 0 else canvas.sprite(dot, 1.2, CREAM)
            )
            canvas.put(star, x, y, opacity=light.night * (1 - y / 440))
        canvas.put(canvas.sprite(_moon), 760, 150, opacity=light.night)


def _painted_tiles(sprite: pygame.Surface) -> list[pygame.Rect]:
    """Return the areas of a strip that hold paint, since blending its empty half wastes time."""
    whole = sprite.get_rect()
    columns = (whole.clip(x, 0, _TILE_WIDTH, whole.h) for x in range(0, whole.w, _TILE_WIDTH))
    return [sprite.subsurface(one).get_bounding_rect().move(one.x, 0) for one in columns]


def _cloud(scale: float, number: int) -> pygame.Surface:
    chance, size = random.Random(number), (0.62, 0.85, 1.1)[number % 3]
    sketch = Sketch((260 * size, 104 * size), scale, origin=(130 * size, 100 * size), fineness=2)
    way = 1 if number % 2 else -1
    puffs = [
        (way * x + chance.uniform(-4, 4), y, radius * chance.uniform(0.94, 1.06))
        for x, y, radius in _PUFFS
    ]
    with sketch.at(0, 0, size):
        under = mix(WHITE, rgb(0x9DB4E0), 0.24)
        sketch.box(under, -96, -30, 192, 30)
        for x, y, radius in puffs:
            sketch.disc(under, x, y, radius)
        sketch.box(CLEAR, -130, -1, 260, 10)
        with sketch.inside():
            for x, y, radius in puffs:
                sketch.disc(WHITE, x + 3, y - 10, radius + 2)
    return sketch.finish()


def _bird(scale: float, pose: int) -> pygame.Surface:
    sketch, beat = Sketch((30, 22), scale), 5 * math.sin(math.tau * pose / _BIRD_POSES)
    for side in (-1, 1):
        sketch.stroke(
            WHITE, rounded([(0, 2), (side * 5, -4 + beat / 2), (side * 12, beat - 1)]), 2.2
        )
    return sketch.finish()


def _moon(scale: float) -> pygame.Surface:
    sketch = Sketch((70, 70), scale)
    sketch.disc(CREAM, 0, 0, 30)
    sketch.disc(CLEAR, -14, -8, 27)
    return sketch.finish()


def _aurora(scale: float) -> pygame.Surface:
    x, y = np.ogrid[0:WIDTH:4, 0:300:4]
    above = 215 + 42 * np.sin(x / 170) + 18 * np.sin(x / 71 + 1) - y
    curtain = np.exp(-np.where(above > 0, above / 62, (above / 14) ** 2)) * np.minimum(1, y / 60)
    folds = 0.72 + 0.12 * np.sin(x / 13 + np.sin(x / 47) * 2) + 0.16 * np.sin(x / 120)
    violet = np.clip(above / 130, 0, 1)[..., None]
    small = pygame.Surface(above.shape, pygame.SRCALPHA)
    pygame.surfarray.pixels3d(small)[:] = (1 - violet) * (96, 255, 196) + violet * (170, 120, 255)
    pygame.surfarray.pixels_alpha(small)[:] = 135 * curtain * folds
    return pygame.transform.smoothscale(small, (WIDTH * scale, 300 * scale))
