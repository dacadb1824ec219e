"""The family's one picture: a dot for each session, and the line through them."""

import numpy as np
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import MaxNLocator

from nfb_tui.reporting.drawing import COLOURS, GREY, draw_figure
from nfb_tui.reporting.page import Figure
from nfb_tui.review.present.family.rhythm import is_doubtful
from nfb_tui.review.progress.formula import measure_heading
from nfb_tui.review.progress.history import Series
from nfb_tui.review.progress.trend import series_trend

_LEAST_SPAN = 0.25  # of the values' size, so that steady sessions look steady


def course_picture(series: Series) -> Figure:
    values, trend = series.values(), series_trend(series)
    doubtful = {n for n in values if is_doubtful(series.sessions[n].session.summary)}
    is_clear = trend and not doubtful and trend.change.verdict in ("improving", "worsening")

    def paint(canvas: Canvas) -> None:
        axes = canvas.subplots()
        if trend:
            xs = np.linspace(min(values), max(values), 50)
            line, low, high = np.array([trend.line(x) for x in xs]).T
            colour = COLOURS[0] if is_clear else GREY
            axes.fill_between(xs, low, high, color=colour, alpha=0.15, linewidth=0)
            axes.plot(xs, line, c=colour, linewidth=2)
        fills = ["white" if n in doubtful else COLOURS[0] for n in values]
        axes.scatter(list(values), list(values.values()), 55, fills, edgecolors=COLOURS[0])
        bottom, top = axes.get_ylim()
        room = max(_LEAST_SPAN * abs(top + bottom) / 2 - (top - bottom), 0.1 * (top - bottom)) / 2
        axes.set(ylim=(bottom - room, top + room), xlim=(min(values) - 0.6, max(values) + 0.6))
        axes.set_xlabel("Session", size=11)
        axes.set_ylabel(measure_heading(series.summary), size=11)
        axes.tick_params(labelsize=10)
        axes.locator_params(axis="y", nbins=4)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        arrow = "<|-" if series.measure.better == "higher" else "-|>"
        style = {"arrowstyle": arrow, "color": COLOURS[2], "linewidth": 2}
        axes.annotate("", (1.02, 0.15), (1.02, 0.85), "axes fraction", arrowprops=style)
        axes.text(1.035, 0.5, "Trained\ndirection", transform=axes.transAxes, va="center", size=11)

    caption = "Each dot is one session."
    if doubtful:
        caption += " A hollow dot had a doubtful signal."
    if trend:
        caption += " The line is the overall course, and the shading shows how uncertain it is."
    if series.summary.source.calibrated and "µV²" in measure_heading(series.summary):
        caption += " µV² (microvolts squared) is the unit of a rhythm's strength."
    return draw_figure(caption, paint, height_in=2.7)
