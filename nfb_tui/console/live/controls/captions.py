"""The names, units and numbers under which a session's measures are shown."""

import math
from collections.abc import Sequence

from nfb_tui.console.live.drawing import format_value
from nfb_tui.dsp.arrays import Band
from nfb_tui.engine.status import Gauge
from nfb_tui.session.ipc.messages import Started
from nfb_tui.wording import fixed
from profiles.protocol import Protocol

_THRESHOLD_ENDINGS = ("_threshold", "_low_threshold", "_high_threshold")


class Captions:
    """Turns the engine's names and powers into what an operator reads and types."""

    def __init__(self, started: Started, *, amplitude: bool) -> None:
        self.protocol = protocol = Protocol.model_validate(started.summary.protocol)
        self.amplitude = amplitude
        """Whether band powers are given as RMS amplitudes."""
        self.sites = started.sites
        self.channel_labels = _short_labels(started.info.labels)
        self.site_labels = [site.written(self.channel_labels) for site in started.sites]
        self.electrodes = list(dict.fromkeys(at for site in self.sites for at in site.channels))
        self.voltage_unit = "µV" if started.info.calibrated else "counts"
        self.signal_bands = protocol.signal_bands
        self.measures = {
            protocol.measure_of(criterion) + ending: protocol.measure_of(criterion)
            for criterion in protocol.criteria
            for ending in _THRESHOLD_ENDINGS
        }
        """The measure that each threshold tests. An artifact limit has none."""
        self.labels = {name: self._label(name) for name in protocol.measure_names}
        """Each measure's name, with its site if there are several."""
        tested = [key for measure in self.measures.values() for key in protocol.parts(measure)]
        keys = (*tested, *self.signal_bands)
        self.band_order = list(dict.fromkeys(self.signal_bands[key].band for key in keys))
        """The bands as the criteria name them, and then any others."""

    def is_power(self, measure: str | None) -> bool:
        return measure is not None and self.protocol.formula(measure) == "power"

    def _label(self, measure: str) -> str:
        bands = [self.signal_bands[key] for key in self.protocol.parts(measure)]
        name = self.protocol.label(bands[0].band if self.is_power(measure) else measure)
        if len(self.sites) == 1:
            return name
        signals = sorted({band.signal for band in bands})
        return f"{name} {','.join(self.site_labels[signal] for signal in signals)}"

    def gauge_label(self, gauge: Gauge) -> str:
        return gauge.label if gauge.is_limit else self.labels[self.measures[gauge.name]]

    def band_names(self, gauge: Gauge) -> list[str]:
        """The bands that a gauge's measure is made of, by the names under which they move."""
        return list(dict.fromkeys(self.signal_bands[key].band for key in gauge.bands))

    def unit(self, measure: str | None) -> str:
        """None stands for an artifact limit, here and below."""
        if measure is None:
            return self.voltage_unit
        if self.is_power(measure):
            return self.voltage_unit if self.amplitude else f"{self.voltage_unit}²"
        return ""

    def shown(self, measure: str | None, value: float) -> float:
        """An engine's value in the operator's unit."""
        return math.sqrt(max(value, 0)) if self.amplitude and self.is_power(measure) else value

    def meant(self, measure: str | None, typed: float) -> float:
        """The engine's value for one that the operator typed."""
        return typed * abs(typed) if self.amplitude and self.is_power(measure) else typed

    def possible(self, measure: str | None) -> tuple[float, float]:
        """The ends of a measure's range."""
        if measure is None or self.protocol.is_logarithmic(measure):
            return 0.0, math.inf
        formula, scale = self.protocol.scale_of(measure), self.protocol.measures[measure].scale
        return formula.least * scale, formula.most * scale

    def number(self, measure: str | None, value: float) -> str:
        """Format an engine's value in the operator's unit."""
        if measure is None or self.protocol.is_logarithmic(measure):
            return format_value(self.shown(measure, value))
        # These change by differences and may pass zero, so their decimals are what counts.
        decimals = 3 if abs(value) < 10 else 1
        return fixed(value, decimals, signed=self.possible(measure)[0] < 0)

    def demand(self, gauge: Gauge) -> str:
        """A threshold with its side and unit, such as `≥ 8.47 µV²`."""
        measure = self.measures.get(gauge.name)
        sign = "≥" if gauge.side == "above" else "≤"
        return f"{sign} {self.number(measure, gauge.threshold)} {self.unit(measure)}".rstrip()


def _short_labels(labels: Sequence[str]) -> list[str]:
    """The labels without the prefix and the dots of EDF files, if that leaves them distinct."""
    short = [label.removeprefix("EEG ").rstrip(". ") or label for label in labels]
    return short if len(set(short)) == len(short) else list(labels)


def edges_text(edges: Band) -> str:
    """A band's edges without their unit, such as `12.5-15.5`."""
    return "-".join(f"{round(edge, 2):g}" for edge in edges)
