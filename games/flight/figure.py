"""The plane on the screen, at any pitch.

Turning it anew would take a quarter of every frame, so each part is turned once for each degree.
"""

import math

import pygame

from games.art.canvas import Canvas, Painter, kept
from games.flight import aeroplane
from games.flight.career import Plane

_BANKS = 6


class PlaneFigure:
    def __init__(self, plane: Plane) -> None:
        self._plane = plane

    def paint_ahead(self, canvas: Canvas) -> None:
        for painter, variants in (
            (aeroplane.flutter, range(aeroplane.POSES)),
            (aeroplane.body, (False, True)),
            (aeroplane.wings, range(-_BANKS, _BANKS + 1)),
        ):
            for variant in variants:
                _doubled(painter, canvas.scale, self._plane, variant)

    def draw(
        self,
        canvas: Canvas,
        x: float,
        y: float,
        *,
        pitch: float,
        bank: float,
        pose: int,
        happy: bool,
    ) -> None:
        """`pitch` is in degrees, and `bank` goes from -1 to 1."""
        # Never exactly level, where pygame resamples in another way and the plane would twitch.
        angle = math.floor(pitch) + 0.5
        centre = pygame.Vector2(round(x * canvas.scale), round(y * canvas.scale))
        for painter, variant in (
            (aeroplane.flutter, pose),
            (aeroplane.body, happy),
            (aeroplane.wings, round(_BANKS * bank)),
        ):
            part, corner = _turned(painter, canvas.scale, self._plane, variant, angle)
            canvas.surface.blit(part, centre + corner, special_flags=pygame.BLEND_PREMULTIPLIED)


@kept(32)
def _doubled(painter: Painter, scale: float, plane: Plane, variant: int) -> pygame.Surface:
    """Twice the size to stay sharp, and premultiplied so that turning leaves no black edge."""
    return painter(2 * scale, plane, variant).premul_alpha()


@kept(700)
def _turned(
    painter: Painter, scale: float, plane: Plane, variant: int, angle: float
) -> tuple[pygame.Surface, pygame.Vector2]:
    """Without its empty margin, and where its corner lies from the plane's centre."""
    whole = pygame.transform.rotozoom(_doubled(painter, scale, plane, variant), angle, 0.5)
    area = whole.get_bounding_rect()
    return whole.subsurface(area).copy(), pygame.Vector2(area.topleft) - whole.get_rect().center
