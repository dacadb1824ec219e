"""A widget that is redrawn many times a second at little cost, and dots to draw curves with."""

from collections.abc import Sequence
from itertools import pairwise
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual.content import Content
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from nfb_tui.dsp.arrays import Flags, Floats

Span = tuple[str, str]
"""Text and its role: plain, dim, strong, signal, good, bad, mark or chosen."""
StyledLine = Sequence[Span]

_ROLES = ("plain", "dim", "strong", "signal", "good", "bad", "mark", "chosen")
_DOT_BITS = np.array([[1, 8], [2, 16], [4, 32], [64, 128]])
_EIGHTHS = " ▁▂▃▄▅▆▇█"


class Drawing(Widget):
    """Shows lines of spans, and sends the terminal only the rows that have changed."""

    COMPONENT_CLASSES: ClassVar[set[str]] = {f"role-{role}" for role in _ROLES}
    ALLOW_SELECT = False

    def __init__(self, *, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self._lines: Sequence[StyledLine] = []
        self._titles = ("", "")
        self._styles: dict[str, Style] = {}

    def draw(self, lines: Sequence[StyledLine]) -> None:
        before, self._lines = self._lines, lines
        rows = range(max(len(before), len(lines)))
        changed = [y for y in rows if before[y : y + 1] != lines[y : y + 1]]
        if changed:
            self.refresh(*(Region(0, y, self.size.width, 1) for y in changed))

    def set_titles(self, title: str, subtitle: str = "") -> None:
        """Set the titles on the border, if they have changed."""
        if (title, subtitle) != self._titles:
            self._titles = title, subtitle
            self.border_title, self.border_subtitle = Content(title), Content(subtitle)

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._styles = {}

    def render_line(self, y: int) -> Strip:
        if not self._styles:
            self._styles = {role: self.get_component_rich_style(f"role-{role}") for role in _ROLES}
        spans = self._lines[y] if y < len(self._lines) else ()
        strip = Strip([Segment(text, self._styles[role]) for text, role in spans])
        return strip.adjust_cell_length(self.size.width, self._styles["plain"])


def line_width(line: StyledLine) -> int:
    return sum(cell_len(text) for text, _ in line)


def fit(text: str, width: int) -> str:
    """Pad a text to this width, or cut it with an ellipsis."""
    is_cut = cell_len(text) > width > 0
    return set_cell_size(text, width - 1) + "…" if is_cut else set_cell_size(text, width)


def coloured(text: str, kinds: NDArray[np.int_], roles: Sequence[str]) -> list[Span]:
    """Split a row into spans. `kinds` has the position in `roles` for each character."""
    cuts = [0, *(np.flatnonzero(kinds[1:] != kinds[:-1]) + 1).tolist(), len(text)]
    return [(text[start:stop], roles[kinds[start]]) for start, stop in pairwise(cuts)]


def curve(lows: Floats, highs: Floats, height: int) -> Flags:
    """Set the dots from low to high in each column, joined to the column before.

    A value of 0 is the bottom row.
    """
    tops = np.fmax(highs, np.concatenate([lows[:1], lows[:-1]]))
    bottoms = np.fmin(lows, np.concatenate([highs[:1], highs[:-1]]))
    rows = np.arange(height)[::-1, None]
    limits = np.clip(np.rint([bottoms, tops]), 0, height - 1)
    return np.asarray((rows >= limits[0]) & (rows <= limits[1]) & np.isfinite(lows))


def braille(dots: Flags) -> list[str]:
    """Turn dots into rows of Braille characters, each two dots wide and four high."""
    cells = dots.reshape(dots.shape[0] // 4, 4, dots.shape[1] // 2, 2)
    codes = (cells * _DOT_BITS[None, :, None, :]).sum(axis=(1, 3))
    characters = np.where(codes, codes + 0x2800, ord(" ")).astype("<u4")
    return [row.tobytes().decode("utf-32-le") for row in characters]


def inked(dots: Flags) -> Flags:
    """Which Braille characters have any of these dots."""
    return np.asarray(dots.reshape(dots.shape[0] // 4, 4, dots.shape[1] // 2, 2).any(axis=(1, 3)))


def columns(shares: Floats, height: int) -> list[str]:
    """Draw a column of blocks for each share of the height, and return the top row first."""
    eighths = np.rint(np.clip(np.nan_to_num(shares), 0, 1) * height * 8).astype(int)
    rows = (np.clip(eighths - 8 * row, 0, 8) for row in reversed(range(height)))
    return ["".join(_EIGHTHS[value] for value in row) for row in rows]


def bar(share: float, width: int, role: str, mark: float | None = None) -> list[Span]:
    """Draw a horizontal bar filled to `share`, with an optional mark. Both run from 0 to 1."""
    filled = round(min(max(share, 0), 1) * width)
    if mark is None:
        return [("█" * filled, role), ("·" * (width - filled), "dim")]
    at = min(max(int(mark * width), 0), width - 1)
    left, right = min(filled, at), max(filled - at - 1, 0)
    return [
        ("━" * left, role),
        ("·" * (at - left), "dim"),
        ("┃", "mark"),
        ("━" * right, role),
        ("·" * (width - at - 1 - right), "dim"),
    ]


def format_value(value: float) -> str:
    """Format a number to three significant digits, with no exponent at everyday sizes."""
    if abs(value) < 1e-20:  # what the filters leave of a flat signal
        return "0"
    return f"{value:.0f}" if 100 <= abs(value) < 1e6 else f"{value:#.3g}"
