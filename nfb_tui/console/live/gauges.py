"""Each measure against its threshold, and how often it passes."""

from textual import events
from textual.message import Message

from nfb_tui.console.live.drawing import Drawing, StyledLine, bar, format_value
from nfb_tui.engine.status import Gauge, RecentRates, Status

_LABEL_WIDTH = 15
_TEXT_WIDTH = 45


class Gauges(Drawing):
    """A panel with a bar for each criterion and artifact limit, one of which is selected."""

    class Scrolled(Message):
        """The mouse wheel asks to move the selected threshold by this many steps."""

        def __init__(self, steps: int) -> None:
            super().__init__()
            self.steps = steps

    def __init__(self) -> None:
        super().__init__(classes="panel")
        self._gauges: tuple[Gauge, ...] = ()
        self._index = 0

    @property
    def selected(self) -> Gauge | None:
        return self._gauges[self._index] if self._gauges else None

    def step(self, rows: int) -> None:
        """Move the selection by this many rows, wrapping round at the ends."""
        if self._gauges:
            self._index = (self._index + rows) % len(self._gauges)

    def show(self, status: Status, rates: RecentRates) -> None:
        if len(status.gauges) != len(self._gauges):
            self.styles.height = len(status.gauges) + 3
        self._gauges = status.gauges
        mode = "following the signal" if status.adapting else "fixed"
        self.set_titles(f"Thresholds ({mode}) · % passed in the last 30 s", "↑↓ choose · ←→ move")
        width = max(self.size.width - _TEXT_WIDTH, 4)
        lines = [gauge_line(one, rates, width, one is self.selected) for one in self._gauges]
        joint = "All criteria at once".ljust(_TEXT_WIDTH + width - 8)
        lines.insert(self._criteria, [(f"  {joint}{_percent(rates.joint_percent)}", "strong")])
        self.draw(lines)

    @property
    def _criteria(self) -> int:
        return sum(not gauge.is_limit for gauge in self._gauges)

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset and offset.y != self._criteria:
            self._index = min(offset.y - (offset.y > self._criteria), len(self._gauges) - 1)

    def on_mouse_scroll_up(self) -> None:
        self.post_message(self.Scrolled(1))

    def on_mouse_scroll_down(self) -> None:
        self.post_message(self.Scrolled(-1))


def gauge_line(gauge: Gauge, rates: RecentRates, width: int, selected: bool) -> StyledLine:
    """Draw one gauge: its label, value, bar, threshold and pass rate."""
    above = gauge.side == "above"
    met = gauge.value >= gauge.threshold if above else gauge.value <= gauge.threshold
    role = "bad" if not met else "dim" if gauge.is_limit else "good"
    label = f"{'▶' if selected else ' '} {gauge.label[: _LABEL_WIDTH - 1]:<{_LABEL_WIDTH}}"
    return [
        (label, "chosen" if selected else "dim" if gauge.is_limit else "plain"),
        (f"{format_value(gauge.value):>8} ", "plain"),
        *bar(gauge.place, width, role, gauge.threshold_place),
        (
            f" {'≥' if above else '≤'} {format_value(gauge.threshold):<8}",
            "mark" if selected else "plain",
        ),
        (f"{'✓' if met else '✗'} ", role),
        (_percent(rates.pass_percent.get(gauge.name)), "plain"),
    ]


def _percent(value: float | None) -> str:
    return "     –" if value is None else f"{value:4.0f} %"
