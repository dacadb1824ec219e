"""Four views of one or more signals on one scale: voltage, spectrum, bars and spectral array."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nfb_tui.console.live.drawing import (
    Span,
    StyledLine,
    braille,
    coloured,
    columns,
    curve,
    format_value,
    line_width,
)
from nfb_tui.console.live.sample_buffer import TOP_HZ
from nfb_tui.dsp.arrays import Band, Flags, Floats
from nfb_tui.dsp.spectra import Spectrum

MARGIN = 6
"""The width of the scale on the left."""
NO_SIGNAL: list[StyledLine] = [[("Waiting for samples…", "dim")]]
_ARRAY_STEP_DOTS = 3
_ARRAY_PEAK_DOTS = 10
_DIVIDER = " │ "
_BAND_ROLES = ("dim", "signal", "chosen")
"""Of what lies in no band, in a band, and in the selected one."""


class BandMark(NamedTuple):
    """A band as the spectrum marks it."""

    label: str
    hz: Band
    selected: bool


def round_up(value: float, steps: Sequence[float] = (1, 2, 5)) -> float:
    """Round up to one of the steps times a power of ten, so that a scale seldom jumps."""
    if not 1e-9 < value < math.inf:
        return 1.0
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (*steps, 10) if step * decade >= value)


def trace_dots(trace: Floats, cells: int, rows: int) -> Flags:
    """The dots of a trace that runs from -1 to 1."""
    dots = (trace + 1) / 2 * (4 * rows - 1)
    starts = np.arange(2 * cells) * len(trace) // (2 * cells)
    return curve(np.fmin.reduceat(dots, starts), np.fmax.reduceat(dots, starts), 4 * rows)


def within_spans(times_s: Floats, spans: Sequence[tuple[float, float]]) -> Flags:
    inside = np.zeros(len(times_s), bool)
    for start_s, end_s in spans:
        if end_s >= times_s[0]:
            inside |= (times_s >= start_s) & (times_s <= end_s)
    return inside


def trace_view(
    traces: Sequence[Floats],
    seconds: float,
    gated: Sequence[tuple[float, float]],
    width: int,
    height: int,
) -> list[StyledLine]:
    """Draw voltages, one above the other. `gated` holds the artifacts, from the traces' start."""
    sizes = [np.median(np.abs(known)) for one in traces if len(known := one[np.isfinite(one)])]
    if not sizes:
        return NO_SIGNAL
    cells, rows = width - MARGIN, (height - 1) // len(traces)
    reach = round_up(4.5 * float(max(sizes)))
    marked = within_spans((np.arange(cells) + 0.5) * seconds / cells, gated).astype(int)
    scale = {0: f"+{short(reach)}", rows - 1: f"-{short(reach)}"}
    lines: list[StyledLine] = [
        [margin(scale.get(y, "")), *coloured(row, marked, ("signal", "bad"))]
        for trace in traces
        for y, row in enumerate(braille(trace_dots(trace / reach, cells, rows)))
    ]
    axis = coloured("".join("─×"[one] for one in marked), marked, ("dim", "bad"))
    return [*lines, [margin(f"{seconds:g} s"), *axis]]


def spectrum_view(
    spectra: Sequence[Spectrum | None], marks: Sequence[Sequence[BandMark]], width: int, height: int
) -> list[StyledLine]:
    """Draw the amplitude in each frequency bin, with each signal's bands marked."""
    cells, rows = _cells(width, len(spectra)), height - 2
    amplitudes = [_amplitudes(one, cells) if one else np.zeros(cells) for one in spectra]
    if not any(spectra):
        return NO_SIGNAL
    top = round_up(float(np.max(amplitudes)))
    parts = []
    for amplitude, bands in zip(amplitudes, marks, strict=True):
        rulers, kinds = _band_rulers(bands, cells)
        drawn = [coloured(row, kinds, _BAND_ROLES) for row in columns(amplitude / top, rows)]
        parts.append([*drawn, coloured(rulers, kinds, _BAND_ROLES), _frequency_axis(cells)])
    return _side_by_side({0: short(top), height - 1: "Hz"}, parts, cells)


def _band_rulers(bands: Sequence[BandMark], cells: int) -> tuple[str, NDArray[np.int_]]:
    """A row with a named ruler under each band, and each column's place in `_BAND_ROLES`."""
    row, kinds = [" "] * cells, np.zeros(cells, int)
    # Where bands overlap, the selected one is on top, and then the narrower.
    for band in sorted(bands, key=lambda one: (one.selected, one.hz[0] - one.hz[1])):
        start = min(round(band.hz[0] / TOP_HZ * cells), cells - 1)
        stop = min(max(round(band.hz[1] / TOP_HZ * cells), start + 1), cells)
        count, (left, right) = stop - start, "[]" if band.selected else "└┘"
        right = right if band.hz[1] <= TOP_HZ else "→"
        name = band.label if len(band.label) <= count - 2 else band.label[:1]
        inner = name.center(count - 2, "─") if count > 2 else ""
        row[start:stop] = f"{left}{inner}{right}" if count > 1 else "→" if right == "→" else "╵"
        kinds[start:stop] = 1 + band.selected
    return "".join(row), kinds


