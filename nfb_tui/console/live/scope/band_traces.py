"""The view of each band's filtered trace against its threshold, with the rewards beneath."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nfb_tui.console.live.controls.captions import Captions, edges_text
from nfb_tui.console.live.drawing import StyledLine, braille, coloured, fit, inked
from nfb_tui.console.live.sample_buffer import SampleBuffer
from nfb_tui.console.live.scope.history import GaugeHistory
from nfb_tui.console.live.scope.views import round_up, trace_dots, within_spans
from nfb_tui.dsp.arrays import Floats
from nfb_tui.engine.status import BandStatus, Gauge, Status

_SHOWN_S = 4.0
_CAPTION_WIDTH = 24
_LEAST_LANE_ROWS, _LEAST_UNFOLDED_ROWS = 2, 4
_THRESHOLD_HEIGHT = 0.7
_ROLES = ("signal", "good", "bad", "mark")
"""Of a trace as such, under reward and in an artifact, and of a threshold."""


class _Lane(NamedTuple):
    """A band, or else a measure that is made from bands, with the thresholds on it."""

    measure: str
    band: BandStatus | None
    gauges: list[Gauge]


def traces_view(
    samples: SampleBuffer,
    status: Status,
    history: GaugeHistory,
    captions: Captions,
    selected: str,
    size: tuple[int, int],
) -> tuple[list[StyledLine], int]:
    """Draw as many lanes as fit, among them the selected band's. Also give how many do not fit."""
    (width, height), every_lane = size, _lanes(status, captions)
    count = min(max((height - 1) // _LEAST_LANE_ROWS, 1), len(every_lane))
    chosen = [at for at, one in enumerate(every_lane) if one.band and one.band.band == selected]
    first = min(max(chosen[-1] + 1 - count, 0), chosen[0]) if chosen else 0
    cells = max(width - _CAPTION_WIDTH, 2)
    start_s = samples.t_s - _SHOWN_S
    times_s = start_s + (np.arange(cells) + 0.5) * _SHOWN_S / cells
    rewarded, gated = (
        within_spans(times_s, one) for one in (status.reward_spans, status.artifact_spans)
    )
    states = np.where(rewarded, 1, 2 * gated)
    lines: list[StyledLine] = []
    for place, lane in enumerate(every_lane[first : first + count]):
        rows = (height - 1) // count + (place < (height - 1) % count)
        if lane.band:
            trace = samples.trace(captions.sites[lane.band.signal], _SHOWN_S, lane.band.hz)
            values, levels = _scaled(trace, lane.gauges, folded=rows < _LEAST_UNFOLDED_ROWS)
        else:
            dot_times_s = np.linspace(start_s, samples.t_s, 2 * cells)
            values = 2 * history.places(lane.gauges[0].name, dot_times_s) - 1
            levels = [2 * gauge.threshold_place - 1 for gauge in lane.gauges]
        drawn = _lane_lines(values, levels, states, rows)
        caption = _caption(lane, captions, selected, rows)
        lines += [[*left, *right] for left, right in zip(caption, drawn, strict=True)]
    marks = "".join("·▀×"[state] for state in states)
    key = (fit(f"Reward, last {_SHOWN_S:g} s", _CAPTION_WIDTH), "dim")
    return [*lines, [key, *coloured(marks, states, ("dim", "good", "bad"))]], len(
        every_lane
    ) - count


def _lanes(status: Status, captions: Captions) -> list[_Lane]:
    """The lanes in the order of the criteria. A formula's own lane comes before its bands'."""
    protocol, bands = captions.protocol, {f"{one.key}_uv2": one for one in status.bands}
    measures: list[str] = []
    for measure in map(protocol.measure_of, protocol.criteria):
        measures += [measure, *(f"{key}_uv2" for key in protocol.parts(measure))]
    lanes = [
        _Lane(
            name,
            bands.get(name),
            [g for g in status.gauges if captions.measures.get(g.name) == name],
        )
        for name in dict.fromkeys([*measures, *bands])
    ]
    return [lane for lane in lanes if lane.band or lane.gauges]


def _scaled(trace: Floats, gauges: Sequence[Gauge], *, folded: bool) -> tuple[Floats, list[float]]:
    """A band's trace and the lines of its thresholds, on a scale from -1 to 1.

    A `folded` trace has its troughs turned upwards, which doubles the detail in a low lane.
    """
    # A wave whose power equals the threshold has its crests on the line.
    crests = np.sqrt([2 * gauge.threshold for gauge in gauges])
    known = np.abs(trace[np.isfinite(trace)])
    usual = 3.5 * float(np.median(known)) if len(known) else 0.0
    # The scale goes by the threshold and only doubles for a larger signal, so it seldom jumps.
    unit = crests.max() / _THRESHOLD_HEIGHT if len(crests) else round_up(usual)
    reach = unit * 2 ** round(math.log2(max(usual / unit, 1)))
    if folded:
        return 2 * np.abs(trace) / reach - 1, list(2 * crests / reach - 1)
    return trace / reach, [*(crests / reach), *(-crests / reach)]


def _lane_lines(
    values: Floats, levels: Sequence[float], states: NDArray[np.int_], rows: int
) -> list[StyledLine]:
    cells = len(states)
    dots = trace_dots(values, cells, rows)
    has_trace = inked(dots)
    roles = np.tile(states, (rows, 1))
    for level in levels:
        dot_row = round((1 - level) / 2 * (4 * rows - 1))
        # Where the trace covers the line, the line shows as a gap in it.
        dots[dot_row] = ~dots[max(dot_row - 1, 0) : dot_row + 2].all(axis=0)
        roles[dot_row // 4, ~has_trace[dot_row // 4]] = 3
    return [coloured(row, roles[y], _ROLES) for y, row in enumerate(braille(dots))]


def _caption(lane: _Lane, captions: Captions, selected: str, rows: int) -> list[StyledLine]:
    """The lane's name, edges and thresholds, on as many rows as it has."""
    name, details = captions.labels[lane.measure], [captions.demand(one) for one in lane.gauges]
    is_selected = bool(lane.band and lane.band.band == selected)
    if lane.band:
        details.insert(0, f"{edges_text(lane.band.hz)} Hz")
    texts = [f"[{name}]" if is_selected else name]
    texts += details if rows > len(details) else [" ".join(details)]
    roles = ["chosen" if is_selected else "strong", *["dim"] * rows]
    texts += [""] * rows
    return [[(fit(texts[y], _CAPTION_WIDTH - 1) + " ", roles[y])] for y in range(rows)]
