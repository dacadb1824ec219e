"""The route strip, and the flight's part of the results card."""

import pygame

from games.art import icons
from games.art.canvas import HEIGHT, WIDTH, Canvas, dot, panel
from games.art.card import SOFT_INK
from games.art.score import PILL
from games.art.sketch import Sketch
from games.blend import CREAM, GOLD, INK, TEAL, WHITE, mix, rgb
from games.flight import aeroplane, places
from games.flight.career import Plane, Route, prize_to_show
from games.flight.model import Flight
from games.scenery.backdrop import Backdrop

GEMS_AT = (190, 46)
_STRIP_X, _STRIP_LENGTH = 440, 400
_EMPTY = rgb(0xDDCFB6)
_SPARKLES = ((-88, 50, 20), (-62, 66, 9), (88, -44, 16), (84, 52, 11), (-98, -34, 10))


def draw_strip(canvas: Canvas, flight: Flight, gems: int) -> None:
    """Draw the gem counter and the bar that shows how far the flight has come."""
    canvas.put(canvas.sprite(panel, 112, 52, PILL, 26), 214, 46)
    canvas.put(canvas.sprite(icons.gem, 14), *GEMS_AT)
    canvas.text(str(gems), 236, 48, 42, CREAM)
    canvas.put(canvas.sprite(panel, 500, 52, PILL, 26), WIDTH / 2 + 6, 46)
    step = canvas.sprite(dot, 2.2, (*CREAM, 170))
    canvas.scatter((step, _STRIP_X + x, 46) for x in range(0, _STRIP_LENGTH + 1, 16))
    canvas.bar(_STRIP_X - 14, 46, _STRIP_LENGTH + 14, 8, GOLD, 0.03 + 0.97 * flight.share)
    canvas.put(canvas.sprite(dot, 19, CREAM), _STRIP_X + _STRIP_LENGTH + 29, 46)
    canvas.put(canvas.sprite(icons.flag, 28), _STRIP_X + _STRIP_LENGTH + 30, 46)
    canvas.put(
        canvas.sprite(_small_plane, flight.plane, 0.34),
        _STRIP_X + _STRIP_LENGTH * flight.share - 6,
        48,
    )


def draw_banner(canvas: Canvas, route: Route, opacity: float) -> None:
    """Draw the banner that names the flight's destination."""
    if opacity > 0:
        canvas.put(canvas.sprite(panel, 510, 132, (*CREAM, 240), 26), 865, 190, opacity=opacity)
        canvas.put(canvas.sprite(_postcard, route), 712, 190, opacity=opacity)
        canvas.text("Flying to", 820, 166, 30, SOFT_INK, anchor="midleft", opacity=opacity)
        canvas.text(route.name, 818, 206, 54, INK, anchor="midleft", opacity=opacity)


def draw_card_panel(canvas: Canvas, flight: Flight) -> bool:
    """Fill the results card's lower panel, and return whether it announces a new prize."""
    shown = min(flight.met, 16)
    left = WIDTH / 2 - (30 * shown + 100) / 2
    for n in range(shown):
        won = n < round(shown * flight.cleared / flight.met)
        gem = canvas.sprite(icons.gem, 11) if won else canvas.sprite(icons.gem, 11, _EMPTY)
        canvas.put(gem, left + 15 + 30 * n, 410)
    if shown:
        tally = f"{flight.cleared} of {flight.met}"
        canvas.text(tally, left + 30 * shown + 12, 412, 32, INK, anchor="midleft")
    stars = flight.stars_before + flight.stars
    prize = prize_to_show(flight.stars_before, stars)
    y = 500 if shown else 476
    if isinstance(prize, Route):
        canvas.put(canvas.sprite(_postcard, prize), 444, y)
    else:
        canvas.put(canvas.sprite(_small_plane, prize or flight.plane, 0.85), 444, y + 4)
    kind = "route" if isinstance(prize, Route) else "plane"
    if prize is None:
        above, title, goal = "Every route and plane is yours", "Captain of the sky", stars
    elif prize.stars <= stars:
        above, title, goal = f"You have earned a new {kind}!", prize.name, stars
    else:
        above, title, goal = f"Next {kind}", prize.name, prize.stars
    canvas.text(
        above, 556, y - 38, 27, SOFT_INK if goal > stars else mix(TEAL, INK, 0.3), anchor="midleft"
    )
    canvas.text(title, 555, y - 5, 44, INK, anchor="midleft")
    canvas.bar(556, y + 36, 216, 18, _EMPTY)
    canvas.bar(556, y + 36, 216, 18, GOLD, stars / max(1, goal))
    canvas.put(canvas.sprite(icons.star, 14), 796, y + 35)
    count = f"{stars} / {goal}" if goal > stars else str(stars)
    canvas.text(count, 816, y + 37, 28, INK, anchor="midleft")
    earned = prize is not None and prize.stars <= stars
    for x, lift, radius in _SPARKLES if earned else ():
        canvas.put(canvas.sprite(icons.sparkle, radius, GOLD), 444 + x, y - lift)
    return earned


def _small_plane(scale: float, plane: Plane, size: float) -> pygame.Surface:
    return pygame.transform.smoothscale_by(aeroplane.portrait(scale * size * 2, plane), 0.5)


def _postcard(scale: float, route: Route) -> pygame.Surface:
    scene = Canvas(pygame.Surface((WIDTH // 4, HEIGHT // 4)))
    backdrop = Backdrop(route.landscape)
    backdrop.draw(scene, 0.5, 0, 0)
    scene.put(places.destination(scene.scale * 1.5, route), WIDTH / 2, 672, anchor="midbottom")
    backdrop.draw_ground(scene, 0)
    frame = Sketch((176, 104), scale)
    frame.box(WHITE, -88, -52, 176, 104, 16)
    card = frame.finish()
    card.blit(
        pygame.transform.smoothscale(scene.surface, card.size), special_flags=pygame.BLEND_RGB_MULT
    )
    return card