def bars_view(spectra: Sequence[Spectrum | None], width: int, height: int) -> list[StyledLine]:
    """Draw the RMS amplitude in bands 4 Hz wide."""
    if not any(spectra):
        return NO_SIGNAL
    edges, cells = range(0, int(TOP_HZ), 4), _cells(width, len(spectra))
    every_size = np.sqrt(
        [[one.power((max(low, 1), low + 4)) if one else 0 for low in edges] for one in spectra]
    )
    each, top = max(cells // len(edges), 2), round_up(float(every_size.max()))
    # Narrow bars have no room for their values, and only every second one for its name.
    names = [
        f"{low}-{low + 4}" if each > 5 else str(low) * (each > 2 or low % 8 == 0) for low in edges
    ]
    axis = ""
    for place, name in enumerate(names):
        axis = axis.rstrip().ljust(place * each) + name.center(each - 1)
    parts = []
    for sizes in every_size:
        shares = np.repeat(sizes / top, each) * (np.arange(each * len(sizes)) % each < each - 1)
        numbers = (format_value(size)[: each - 1].rstrip(".").center(each - 1) for size in sizes)
        values: list[StyledLine] = [[(" ".join(numbers), "plain")]] if each > 3 else []
        drawn = columns(shares, height - 1 - len(values))
        parts.append([*([(row, "signal")] for row in drawn), *values, [(axis, "dim")]])
    return _side_by_side({0: short(top), height - 1: "Hz"}, parts, cells)


def array_depth(height: int) -> int:
    """Return how many spectra fit in a spectral array of this height."""
    return max((4 * (height - 1) - _ARRAY_PEAK_DOTS // 2) // _ARRAY_STEP_DOTS, 1)


def array_view(
    signals: Sequence[Sequence[Spectrum | None]], width: int, height: int
) -> list[StyledLine]:
    """Draw each signal's spectra as ridges, the newest in front. Each hides what lies behind it."""
    cells, rows = _cells(width, len(signals)), height - 1
    every_ridge = [
        {at: _amplitudes(one, 2 * cells, smooth=True) for at, one in enumerate(spectra) if one}
        for spectra in signals
    ]
    if not (peaks := [ridge.max() for ridges in every_ridge for ridge in ridges.values()]):
        return NO_SIGNAL
    top, dot_rows = float(np.median(peaks)) or 1.0, np.arange(4 * rows)[::-1, None]
    parts = []
    for ridges in every_ridge:
        dots, horizon = np.zeros((4 * rows, 2 * cells), bool), np.full(2 * cells, -1.0)
        for depth, ridge in ridges.items():
            heights = depth * _ARRAY_STEP_DOTS + np.minimum(ridge / top, 1.5) * _ARRAY_PEAK_DOTS
            dots |= curve(heights, heights, 4 * rows) & (dot_rows > horizon)
            horizon = np.maximum(horizon, np.rint(heights))
        parts.append([*([(row, "signal")] for row in braille(dots)), _frequency_axis(cells)])
    scale = {0: f"-{2 * len(signals[0])} s", rows - 1: "now", rows: "Hz"}
    return _side_by_side(scale, parts, cells)


def _cells(width: int, count: int) -> int:
    """The width of each of so many plots, which share a scale and have a line between them."""
    return (width - MARGIN + len(_DIVIDER)) // count - len(_DIVIDER)


def _side_by_side(
    scale: dict[int, str], parts: Sequence[Sequence[StyledLine]], cells: int
) -> list[StyledLine]:
    lines: list[StyledLine] = []
    for y, rows in enumerate(zip(*parts, strict=True)):
        line: list[Span] = [margin(scale.get(y, ""))]
        for row in rows:
            line += [*row, (" " * (cells - line_width(row)) + _DIVIDER, "dim")]
        lines.append(line[:-1])
    return lines


def _amplitudes(spectrum: Spectrum, count: int, *, smooth: bool = False) -> Floats:
    """Resample a spectrum's amplitudes to `count` columns."""
    hz = spectrum.frequencies_hz
    amplitude = np.sqrt(spectrum.density * 0.5) * (hz >= 1)
    edges = np.linspace(0, TOP_HZ, count + 1)
    if smooth:
        return np.interp(edges[:-1], hz, np.convolve(amplitude, [0.25, 0.5, 0.25], "same"))
    # Where two bins share a column the larger shows, so that no peak is lost.
    bins = np.searchsorted(hz, edges - hz[1] / 2)
    return np.maximum.reduceat(amplitude, bins)[:-1]


def _frequency_axis(cells: int) -> StyledLine:
    axis = ""
    for hz in range(0, int(TOP_HZ), 4 if cells >= 30 else 8):
        axis = axis.ljust(round(hz / TOP_HZ * cells)) + str(hz)
    return [(axis, "dim")]


def short(round_value: float) -> str:
    plain = f"{round_value:g}"
    return (
        plain if len(plain) < 5 else f"{round_value:.0e}".replace("e+0", "e").replace("e-0", "e-")
    )


def margin(text: str) -> Span:
    return f"{text[: MARGIN - 1]:>{MARGIN - 1}} ", "dim"
