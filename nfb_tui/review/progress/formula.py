"""How a session's trained measure was computed, as its stored protocol says."""

import json
import math
from dataclasses import dataclass, field
from functools import lru_cache

from nfb_tui.records.summary import SessionSummary, TrainedMeasure
from nfb_tui.wording import capital, fixed, number
from profiles.protocol import Protocol

Band = tuple[float, float]
_MEASURING_KEYS = ("signals", "bands", "measures", "individual_bands", "estimator", "average_s")
_DECIMALS = {"relative": 3, "asymmetry": 2, "coherence": 2}
"""The formulas whose values are plain numbers: neither factors nor points."""


@dataclass(frozen=True)
class Formula:
    """The definition of a trained measure. Values compare only if their formulas are equal.

    It is made of one or two parts, with a numerator first. Each is a band in a signal.
    """

    kind: str
    """`power` for a single band, else the protocol's `formula`."""
    edges: tuple[Band, ...]
    signals: tuple[int, ...]
    bands: tuple[str, ...] = field(compare=False)
    scale: float = 1.0


def measuring_protocol(summary: SessionSummary) -> Protocol | None:
    """What the stored protocol says of signals, bands and measures. None if that is damaged."""
    kept = {key: summary.protocol[key] for key in _MEASURING_KEYS if key in summary.protocol}
    protocol = _validated(json.dumps(kept), summary.trained.name)
    return protocol if protocol and protocol.signal_count == summary.signal_count else None


@lru_cache(maxsize=256)
def _validated(stored: str, trained: str) -> Protocol | None:
    level = {"measure": trained}
    rest = {"name": "as stored", "level": level, "criteria": [level | {"keep": "above"}]}
    try:
        return Protocol.model_validate(json.loads(stored) | rest)
    except ValueError:
        return None


def trained_formula(summary: SessionSummary, *, individual: bool = False) -> Formula | None:
    """Return the formula, or None if the stored protocol does not define the trained measure.

    With `individual`, its bands are those that were measured: moved by the alpha frequency.
    """
    if (protocol := measuring_protocol(summary)) is None:
        return None
    name, edges = protocol.trained, protocol.bands_for(summary.iaf_hz if individual else None)
    bands, signals = zip(*(protocol.signal_bands[key] for key in protocol.parts(name)), strict=True)
    scale = protocol.measures[name].scale if name in protocol.measures else 1.0
    return Formula(protocol.formula(name), tuple(edges[b] for b in bands), signals, bands, scale)


def measured_signals(summary: SessionSummary) -> list[int]:
    """The positions of the signals that the trained measure is made from."""
    formula = trained_formula(summary)
    return sorted(set(formula.signals)) if formula else [0]


def follows_alpha(summary: SessionSummary) -> bool:
    """Whether an alpha frequency would move the trained measure's bands."""
    protocol, formula = measuring_protocol(summary), trained_formula(summary)
    if protocol is None or formula is None:
        return bool(summary.protocol.get("individual_bands", True))
    return protocol.individual_bands or any(protocol.band(b).from_alpha for b in formula.bands)


def scaling_iaf_hz(summary: SessionSummary) -> float | None:
    """The alpha frequency that moved the trained measure's bands, if one did."""
    return summary.iaf_hz if follows_alpha(summary) else None


def with_moved_bands(summary: SessionSummary) -> SessionSummary:
    """The summary as if the trained measure's bands had always been where they were left."""
    protocol, formula = measuring_protocol(summary), trained_formula(summary)
    if protocol is None or formula is None or not summary.moved_bands.keys() & set(formula.bands):
        return summary
    try:
        moved = protocol.with_edges(protocol.bands_for(summary.iaf_hz) | summary.moved_bands)
    except ValueError:
        return summary
    bands = moved.model_dump(mode="json", include={"bands", "individual_bands"})
    return summary.model_copy(update={"protocol": summary.protocol | bands, "moved_bands": {}})


def band_name(key: str) -> str:
    """A band's name within a sentence."""
    return " ".join("SMR" if word == "smr" else word for word in key.split("_"))


def hertz(band: Band) -> str:
    return f"{round(band[0], 2):g}-{round(band[1], 2):g} Hz"


def describe_bands(summary: SessionSummary) -> str:
    """The trained measure's bands as they were measured, such as `SMR 12-15 Hz`."""
    formula = trained_formula(summary, individual=True)
    edges = dict(zip(formula.bands, formula.edges, strict=True)) if formula else {}
    return ", ".join(f"{band_name(name)} {hertz(band)}" for name, band in edges.items())


def value_text(value: float | None, summary: SessionSummary) -> str:
    """Write a value of the trained measure. An asymmetry always has its sign."""
    formula = trained_formula(summary)
    if formula is None or formula.kind not in _DECIMALS:
        return number(value)
    decimals = _DECIMALS[formula.kind] - math.floor(math.log10(formula.scale))
    return fixed(value, max(decimals, 0), signed=formula.kind == "asymmetry")


def formula_unit(kind: str, summary: SessionSummary) -> str:
    """The unit of a formula's values. Ratios, shares and the like have none."""
    return {"power": f"{voltage_unit(summary)}²", "focus": "points"}.get(kind, "")


def voltage_unit(summary: SessionSummary) -> str:
    return "µV" if summary.source.calibrated else "counts"


def value_unit(summary: SessionSummary) -> str:
    formula = trained_formula(summary)
    return formula_unit(formula.kind, summary) if formula else ""


def measure_heading(summary: SessionSummary) -> str:
    """The trained measure over a column or beside an axis, such as `SMR µV²`."""
    return f"{capital(summary.trained.label)} {value_unit(summary)}".rstrip()


def change_unit(measure: TrainedMeasure, formula: Formula | None) -> str:
    """What a change is counted in: `%`, `points`, or nothing for a plain difference."""
    if measure.logarithmic:
        return "%"
    return "" if formula and formula.kind in _DECIMALS else "points"


def change_text(
    change: float, measure: TrainedMeasure, formula: Formula | None, size: float = 0.0
) -> str:
    """Write a difference, or for a logarithmic measure the logarithm of a factor.

    Changes that stand together are given the largest one's `size`, and so share their decimals.
    """
    if measure.logarithmic:
        return percent_change(change)
    if formula is None or change_unit(measure, formula):
        return f"{fixed(change, 1, signed=True)} points"
    is_small = (size or abs(change)) < 0.05 * formula.scale
    decimals = 2 + is_small - math.floor(math.log10(formula.scale))
    return fixed(change, max(decimals, 0), signed=True)


def percent_change(logarithm: float) -> str:
    """Write the logarithm of a factor as a signed percentage."""
    percent = 100 * math.expm1(min(logarithm, 20))
    return f"{fixed(percent, 0 if abs(percent) >= 1 else 1, signed=True)} %"
