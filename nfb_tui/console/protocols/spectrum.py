"""A typical EEG spectrum, with a draft's bands marked on it."""

import math
from itertools import groupby
from typing import NamedTuple

import numpy as np

from nfb_tui.console.live.drawing import Drawing, Span, StyledLine, columns
from nfb_tui.console.protocols.draft import Draft, Part
from nfb_tui.dsp.arrays import Floats
from nfb_tui.wording import printable
from profiles.bands import USUAL_ALPHA_HZ, Edges, band_edges
from profiles.protocol import plain_label

_LEAST_TOP_HZ = 40
_HIGHEST_TOP_HZ = 1000
_LEAST_CURVE_ROWS = 3
_ARROWS = {1: "↑", -1: "↓"}
_ROLES = {1: "good", -1: "bad"}


class Mark(NamedTuple):
    """One band on the spectrum."""

    label: str
    hz: Edges
    role: str


class BandSpectrum(Drawing):
    """The picture under the protocol maker's fields."""

    def __init__(self, iaf_hz: float | None) -> None:
        super().__init__()
        self._iaf_hz = iaf_hz
        self._marks: list[Mark] = []
        self._eyes_closed = False

    def show(self, draft: Draft, selected: Part | None) -> None:
        self._marks = marks_of(draft, selected, self._iaf_hz)
        self._eyes_closed = draft.the("general")["eyes"] == "closed"
        peak = f" · this trainee's alpha peak is {self._iaf_hz:.1f} Hz" if self._iaf_hz else ""
        self.set_titles(f"Typical EEG, {draft.the('general')['eyes']} eyes{peak}")
        self.on_resize()

    def on_resize(self) -> None:
        width, height = self.size
        if width > 10 and height > _LEAST_CURVE_ROWS + 1:
            peak_hz = self._iaf_hz or USUAL_ALPHA_HZ
            self.draw(spectrum_lines(self._marks, peak_hz, self._eyes_closed, width, height))


def edges_for(draft: Draft, part: Part, iaf_hz: float | None) -> Edges | None:
    """Where a band lies for a trainee, or None while its edges make no band."""
    scaled = bool(draft.the("measuring")["individual_bands"])
    return band_edges(part.name, band, iaf_hz, scaled=scaled) if (band := part.band) else None


def marks_of(draft: Draft, selected: Part | None, iaf_hz: float | None) -> list[Mark]:
    """Each band, with the way in which the criteria push it. The selected part's stand out."""
    pushes: dict[str, set[int]] = {band.id: set() for band in draft.of_kind("band")}
    for criterion in draft.of_kind("criterion"):
        for band, push in _pushes(draft, criterion):
            pushes[band.id].add(push * {"above": 1, "below": -1, "inside": 0}[criterion["keep"]])
    chosen = [band for band, _ in _pushes(draft, selected)] if selected else []
    marks = []
    for band in draft.of_kind("band"):
        ways = pushes[band.id] - {0}
        way = ways.pop() if len(ways) == 1 else 0
        if hz := edges_for(draft, band, iaf_hz):
            role = "chosen" if band in chosen else _ROLES.get(way, "signal")
            marks.append(Mark(printable(plain_label(band.name)) + _ARROWS.get(way, ""), hz, role))
    return marks


def _pushes(draft: Draft, part: Part) -> list[tuple[Part, int]]:
    """The bands behind a part, each with 1 if more of it raises the part's value, or -1."""
    if part.kind == "band":
        return [(part, 1)]
    signs = {"focus": (-1,), "coherence": (0, 0)}.get(part.values.get("formula", ""), (1, -1))
    return [
        (band, sign * push)
        for reference, sign in zip(draft.references(part), signs, strict=False)
        if (found := draft.find(reference))
        for band, push in _pushes(draft, found)
    ]


