"""The figures of sessions, trainees and groups."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import MaxNLocator

from nfb_tui.dsp.arrays import Floats
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import Session
from nfb_tui.records.summary import TRIAL_KINDS
from nfb_tui.reporting.drawing import COLOURS, GREY, INK, draw_figure
from nfb_tui.reporting.labels import BANDS, in_prose, measure_label
from nfb_tui.reporting.page import Figure
from nfb_tui.review.progress.history import Series
from nfb_tui.review.progress.session_details import (
    MinuteDetail,
    baseline_value,
    clean_percent,
    threshold_names,
    trial_minutes,
)
from nfb_tui.review.progress.trend import Trend, series_trend
from nfb_tui.review.stats.analysis import Analysis, Fit, log_minutes
from nfb_tui.review.stats.grid import Grid, mean_along
from nfb_tui.wording import capital

_STYLES = {"train": ("o", COLOURS[0]), "inverse": ("v", COLOURS[1]), "transfer": ("s", COLOURS[2])}
_MOST_PANELS = 6


def learning_curve(series: Series) -> Figure:
    """Draw the trained measure by session with its trend, and any adjusted scores below."""
    trend = series_trend(series)
    scores = {
        n: s
        for n, numbered in series.sessions.items()
        if (s := numbered.adjusted_score) is not None
    }

    def paint(canvas: Canvas) -> None:
        heights = [3, 1] if scores else [1]
        panels = canvas.subplots(len(heights), sharex=True, height_ratios=heights, squeeze=False)
        axes = panels[0, 0]
        for kind in TRIAL_KINDS:
            marker, colour = _STYLES[kind]
            if values := series.values(kind):
                axes.plot(*zip(*values.items(), strict=True), marker, c=colour, label=kind)
        if trend:
            xs = np.linspace(min(series.values()), max(series.values()), 50)
            line, low, high = np.array([trend.line(x) for x in xs]).T
            axes.plot(xs, line, c=COLOURS[0], label="trend")
            axes.fill_between(xs, low, high, color=COLOURS[0], alpha=0.13, linewidth=0)
        axes.set_ylabel(f"{capital(series.measure.label)} (aim: {series.measure.better})")
        _legend_above(axes)
        if scores:
            panels[1, 0].plot(*zip(*scores.items(), strict=True), ".-", c=GREY)
            panels[1, 0].set_ylabel("Adjusted\nscore")
        _count_along(panels[-1, 0], "Session")

    band = " The band is the 95 % interval of the trend through the training trials."
    caption = f"{capital(series.measure.label)} in each session.{band if trend else ''}"
    return draw_figure(caption, paint, height_in=4.2 if scores else 3.2)


def heat_map(grid: Grid, measure: str, label: str) -> Figure:
    cells = grid.means[measure]

    def paint(canvas: Canvas) -> None:
        axes = canvas.subplots()
        low, high = np.nanpercentile(cells, (2, 98))
        image = axes.imshow(
            cells, cmap="viridis", vmin=low, vmax=high, aspect="auto", interpolation="none"
        )
        for axis, positions in ((axes.xaxis, grid.minutes), (axes.yaxis, grid.sessions)):
            shown = range(0, len(positions), math.ceil(len(positions) / 25))
            axis.set_ticks(shown, [f"{positions[at]:g}" for at in shown])
        axes.set(xlabel="Minute", ylabel="Session")
        canvas.colorbar(image, label=capital(label), pad=0.02, extend="both")

    caption = f"{capital(label)} by session and minute. White cells have no clean training."
    return draw_figure(caption, paint, height_in=min(5.0, 1.6 + 0.14 * len(grid.sessions)))


def fits(analysis: Analysis, measures: Sequence[str]) -> Figure:
    """Draw each measure's session means and minute means, with the lines fitted to them."""
    grid = analysis.grid
    measures = measures[:_MOST_PANELS]
    sessions, minutes = np.array(grid.sessions), np.array(grid.minutes)

    def panel(axes: Axes, xs: Floats, scale: Floats, means: Floats, fit: Fit | None) -> None:
        axes.plot(xs, means, "o", markersize=4)
        if fit:
            axes.plot(xs, fit.intercept + fit.slope * scale, c=INK, linewidth=1)
            axes.set_title(f"R² = {fit.r_squared:.2f}", loc="right", fontweight="normal", pad=2)

    def paint(canvas: Canvas) -> None:
        panels = canvas.subplots(len(measures), 2, sharex="col", sharey="row", squeeze=False)
        for (left, right), name in zip(panels, measures, strict=True):
            cells, curve = grid.means[name], analysis.logarithmic.get(name)
            panel(left, sessions, sessions, mean_along(cells, 1), analysis.linear.get(name))
            panel(right, minutes, log_minutes(grid.minutes), mean_along(cells, 0), curve)
            left.set_ylabel(capital(measure_label(name)))
        _count_along(panels[-1, 0], "Session")
        _count_along(panels[-1, 1], "Minute")

    caption = "Session means with a straight line, and minute means with a logarithmic one."
    return draw_figure(caption, paint, height_in=0.5 + 1.5 * len(measures))


