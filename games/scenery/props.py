"""Trees, houses and animals. Each stands on the origin; `variant` is 0, 1 or 2."""

from collections.abc import Callable

import pygame

from games.art.sketch import Sketch, arc, rounded
from games.blend import CORAL, CREAM, GOLD, INK, WHITE, Colour, rgb, shade

BARK = rgb(0x8A6048)
_LEAVES = (rgb(0x4FA65A), rgb(0x3F9862), rgb(0x6DB552))
_AUTUMN = (rgb(0xE8793A), rgb(0xF2B13C), rgb(0xD2513E))
_ROOFS = (rgb(0xE2685A), rgb(0x5E86C4), rgb(0xE79A4C))


def prop(scale: float, name: str, variant: int) -> pygame.Surface:
    """Paint a prop. Its origin is 10 units above the middle of the sprite's lower edge."""
    sketch = Sketch((110, 130), scale, origin=(55, 120))
    PROPS[name](sketch, variant)
    return sketch.finish()


def _crown(sketch: Sketch, colour: Colour) -> None:
    sketch.stroke(BARK, [(0, 4), (0, -26)], 6)
    with sketch.piece():
        for x, y, radius in ((0, -48, 19), (-14, -33, 15), (14, -34, 16), (0, -30, 14)):
            sketch.disc(shade(colour, 0.16), x, y, radius)
        with sketch.inside():
            for x, y, radius in ((-3, -51, 18), (-17, -37, 14), (8, -40, 14)):
                sketch.disc(colour, x, y, radius)
            sketch.oval(shade(colour, -0.22), -7, -56, 8, 5, -30)


def _poplar(sketch: Sketch, variant: int) -> None:
    sketch.stroke(BARK, [(0, 4), (0, -16)], 5)
    with sketch.piece():
        sketch.blob(_LEAVES[variant], [(0, -98), (17, -36), (12, -8), (-12, -8), (-17, -36)])
        with sketch.inside():
            sketch.oval(shade(_LEAVES[variant], 0.16), 13, -36, 12, 54)


def _pine(sketch: Sketch, variant: int, *, snow: bool = False) -> None:
    colour = (rgb(0x2F8468), rgb(0x3A9070), rgb(0x2B7868))[variant]
    sketch.box(BARK, -3, -14, 6, 18)
    for y, half in ((-9, 24), (-27, 19), (-44, 14)):
        sketch.polygon(colour, [(-half, y), (0, y + 2), (0, y - 33)])
        sketch.polygon(shade(colour, 0.2), [(half, y), (0, y + 2), (0, y - 33)])
        if snow:
            edge = half * 0.66
            sketch.polygon(
                WHITE, [(0, y - 34), (edge, y - 11), (4, y - 15), (-2, y - 10), (-edge, y - 12)]
            )


def _bush(sketch: Sketch, variant: int) -> None:
    for x, y, radius, tone in ((11, -5, 11, 0.14), (-11, -4, 10, 0.08), (0, -9, 13, 0.01)):
        sketch.disc(shade(_LEAVES[variant], tone), x, y, radius)
    for x, y in ((-5, -13), (5, -9), (-12, -5)):
        sketch.disc(rgb(0xFFD9E0), x, y, 1.8)


def _palm(sketch: Sketch, variant: int) -> None:
    lean = (9, -8, 4)[variant]
    sketch.stroke(rgb(0xA87A50), rounded([(0, 4), (0, -30), (lean, -62)]), 5.5)
    for reach, drop in ((-36, 12), (36, 12), (-30, -10), (30, -10), (-10, -25), (14, -24)):
        root, tip = (lean, -62), (lean + reach, -62 + drop)
        bend = lean + reach * 0.55, -62 + drop * 0.5
        leaf = [root, (bend[0] - 3, bend[1] - 17), tip, tip, (bend[0] + 3, bend[1])]
        sketch.blob(shade(_LEAVES[0], 0.15 if drop > 0 else 0.01), leaf)
    sketch.disc(BARK, lean - 3, -58, 3.5)
    sketch.disc(BARK, lean + 3, -57, 3.5)


def _cactus(sketch: Sketch, variant: int) -> None:
    green, tall = rgb(0x5C9E72), 46 + 8 * variant
    sketch.stroke(shade(green, 0.14), rounded([(0, -16), (16, -16), (16, -20), (16, -36)]), 8)
    sketch.stroke(green, rounded([(0, -23), (-15, -23), (-15, -27), (-15, -40)]), 8)
    sketch.stroke(green, [(0, 2), (0, -tall)], 12)
    sketch.stroke(shade(green, -0.25), [(-2, -4), (-2, -tall)], 2)
    sketch.disc(rgb(0xFF8FB4), 2, -tall - 6, 3.5)


