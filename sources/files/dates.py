"""When a recording began, from what its file states."""

import re
from datetime import date, datetime, timedelta

_EARLIEST = date(1985, 1, 2)
_UNSET_CLOCK = date(2000, 1, 1)


def plausible(moment: datetime | None) -> datetime | None:
    """Return a start without its time zone, or None if it is a placeholder or in the future.

    Anonymisers and clocks that were never set write a first of January, mostly 1985's or 2000's.
    """
    if moment is None:
        return None
    moment = moment.replace(tzinfo=None)
    is_new_year = moment == datetime(moment.year, 1, 1)
    if is_new_year or moment.date() < _EARLIEST or moment.date() == _UNSET_CLOCK:
        return None
    return moment if moment < datetime.now() + timedelta(days=2) else None


def edf_start(head: bytes) -> datetime | None:
    """Return the start in the first 256 bytes of an EDF or BDF file."""
    if head[88:168].split()[:2] == [b"Startdate", b"X"]:  # This is how EDF+ hides a date.
        return None
    fields = re.findall(rb"\d+", head[168:176] + b" " + head[176:184])
    try:
        day, month, year, hour, minute, second = map(int, fields)
        return datetime(year + (1900 if year >= 85 else 2000), month, day, hour, minute, second)
    except ValueError:
        return None
