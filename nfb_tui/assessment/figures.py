"""The figures of an assessment."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import MaxNLocator, NullFormatter
from scipy.interpolate import RBFInterpolator

from nfb_tui.assessment.groups import Group, SiteMeasure
from nfb_tui.assessment.method import RATIOS
from nfb_tui.assessment.recording import RecordingResult
from nfb_tui.reporting.drawing import COLOURS, INK, draw_figure, draw_head
from nfb_tui.reporting.labels import measure_label
from nfb_tui.reporting.page import Figure
from nfb_tui.wording import capital
from sources.scalp import site_position

_LEAST_SITES = 6
_REACH = 0.36  # of the head's radius: no colour is made up further than this from a site
_PIXELS = 96


def scalp_maps(
    caption: str, rows: Mapping[str, Mapping[SiteMeasure, float]], *, centred: bool = False
) -> Figure | None:
    """Draw a head for each ratio in each row, or return None if there are too few sites.

    All heads of one ratio share a colour scale.
    """
    placed = {
        label: {ratio: _placed(values, ratio) for ratio in RATIOS} for label, values in rows.items()
    }
    placed = {label: heads for label, heads in placed.items() if all(map(_enough, heads.values()))}
    if not placed:
        return None

    def paint(canvas: Canvas) -> None:
        panels = canvas.subplots(len(placed), len(RATIOS), squeeze=False)
        for column, ratio in zip(panels.T, RATIOS, strict=True):
            values = [value for heads in placed.values() for value in heads[ratio].values()]
            reach = max(map(abs, values))
            norm = Normalize(-reach, reach) if centred else Normalize(min(values), max(values))
            scale = ScalarMappable(norm, "RdBu_r" if centred else "viridis")
            for axes, heads in zip(column, placed.values(), strict=True):
                _paint_head(axes, heads[ratio], scale)
            column[0].set_title(capital(measure_label(ratio)))
            bar = column[-1].inset_axes((0.1, -0.1, 0.8, 0.05))
            canvas.colorbar(scale, cax=bar, orientation="horizontal", ticks=MaxNLocator(4))
        for axes, label in zip(panels[:, 0], placed, strict=True):
            axes.text(-1.3, 0, label[:24], rotation=90, ha="center", va="center", weight="bold")

    return draw_figure(caption, paint, height_in=0.6 + 1.75 * len(placed))


def spectrum_figure(recording: RecordingResult) -> Figure:
    def paint(canvas: Canvas) -> None:
        axes = canvas.subplots()
        thin = [(site.spectrum, "#b9c2cc", 0.5) for site in recording.sites.values()]
        for spectrum, colour, width in (*thin, (recording.spectrum, COLOURS[0], 2)):
            if spectrum:
                shown = spectrum.frequencies_hz >= 1
                axes.plot(
                    spectrum.frequencies_hz[shown], spectrum.density[shown], c=colour, lw=width
                )
        if recording.iaf_hz:
            axes.axvline(recording.iaf_hz, c=INK, linestyle="--", linewidth=0.9)
        unit = "µV" if recording.unit == "uV" else recording.unit
        axes.set(xlabel="Frequency, Hz", ylabel=f"Power, {unit}²/Hz", yscale="log")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter(NullFormatter())

    peak = (
        "The dashed line is its alpha peak." if recording.iaf_hz else "It has no clear alpha peak."
    )
    caption = f"Each site's spectrum, and in blue the mean in which alpha is sought. {peak}"
    return draw_figure(caption, paint, height_in=2.8)


def people_figure(groups: Sequence[Group], site: str) -> Figure:
    """Draw each person's ratios at one site, group by group."""

    def paint(canvas: Canvas) -> None:
        for axes, ratio in zip(canvas.subplots(1, len(RATIOS)), RATIOS, strict=True):
            for at, group in enumerate(groups):
                if values := group.values((site, ratio)):
                    spread = (np.arange(len(values)) * 0.618 + 0.5) % 1 - 0.5
                    axes.plot(at + 0.5 * spread, values, "o", markersize=3.5, alpha=0.7)
                    axes.hlines(np.mean(values), at - 0.38, at + 0.38, color=INK, zorder=3)
            labels = [group.label[:14] for group in groups]
            axes.set_xticks(range(len(groups)), labels, rotation=0 if len(groups) < 3 else 45)
            axes.set(title=capital(measure_label(ratio)), ylim=(0, None))

    return draw_figure(
        f"Each person's ratios at {site}. The bar is the grand mean.", paint, height_in=2.8
    )


def _placed(values: Mapping[SiteMeasure, float], ratio: str) -> dict[tuple[float, float], float]:
    """Return one ratio's values by scalp position, for the sites whose position is known."""
    positions = {site: site_position(site) for site, measure in values if measure == ratio}
    return {at: values[site, ratio] for site, at in positions.items() if at}


def _enough(head: Mapping[tuple[float, float], float]) -> bool:
    """Whether the sites can carry a map: there are enough, and not all along one line."""
    points = np.array(list(head))
    return len(head) >= _LEAST_SITES and np.linalg.matrix_rank(points - points[0], tol=0.05) == 2


def _paint_head(
    axes: Axes, head: Mapping[tuple[float, float], float], scale: ScalarMappable
) -> None:
    points, values = np.array(list(head)), np.array(list(head.values()))
    side = np.linspace(-1, 1, _PIXELS)
    pixels = np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2)
    surface = RBFInterpolator(points, values)(pixels).clip(values.min(), values.max())
    nearest = np.linalg.norm(pixels[:, None] - points, axis=-1).min(axis=1)
    colours = np.asarray(scale.to_rgba(surface))
    colours[:, 3] = np.clip((_REACH - nearest) * _PIXELS / 2, 0, 1)
    image = axes.imshow(colours.reshape(_PIXELS, _PIXELS, 4), extent=(-1, 1, -1, 1), origin="lower")
    image.set_clip_path(draw_head(axes))
    axes.plot(*points.T, "o", markersize=2.6, color=INK, markeredgecolor="white", mew=0.4)
