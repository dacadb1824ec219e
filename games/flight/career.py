"""The routes and planes that stars earn, across a trainee's sessions."""

from dataclasses import dataclass

from games.blend import CORAL, Colour, rgb
from games.scenery import landscapes
from games.scenery.landscapes import Landscape


@dataclass(frozen=True)
class Route:
    """A destination with its landscape and obstacles. It is unlocked at `stars` stars."""

    name: str
    """The name of the destination."""
    stars: int
    landscape: Landscape
    obstacles: tuple[str, ...]
    hill: Colour
    rock: Colour
    roof: Colour
    trees: tuple[str, ...]


@dataclass(frozen=True)
class Plane:
    """A plane with its pilot and colours. It is unlocked at `stars` stars."""

    name: str
    stars: int
    pilot: str
    body: Colour
    trim: Colour
    biplane: bool = False
    scarf: Colour = CORAL


ROUTES = (
    Route(
        "Clover Farm",
        0,
        landscapes.MEADOWS,
        ("hill", "balloon", "tower", "peak"),
        rgb(0x62B85A),
        rgb(0x8C93BE),
        rgb(0xE2685A),
        ("tree", "poplar"),
    ),
    Route(
        "Puffin Bay",
        8,
        landscapes.COAST,
        ("lighthouse", "hill", "balloon"),
        rgb(0x58BC80),
        rgb(0x8C9BB4),
        rgb(0x3F86C8),
        ("palm",),
    ),
    Route(
        "Lantern Oasis",
        180,
        landscapes.CANYON,
        ("butte", "balloon", "tower"),
        rgb(0xE8A15E),
        rgb(0xD4714E),
        rgb(0x35A8A4),
        ("palm", "cactus"),
    ),
    Route(
        "Cocoa Lodge",
        750,
        landscapes.SNOWFIELDS,
        ("peak", "balloon", "tower", "hill"),
        rgb(0xDDE9FC),
        rgb(0xA4A8E4),
        rgb(0xD85C6C),
        ("fir",),
    ),
    Route(
        "Acorn Castle",
        2000,
        landscapes.WOODS,
        ("tower", "hill", "balloon", "peak"),
        rgb(0xDD9440),
        rgb(0x9A86AE),
        rgb(0x7A62B8),
        ("maple", "pine"),
    ),
)
PLANES = (
    Plane("Poppy", 0, "fox", rgb(0xEE5D4E), rgb(0xFFF1D6), scarf=rgb(0xFFD24E)),
    Plane("Bumble", 60, "bear", rgb(0xFFC53D), rgb(0x5A4A58), biplane=True),
    Plane("Minty", 400, "rabbit", rgb(0x2FBFA4), rgb(0xFFF6E0)),
    Plane("Plum", 1300, "cat", rgb(0x9466DA), rgb(0xFFD470), biplane=True),
    Plane("Splash", 3200, "frog", rgb(0xFF8FB4), rgb(0xFFFFFF), scarf=rgb(0x4F9BE8)),
    Plane("Midnight", 5000, "panda", rgb(0x3D57B8), rgb(0xFFD24E), biplane=True),
)
_EVERYTHING: tuple[Route | Plane, ...] = (*ROUTES, *PLANES)
PRIZES = sorted(_EVERYTHING, key=lambda prize: prize.stars)


def choose_route_and_plane(stars: int, flights: int, stars_before_last: int) -> tuple[Route, Plane]:
    """Choose what to fly. A new prize is flown at once; otherwise the unlocked ones take turns."""
    routes = [route for route in ROUTES if route.stars <= stars]
    planes = [plane for plane in PLANES if plane.stars <= stars]
    route = routes[-1 if routes[-1].stars > stars_before_last else flights % len(routes)]
    # The plane changes after each round of the routes, so that every pair comes up.
    turn = flights // len(routes) % len(planes)
    return route, planes[-1 if planes[-1].stars > stars_before_last else turn]


def prize_to_show(stars_before: int, stars: int) -> Route | Plane | None:
    """Return the prize that a flight has earned, or else the next one to earn."""
    earned = [prize for prize in PRIZES if stars_before < prize.stars <= stars]
    return earned[-1] if earned else next((one for one in PRIZES if one.stars > stars), None)
