"""Student's t distribution. Importing scipy for it would slow the opening of a trainee."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import pairwise


def two_sided_p(t: float, degrees: int) -> float:
    """Return the two-sided p of t, by the series 26.7.3 and 26.7.4 of Abramowitz and Stegun."""
    angle = math.atan(abs(t) / math.sqrt(degrees))
    odd = degrees % 2
    term, total = math.cos(angle) if odd else 1.0, 0.0
    for power in range(odd, degrees - 1, 2):
        total += term
        term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
    inside = math.sin(angle) * total
    return max(0.0, 1 - (2 / math.pi * (angle + inside) if odd else inside))


@cache
def critical_t(degrees: int) -> float:
    """The half-width of a 95 % interval, in standard errors."""
    low, high = 1.9, 13.0
    while high - low > 1e-9:
        middle = (low + high) / 2
        low, high = (middle, high) if two_sided_p(middle, degrees) > 0.05 else (low, middle)
    return high


def run_inflation(residuals: Sequence[float]) -> float:
    """Return the factor by which runs in a line's residuals raise the variance of its slope.

    Good and bad days come in runs, and a run is weaker evidence than its length suggests.
    """
    squares = sum(residual**2 for residual in residuals)
    lag_one = sum(a * b for a, b in pairwise(residuals)) / squares if squares else 0.0
    beyond_chance = lag_one > 1 / math.sqrt(len(residuals))  # its own standard error
    return (1 + lag_one) / (1 - lag_one) if beyond_chance else 1.0