def house(sketch: Sketch, roof: Colour, wall: Colour = CREAM) -> None:
    sketch.box(shade(roof, 0.3), 14, -54, 7, 16)
    sketch.box(shade(wall, 0.14), 0, -28, 32, 36)
    sketch.polygon(wall, [(-28, 8), (-28, -28), (-11, -46), (6, -28), (6, 8)])
    sketch.polygon(roof, [(-11, -48), (21, -48), (37, -26), (7, -26)])
    sketch.stroke(shade(roof, 0.15), [(-31, -26), (-11, -47), (8, -27)], 3.5)
    sketch.box(BARK, -16, -17, 10, 25, 4)
    sketch.disc(GOLD, -11, -29, 3.5)
    sketch.box(GOLD, 14, -19, 10, 10, 2)


def _mill(sketch: Sketch, variant: int) -> None:
    sketch.polygon(CREAM, [(-17, 8), (-10, -58), (10, -58), (17, 8)])
    sketch.polygon(shade(CREAM, 0.14), [(6, 8), (4, -58), (10, -58), (17, 8)])
    sketch.polygon(_ROOFS[variant], arc(0, -57, 13, 16, 180, 360))
    sketch.box(BARK, -6, -14, 9, 22, 4)
    for x, y in ((1, 0.7), (-0.7, 1), (-1, -0.7), (0.7, -1)):
        root, tip = (8 * x, -60 + 8 * y), (36 * x, -60 + 36 * y)
        sketch.polygon(WHITE, [root, tip, *((u - 9 * y, v + 9 * x) for u, v in (tip, root))])
        sketch.stroke(BARK, [(0, -60), tip], 2.4)


def _sheep(sketch: Sketch, variant: int) -> None:
    for x in (-6, 6):
        sketch.stroke(INK, [(x, -8), (x, 2)], 2.6)
    for x, y in ((-8, -12), (0, -16), (7, -13), (3, -9), (-3, -9)):
        sketch.disc(WHITE, x, y, 6.5)
    sketch.oval(shade(INK, -0.15), 14 if variant else -15, -14 + variant * 2, 5, 4.2)


def _deer(sketch: Sketch, variant: int) -> None:
    coat, way = rgb(0xB4784A), -1 if variant else 1
    for x in (-11, -7, 7, 11):
        sketch.stroke(shade(coat, 0.2), [(x, -20), (x * 1.1, 3)], 2.6)
    sketch.disc(WHITE, -14 * way, -27, 3)
    sketch.oval(coat, 0, -22, 15, 7.5)
    sketch.stroke(coat, [(10 * way, -24), (15 * way, -38)], 6)
    sketch.oval(coat, 18 * way, -39, 7, 4.4, 15 * way)
    sketch.oval(coat, 10 * way, -44, 4, 2, 40 * way)
    sketch.stroke(BARK, [(11 * way, -54), (15 * way, -44), (15 * way, -49), (19 * way, -54)], 1.5)
    sketch.disc(INK, 18 * way, -40, 1)
    for x, y in ((-7, -25), (-1, -26), (-4, -22), (4, -24)):
        sketch.disc(CREAM, x, y, 1.1)


def _camel(sketch: Sketch, variant: int) -> None:
    coat = rgb(0xB4784A)
    for x in (-15, -10, 9, 14):
        sketch.stroke(shade(coat, 0.15), [(x, -24), (x, 4)], 3.4)
    sketch.oval(coat, 0, -28, 20, 9)
    sketch.disc(coat, -2, -36, 11)
    sketch.box(_ROOFS[variant], -9, -47, 14, 20, 4)
    sketch.stroke(coat, rounded([(16, -28), (28, -28), (28, -48)]), 6)
    sketch.oval(coat, 32, -49, 7, 4)


def _snowman(sketch: Sketch, variant: int) -> None:
    sketch.stroke(BARK, [(-20, -27), (0, -14), (20, -27)], 2)
    sketch.disc(rgb(0xDCE6FA), 0, -10, 14)
    sketch.disc(WHITE, -2, -11, 12)
    sketch.disc(WHITE, 0, -30, 9.5)
    sketch.stroke(_ROOFS[variant], [(-8, -22), (6, -22), (8, -14)], 3.6)
    sketch.box(INK, -6, -47, 12, 10, 1)
    sketch.stroke(INK, [(-9, -37), (9, -37)], 2)
    sketch.polygon(rgb(0xF58A3C), [(-2, -31), (-13, -29), (-2, -27)])


