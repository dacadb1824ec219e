"""The chart of a ratio's two bands over the session, with their crossovers."""

import numpy as np

from nfb_tui.console.live.drawing import (
    Span,
    StyledLine,
    braille,
    coloured,
    curve,
    format_value,
    inked,
)
from nfb_tui.console.live.scope.views import MARGIN, margin, round_up, short
from nfb_tui.dsp.arrays import Floats
from nfb_tui.wording import clock
from profiles.protocol import Protocol

_SPANS_MINUTES = (2, 4, 6, 8, 12, 16, 20, 28, 36, 48, 60)
_BRIDGED_S = 5.0
_ROLES = ("signal", "mark", "plain")
"""Of the ratio's denominator, of its numerator, and of a cell that holds both."""


def ratio_bands(protocol: Protocol) -> tuple[str, ...]:
    """The keys of the two bands whose ratio is trained with closed eyes. Else none."""
    is_charted = protocol.eyes == "closed" and protocol.formula(protocol.trained) == "ratio"
    return protocol.parts(protocol.trained) if is_charted else ()


def crossover_view(
    rows: Floats, labels: tuple[str, str], t_s: float, width: int, height: int
) -> list[StyledLine]:
    """Draw both amplitudes over time. `rows` come from `BandHistory`, with the numerator first."""
    if not len(rows):
        return [[("The chart begins with the baseline.", "dim")]]
    cells, plot_rows = width - MARGIN, max(height - 3, 1)
    seconds, amplitudes, in_trial = rows[:, 0], np.sqrt(rows[:, 1:3]), rows[:, 3] > 0
    crossed = (amplitudes[:, 0] > amplitudes[:, 1]) & in_trial
    start_s, span_s = seconds[0], _span_s(t_s - seconds[0])
    # A rare peak is cut off, so that it does not flatten the rest.
    top = round_up(float(np.percentile(amplitudes, 99)), (1, 1.5, 2, 3, 4, 5, 6, 8))
    curves = []
    for band in (1, 0):
        means = _column_means(seconds - start_s, amplitudes[:, band], span_s, 2 * cells)
        dots = means / top * (4 * plot_rows - 1)
        curves.append(curve(dots, dots, 4 * plot_rows))
    under, over = map(inked, curves)
    scale = {plot_rows - 1: "0", 0: short(top)}
    plot = [
        [margin(scale.get(y, "")), *coloured(row, over[y] * (1 + under[y]), _ROLES)]
        for y, row in enumerate(braille(curves[0] | curves[1]))
    ]
    shares = _column_means(seconds - start_s, crossed.astype(float), span_s, cells)
    marks = "".join("▲" if share >= 0.5 else "△" if share > 0 else " " for share in shares)
    legend: list[Span] = [
        (f"━ {labels[0]} {format_value(amplitudes[-1, 0]):<7}", "mark"),
        (f"━ {labels[1]} {format_value(amplitudes[-1, 1]):<7}", "signal"),
        (f"▲ {labels[0]} above {labels[1]}", "plain"),
    ]
    if in_trial.any():
        legend.append((f" in {100 * crossed[in_trial].mean():.0f} % of training", "plain"))
    return [legend, *plot, [margin(""), (marks, "mark")], _time_axis(start_s, span_s, cells)]


def _span_s(needed_s: float) -> float:
    """The chart's length, which grows in steps so that the curves seldom move."""
    spans_s = (60.0 * minutes for minutes in _SPANS_MINUTES)
    return next((one for one in spans_s if one > needed_s), 1200 * (needed_s // 1200 + 1))


def _column_means(seconds: Floats, values: Floats, span_s: float, count: int) -> Floats:
    """Each column's mean. A short gap is bridged, and a longer one is NaN."""
    columns = np.minimum((seconds / span_s * count).astype(int), count - 1)
    counts = np.bincount(columns, minlength=count)
    known = np.flatnonzero(counts)
    means = np.bincount(columns, values, count)[known] / counts[known]
    filled = np.interp(np.arange(count), known, means, left=np.nan, right=np.nan)
    for at in np.flatnonzero(np.diff(known) * span_s / count > _BRIDGED_S):
        filled[known[at] + 1 : known[at + 1]] = np.nan
    return np.asarray(filled)


def _time_axis(start_s: float, span_s: float, cells: int) -> StyledLine:
    axis = ""
    for quarter in range(4):
        axis = axis.ljust(quarter * cells // 4) + clock(start_s + quarter * span_s / 4)
    return [margin("time"), (axis, "dim")]
