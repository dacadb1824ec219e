"""A protocol: what is measured, and what is rewarded."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from profiles.settings import Name, Positive, Seconds, SettingsFile, SettingsTable

Role = Literal["reward", "inhibit", "guard"]
_COLUMNS_IN_USE = ("t", "phase", "trial", "level", "goal", "reward", "points", "artifact")


class Measure(SettingsTable):
    """A value that is computed from band powers."""

    formula: Literal["ratio", "focus"]
    of: str
    over: str | None = None
    scale: Positive = 1.0
    label: str = ""


class Criterion(SettingsTable):
    """A condition on one measure that must hold for reward."""

    measure: str
    keep: Literal["above", "below", "inside"]
    role: Role = "reward"
    """The role selects the profile's pass rate. Inverse trials reverse all but guards."""
    factor: Positive | None = None
    """If set, the threshold is this multiple of the baseline's mean, and no pass rate is used."""


class Level(SettingsTable):
    """The measure that drives the game's level, and which direction is better."""

    measure: str
    better: Literal["higher", "lower"] = "higher"


class Protocol(SettingsFile):
    """A training protocol: its bands, the measures made from them and the reward criteria."""

    kind: ClassVar[str] = "protocol"

    site: str | None = None
    estimator: Literal["least-squares", "fft", "butterworth"] = "least-squares"
    individual_bands: bool = True
    """Whether a trainee's alpha frequency scales the bands."""
    gate: Literal["all", "eyes"] = "all"
    baseline_trim_s: Seconds = 0.0
    dwell_s: Seconds = 0.25
    point_interval_s: Seconds = 0.5
    bands: Annotated[dict[Name, tuple[Positive, Positive]], Field(min_length=1, max_length=12)]
    measures: dict[Name, Measure] = Field(default_factory=dict)
    level: Level
    criteria: Annotated[tuple[Criterion, ...], Field(min_length=1)]

    @property
    def measure_names(self) -> tuple[str, ...]:
        return (*(f"{band}_uv2" for band in self.bands), *self.measures)

    def label(self, measure: str) -> str:
        """Return a measure's name as it is shown to the user."""
        if measure in self.measures and self.measures[measure].label:
            return self.measures[measure].label
        words = measure.removesuffix("_uv2").replace("_", " ")
        return "SMR" if words == "smr" else words.capitalize()

    def is_logarithmic(self, measure: str) -> bool:
        """Whether a measure belongs on a log scale. Focus does not: it is a logarithm already."""
        return measure not in self.measures or self.measures[measure].formula != "focus"

    def bands_for(self, iaf_hz: float | None) -> dict[str, tuple[float, float]]:
        """Return the bands in hertz, scaled to the trainee's alpha frequency where that applies."""
        if iaf_hz is None or not self.individual_bands:
            return dict(self.bands)
        return {name: individual_band(name, band, iaf_hz) for name, band in self.bands.items()}

    @model_validator(mode="after")
    def _check_bands(self) -> Self:
        for name, (low_hz, high_hz) in self.bands.items():
            if not 0.5 <= low_hz <= high_hz - 0.5:
                raise ValueError(
                    f"bands.{name}: [{low_hz:g}, {high_hz:g}] is no band. Give the lower edge "
                    "first, from 0.5 Hz up, and the upper at least 0.5 Hz above it"
                )
        return self

    @model_validator(mode="after")
    def _check_measures(self) -> Self:
        for name, measure in self.measures.items():
            if name in _COLUMNS_IN_USE or name.endswith(("_uv2", "_threshold", "_limit_uv")):
                raise ValueError(f"measures.{name}: the record uses that name. Choose another")
            _require(f"measures.{name}.of", measure.of, tuple(self.bands))
            if measure.formula == "ratio":
                _require(f"measures.{name}.over", measure.over, tuple(self.bands))
            elif measure.over is not None:
                raise ValueError(f"measures.{name}.over: only a ratio takes it. Remove it")
        _require("level.measure", self.level.measure, self.measure_names)
        return self

    @model_validator(mode="after")
    def _check_criteria(self) -> Self:
        for index, criterion in enumerate(self.criteria):
            key = f"criteria[{index + 1}]"
            _require(f"{key}.measure", criterion.measure, self.measure_names)
            if any(criterion.measure == other.measure for other in self.criteria[:index]):
                raise ValueError(f'{key}.measure: it has a criterion already. Use keep = "inside"')
            if criterion.keep == "inside" and criterion.factor is not None:
                raise ValueError(f"{key}.factor: a range is set by its pass rate. Remove it")
        return self


def individual_band(name: str, band: tuple[float, float], iaf_hz: float) -> tuple[float, float]:
    """Scale a band from an alpha frequency of 10 Hz to `iaf_hz`. Theta is 0.4 to 0.6 of it."""
    if name == "theta":
        return 0.4 * iaf_hz, 0.6 * iaf_hz
    return band[0] * iaf_hz / 10, band[1] * iaf_hz / 10


def _require(key: str, value: str | None, known: tuple[str, ...]) -> None:
    if value not in known:
        problem = "is missing" if value is None else f"{value!r} is not defined"
        raise ValueError(f"{key}: {problem}. Use one of {', '.join(known)}")
