"""A table's session column, when it holds dates."""

import re
from collections.abc import Sequence
from datetime import datetime

from nfb_tui.importing.sheets import Row, Sheet
from nfb_tui.importing.written_dates import read_date, shared_orders

_DAY_AND_MONTH = re.compile(r"(\d\d?)([-./,])(\d\d?)(\.?)")
_SERIAL_DAYS = range(36_526, 55_153)
"""The years 2000 to 2050, as a spreadsheet counts days when a date has lost its format."""
_YEAR_FIRST = "Write the dates like 2025-03-14, or number the sessions."


def number_dates(sheet: Sheet, rows: Sequence[Row], whose: Sequence[str]) -> list[int] | None:
    """Number each trainee's dates in order, row by row. Return None if they are no dates."""
    texts = [row.cells["session"] for row in rows]
    if all(len(text) == 5 and text.isdecimal() and int(text) in _SERIAL_DAYS for text in texts):
        return _ranks([datetime.fromordinal(int(text)) for text in texts], whose)
    dates = {text: read_date(text) for text in set(texts)}
    if not all(dates.values()):
        _refuse_dates_without_year(sheet, rows, whose)
        strays = [row for row in rows if not dates[row.cells["session"]]]
        # Eight digits are a date only if all sessions are.
        if any(one and not text.isdecimal() for text, one in dates.items()):
            text = strays[0].cells["session"]
            problem = f"{text!r} is no date, as others are" if text else "the session is missing"
            raise sheet.fault(strays[0], f"{problem}. {_YEAR_FIRST}")
        return None
    orders = shared_orders(dates.values())
    if not orders:
        day = next(row for row in rows if "month first" not in dates[row.cells["session"]])
        month = next(row for row in rows if "day first" not in dates[row.cells["session"]])
        raise sheet.fault(
            month,
            f"{month.cells['session']} has the month first, but {day.cells['session']} "
            f"({day.place}) the day. {_YEAR_FIRST}",
        )
    first, *others = (_ranks([dates[text][order] for text in texts], whose) for order in orders)
    # Only the order of the sessions is used, so two readings that agree on it are both right.
    if others and others[0] != first:
        row = next(row for row in rows if len(set(dates[row.cells["session"]].values())) > 1)
        raise sheet.fault(
            row,
            f"{row.cells['session']} may have the day or the month first, and no other date in "
            f"the column tells which. {_YEAR_FIRST}",
        )
    return first


def _ranks(dates: Sequence[datetime], whose: Sequence[str]) -> list[int]:
    attended: dict[str, set[datetime]] = {}
    for trainee, date in zip(whose, dates, strict=True):
        attended.setdefault(trainee, set()).add(date)
    ranks = {
        (trainee, date): rank
        for trainee, own in attended.items()
        for rank, date in enumerate(sorted(own), 1)
    }
    return [ranks[key] for key in zip(whose, dates, strict=True)]


def _refuse_dates_without_year(sheet: Sheet, rows: Sequence[Row], whose: Sequence[str]) -> None:
    """Refuse sessions such as 14.02, which would pass for decimals in the wrong order.

    Numbers such as 1.1, 1.2 and 2.1, for week and session, are let through.
    """
    courses: dict[str, dict[tuple[int, int], None]] = {}
    written_as_date, two_digits = False, True
    for trainee, row in zip(whose, rows, strict=True):
        match = _DAY_AND_MONTH.fullmatch(row.cells["session"])
        if not match or not read_date(f"{match[1]}.{match[3]}.2024"):
            return
        courses.setdefault(trainee, {})[int(match[1]), int(match[3])] = None
        written_as_date |= match[1].startswith("0") or match[2] in "-/" or bool(match[4])
        two_digits &= len(match[3]) == 2
    rise = all(list(one) == sorted(one) for one in courses.values())
    rise_as_dates = all(
        list(one) == sorted(one, key=lambda pair: pair[::-1]) for one in courses.values()
    )
    if written_as_date or (not rise and (two_digits or rise_as_dates)):
        raise sheet.fault(
            rows[0],
            f"sessions such as {rows[0].cells['session']} look like dates with no year. "
            f"{_YEAR_FIRST}",
        )
