"""Reading saved progress, which a user may have edited or another version written."""

import math
from collections.abc import Mapping
from typing import Any


def saved_number(progress: Mapping[str, Any], key: str) -> float:
    """The number under this key; 0 if it is absent, negative or no number."""
    value = progress.get(key)
    return value if isinstance(value, int | float) and 0 <= value < math.inf else 0


def saved_table(progress: Mapping[str, Any], key: str) -> Mapping[str, Any]:
    value = progress.get(key)
    return value if isinstance(value, Mapping) else {}
