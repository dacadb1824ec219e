"""The cells of a recording: what it adds to the shared dialect, and times of day."""

import math
import re

from sources.files.text.dialect import is_missing, normalise, parse_number

_NUMBER = re.compile(r"[+-]?(\d+([.,]\d+)*\.?|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_BOOKKEEPING = re.compile(r"^\(([\d.,]+)\)$|^([\d.,]+)-$")
_GROUPING = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_TIME_OF_DAY = re.compile(
    r"(?<![\d:+])(?:(\d\d?):(\d\d):(\d\d(?:[.,:]\d+)?)|(\d\d?):(\d\d[.,]\d+))"
)


def tidy(cell: str) -> str:
    """Trim a cell, and rewrite the accounting negatives `(5)` and `5-` as `-5`."""
    return _BOOKKEEPING.sub(r"-\1\2", normalise(cell).strip(" \t\0\x1a"))


def is_number(cell: str) -> bool:
    """Whether a cell looks like a number, whichever decimal mark it has."""
    return bool(_NUMBER.fullmatch(_GROUPING.sub("", cell)))


def is_value(cell: str) -> bool:
    """Whether a cell is data: a number, a missing value or a time of day."""
    if is_number(cell) or is_missing(cell):
        return True
    return cell[:1].isdigit() and len(cell) < 40 and not math.isnan(seconds_of_day(cell))


def number(cell: str, decimal: str) -> float | None:
    """Parse a cell. Return NaN if it is empty or missing, and None if it is not a number."""
    cell = _GROUPING.sub("", tidy(cell))
    if not cell or is_missing(cell):
        return math.nan
    return parse_number(cell, decimal) if _NUMBER.fullmatch(cell) else None


def seconds_of_day(cell: str) -> float:
    """Return a time of day in seconds, or NaN. Any date is ignored, as its order is ambiguous."""
    found = _TIME_OF_DAY.search(cell)
    if not found:
        return math.nan
    hours = int(found[1] or 0)
    if cell[-2:].upper() in ("AM", "PM"):
        hours = hours % 12 + 12 * (cell[-2:].upper() == "PM")
    seconds = (found[3] or found[5]).replace(",", ".").replace(":", ".")
    return hours * 3600 + int(found[2] or found[4]) * 60 + float(seconds)
