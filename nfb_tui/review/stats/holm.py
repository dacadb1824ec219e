"""Correcting p-values for the number of tests."""

from collections.abc import Hashable, Mapping
from typing import TypeVar

import numpy as np

Key = TypeVar("Key", bound=Hashable)


def holm(p_values: Mapping[Key, float]) -> dict[Key, float]:
    """Correct p-values by Holm's step-down method."""
    # statsmodels' version collects garbage on every call, which takes longer than the analysis.
    keys = sorted(p_values, key=p_values.__getitem__)
    scaled = np.array([p_values[key] for key in keys]) * np.arange(len(keys), 0, -1)
    corrected = np.minimum(np.maximum.accumulate(scaled), 1.0)
    return dict(zip(keys, corrected.tolist(), strict=True))