def group_changes(trends: Sequence[tuple[str, Trend]]) -> Figure:
    """Draw each trainee's change and its interval. All must have trained the same measure."""
    measure = trends[0][1].change.measure
    ordered = sorted(trends, key=lambda pair: pair[1].change.estimate)

    def paint(canvas: Canvas) -> None:
        axes = canvas.subplots()
        for row, (_, trend) in enumerate(ordered):
            change = trend.change
            ends = change.estimate + np.array([-change.margin, 0, change.margin])
            low, middle, high = 100 * np.expm1(ends) if measure.logarithmic else ends
            colour = GREY if change.verdict == "no clear change" else COLOURS[0]
            axes.plot([low, high], [row, row], c=colour)
            axes.plot(middle, row, "o", c=colour)
        axes.axvline(0, c=INK, linewidth=0.8)
        axes.set_yticks(range(len(ordered)), [who[:30] for who, _ in ordered])
        unit = "%" if measure.logarithmic else "points"
        axes.set(
            xlabel=f"Change in {in_prose(measure.label)}, {unit} (aim: {measure.better})",
            ylim=(-0.7, len(ordered) - 0.3),
        )

    caption = "Each trainee's change from the first session to the last, with its 95 % interval."
    return draw_figure(caption, paint, height_in=min(10.0, 0.9 + 0.2 * len(ordered)))


def session_course(session: Session, details: Sequence[MinuteDetail]) -> Figure:
    """Draw one session's trained measure, rewards, artifacts and thresholds by minute."""
    rows = trial_minutes(session)
    minutes = [row.minute for row in rows]
    of_trials = [one for row, one in zip(session.minutes, details, strict=True) if row in rows]
    steps = {
        name: np.array([one.thresholds.get(name) for one in of_trials], dtype=float)
        for name in threshold_names(of_trials)
    }

    def paint(canvas: Canvas) -> None:
        heights = [2.2, 1.2, 1.2][: 3 if steps else 2]
        panels = canvas.subplots(len(heights), sharex=True, height_ratios=heights)
        _paint_trained(panels[0], session, rows)
        clean = [clean_percent([row]) or 0 for row in rows]
        panels[1].bar(minutes, 100 - np.array(clean), color=GREY, label="artifact")
        panels[1].plot(minutes, _column(rows, "reward_percent"), ".-", label="reward")
        panels[1].set(ylabel="% of time", ylim=(0, 104))
        for name, values in steps.items():
            first = values[np.isfinite(values)][0] or 1.0
            panels[2].step(minutes, 100 * values / first, where="mid", label=measure_label(name))
            panels[2].set_ylabel("Threshold,\n% of first")
        for axes in panels:
            _legend_above(axes)
        _count_along(panels[-1], "Minute")

    caption = "The trained measure, rewards, artifacts and thresholds, minute by minute."
    return draw_figure(caption, paint, height_in=5.4)


def band_shares(session: Session) -> Figure:
    """Draw each minute's relative band powers as a stacked bar."""
    rows = trial_minutes(session)

    def paint(canvas: Canvas) -> None:
        axes = canvas.subplots()
        bottom = np.zeros(len(rows))
        for band in BANDS:
            share = np.nan_to_num(_column(rows, band))
            label = band.replace("_", " ")
            axes.bar([row.minute for row in rows], share, bottom=bottom, label=label, width=0.9)
            bottom = bottom + share
        axes.set(ylabel="Relative power", ylim=(0, 1))
        _legend_above(axes)
        _count_along(axes, "Minute")

    caption = "Each band's share of the clean power, from delta at the bottom to gamma at the top."
    return draw_figure(caption, paint, height_in=2.6)


def _paint_trained(axes: Axes, session: Session, rows: Sequence[Minute]) -> None:
    bad = {trial.number for trial in session.summary.trials if trial.bad is not None}
    labelled = set()
    for number, kind in dict.fromkeys((row.trial, row.phase) for row in rows):
        own = [row for row in rows if row.trial == number]
        label = "bad trial" if number in bad else kind
        marker, colour = _STYLES.get(label, ("x", GREY))
        axes.plot(
            [row.minute for row in own],
            _column(own, "trained"),
            marker=marker,
            c=colour,
            label=None if label in labelled else label,
        )
        labelled.add(label)
    if (baseline := baseline_value(session)) is not None:
        axes.axhline(baseline, c=INK, linestyle="--", linewidth=0.9, label="baseline")
    measure = session.summary.trained
    axes.set_ylabel(f"{capital(measure.label)} (aim: {measure.better})")


def _column(rows: Sequence[Minute], name: str) -> Floats:
    return np.array([getattr(row, name) for row in rows], dtype=float)


def _legend_above(axes: Axes) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=6, borderaxespad=0)


def _count_along(axes: Axes, label: str) -> None:
    """Label the x axis, and put its ticks on whole numbers."""
    axes.set_xlabel(label)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
