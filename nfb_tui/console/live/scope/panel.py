"""The panel of views: one at a time, or the first four together where there is room."""

from collections.abc import Sequence

from textual.app import ComposeResult
from textual.containers import Container

from nfb_tui.console.live.controls.captions import Captions
from nfb_tui.console.live.drawing import Drawing, StyledLine
from nfb_tui.console.live.sample_buffer import SampleBuffer
from nfb_tui.console.live.scope import views
from nfb_tui.console.live.scope.band_traces import traces_view
from nfb_tui.console.live.scope.crossover import crossover_view, ratio_bands
from nfb_tui.console.live.scope.history import BandHistory, GaugeHistory
from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.engine.status import Status
from nfb_tui.session.ipc.messages import Snapshot
from sources.signals import Site

_TITLES = {
    "trace": "Brain waves, {unit} (× not clean)",
    "spectrum": "Spectrum, {unit} per 0.5 Hz",
    "bars": "Bars, {unit} per 4 Hz",
    "array": "Spectra over time",
    "traces": "Each band and its threshold",
    "crossover": "Amplitudes over the session, {unit}",
}
_WHOLE_PANEL = ("traces", "crossover")
"""These show what is trained, whichever channel is chosen, and they need more room."""
_REDRAW_S = {"trace": 0.1, "spectrum": 0.5, "bars": 0.5, "traces": 0.25}
_TRACE_S = 4.0
_SINGLE_ROWS, _WHOLE_ROWS, _GRID_ROWS = 7, 12, 18
_LEAST_SIZE = (views.MARGIN + 20, 3)


