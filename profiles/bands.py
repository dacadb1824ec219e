"""A protocol's bands: their edges, their signal, and how an alpha frequency moves them."""

from functools import cache
from typing import Annotated, Any, NamedTuple

from pydantic import ConfigDict, Field, TypeAdapter, WrapValidator

from profiles.settings import Name, Positive, SettingsTable

Edges = tuple[float, float]
"""Lower and upper edge in hertz."""
USUAL_ALPHA_HZ = 10.0
LEAST_HZ = 0.5
"""The lowest edge, and the narrowest band."""
MOST_BANDS = 12
_LOWEST_ALPHA_HZ = 7.0
_Offset = Annotated[float, Field(strict=True)]


class Band(SettingsTable):
    """A band in its long form. Its short form is the list of its edges alone."""

    hz: tuple[_Offset, _Offset]
    signal: Name | None = None
    """Without one, the band is measured in every signal."""
    from_alpha: bool = False
    """Whether the edges are counted from the trainee's alpha peak."""

    def problem(self) -> str:
        """Why these edges make no band, or an empty string."""
        low_hz, high_hz = self.hz
        lowest_hz = LEAST_HZ - _LOWEST_ALPHA_HZ * self.from_alpha
        if lowest_hz <= low_hz <= high_hz - LEAST_HZ:
            return ""
        return (
            f"[{low_hz:g}, {high_hz:g}] is no band. Give the lower edge first, "
            f"from {lowest_hz:g} Hz up, and the upper at least {LEAST_HZ:g} Hz above it"
        )


class SignalBand(NamedTuple):
    """One band as it is measured in one signal."""

    band: str
    signal: int
    """The signal's position."""


def band_edges(name: str, band: Band, iaf_hz: float | None, *, scaled: bool) -> Edges:
    """A band in hertz for a trainee. `scaled` is the protocol's `individual_bands`."""
    if band.from_alpha:
        peak_hz = iaf_hz or USUAL_ALPHA_HZ
        return peak_hz + band.hz[0], peak_hz + band.hz[1]
    return individual_band(name, band.hz, iaf_hz) if iaf_hz and scaled else band.hz


def individual_band(name: str, band: Edges, iaf_hz: float) -> Edges:
    """Scale a band from an alpha frequency of 10 Hz to `iaf_hz`. Theta is 0.4 to 0.6 of it."""
    if name == "theta":
        return 0.4 * iaf_hz, 0.6 * iaf_hz
    return band[0] * iaf_hz / USUAL_ALPHA_HZ, band[1] * iaf_hz / USUAL_ALPHA_HZ


@cache
def _short_form() -> TypeAdapter[Edges]:
    return TypeAdapter(tuple[Positive, Positive], config=ConfigDict(allow_inf_nan=False))


def _in_either_form(value: Any, _: object) -> Band | Edges:
    """A plain union would report a mistake once for each form."""
    if isinstance(value, dict | Band):
        band = Band.model_validate(value)
        # One band has one form, so that two protocols that say the same are equal.
        return band if band.signal or band.from_alpha else band.hz
    return _short_form().validate_python(value)


BandEntry = Annotated[Edges | Band, WrapValidator(_in_either_form)]
