"""When a recording began, from what its file states."""

import re
from datetime import date, datetime, timedelta

_EARLIEST = date(1985, 1, 2)
_UNSET_CLOCK = date(2000, 1, 1)
_DATE = re.compile(
    r"(?:(?P<year>\d{4})[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?)"
    r"|(?P<first>\d\d?)[-/.](?P<second>\d\d?)[-/.](?P<last>\d{4}))(?!\d)"
)
_TIME = re.compile(
    r"(?:T|\W{0,6}(?:(?:start\W?)?time\W{1,8})?)(\d\d?):(\d\d)(?::(\d\d)[.,\d]*)? ?([AP]M)?",
    re.IGNORECASE,
)
_KEY = re.compile(r"([A-Za-z][A-Za-z _/]{0,40})[ \t:=,;\".]*(?=\d)")
# The whole key must match, so that a date of birth or of export is not taken.
_START_KEY = re.compile(
    r"(record(ing|ed)?|session|measurement|acquisition)?(start(ed)?)?(date)?(and)?(time)?"
    r"(on|at|ofrecording)?"
)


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


def from_unix_time(seconds: float) -> datetime | None:
    """Return the local time of a time stamp, or None if it does not count from 1970."""
    return datetime.fromtimestamp(seconds) if 9e8 < seconds < 4e9 else None


def from_text(text: str) -> datetime | None:
    """Return the date that a text begins with, if it has only one reading, and any time after."""
    found = _DATE.match(text)
    if not found:
        return None
    if found["year"]:
        year, month, day = int(found["year"]), int(found["month"]), int(found["day"])
    else:
        month, day = sorted((int(found["first"]), int(found["second"])))
        year = int(found["last"])
        if month != day <= 12:
            return None
    hour = minute = second = 0
    if time := _TIME.match(text, found.end()):
        hour, minute, second = int(time[1]), int(time[2]), int(time[3] or 0)
        if time[4]:
            hour = hour % 12 + 12 * (time[4].upper() == "PM")
    try:
        return datetime(year, month, day, hour, minute, second)
    except ValueError:
        return None


def from_preamble(text: str) -> datetime | None:
    """Return the start that a line such as `Date: 2025-02-28 14:30` states."""
    for key in _KEY.finditer(text):
        is_start = _START_KEY.fullmatch(re.sub(r"[^a-z]", "", key[1].lower()))
        if is_start and (moment := from_text(text[key.end() : key.end() + 80])):
            return moment
    return None
