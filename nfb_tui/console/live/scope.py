"""The panel of views: one at a time, or all four where there is room."""

from textual.app import ComposeResult
from textual.containers import Container

from nfb_tui.console.live import views
from nfb_tui.console.live.drawing import Drawing, StyledLine
from nfb_tui.console.live.sample_buffer import SampleBuffer
from nfb_tui.dsp.spectra import Spectrum

VIEWS = ("trace", "spectrum", "bars", "array")
_TITLES = {
    "trace": "Voltage, {unit} (× artifact)",
    "spectrum": "Spectrum, {unit} in 0.5 Hz",
    "bars": "Bars, {unit} in 4 Hz",
    "array": "Spectral array",
}
_REDRAW_S = {"trace": 0.1, "spectrum": 0.5, "bars": 0.5, "array": 1.0}
_TRACE_S = 4.0
_LEAST_SIZE = (views.MARGIN + 20, 3)


class Scope(Container):
    """The four views of one channel: voltage, spectrum, bars and spectral array."""

    def __init__(self) -> None:
        super().__init__()
        self.channel = 0
        self.view = "trace"
        self._held: tuple[str, Spectrum] | None = None
        self._drawn: dict[str, object] = {}
        self._panels = {name: Drawing(id=name, classes="panel") for name in VIEWS}

    def compose(self) -> ComposeResult:
        yield from self._panels.values()

    def on_mount(self) -> None:
        self.choose("trace")

    def choose(self, view: str) -> None:
        self.view = view
        for name, panel in self._panels.items():
            panel.set_class(name == view, "-chosen")

    def step_channel(self, step: int, count: int) -> None:
        self.channel = (self.channel + step) % count

    def hold(self, held: tuple[str, Spectrum] | None) -> None:
        """Show a finished spectrum, with its title, in place of the live one."""
        if (held is None) != (self._held is None):
            self.choose("spectrum" if held else "trace")
        self._held = held

    def redraw(self, samples: SampleBuffer, gated: list[tuple[float, float]]) -> None:
        """Redraw the views that are due. `gated` holds the artifacts' start and end times."""
        unit = "µV" if samples.info.calibrated else "counts"
        for number, (name, panel) in enumerate(self._panels.items(), 1):
            width, height = panel.size
            held = self._held if name == "spectrum" else None
            subject = held[0] if held else samples.info.labels[self.channel]
            content = (width, height, self.channel, subject, samples.t_s // _REDRAW_S[name])
            too_small = width < _LEAST_SIZE[0] or height < _LEAST_SIZE[1]
            if too_small or content == self._drawn.get(name):
                continue
            self._drawn[name] = content
            panel.set_titles(f"{number} {_TITLES[name].format(unit=unit)} · {subject}")
            panel.draw(self._lines(name, samples, gated, width, height))

    def _lines(
        self,
        name: str,
        samples: SampleBuffer,
        gated: list[tuple[float, float]],
        width: int,
        height: int,
    ) -> list[StyledLine]:
        if name == "trace":
            start_s = samples.t_s - _TRACE_S
            marks = [(start - start_s, end - start_s) for start, end in gated if end > start_s]
            return views.trace_view(
                samples.trace(self.channel, _TRACE_S), _TRACE_S, marks, width, height
            )
        if name == "array":
            spectra = samples.spectra(self.channel, views.array_depth(height))
            return views.array_view(spectra, width, height)
        if name == "bars":
            return views.bars_view(samples.spectrum(self.channel), width, height)
        spectrum = self._held[1] if self._held else samples.spectrum(self.channel)
        return views.spectrum_view(spectrum, width, height)
