"""A protocol: what is measured, and what is rewarded."""

from collections.abc import Mapping
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from profiles.bands import MOST_BANDS, Band, BandEntry, Edges, SignalBand, band_edges
from profiles.formulas import FORMULAS, FormulaName, FormulaScale
from profiles.protocol_checks import check_protocol
from profiles.settings import Name, Positive, Seconds, SettingsFile, SettingsTable

Role = Literal["reward", "inhibit", "guard"]


class Measure(SettingsTable):
    """A value that is computed from bands."""

    formula: FormulaName
    of: str
    over: str | None = None
    signal: Name | None = None
    """Whose bands are meant, where they are measured in several signals."""
    scale: Positive = 1.0
    label: str = ""


class Criterion(SettingsTable):
    """A condition on one measure that must hold for reward."""

    measure: str
    signal: Name | None = None
    """Whose power is meant, for a band that is measured in several signals."""
    keep: Literal["above", "below", "inside"]
    role: Role = "reward"
    """The role selects the profile's pass rate. Inverse trials reverse all but guards."""
    factor: Positive | None = None
    """If set, the threshold is this multiple of the baseline's mean, and no pass rate is used."""


class Level(SettingsTable):
    """The measure that drives the game's level, and which direction is better."""

    measure: str
    signal: Name | None = None
    better: Literal["higher", "lower"] = "higher"


class Protocol(SettingsFile):
    """A training protocol: its signals and bands, the measures made from them and the criteria."""

    kind: ClassVar[str] = "protocol"

    signals: Annotated[tuple[Name, ...], Field(max_length=4)] = ()
    """The signals' names, in the order of their sites. A single signal needs none."""
    site: str | None = None
    eyes: Literal["open", "closed"] = "open"
    game: str | None = None
    """The game to play unless the user chooses one."""
    estimator: Literal["least-squares", "fft", "butterworth"] = "least-squares"
    average_s: Annotated[float, Field(ge=0, le=60, strict=True)] = 0.0
    """Band powers are averaged over about this much clean signal."""
    individual_bands: bool = True
    """Whether a trainee's alpha frequency scales the bands."""
    gate: Literal["all", "eyes"] = "all"
    sleep_guard: str | None = None
    """The slow band whose lasting rise is taken for sleep."""
    baseline_trim_s: Seconds = 0.0
    dwell_s: Seconds = 0.25
    point_interval_s: Seconds = 0.5
    bands: Annotated[dict[Name, BandEntry], Field(min_length=1, max_length=MOST_BANDS)]
    measures: dict[Name, Measure] = Field(default_factory=dict)
    level: Level
    criteria: Annotated[tuple[Criterion, ...], Field(min_length=1)]

    @property
    def signal_count(self) -> int:
        return len(self.signals) or 1

    def band(self, name: str) -> Band:
        """A band in its long form, however the file gives it."""
        entry = self.bands[name]
        return entry if isinstance(entry, Band) else Band(hz=entry)

    @property
    def signal_bands(self) -> dict[str, SignalBand]:
        """Each band in each of its signals. One that is in several has their names added."""
        found = {}
        for name, entry in self.bands.items():
            signal = entry.signal if isinstance(entry, Band) else None
            if signal or self.signal_count == 1:
                found[name] = SignalBand(name, self.signals.index(signal) if signal else 0)
            else:
                found |= {
                    f"{name}_{one}": SignalBand(name, n) for n, one in enumerate(self.signals)
                }
        return found

    @property
    def measure_names(self) -> tuple[str, ...]:
        return (*(f"{band}_uv2" for band in self.signal_bands), *self.measures)

    def measure_of(self, part: Criterion | Level) -> str:
        """The full name of the measure that a criterion or the level is about."""
        if part.measure.endswith("_uv2"):
            return f"{self._in_signal(part.measure.removesuffix('_uv2'), part.signal)}_uv2"
        return part.measure

    @property
    def trained(self) -> str:
        """The full name of the level's measure."""
        return self.measure_of(self.level)

    def parts(self, measure: str) -> tuple[str, ...]:
        """The keys of `signal_bands` that a measure is made of, with a numerator first."""
        if measure not in self.measures:
            return (measure.removesuffix("_uv2"),)
        one = self.measures[measure]
        if one.over is None and FORMULAS[one.formula].between_signals:
            return tuple(self._in_signal(one.of, signal) for signal in self.signals[1::-1])
        names = (one.of,) if one.over is None else (one.of, one.over)
        return tuple(self._in_signal(name, one.signal) for name in names)

    def formula(self, measure: str) -> str:
        """The key in `FORMULAS` of a measure."""
        return self.measures[measure].formula if measure in self.measures else "power"

    def scale_of(self, measure: str) -> FormulaScale:
        return FORMULAS[self.formula(measure)]

    def label(self, measure: str) -> str:
        """Return a measure's name as it is shown to the user."""
        if measure in self.measures and self.measures[measure].label:
            return self.measures[measure].label
        key = measure.removesuffix("_uv2")
        band = self.signal_bands[key].band if key in self.signal_bands else key
        return plain_label(band) + key.removeprefix(band).replace("_", " ")

    def is_logarithmic(self, measure: str) -> bool:
        """Whether a measure belongs on a log scale."""
        return self.scale_of(measure).logarithmic

    @property
    def uses_alpha(self) -> bool:
        """Whether the trainee's alpha frequency moves any band."""
        return self.individual_bands or any(self.band(name).from_alpha for name in self.bands)

    def bands_for(self, iaf_hz: float | None) -> dict[str, Edges]:
        """Return the bands in hertz, moved by the trainee's alpha frequency where that applies."""
        return {
            name: band_edges(name, self.band(name), iaf_hz, scaled=self.individual_bands)
            for name in self.bands
        }

    def with_edges(self, edges: Mapping[str, Edges]) -> Self:
        """A copy in which every band is fixed at these edges. Raises ValueError if none can be."""
        bands = {
            name: Band(hz=edges[name], signal=signal)
            if (signal := self.band(name).signal)
            else edges[name]
            for name in self.bands
        }
        return self.model_validate(dict(self) | {"bands": bands, "individual_bands": False})

    def _in_signal(self, band: str, signal: str | None) -> str:
        in_several = self.signal_count > 1 and band in self.bands and not self.band(band).signal
        return f"{band}_{signal}" if in_several and signal else band

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_protocol(self)
        return self


def plain_label(name: str) -> str:
    """A band's or a measure's name as people write it, such as `High beta` for `high_beta`."""
    return "SMR" if name == "smr" else name.replace("_", " ").capitalize()
