"""The four views of one channel: voltage, spectrum, 4 Hz bars, and the spectral array."""

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from nfb_tui.console.live.drawing import StyledLine, braille, columns, curve, format_value
from nfb_tui.console.live.sample_buffer import TOP_HZ
from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.spectra import Spectrum

MARGIN = 6
"""The width of the scale on the left."""
NO_SIGNAL: list[StyledLine] = [[("Waiting for samples…", "dim")]]
_ARRAY_STEP_DOTS = 3
_ARRAY_PEAK_DOTS = 10


def round_up(value: float) -> float:
    """Round up to 1, 2 or 5 times a power of ten, so that a scale seldom jumps."""
    if not 1e-9 < value < math.inf:
        return 1.0
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade >= value)


def trace_view(
    trace: Floats, seconds: float, gated: Sequence[tuple[float, float]], width: int, height: int
) -> list[StyledLine]:
    """Draw voltage over time. `gated` holds the artifacts, in seconds from the trace's start."""
    known = trace[np.isfinite(trace)]
    if not len(known):
        return NO_SIGNAL
    cells, rows = width - MARGIN, height - 1
    reach = round_up(4.5 * float(np.median(np.abs(known))))
    dots = (trace / reach + 1) / 2 * (4 * rows - 1)
    starts = np.arange(2 * cells) * len(trace) // (2 * cells)
    drawn = curve(np.fmin.reduceat(dots, starts), np.fmax.reduceat(dots, starts), 4 * rows)
    times_s = (np.arange(cells) + 0.5) * seconds / cells
    marked = [any(start <= t_s <= end for start, end in gated) for t_s in times_s]
    stretches, place = [], 0
    for is_gated, group in groupby(marked):
        stretches.append((place, place := place + len(list(group)), is_gated))
    scale = {0: f"+{_short(reach)}", rows - 1: f"-{_short(reach)}"}
    lines: list[StyledLine] = [
        [_margin(scale.get(y, ""))]
        + [(row[a:b], "bad" if bad else "signal") for a, b, bad in stretches]
        for y, row in enumerate(braille(drawn))
    ]
    axis = [("×" * (b - a), "bad") if bad else ("─" * (b - a), "dim") for a, b, bad in stretches]
    return [*lines, [_margin(f"{seconds:g} s"), *axis]]


def spectrum_view(spectrum: Spectrum | None, width: int, height: int) -> list[StyledLine]:
    """Draw the amplitude in each frequency bin."""
    if spectrum is None:
        return NO_SIGNAL
    cells, rows = width - MARGIN, height - 1
    amplitude = _amplitudes(spectrum, cells)
    top = round_up(float(amplitude.max()))
    drawn = columns(amplitude / top, rows)
    lines: list[StyledLine] = [
        [_margin("" if y else _short(top)), (row, "signal")] for y, row in enumerate(drawn)
    ]
    return [*lines, _frequency_axis(cells)]


def bars_view(spectrum: Spectrum | None, width: int, height: int) -> list[StyledLine]:
    """Draw the RMS amplitude in bands 4 Hz wide."""
    if spectrum is None:
        return NO_SIGNAL
    edges = range(0, int(TOP_HZ), 4)
    sizes = np.sqrt([spectrum.power((max(low, 1), low + 4)) for low in edges])
    each, top = max((width - MARGIN) // len(sizes), 2), round_up(float(sizes.max()))
    shares = np.repeat(sizes / top, each) * (np.arange(each * len(sizes)) % each < each - 1)
    lines: list[StyledLine] = [
        [_margin("" if y else _short(top)), (row, "signal")]
        for y, row in enumerate(columns(shares, height - 2))
    ]
    values = "".join(
        format_value(size)[: each - 1].rstrip(".").center(each - 1) + " " for size in sizes
    )
    names = (f"{low}-{low + 4}" if each > 5 else str(low) for low in edges)
    return [
        *lines,
        [_margin(""), (values, "plain")],
        [_margin("Hz"), ("".join(name.center(each - 1) + " " for name in names), "dim")],
    ]


def array_depth(height: int) -> int:
    """Return how many spectra fit in a spectral array of this height."""
    return max((4 * (height - 1) - _ARRAY_PEAK_DOTS // 2) // _ARRAY_STEP_DOTS, 1)


def array_view(spectra: Sequence[Spectrum | None], width: int, height: int) -> list[StyledLine]:
    """Draw the spectra as ridges, the newest in front. Each hides what lies behind it."""
    cells, rows = width - MARGIN, height - 1
    ridges = {
        depth: _amplitudes(spectrum, 2 * cells, smooth=True)
        for depth, spectrum in enumerate(spectra)
        if spectrum
    }
    if not ridges:
        return NO_SIGNAL
    top = float(np.median([ridge.max() for ridge in ridges.values()])) or 1.0
    dots, horizon = np.zeros((4 * rows, 2 * cells), bool), np.full(2 * cells, -1.0)
    dot_rows = np.arange(4 * rows)[::-1, None]
    for depth, ridge in ridges.items():
        heights = depth * _ARRAY_STEP_DOTS + np.minimum(ridge / top, 1.5) * _ARRAY_PEAK_DOTS
        dots |= curve(heights, heights, 4 * rows) & (dot_rows > horizon)
        horizon = np.maximum(horizon, np.rint(heights))
    scale = {0: f"-{2 * len(spectra)} s", rows - 1: "now"}
    lines: list[StyledLine] = [
        [_margin(scale.get(y, "")), (row, "signal")] for y, row in enumerate(braille(dots))
    ]
    return [*lines, _frequency_axis(cells)]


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
    for hz in range(0, int(TOP_HZ), 4):
        axis = axis.ljust(round(hz / TOP_HZ * cells)) + str(hz)
    return [_margin("Hz"), (axis, "dim")]


def _short(round_value: float) -> str:
    plain = f"{round_value:g}"
    return (
        plain if len(plain) < 5 else f"{round_value:.0e}".replace("e+0", "e").replace("e-0", "e-")
    )


def _margin(text: str) -> tuple[str, str]:
    return f"{text[: MARGIN - 1]:>{MARGIN - 1}} ", "dim"
