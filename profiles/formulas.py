"""The formulas that a protocol's measures can use, and the scale on which each lies."""

import math
from typing import Literal, NamedTuple

FormulaName = Literal["ratio", "focus", "relative", "asymmetry", "coherence"]


class FormulaScale(NamedTuple):
    """How a formula's values behave, before a measure's own `scale` multiplies them."""

    band_count: int
    logarithmic: bool
    """True if values change by factors, as powers do. Otherwise they change by differences."""
    least: float = -math.inf
    most: float = math.inf
    unit: str = ""
    between_signals: bool = False
    """Whether it compares one band of two signals."""


FORMULAS: dict[str, FormulaScale] = {
    "power": FormulaScale(1, logarithmic=True, unit="µV²"),
    "ratio": FormulaScale(2, logarithmic=True),
    "focus": FormulaScale(1, logarithmic=False, least=0, most=100),
    "relative": FormulaScale(2, logarithmic=False, least=0, most=1),
    "asymmetry": FormulaScale(2, logarithmic=False, between_signals=True),
    "coherence": FormulaScale(2, logarithmic=False, least=0, most=1, between_signals=True),
}
"""`power` is that of a plain band, and is never written in a file."""
