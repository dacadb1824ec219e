"""Matplotlib figures in the reports' style, embedded as SVG."""

import base64
import io
import threading
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Circle, Ellipse
from matplotlib.rcsetup import cycler

from nfb_tui.reporting.page import Figure

# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
INK, GREY = "#1d2733", "#8a95a1"

_WIDTH_IN = 9.0
_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans"],
    "text.parse_math": False,  # a dollar sign in a label is a dollar sign
    "text.usetex": False,
    "text.color": INK,
    "svg.fonttype": "none",  # the browser has glyphs for every script
    "svg.hashsalt": "nfb",
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.titlesize": 9.5,
    "axes.titleweight": "bold",
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
}
_style_lock = threading.Lock()  # matplotlib's settings are global


def draw_figure(caption: str, paint: Callable[[Canvas], None], *, height_in: float = 3.2) -> Figure:
    """Make a report's figure. `paint` draws on an empty matplotlib figure as wide as the page."""
    svg = io.BytesIO()
    with _style_lock, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        canvas = Canvas(figsize=(_WIDTH_IN, height_in), layout="constrained")
        paint(canvas)
        canvas.savefig(svg, format="svg", dpi=150, metadata={"Date": None, "Creator": None})
    return Figure(caption, "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode())


def draw_head(axes: Axes) -> Circle:
    """Outline a head for `sources.scalp.site_position`, and return its circle."""
    head = Circle((0, 0), 1, fill=False, edgecolor=INK, linewidth=1, zorder=3)
    axes.add_patch(head)
    for side in (-1, 1):
        axes.add_patch(Ellipse((side * 1.04, 0), 0.08, 0.3, fill=False, edgecolor=INK))
    axes.plot(np.array([-0.12, 0, 0.12]), np.array([0.995, 1.13, 0.995]), color=INK, linewidth=1)
    axes.set(xlim=(-1.15, 1.15), ylim=(-1.08, 1.17), aspect="equal")
    axes.set_axis_off()
    return head
