"""Drawing on a screen of any size, in the coordinates of a 1280×720 one."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np
import pygame

from games.art.sketch import Paint, Sketch
from games.blend import Colour, clamp

WIDTH, HEIGHT = 1280, 720

Painter = Callable[..., pygame.Surface]
"""A function that makes a sprite from the screen's scale and further hashable arguments."""
_Arguments = ParamSpec("_Arguments")
_Art = TypeVar("_Art")
_cache_clearers: list[Callable[[], None]] = []


class Canvas:
    """A surface of any size that is drawn on in 1280×720 coordinates."""

    def __init__(self, surface: pygame.Surface) -> None:
        self.surface = surface
        self.scale = surface.height / HEIGHT

    def sprite(self, painter: Painter, *arguments: Any) -> pygame.Surface:
        """Return the painter's sprite at this scale. It is painted once and then cached."""
        return _painted(painter, self.scale, *arguments)

    def put(
        self,
        sprite: pygame.Surface,
        x: float,
        y: float,
        *,
        anchor: str = "center",
        opacity: float = 1.0,
        size: float = 1.0,
    ) -> None:
        """Draw a sprite with its `anchor` point at (x, y), scaled by `size`."""
        if opacity <= 0.004 or size <= 0.01:
            return
        place = round(x * self.scale), round(y * self.scale)
        if size != 1.0:
            # Premultiply, or resampling would mix the black of empty pixels into the edges.
            sized = pygame.transform.rotozoom(sprite.premul_alpha(), 0, size)
            if opacity < 1:
                sized.fill([round(255 * opacity)] * 4, special_flags=pygame.BLEND_RGBA_MULT)
            area = sized.get_rect(**{anchor: place})
            self.surface.blit(sized, area, special_flags=pygame.BLEND_PREMULTIPLIED)
            return
        area = sprite.get_rect()
        setattr(area, anchor, place)
        if opacity >= 1:
            self.surface.blit(sprite, area)
        else:
            sprite.set_alpha(round(255 * opacity))
            self.surface.blit(sprite, area)
            sprite.set_alpha(255)

    def scatter(self, sprites: Iterable[tuple[pygame.Surface, float, float]]) -> None:
        """Draw many small sprites by their centres, which is much faster than calling `put`."""
        scale = self.scale
        self.surface.fblits(
            [
                (one, (x * scale - one.width / 2, y * scale - one.height / 2))
                for one, x, y in sprites
            ]
        )

    def text(
        self,
        words: str,
        x: float,
        y: float,
        height: int,
        colour: Colour,
        *,
        anchor: str = "center",
        opacity: float = 1.0,
    ) -> None:
        self.put(
            self.sprite(text_sprite, words, height, colour), x, y, anchor=anchor, opacity=opacity
        )

    def area(self, x: float, y: float, w: float, h: float) -> pygame.Rect:
        """Convert a rectangle to the surface's own pixels."""
        return pygame.Rect([round(value * self.scale) for value in (x, y, w, h)])

    def bar(self, x: float, y: float, w: int, h: int, colour: Paint, share: float = 1.0) -> None:
        """Draw a round-ended bar, filled from the left, whose middle is at height y."""
        sprite = self.sprite(panel, w, h, colour, h / 2)
        filled = round(sprite.width * clamp(share))
        self.put(sprite.subsurface(0, 0, filled, sprite.height), x, y, anchor="midleft")

    def disc(self, colour: Colour, x: float, y: float, radius: float) -> None:
        centre = x * self.scale, y * self.scale
        pygame.draw.aacircle(self.surface, colour, centre, radius * self.scale)

    def dim(self, colour: Colour, share: float) -> None:
        """Mix a colour into the whole surface."""
        if share > 0.004:
            tint(self.surface, colour, share)


def tint(
    surface: pygame.Surface, colour: Colour, share: float, light: Colour = (255, 255, 255)
) -> None:
    """Multiply a surface by `light`, then mix a colour into it. Its opacity is unchanged."""
    surface.fill([round(c * (1 - share)) for c in light], special_flags=pygame.BLEND_RGB_MULT)
    if share:
        surface.fill([round(c * share) for c in colour], special_flags=pygame.BLEND_RGB_ADD)


def sprite_cache(most: int) -> Callable[[Callable[_Arguments, _Art]], Callable[_Arguments, _Art]]:
    """Cache up to `most` results of a painting function, until `forget_sprites` is called."""

    def keep(paint: Callable[_Arguments, _Art]) -> Callable[_Arguments, _Art]:
        cached = lru_cache(most)(paint)
        _cache_clearers.append(cached.cache_clear)
        return cast("Callable[_Arguments, _Art]", cached)

    return keep


@sprite_cache(700)
def _painted(painter: Painter, scale: float, *arguments: Any) -> pygame.Surface:
    return painter(scale, *arguments)


def forget_sprites() -> None:
    """Empty every sprite cache, as is needed when the screen's size changes."""
    for forget in _cache_clearers:
        forget()


def text_sprite(scale: float, words: str, height: int, colour: Colour) -> pygame.Surface:
    pygame.font.init()
    return pygame.Font(None, max(6, round(height * scale))).render(words, True, colour)


def panel(scale: float, w: float, h: float, paint: Paint, corner: float) -> pygame.Surface:
    """Paint a rectangle with rounded corners."""
    sketch = Sketch((w, h), scale, origin=(0, 0), fineness=2)
    sketch.box(paint, 0, 0, w, h, corner)
    return sketch.finish()


def dot(scale: float, radius: float, paint: Paint) -> pygame.Surface:
    sketch = Sketch((2 * radius + 2, 2 * radius + 2), scale)
    sketch.disc(paint, 0, 0, radius)
    return sketch.finish()


def halo(scale: float, radius: float, colour: Colour, squash: float = 1.0) -> pygame.Surface:
    """Paint a glow that fades to nothing at its rim."""
    size = [max(2, round(2 * radius * scale * part)) for part in (1, squash)]
    away = np.hypot(np.linspace(-1, 1, size[0])[:, None], np.linspace(-1, 1, size[1]))
    sprite = pygame.Surface(size, pygame.SRCALPHA)
    sprite.fill(colour)
    pygame.surfarray.pixels_alpha(sprite)[:] = 255 * np.clip(1 - away**2, 0, 1) ** 3
    return sprite


def gradient(scale: float, w: float, h: float, top: Colour, bottom: Colour) -> pygame.Surface:
    rows = max(1, round(h * scale))
    column = pygame.Surface((1, rows))
    pygame.surfarray.blit_array(column, np.linspace(top, bottom, rows).round().astype(int)[None])
    return pygame.transform.scale(column, (round(w * scale) + 1, rows))
