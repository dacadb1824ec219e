"""Numbers and times as people and spreadsheets spell them."""

import math
import re
import unicodedata

_NUMBER = re.compile(r"[+-]?(\d+([.,]\d+)*\.?|[.,]\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_MISSING = re.compile(r"[+-]?(nan|inf(inity)?)|#?n/?a|null|none", re.IGNORECASE)
_BOOKKEEPING = re.compile(r"^\(([\d.,]+)\)$|^([\d.,]+)-$")
_GROUPING = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_TIME_OF_DAY = re.compile(
    r"(?<![\d:+])(?:(\d\d?):(\d\d):(\d\d(?:[.,:]\d+)?)|(\d\d?):(\d\d[.,]\d+))"
)


def tidy(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("\ufeff", "")
    return _BOOKKEEPING.sub(r"-\1\2", cell.strip(" \t\0\x1a"))


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(_GROUPING.sub("", cell)))


def is_missing(cell: str) -> bool:
    return bool(_MISSING.fullmatch(cell))


def is_value(cell: str) -> bool:
    if is_number(cell) or is_missing(cell):
        return True
    return cell[:1].isdigit() and len(cell) < 40 and not math.isnan(seconds_of_day(cell))


def number(cell: str, decimal: str) -> float | None:
    """NaN for a value marked as missing, and None for anything else that is no number."""
    cell = _GROUPING.sub("", tidy(cell))
    if not cell or is_missing(cell):
        return math.nan
    grouping = "." if decimal == "," else ","
    if grouping in cell:
        if not re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}([{grouping}]\d{{3}})+([{decimal}]\d*)?", cell):
            return None
        cell = cell.replace(grouping, "")
    try:
        return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None
    except ValueError:
        return None


def seconds_of_day(cell: str) -> float:
    """The date is passed over, so the order of its day and month cannot mislead."""
    found = _TIME_OF_DAY.search(cell)
    if not found:
        return math.nan
    hours = int(found[1] or 0)
    if cell[-2:].upper() in ("AM", "PM"):
        hours = hours % 12 + 12 * (cell[-2:].upper() == "PM")
    seconds = (found[3] or found[5]).replace(",", ".").replace(":", ".")
    return hours * 3600 + int(found[2] or found[4]) * 60 + float(seconds)