def _boat(sketch: Sketch, variant: int) -> None:
    sketch.oval((255, 255, 255, 110), 0, 3, 32, 2.5)
    sketch.polygon(WHITE, [(1, -56), (1, -11), (25, -11)])
    sketch.polygon(shade(_ROOFS[variant], -0.4), [(-2, -46), (-2, -11), (-20, -11)])
    sketch.polygon(_ROOFS[variant], [(-24, -8), (28, -8), (18, 3), (-18, 3)])


def _whale(sketch: Sketch, variant: int) -> None:
    skin = rgb(0x4A6CA8)
    sketch.oval((255, 255, 255, 110), 4, 2, 46, 3)
    sketch.polygon(skin, arc(-8, 2, 28, 22, 180, 360))
    sketch.blob(
        skin,
        [(24, 2), (24, 2), (32, -10), (20, -22), (35, -17), (49, -23), (39, -9), (36, 2), (36, 2)],
    )
    sketch.disc(WHITE, -23, -7, 2)
    for side in (-1, 1):
        spout = [(-12, -23), (-12, -38 - variant), (-12 + side * 9, -38), (-12 + side * 11, -32)]
        sketch.stroke(WHITE, rounded(spout), 2.4)


def _swan(sketch: Sketch, variant: int) -> None:
    way = -1 if variant else 1
    sketch.oval((255, 255, 255, 110), 0, 3, 28, 2.5)
    sketch.blob(WHITE, [(-23 * way, -17), (0, -13), (20 * way, -10), (16 * way, 3), (-15 * way, 3)])
    sketch.stroke(
        WHITE, rounded([(13 * way, -6), (17 * way, -14), (7 * way, -30), (16 * way, -32)]), 5
    )
    sketch.polygon(rgb(0xF58A3C), [(18 * way, -34), (25 * way, -30), (17 * way, -29)])


def _flower(sketch: Sketch, variant: int) -> None:
    sketch.stroke(rgb(0x3C8C48), [(0, 2), (1, -12)], 1.8)
    for x, y in arc(1, -15, 4, 4, 0, 300)[::5]:
        sketch.disc((WHITE, rgb(0xFFC2D4), rgb(0xFFE58A))[variant], x, y, 2.8)
    sketch.disc(GOLD, 1, -15, 2.4)


def _grass(sketch: Sketch, variant: int) -> None:
    for x in (-6, 0, 6 + variant):
        sketch.polygon(
            (60, 96, 60, 90), [(x / 2 - 2, 2), (x * 1.3, -13 + abs(x) / 2), (x / 2 + 2, 2)]
        )


def _pebble(sketch: Sketch, variant: int) -> None:
    sketch.polygon((90, 80, 120, 60), arc(0, 2, 8 + 3 * variant, 6 + variant, 180, 360))
    sketch.polygon((90, 80, 120, 45), arc(16 + 2 * variant, 2, 5, 4, 180, 360))


def _shell(sketch: Sketch, variant: int) -> None:
    for x, y in arc(0, -5, 7, 6, variant * 20, variant * 20 + 360)[::6]:
        sketch.stroke(shade(CORAL, -0.25 * variant), [(0, -5), (x, y)], 3.6)


def _mushroom(sketch: Sketch, variant: int) -> None:
    sketch.stroke(CREAM, [(0, 0), (0, -8)], 4.5)
    sketch.polygon(_AUTUMN[2 - variant], arc(0, -7, 9, 9, 180, 360))
    sketch.disc(CREAM, -3, -11, 1.6)
    sketch.disc(CREAM, 3.5, -10, 1.3)


PROPS: dict[str, Callable[[Sketch, int], None]] = {
    "tree": lambda sketch, variant: _crown(sketch, _LEAVES[variant]),
    "maple": lambda sketch, variant: _crown(sketch, _AUTUMN[variant]),
    "fir": lambda sketch, variant: _pine(sketch, variant, snow=True),
    "house": lambda sketch, variant: house(sketch, _ROOFS[variant]),
    "poplar": _poplar, "pine": _pine, "bush": _bush, "palm": _palm, "cactus": _cactus,
    "mill": _mill, "sheep": _sheep, "deer": _deer, "camel": _camel, "snowman": _snowman,
    "boat": _boat, "whale": _whale, "swan": _swan, "flower": _flower, "grass": _grass,
    "pebble": _pebble, "shell": _shell, "mushroom": _mushroom,
}  # fmt: skip
