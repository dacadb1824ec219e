"""Smooth-edged sprites: shapes are drawn large, then shrunk."""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import pygame

from games.blend import Colour

Point = tuple[float, float]
Paint = Colour | tuple[int, int, int, int]
CLEAR = (0, 0, 0, 0)


class Sketch:
    """A sprite that is being drawn, with its origin at the centre by default.

    Paint replaces what lies under it and is not blended. `fineness` is the supersampling factor.
    """

    def __init__(
        self, size: Point, scale: float, *, origin: Point | None = None, fineness: int = 3
    ) -> None:
        self._size = max(1, round(size[0] * scale)), max(1, round(size[1] * scale))
        self._sheet = pygame.Surface([side * fineness for side in self._size], pygame.SRCALPHA)
        self._zoom = scale * fineness
        x, y = origin or (size[0] / 2, size[1] / 2)
        self._origin = x * self._zoom, y * self._zoom

    @contextmanager
    def at(self, x: float, y: float, size: float = 1.0) -> Iterator[None]:
        """Draw with the origin moved to (x, y) and everything scaled by `size`."""
        kept = self._origin, self._zoom
        self._origin, self._zoom = self._place((x, y)), self._zoom * size
        yield
        self._origin, self._zoom = kept

    @contextmanager
    def inside(self) -> Iterator[None]:
        """Paint only on what has been drawn so far."""
        stencil = self._sheet.copy()
        stencil.fill((255, 255, 255, 0), special_flags=pygame.BLEND_RGBA_MAX)
        yield
        self._sheet.blit(stencil, (0, 0), special_flags=pygame.BLEND_RGBA_MIN)

    @contextmanager
    def piece(self) -> Iterator[None]:
        """Draw on a fresh sheet, with its own `inside`, and lay that on this one."""
        under, self._sheet = self._sheet, pygame.Surface(self._sheet.size, pygame.SRCALPHA)
        yield
        under.blit(self._sheet, (0, 0))
        self._sheet = under

    def polygon(self, paint: Paint, points: Iterable[Point]) -> None:
        pygame.draw.polygon(self._sheet, paint, [self._place(point) for point in points])

    def blob(self, paint: Paint, points: Sequence[Point]) -> None:
        """Draw a polygon with rounded corners. A point that is given twice stays sharp."""
        self.polygon(paint, rounded(points, closed=True))

    def disc(self, paint: Paint, x: float, y: float, radius: float) -> None:
        pygame.draw.circle(self._sheet, paint, self._place((x, y)), radius * self._zoom)

    def oval(self, paint: Paint, x: float, y: float, rx: float, ry: float, tilt: float = 0) -> None:
        cos, sin = math.cos(math.radians(tilt)), math.sin(math.radians(tilt))
        rim = arc(0, 0, rx, ry, 0, 360)
        self.polygon(paint, [(x + u * cos - v * sin, y + u * sin + v * cos) for u, v in rim])

    def box(self, paint: Paint, x: float, y: float, w: float, h: float, corner: float = 0) -> None:
        area = (*self._place((x, y)), w * self._zoom, h * self._zoom)
        pygame.draw.rect(self._sheet, paint, area, border_radius=round(corner * self._zoom))

    def stroke(self, paint: Paint, points: Sequence[Point], width: float) -> None:
        """Draw a line with round ends and joints."""
        half = width / 2
        for (x0, y0), (x1, y1) in zip(points, points[1:], strict=False):  # noqa: RUF007
            length = math.hypot(x1 - x0, y1 - y0) or 1.0
            u, v = (y0 - y1) * half / length, (x1 - x0) * half / length
            self.polygon(
                paint, [(x0 + u, y0 + v), (x1 + u, y1 + v), (x1 - u, y1 - v), (x0 - u, y0 - v)]
            )
        for x, y in points:
            self.disc(paint, x, y, half)

    def finish(self) -> pygame.Surface:
        """Shrink the drawing to its final size and return the sprite."""
        # Shrinking must weigh colour by opacity, or edges pick up the black of empty pixels.
        sprite = pygame.transform.smoothscale(self._sheet.premul_alpha(), self._size)
        opacity, colours = pygame.surfarray.pixels_alpha(sprite), pygame.surfarray.pixels3d(sprite)
        opacity[opacity > 250] = 255
        edge = np.nonzero((opacity > 0) & (opacity < 255))
        colours[edge] = np.minimum(255, colours[edge] * (255 / opacity[edge][:, None]))
        return sprite

    def _place(self, point: Point) -> Point:
        return self._origin[0] + point[0] * self._zoom, self._origin[1] + point[1] * self._zoom


def arc(x: float, y: float, rx: float, ry: float, start: float, end: float) -> list[Point]:
    """Return points on an ellipse. Angles are in degrees, clockwise from three o'clock."""
    steps = max(6, round(abs(end - start) / (12 if max(rx, ry) < 14 else 5)))
    angles = (math.radians(start + (end - start) * n / steps) for n in range(steps + 1))
    return [(x + rx * math.cos(angle), y + ry * math.sin(angle)) for angle in angles]


def rounded(points: Sequence[Point], *, closed: bool = False) -> list[Point]:
    """Smooth a path by Chaikin's corner cutting."""
    path = list(points)
    for _ in range(3):
        ends = path[1:] + path[:1] if closed else path[1:]
        cut = [
            (x0 + (x1 - x0) * share, y0 + (y1 - y0) * share)
            for (x0, y0), (x1, y1) in zip(path, ends, strict=False)
            for share in (0.25, 0.75)
        ]
        path = cut if closed else [path[0], *cut, path[-1]]
    return path


def star_points(
    x: float, y: float, radius: float, rays: int = 5, waist: float = 0.52
) -> list[Point]:
    """Return a star's outline. `waist` is the inner radius as a share of the outer one."""
    return [
        (
            x + radius * (waist if n % 2 else 1) * math.sin(n * math.pi / rays),
            y - radius * (waist if n % 2 else 1) * math.cos(n * math.pi / rays),
        )
        for n in range(2 * rays)
    ]
