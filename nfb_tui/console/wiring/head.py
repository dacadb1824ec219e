"""A head seen from above, drawn in Braille dots, with a mark for each wire."""

import math
from collections.abc import Iterable, Iterator

from textual.content import Content

from nfb_tui.console.wiring.places import position

WIDTH, _HEIGHT = 31, 15
_CENTRE, _RADIUS = (31.0, 30.0), 24.0
"""In dots, of which a cell has two across and four down."""
_DOT_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))

Mark = tuple[str, str, str]
"""A place, the text to put there, and its style."""


def draw_head(marks: Iterable[Mark]) -> Content:
    bits = [[0] * WIDTH for _ in range(_HEIGHT)]
    for point in _outline():
        across, down = _dot(*point)
        bits[down // 4][across // 2] |= _DOT_BITS[down % 4][across % 2]
    cells = [[(chr(0x2800 + one) if one else " ", "$secondary") for one in row] for row in bits]

    def write(text: str, style: str, column: int, row: int) -> None:
        start = min(max(column - len(text) // 2, 0), WIDTH - len(text))
        cells[row][start : start + len(text)] = [(letter, style) for letter in text]

    for word, column, row in (("nose", 20, 0), ("left", 0, 2), ("right", WIDTH, 2)):
        write(word, "$text-muted", column, row)
    write("seen from above", "$text-muted", WIDTH // 2, _HEIGHT - 1)
    for place, text, style in marks:
        if spot := position(place):
            across, down = _dot(*spot)
            write(text, style, across // 2, down // 4)
    return Content("\n").join(Content.assemble(*row) for row in cells)


def _dot(x: float, y: float) -> tuple[int, int]:
    return round(_CENTRE[0] + _RADIUS * x), round(_CENTRE[1] - _RADIUS * y)


def _outline() -> Iterator[tuple[float, float]]:
    for degrees in range(360):
        sine, cosine = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
        yield cosine, sine
        yield math.copysign(1, cosine) + 0.16 * cosine, 0.24 * sine  # the ears
        yield 0.16 * cosine, 1.2 - 0.2 * abs(cosine)  # the nose
