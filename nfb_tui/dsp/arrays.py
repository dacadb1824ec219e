"""The array types that signal processing shares, and a helper for flags."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Flags = NDArray[np.bool_]
Band = tuple[float, float]
"""Lower and upper edge in hertz."""


def runs(flags: Flags) -> list[tuple[int, int]]:
    """Give the start and stop of each stretch of True."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))
