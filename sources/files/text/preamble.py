"""The rate, unit and labels that the lines above a table, or a file beside it, state."""

import re

from sources.files.contents import unit_from_text

# Programs pad their keys with dots, and put a separator after the equals sign.
_BETWEEN = r"[\s:=,;\".]"
RATE = re.compile(
    r"(?:sampl\w*[ _-]?(?:rate|freq[a-z]*)|(?<![a-z])(?:srate|sfreq|fs)|\brate)"
    rf"(?:[ _]?(?:in[ _])?[(\[]?hz[)\]]?)?{_BETWEEN}*"
    r"(?:eeg_)?(\d+(?:\.\d+|,\d+(?=\s*k?hz))?)\s*(khz)?",
    re.IGNORECASE,
)
_UNIT = re.compile(
    rf"(?:(?<![a-z])units?{_BETWEEN}+|\b(?:data|values) in )([^\s,;\"]+)", re.IGNORECASE
)
_LABELS = re.compile(
    r"^[\W_]*(?:(?:channel|electrode)[ _]?(?:labels?|names?)|labels?|channels|electrodes)"
    r"[ .]*[:=]+(.+)$",
    re.IGNORECASE | re.MULTILINE,
)


def stated_rate_hz(text: str) -> float | None:
    """Return the sampling rate, if the text states exactly one."""
    rates = {
        float(value.replace(",", ".")) * (1000 if kilo else 1) for value, kilo in RATE.findall(text)
    }
    return rates.pop() or None if len(rates) == 1 else None


def stated_unit(text: str) -> str | None:
    return next(filter(None, map(unit_from_text, _UNIT.findall(text))), None)


def stated_labels(text: str, count: int) -> list[str]:
    """Return the labels of a line such as `Labels: Fz, Cz`, if it has `count` of them."""
    for listed in _LABELS.findall(text):
        for separator in (r"[,;\t]", r"[,;\s]"):
            cells = (cell.strip(" \"'[]") for cell in re.split(separator, listed))
            labels = [cell for cell in cells if cell]
            if len(labels) == count and not any(label.isdecimal() for label in labels):
                return labels
    return []
