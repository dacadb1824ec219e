"""A curve and a heat map, in the theme's colours. Shapes say all that the colours say."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean
from typing import ClassVar

import numpy as np
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.geometry import Size
from textual.widget import Widget
from textual.widgets import Static
from textual_plot import HiResMode, NumericAxisFormatter, PlotWidget

from nfb_tui.review.stats.grid import Grid, mean_along
from nfb_tui.wording import number, printable

_MARKERS = {"train": "●", "inverse": "▼", "transfer": "■", "bad": "×", "alpha": "●", "theta": "▲"}
_LINE_SAMPLE = "⠤⠤"
_LEVELS = "▁▂▃▄▅▆▇█"
_NO_VALUE = "·"
_MARGIN = 4
_PLOT_MARGIN = 7


@dataclass(frozen=True)
class Strip:
    """A row of bars under a chart, which shows another measure at the same places."""

    label: str
    values: Mapping[int, float]
    top: float
    """The value of a full bar. An empty one is zero."""


@dataclass(frozen=True)
class Curve:
    """What a chart shows: points of several kinds, and optionally a line."""

    title: str
    points: Mapping[str, Mapping[int, float]]
    """For each kind of marker, the values by session or minute."""
    line_name: str = ""
    line: Sequence[tuple[float, float]] = ()
    strips: Sequence[Strip] = ()
    traces: Mapping[str, Sequence[tuple[float, float]]] = field(default_factory=dict)
    """Dense values of a band, which are drawn as one marker for each column. NaN is no value."""


class Chart(Vertical):
    """A widget that plots a `Curve` under its title and legend."""

    COMPONENT_CLASSES: ClassVar[set[str]] = {f"chart--{name}" for name in (*_MARKERS, "line")}

    def __init__(self, *, id: str | None = None) -> None:
        super().__init__(id=id)
        self._curve: Curve | None = None

    def compose(self) -> ComposeResult:
        yield Static(markup=False)
        plot = PlotWidget(allow_pan_and_zoom=False)
        plot.can_focus = False
        yield plot
        yield Strips()

    def on_mount(self) -> None:
        plot = self.query_one(PlotWidget)
        plot.margin_top, plot.margin_bottom, plot.margin_left = 0, 1, _PLOT_MARGIN
        self.app.theme_changed_signal.subscribe(self, lambda _: self.call_after_refresh(self._draw))

    def on_resize(self) -> None:
        self._draw()

    def show(self, curve: Curve) -> None:
        self._curve = curve
        self._draw()

    def _colour(self, name: str) -> str:
        colour = self.get_component_rich_style(f"chart--{name}").color
        return colour.name if colour else "default"

    def _draw(self) -> None:
        if self._curve is None:
            return
        curve, plot = self._curve, self.query_one(PlotWidget)
        columns = max(self.size.width - _PLOT_MARGIN - 2, 1)
        points = {
            kind: {float(x): y for x, y in values.items()} for kind, values in curve.points.items()
        }
        points |= {kind: _by_column(trace, columns) for kind, trace in curve.traces.items()}
        points = {kind: values for kind, values in points.items() if values}
        legend = Text.assemble((printable(curve.title), "bold"))
        plot.clear()
        plot.display = bool(points)
        if curve.line and points:
            xs, ys = zip(*curve.line, strict=True)
            plot.plot(xs, ys, line_style=self._colour("line"), hires_mode=HiResMode.BRAILLE)
        # Training is drawn last, so that no other kind hides it where two share a cell.
        for kind, values in reversed(points.items()):
            marker, colour = _MARKERS[kind], self._colour(kind)
            plot.scatter(list(values), list(values.values()), marker=marker, marker_style=colour)
        for kind in points:
            legend.append(f"  {_MARKERS[kind]}", self._colour(kind)).append(f" {kind}")
        if not points:
            legend.append("  No clean signal to draw.")
        elif curve.line:
            legend.append(f"  {_LINE_SAMPLE}", self._colour("line")).append(f" {curve.line_name}")
        self.query_one(Static).update(legend)
        drawn = [*curve.line, *(at for one in points.values() for at in one.items())]
        # A trace reaches to the edges of its minutes, for which the axis has room already.
        places = [float(x) for strip in curve.strips for x in strip.values]
        places += [round(x) if curve.traces else x for x, _ in drawn]
        if points:
            self._scale(plot, places, [y for _, y in drawn])
        self.query_one(Strips).show(curve.strips if points else (), places)

    def _scale(self, plot: PlotWidget, xs: Sequence[float], ys: Sequence[float]) -> None:
        room = 0.08 * (max(ys) - min(ys)) or 0.1 * abs(ys[0]) or 1.0
        low, high = min(ys) - room, max(ys) + room
        plot.set_xlimits(min(xs) - 0.5, max(xs) + 0.5)
        plot.set_ylimits(low, high)
        ticks = NumericAxisFormatter()
        across = ticks.get_ticks(min(xs) - 0.5, max(xs) + 0.5, max(2, self.size.width // 6))
        plot.set_xticks([tick for tick in across if float(tick).is_integer()] or [min(xs)])
        plot.set_yticks(ticks.get_ticks(low, high, max(3, self.size.height // 2)))


def _by_column(trace: Sequence[tuple[float, float]], columns: int) -> dict[float, float]:
    """The mean of a trace in each of so many equal parts of its length."""
    xs, ys = np.array(trace).reshape(-1, 2).T
    edges = np.linspace(xs.min(), xs.max(), columns + 1)
    parts = (
        (low, high, ys[(xs >= low) & (xs < high) & ~np.isnan(ys)]) for low, high in pairwise(edges)
    )
    return {float(low + high) / 2: float(part.mean()) for low, high, part in parts if len(part)}


class Strips(Widget):
    """A chart's strips, lined up with its plot. Each bar has its number where there is room."""

    def __init__(self) -> None:
        super().__init__()
        self._strips: Sequence[Strip] = ()
        self._limits = (0.0, 1.0)

    def show(self, strips: Sequence[Strip], places: Sequence[float]) -> None:
        self._strips = [strip for strip in strips if strip.values]
        self._limits = (min(places, default=0) - 0.5, max(places, default=0) + 0.5)
        self.refresh(layout=True)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._strips)

    def render(self) -> Text:
        return Text("\n".join(map(self._row, self._strips)), no_wrap=True, overflow="crop")

    def _row(self, strip: Strip) -> str:
        low, high = self._limits
        width = max(1, self.size.width - _PLOT_MARGIN - 2)  # the plot's frame takes two columns
        spacing = width / (high - low)
        by_column: dict[int, list[float]] = {}
        for place, value in strip.values.items():
            by_column.setdefault(int((place - low) * spacing), []).append(value)
        means = {column: fmean(values) for column, values in sorted(by_column.items())}
        numbered = spacing >= 2 + max(len(number(mean, 2)) for mean in means.values())
        row = f" {strip.label}".ljust(_PLOT_MARGIN + 1)
        for column, mean in means.items():
            bar = _LEVELS[int(min(mean / strip.top, 0.999) * len(_LEVELS))]
            if numbered:
                row = row.ljust(_PLOT_MARGIN + column) + bar + number(mean, 2)
            else:
                # Narrow bars touch, since uneven gaps between them would look like a pattern.
                row = row.ljust(_PLOT_MARGIN + 2 + column - math.ceil(spacing))
                row = row.ljust(_PLOT_MARGIN + 2 + column, bar)
        return row


