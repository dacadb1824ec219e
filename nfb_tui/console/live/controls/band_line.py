"""The line that says which band the keys move, and confirms each move."""

from collections.abc import Sequence

from nfb_tui.console.live.controls.captions import Captions, edges_text
from nfb_tui.console.live.drawing import Drawing, Span, StyledLine, line_width
from nfb_tui.dsp.arrays import Band
from nfb_tui.engine.status import Status
from nfb_tui.records.events import BandEvent, Event

_CONFIRMED_S = 6.0


class BandLine(Drawing):
    """Shows the selected band with its edges, and beside it the keys or the newest change."""

    def __init__(self) -> None:
        super().__init__(id="band")
        self.selected = ""
        """The name of the band that the keys move. Empty until the session has started."""
        self.edges: dict[str, Band] = {}
        """Where each band is, or is moving to."""

    def follow(self, status: Status, captions: Captions) -> None:
        wanted = {one.band: one.wanted_hz for one in status.bands}
        self.edges = {name: wanted[name] for name in captions.band_order}
        if self.selected not in self.edges:
            self.selected = captions.band_order[0]

    def step(self, places: int) -> None:
        """Select another band, wrapping round at the ends."""
        if names := list(self.edges):
            self.selected = names[(names.index(self.selected) + places) % len(names)]

    def select_among(self, names: Sequence[str]) -> None:
        """Select the first of a row's bands, unless one of them is selected already."""
        if names and self.selected not in names:
            self.selected = names[0]

    def text(self, captions: Captions) -> str:
        label = captions.protocol.label(self.selected)
        return f"[{label} {edges_text(self.edges[self.selected])} Hz]"

    def show(self, captions: Captions, change: str, *, movable: bool) -> None:
        line: list[Span] = [("Band ", "dim"), (self.text(captions), "chosen")]
        hints = ["Tab next"] if len(self.edges) > 1 else []
        hints += [", . shift", "< > width", "h type", "W save"] if movable else []
        while hints and line_width(line) + len(" · ".join(hints)) + 2 > self.size.width:
            hints.pop()
        self.draw(
            [[*line, (f"  {change}", "good") if change else (f"  {' · '.join(hints)}", "dim")]]
        )


def recent_change(status: Status, logged: Sequence[Event], t_s: float, captions: Captions) -> str:
    """Say that a band is moving, or has just moved. Otherwise the text is empty."""
    for band in status.bands:
        if band.hz != band.wanted_hz:
            return f"{captions.protocol.label(band.band)} is moving…"
    for event in reversed(logged):
        if isinstance(event, BandEvent):
            return f"✓ {band_change(event, captions)}" if t_s - event.t < _CONFIRMED_S else ""
    return ""


def band_change(event: BandEvent, captions: Captions) -> str:
    return ", ".join(
        f"{captions.protocol.label(name)} {edges_text(event.previous[name])} → {edges_text(hz)} Hz"
        for name, hz in event.bands.items()
    )


def edges_line(names: Sequence[str], edges: dict[str, Band], selected: str) -> StyledLine:
    """The edges of a measure's bands, with the selected one in brackets."""
    line: list[Span] = []
    for name in names:
        text = edges_text(edges[name])
        line += [(f"[{text}]", "chosen") if name == selected else (text, "dim"), ("/", "dim")]
    return [*line[:-1], (" Hz", "dim")] if line else []