def spectrum_lines(
    marks: list[Mark], peak_hz: float, eyes_closed: bool, width: int, height: int
) -> list[StyledLine]:
    """The curve, coloured within the bands, then the axis, then a bracket for each band."""
    highest_hz = min(max((mark.hz[1] for mark in marks), default=0), _HIGHEST_TOP_HZ)
    top_hz = max(_LEAST_TOP_HZ, 10 * math.ceil(highest_hz / 10))
    cells_per_hz = (width - 1) / top_hz
    hz = (np.arange(width) + 0.5) / cells_per_hz
    spans = [_cells(mark.hz, cells_per_hz, width) for mark in marks]
    roles = ["dim"] * width
    # The chosen band is painted last, and before it the narrow ones, so that none is hidden.
    for mark, cells in sorted(
        zip(marks, spans, strict=True), key=lambda one: (one[0].role == "chosen", -len(one[1]))
    ):
        roles[cells.start : cells.stop] = [mark.role] * len(cells)
    lanes = _lanes(marks, spans, width, height - _LEAST_CURVE_ROWS - 1)
    lanes += [[]] * (min(2, height - _LEAST_CURVE_ROWS - 1) - len(lanes))
    curve = columns(_typical(hz, peak_hz, eyes_closed), height - len(lanes) - 1)
    axis = [(_axis(top_hz, cells_per_hz, width), "dim")]
    return [*(_coloured(row, roles) for row in curve), axis, *lanes]


def _typical(hz: Floats, peak_hz: float, eyes_closed: bool) -> Floats:
    """Amplitude from 0 to 1: a falling background, an alpha peak and a low hill of beta."""
    alpha = (0.68 if eyes_closed else 0.3) * np.exp(-(((hz - peak_hz) / 1.4) ** 2))
    beta = 0.05 * np.exp(-(((hz - 2 * peak_hz) / 4) ** 2))
    return np.asarray(0.03 + (1 + hz / 2.5) ** -0.85 + alpha + beta)


def _cells(hz: Edges, cells_per_hz: float, width: int) -> range:
    first, end = (round(min(max(edge * cells_per_hz, 0), width - 1)) for edge in hz)
    return range(first, max(end, first + 1))


def _axis(top_hz: float, cells_per_hz: float, width: int) -> str:
    axis = "0 Hz"
    step_hz = next((step for step in (4, 10, 20, 50, 100) if step * cells_per_hz >= 6), 200)
    for hz in range(step_hz, int(top_hz) + 1, step_hz):
        place = min(round(hz * cells_per_hz), width - len(str(hz)))
        axis = axis.ljust(place) + str(hz)
    return axis


def _lanes(marks: list[Mark], spans: list[range], width: int, most: int) -> list[StyledLine]:
    """Brackets, in as many rows as keep them apart. If rows run out, the chosen ones stay."""
    lanes: list[tuple[list[str], list[str]]] = []
    for mark, cells in sorted(zip(marks, spans, strict=True), key=lambda one: one[1].start):
        text = _bracket(mark.label, len(cells))
        start = cells.start
        if start + len(text) > width and start > len(mark.label):
            text = f"{mark.label} {_bracket('', len(cells))}"
            start -= len(mark.label) + 1
        place = slice(start, start + len(text))
        lane = next((one for one in lanes if not any(one[1][place])), None)
        if lane is None:
            lanes.append(lane := ([" "] * width, [""] * width))
        lane[0][place], lane[1][place] = text, [mark.role] * len(text)
    if len(lanes) > most:
        lanes = sorted(lanes, key=lambda lane: "chosen" not in lane[1])[:most]
    return [_coloured("".join(text), roles) for text, roles in lanes]


def _bracket(label: str, cells: int) -> str:
    """A bracket as wide as the band. A label that does not fit into it follows it."""
    if len(label) <= cells - 2:
        return f"└{label.center(cells - 2, '─')}┘"
    return f"{'└' + '─' * (cells - 2) + '┘' if cells > 1 else '╵'}{label}"


def _coloured(text: str, roles: list[str]) -> list[Span]:
    runs = groupby(zip(text, roles, strict=True), key=lambda cell: cell[1])
    return [("".join(sign for sign, _ in run), role or "plain") for role, run in runs]
