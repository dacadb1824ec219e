"""When each imported recording was made. The dates put a trainee's sessions in order."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path

from nfb_tui.errors import NfbError

_COPIED_TOGETHER = timedelta(minutes=10)
_DATE_IN_NAME = re.compile(
    r"(?<!\d)((?:19|20)\d\d)([-_.]?)(\d\d)\2(\d\d)"
    r"(?:[-_T ]+(\d\d)[-_.:]?(\d\d)[-_.:]?(\d\d))?(?!\d)"
)


@dataclass(frozen=True)
class DatedFile:
    """A recording's path, when it was made, and where that date came from."""

    path: Path
    started: datetime
    date_from: str


def date_files(paths: Sequence[Path], dates: Sequence[str]) -> list[DatedFile]:
    """Date each file and sort them, oldest first.

    The date is the one given, else one in the file's name, else the file's own time.
    """
    if dates and len(dates) != len(paths):
        raise NfbError("Give --date once for each file, in the files' order, or not at all.")
    if dates:
        found = [
            DatedFile(path, _parse(text), "--date") for path, text in zip(paths, dates, strict=True)
        ]
    else:
        named = {path: _date_in_name(path) for path in paths}
        found = [DatedFile(path, date, "its name") for path, date in named.items() if date]
        found += _by_file_time([path for path, date in named.items() if not date])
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


def _date_in_name(path: Path) -> datetime | None:
    if match := _DATE_IN_NAME.search(path.name):
        year, _, month, day, hour, minute, second = match.groups("00")
        with suppress(ValueError, OSError):
            return datetime.fromisoformat(f"{year}{month}{day}T{hour}{minute}{second}").astimezone()
    return None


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