class HeatMap(Widget):
    """A row per session and a column per minute. Higher values are taller and stronger."""

    COMPONENT_CLASSES: ClassVar[set[str]] = {"heat-map--low", "heat-map--high"}

    def __init__(self) -> None:
        super().__init__()
        self._grid: Grid | None = None
        self._label = ""

    def show(self, grid: Grid | None, label: str) -> None:
        """Show a grid that holds exactly one measure."""
        self._grid, self._label = grid if grid and grid.means else None, printable(label)
        self.refresh(layout=True)

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._grid.sessions) + 2 if self._grid else 1

    def render(self) -> Text:
        if self._grid is None:
            return Text("No clean minute of training to draw.")
        grid, width = self._grid, max(1, self.size.width - _MARGIN)
        [cells] = grid.means.values()
        merged = math.ceil(len(grid.minutes) / width)  # minutes to a column
        starts = range(0, len(grid.minutes), merged)
        cells = np.column_stack([mean_along(cells[:, at : at + merged], 1) for at in starts])
        cell_width = min(5, width // len(starts))
        low, high = np.nanpercentile(cells, (2, 98))
        colours = self._colours()
        text = Text(no_wrap=True, overflow="crop")
        text.append(f"{self._label} by minute", "bold").append(f"  {number(low)} ")
        for level, colour in zip(_LEVELS, colours, strict=True):
            text.append(level, colour)
        text.append(f" {number(high)}  {_NO_VALUE} none\nNo. ")
        every = math.ceil(3 / cell_width)
        for at in starts[::every]:
            text.append(f"{grid.minutes[at]:<{every * cell_width}g}", "dim")
        for session, row in zip(grid.sessions, cells, strict=True):
            text.append(f"\n{session:>{_MARGIN - 1}g} ")
            for share in np.clip((row - low) / (high - low or 1.0), 0, 0.999):
                if np.isnan(share):
                    text.append(_NO_VALUE.ljust(cell_width), "dim")
                else:
                    at = int(share * len(_LEVELS))
                    text.append(_LEVELS[at] * cell_width, colours[at])
        return text

    def _colours(self) -> list[str]:
        low, high = (self.get_component_styles(f"heat-map--{end}").color for end in ("low", "high"))
        return [low.blend(high, at / (len(_LEVELS) - 1)).hex6 for at in range(len(_LEVELS))]
