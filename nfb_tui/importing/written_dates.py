"""Dates as people write them in tables and file names, where day and month may be either way."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from typing import Literal

Order = Literal["day first", "month first"]
Readings = dict[Order, datetime]
"""What a text means in each order in which it is a date. An unambiguous date is in both."""

ORDERS: tuple[Order, ...] = ("day first", "month first")

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july", "august", "september"),
    *("october", "november", "december"),
)
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_ANY_YEAR = r"(?P<year>(?:19|20)?\d\d)"
_CELL_TIME = r"(?:[T, ]+(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d))?\s*(?P<half>[ap]m)?)?"
_NAME_TIME = r"(?:[-_T ]+(?P<hour>\d\d)[-_.:]?(?P<minute>\d\d)[-_.:]?(?P<second>\d\d))?"
_DAY_WORD = r"(?P<day>\d\d?)(?:st|nd|rd|th)?[-_. ]*(?P<word>[a-z]{3,9})[-_., ]*"
_WORD_DAY = r"(?P<word>[a-z]{3,9})[-_. ]*(?P<day>\d\d?)(?:st|nd|rd|th)?[-_., ]+"
_IN_CELL = [
    re.compile(pattern + _CELL_TIME, re.IGNORECASE)
    for pattern in (
        _YEAR + r"(?P<mark>[-./]) ?(?P<month>\d\d?)(?P=mark) ?(?P<day>\d\d?)\.?",
        r"(?P<first>\d\d?)(?P<mark>[-./]) ?(?P<next>\d\d?)(?P=mark) ?" + _ANY_YEAR,
        _DAY_WORD + _ANY_YEAR,
        _WORD_DAY + _ANY_YEAR,
    )
]
# A name needs the whole year, since it holds other numbers too.
_IN_NAME = [
    re.compile(rf"(?<!\d){pattern}{_NAME_TIME}(?!\d)", re.IGNORECASE)
    for pattern in (
        _YEAR + r"(?P<mark>[-_.]?)(?P<month>\d\d)(?P=mark)(?P<day>\d\d)",
        r"(?P<first>\d\d?)(?P<mark>[-_.])(?P<next>\d\d?)(?P=mark)" + _YEAR,
        _YEAR + r"(?P<mark>[-.])(?P<month>\d\d?)(?P=mark)(?P<day>\d\d?)",
        _DAY_WORD + _YEAR,
        _WORD_DAY + _YEAR,
    )
]


def read_date(cell: str) -> Readings:
    """Read a cell that is a date and nothing else. The result is empty if it is none."""
    with suppress(ValueError):
        return dict.fromkeys(ORDERS, datetime.fromisoformat(cell).replace(tzinfo=None))
    return _first(pattern.fullmatch(cell) for pattern in _IN_CELL)


def find_date(name: str) -> Readings:
    """Find a date anywhere in a file's name. The result is empty if there is none."""
    return _first(match for pattern in _IN_NAME for match in pattern.finditer(name))


def shared_orders(dates: Iterable[Readings]) -> list[Order]:
    """Return the orders in which every one of the dates can be read."""
    orders = list(ORDERS)
    for readings in dates:
        orders = [order for order in orders if order in readings]
    return orders


def _first(matches: Iterable[re.Match[str] | None]) -> Readings:
    return next(filter(None, (_readings(match.groupdict("")) for match in matches if match)), {})


def _readings(parts: dict[str, str]) -> Readings:
    if "first" in parts:
        first, second = int(parts["first"]), int(parts["next"])
        months_and_days = [(second, first), (first, second)]
    else:
        month = _month_number(parts["word"]) if "word" in parts else int(parts["month"])
        months_and_days = [(month, int(parts["day"]))] * 2
    year = int(parts["year"])
    if year < 100:
        year += 2000 if year < 70 else 1900
    hour, minute, second = (int(parts[key] or 0) for key in ("hour", "minute", "second"))
    if half := parts.get("half", "").lower():
        hour = hour % 12 + (12 if half == "pm" else 0)
    readings: Readings = {}
    for order, (month, day) in zip(ORDERS, months_and_days, strict=True):
        with suppress(ValueError):
            readings[order] = datetime(year, month, day, hour, minute, second)
    return readings


def _month_number(word: str) -> int:
    """Return the number of an English month's name or abbreviation, or 0 for any other word."""
    return next((at for at, name in enumerate(_MONTHS, 1) if name.startswith(word.lower())), 0)
