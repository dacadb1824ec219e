"""How a session's trained measure was computed, as its stored protocol says."""

from dataclasses import dataclass

from nfb_tui.records.summary import SessionSummary
from profiles.bands import individual_band

Band = tuple[float, float]


@dataclass(frozen=True)
class Formula:
    """The definition of a trained measure. Values compare only if their formulas are equal."""

    kind: str
    """`power` for a single band, else the protocol's `formula`."""
    of_hz: Band
    over_hz: Band | None = None
    scale: float = 1.0


def trained_formula(summary: SessionSummary, *, individual: bool = False) -> Formula | None:
    """Return the formula, or None if the stored protocol does not define the trained measure.

    With `individual`, its bands are those that were measured: scaled to the alpha frequency.
    """
    protocol, name = summary.protocol, summary.trained.name
    iaf_hz = scaling_iaf_hz(summary) if individual else None

    def band(key: str) -> Band:
        low_hz, high_hz = map(float, protocol["bands"][key])
        return individual_band(key, (low_hz, high_hz), iaf_hz) if iaf_hz else (low_hz, high_hz)

    try:
        if name.endswith("_uv2"):
            return Formula("power", band(name.removesuffix("_uv2")))
        measure = protocol["measures"][name]
        over_hz = band(measure["over"]) if measure.get("over") else None
        return Formula(measure["formula"], band(measure["of"]), over_hz, measure.get("scale", 1.0))
    except (AttributeError, KeyError, TypeError, ValueError):
        return None


def scaling_iaf_hz(summary: SessionSummary) -> float | None:
    """The alpha frequency that scaled the protocol's bands, if one did."""
    return summary.iaf_hz if summary.protocol.get("individual_bands", True) else None


def gate_setting(summary: SessionSummary) -> str:
    """Which artifacts were left out of the measures: `all`, `eyes` or `off`."""
    return str(summary.protocol.get("gate", "all")) if summary.gate else "off"