class Scope(Container):
    """The views of the trained signals, or of any one channel."""

    def __init__(self) -> None:
        super().__init__()
        self.view = "trace"
        self.band_history = BandHistory(())
        self._gauge_history = GaugeHistory()
        self._subjects: list[tuple[Site, ...]] = [()]
        self._subject = 0
        self._usual_view = "trace"
        self._held: tuple[str, Spectrum] | None = None
        self._drawn: dict[str, object] = {}
        self._panels = {name: Drawing(id=name, classes="panel") for name in _TITLES}

    def compose(self) -> ComposeResult:
        yield from self._panels.values()

    def on_mount(self) -> None:
        self.choose("trace")

    def begin(self, captions: Captions) -> None:
        """Start anew with a session's signals."""
        self.band_history = BandHistory(ratio_bands(captions.protocol))
        self._gauge_history = GaugeHistory()
        channels = [Site((index,)) for index in range(len(captions.channel_labels))]
        # The trained signals come together, then each alone, then the channels after theirs.
        after = captions.electrodes[0]
        alone = (*captions.sites, *channels[after:], *channels[:after])
        self._subjects = list(dict.fromkeys([captions.sites, *((site,) for site in alone)]))
        self._subject, self._drawn = 0, {}
        if self.view not in self.offered:
            self.choose("trace")

    @property
    def offered(self) -> list[str]:
        return [name for name in _TITLES if name != "crossover" or self.band_history.keys]

    @property
    def least_height(self) -> int:
        """The rows that the views need to be read well."""
        if self._has_grid:
            return _GRID_ROWS
        return _WHOLE_ROWS if self.view in _WHOLE_PANEL else _SINGLE_ROWS

    @property
    def _has_grid(self) -> bool:
        return self.screen.has_class("-wide", "-tall")

    def choose(self, view: str, *, alone: bool = False) -> None:
        """Show a view. Unless it is `alone`, a large screen shows it among the first four."""
        self.view = view
        self.set_class(alone or view in _WHOLE_PANEL, "-alone")
        for name, panel in self._panels.items():
            panel.set_class(name == view, "-chosen")

    def toggle(self, view: str) -> None:
        """Show a view alone, or on a large screen go back from it to the first four."""
        if self._has_grid and view == self.view and self.has_class("-alone"):
            self.choose("trace")
        else:
            self.choose(view, alone=True)

    def next_view(self) -> str:
        """The view to toggle next. On a large screen the first four together follow the last."""
        place = self.offered.index(self.view) + 1
        if not self._has_grid:
            return self.offered[place % len(self.offered)]
        return (
            self.offered[min(place, len(self.offered) - 1)] if self.has_class("-alone") else "trace"
        )

    def step_channel(self, step: int) -> None:
        self._subject = (self._subject + step) % len(self._subjects)
        if self.view in _WHOLE_PANEL:
            self.choose("trace")

    def follow(self, snapshot: Snapshot, held: tuple[str, Spectrum] | None) -> None:
        """Take in a snapshot. `held` is a finished spectrum to show in place of the live one."""
        self._gauge_history.add(snapshot)
        if self.band_history.keys:
            self.band_history.add(snapshot)
        is_charted = self.band_history.keys and snapshot.status.gauges
        usual_view = "spectrum" if held else "crossover" if is_charted else "trace"
        if usual_view != self._usual_view:
            self.choose(usual_view)
        self._usual_view, self._held = usual_view, held

    def redraw(self, samples: SampleBuffer, status: Status, captions: Captions, band: str) -> None:
        """Redraw the views that are due. `band` is the selected one."""
        edges = [one.wanted_hz for one in status.bands] + [one.hz for one in status.bands]
        for number, (name, panel) in enumerate(self._panels.items(), 1):
            width, height = panel.size
            # A view that has just been hidden keeps its size until the next layout.
            if name not in self.offered or width < _LEAST_SIZE[0] or height < _LEAST_SIZE[1]:
                continue
            sites, subject = self._shown(name, captions, width, height)
            moment = samples.t_s // _REDRAW_S.get(name, 1.0)
            thresholds = name == "traces" and [one.threshold for one in status.gauges]
            content = (width, height, subject, moment, band, edges, thresholds, captions.amplitude)
            if content == self._drawn.get(name):
                continue
            self._drawn[name] = content
            size = (width, height)
            if name == "traces":
                history = self._gauge_history
                lines, hidden = traces_view(samples, status, history, captions, band, size)
                subject += f" · {hidden} more with Tab" if hidden else ""
            elif name == "crossover":
                first, second = (captions.labels[f"{key}_uv2"] for key in self.band_history.keys)
                rows = self.band_history.until(samples.t_s)
                lines = crossover_view(rows, (first, second), samples.t_s, *size)
            else:
                marks = [_marks(status, captions, site, band) for site in sites]
                lines = self._signal_view(name, samples, status, sites, marks, size)
            title = _TITLES[name].format(unit=captions.voltage_unit)
            panel.set_titles(f"{number} {title} · {subject}")
            panel.draw(lines)

    def _shown(
        self, name: str, captions: Captions, width: int, height: int
    ) -> tuple[Sequence[Site], str]:
        """The signals that a view of this size shows, and their names for its title."""
        if name == "spectrum" and self._held:
            return captions.sites[:1], f"{captions.site_labels[0]}, {self._held[0]}"
        if name in _WHOLE_PANEL:
            return captions.sites, ", ".join(captions.site_labels)
        room = (height - 1) // 2 if name == "trace" else width // _LEAST_SIZE[0]
        sites = self._subjects[self._subject][: max(room, 1)]
        joint = " above " if name == "trace" else " | "
        return sites, joint.join(site.written(captions.channel_labels) for site in sites)

    def _signal_view(
        self,
        name: str,
        samples: SampleBuffer,
        status: Status,
        sites: Sequence[Site],
        marks: list[list[views.BandMark]],
        size: tuple[int, int],
    ) -> list[StyledLine]:
        if name == "trace":
            start_s = samples.t_s - _TRACE_S
            gated = [(start - start_s, end - start_s) for start, end in status.artifact_spans]
            traces = [samples.trace(site, _TRACE_S) for site in sites]
            return views.trace_view(traces, _TRACE_S, gated, *size)
        if name == "array":
            depth = views.array_depth(size[1])
            return views.array_view([samples.spectra(site, depth) for site in sites], *size)
        if name == "spectrum" and self._held:
            return views.spectrum_view([self._held[1]], marks, *size)
        spectra = [samples.spectrum(site) for site in sites]
        if name == "bars":
            return views.bars_view(spectra, *size)
        return views.spectrum_view(spectra, marks, *size)


def _marks(status: Status, captions: Captions, site: Site, selected: str) -> list[views.BandMark]:
    """The bands that are measured in a signal. A channel that is not trained gets them all."""
    return [
        views.BandMark(captions.protocol.label(one.band), one.wanted_hz, one.band == selected)
        for one in status.bands
        if site not in captions.sites or captions.sites[one.signal] == site
    ]
