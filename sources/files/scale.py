"""Judging a file's unit by the size of its values."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from sources.files.contents import MICROVOLTS, Contents, UnusableError
from sources.interface import Samples

USUAL_UV = (1.0, 500.0)
"""The spread of scalp EEG, from a quiet adult to an unfiltered channel full of mains hum."""
POSSIBLE_UV = (0.2, 5000.0)
_OPTION = "--unit nV, uV, mV, V or counts"


def measure(contents: Contents, channels: Sequence[int], rate_hz: float) -> tuple[float, bool]:
    """Return the typical standard deviation in half a second, and whether all values are whole.

    The deviation is 0 if the signal is flat.
    """
    length = round(rate_hz / 2)
    starts = np.linspace(0, max(contents.sample_count - length, 0), 9).astype(int)
    spreads: list[float] = []
    whole = True
    for start in sorted(set(starts.tolist())):
        window = contents.load(channels[:32], start, min(start + length, contents.sample_count))
        for column in window.T:
            values = column[np.abs(column) < 1e30]
            if len(values) > 1 and np.ptp(values) > 0:
                spreads.append(_spread(values, rate_hz))
                whole &= bool((values == np.round(values)).all())
    return (float(np.median(spreads)) if spreads else 0.0), whole


def _spread(values: Samples, rate_hz: float) -> float:
    """Return the standard deviation, or that of the part below 40 Hz if mains hum drowns it."""
    window = _window(len(values))
    power = np.abs(np.fft.rfft((values - np.average(values, weights=window)) * window)) ** 2
    hz = np.fft.rfftfreq(len(values), 1 / rate_hz)
    below, hum = power[hz <= 40].sum(), power[(hz > 45) & (hz < 65)].sum()
    if hum > 5 * below and len(values) > 0.4 * rate_hz:
        return float(np.sqrt(2 * below / (len(values) * window @ window)))
    return float(values.std())


@lru_cache(maxsize=4)
def _window(length: int) -> Samples:
    """It leaks so little that hum a thousand times the EEG's size stays above 40 Hz."""
    return np.asarray(np.kaiser(length, 11))


def infer_unit(spread: float, whole: bool) -> tuple[str, str]:
    """Guess the unit of a file that names none. Return it with a warning that says so."""
    if whole or spread > USUAL_UV[1]:
        return "counts", (
            "names no unit, and its values look like a converter's counts, so they are read as "
            f"uncalibrated. If you know the unit, pass {_OPTION}."
        )
    for unit, word in (("uV", "microvolts"), ("V", "volts")):
        if USUAL_UV[0] <= spread * MICROVOLTS[unit] <= USUAL_UV[1]:
            return unit, (
                f"names no unit; its values vary by about {spread:.2g}, so they are read as "
                f"{word}. If that is wrong, pass {_OPTION}."
            )
    raise UnusableError(
        f"names no unit, and its values vary by about {spread:.2g}, which fits neither microvolts "
        f"nor volts. Pass {_OPTION}."
    )


def unit_warning(unit: str, spread: float) -> str | None:
    """Return a warning if the signal's size is implausible for EEG in this unit."""
    spread_uv = spread * MICROVOLTS[unit]
    if unit == "counts" or not spread or POSSIBLE_UV[0] <= spread_uv <= POSSIBLE_UV[1]:
        return None
    return (
        f"read in {unit}, varies by about {spread_uv:.2g} uV, which is implausible for EEG. "
        f"If the unit is wrong, pass {_OPTION}."
    )
