"""When each imported recording was made. The dates put a trainee's sessions in order."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.importing.written_dates import Readings, find_date, shared_orders

_COPIED_TOGETHER = timedelta(minutes=10)
_UNSET_CLOCKS = (date(1970, 1, 1), date(1985, 1, 1), date(2000, 1, 1))
"""The days that a header holds when it was anonymised or its clock was never set."""


@dataclass(frozen=True)
class DatedFile:
    """A recording's path, when it was made, and where that date came from."""

    path: Path
    started: datetime
    date_from: str
    remarks: tuple[str, ...] = ()
    """What is doubtful about the date."""


def given_dates(paths: Sequence[Path], dates: Sequence[str]) -> dict[Path, str]:
    """Check the values of --date, and return each file's. A repeated file keeps its first."""
    if dates and len(dates) != len(paths):
        raise NfbError("Give --date once for each file, in the files' order, or not at all.")
    given: dict[Path, str] = {}
    for path, text in zip(paths, dates, strict=False):
        _parse(text)
        given.setdefault(path, text)
    return given


def names_date(path: Path) -> bool:
    """Whether a file's name holds a date."""
    return bool(find_date(path.name))


def date_files(
    paths: Sequence[Path],
    dates: Sequence[str],
    headers: Mapping[Path, datetime | None] | None = None,
) -> list[DatedFile]:
    """Date each file and sort them, oldest first.

    The date is the one given, else one in the file's name, else its header's, else the file's time.
    """
    if given := given_dates(paths, dates):
        found = [DatedFile(path, _parse(text), "--date") for path, text in given.items()]
    else:
        believed = _believable(headers or {})
        named = _dates_in_names(paths, believed)
        found = [_by_name(path, when, believed.get(path)) for path, when in named.items()]
        rest = [path for path in paths if path not in named]
        found += [DatedFile(one, believed[one], "its header") for one in rest if one in believed]
        found += _by_file_time([path for path in rest if path not in believed])
    found.sort(key=lambda one: (one.started, _natural(one.path)))
    for at in range(1, len(found)):
        # Equal times would leave the sessions' order to chance.
        if found[at].started <= found[at - 1].started:
            found[at] = replace(found[at], started=found[at - 1].started + timedelta(seconds=1))
    return found


def _parse(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text.strip()).astimezone()
    except (ValueError, OverflowError, OSError):
        raise NfbError(
            f"--date {text!r} is no date. Write it like 2025-03-14 or 2025-03-14T16:30."
        ) from None


def _believable(headers: Mapping[Path, datetime | None]) -> dict[Path, datetime]:
    """Keep the header dates that a running clock wrote: no two recordings start at once."""
    uses = Counter(headers.values())
    return {
        path: when.astimezone()
        for path, when in headers.items()
        if when
        and uses[when] == 1
        and when.date() not in _UNSET_CLOCKS
        and _UNSET_CLOCKS[0] < when.date() <= date.today() + timedelta(days=1)
    }


def _dates_in_names(
    paths: Sequence[Path], headers: Mapping[Path, datetime]
) -> dict[Path, datetime]:
    """Read the names' dates, telling day from month by all the names together."""
    written = {path: readings for path in paths if (readings := find_date(path.name))}
    orders = shared_orders(written.values())
    if len(orders) > 1:
        # A header or a file's time that falls on one of the two days shows which was meant.
        matches = (_matching(one, path, headers) for path, one in written.items())
        orders = shared_orders(one for one in matches if one) or orders
    named = {}
    for path, readings in written.items():
        days = sorted({when for order, when in readings.items() if order in orders or not orders})
        if len(days) == 1:
            named[path] = days[0].astimezone()
        elif path not in headers:
            raise NfbError(
                f"{path.name} may be of {days[0]:%Y-%m-%d} or of {days[-1]:%Y-%m-%d}: the names do "
                "not tell day from month. Give --date once for each file, or write the year first."
            )
    return named


def _matching(readings: Readings, path: Path, headers: Mapping[Path, datetime]) -> Readings:
    days = {headers[path].date()} if path in headers else set()
    if not days and path.exists():
        days.add(date.fromtimestamp(path.stat().st_mtime))
    return {order: when for order, when in readings.items() if when.date() in days}


def _by_name(path: Path, named: datetime, header: datetime | None) -> DatedFile:
    if header and header.date() != named.date():
        remark = f"Its header says {header:%Y-%m-%d}. The date in its name was used."
        return DatedFile(path, named, "its name", (remark,))
    # The header's time of day orders two recordings of one day.
    has_time = named.time() != datetime.min.time()
    return DatedFile(path, named if has_time or not header else header, "its name")


def _by_file_time(paths: Sequence[Path]) -> list[DatedFile]:
    """Date files by their modification times, unless they seem to have been copied together."""
    times = {
        path: datetime.fromtimestamp(int(path.stat().st_mtime)).astimezone()
        for path in paths
        if path.exists()
    }
    first = min(times.values(), default=datetime.now().astimezone())
    if len(times) > 1 and max(times.values()) - first < _COPIED_TOGETHER:
        return [DatedFile(path, first, "unknown: in order of name") for path in paths]
    return [DatedFile(path, times.get(path, first), "the file's time") for path in paths]


def _natural(path: Path) -> list[str]:
    """Return a sort key by which day2 comes before day10."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", str(path))]
