"""Recordings made elsewhere, as a trainee's sessions."""

import hashlib
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.records.sessions import edit_summary, load_sessions, session_folders
from nfb_tui.review.batch import Batch, Progress, run_batch
from nfb_tui.session.offline import import_recording
from sources import InputOptions
from sources.files import open_recording

_FINGERPRINT = "imported_fingerprint"
_FINGERPRINTED_SAMPLES = 10_000
_COPIED_TOGETHER = timedelta(minutes=10)
_DATE_IN_NAME = re.compile(
    r"(?<!\d)((?:19|20)\d\d)([-_.]?)(\d\d)\2(\d\d)"
    r"(?:[-_T ]+(\d\d)[-_.:]?(\d\d)[-_.:]?(\d\d))?(?!\d)"
)


@dataclass(frozen=True)
class Dated:
    path: Path
    started: datetime
    date_from: str


@dataclass(frozen=True, kw_only=True)
class ImportSettings:
    options: InputOptions
    site: str | None = None
    eog: str | None = None
    protocol: str | None = None


def date_files(paths: Sequence[Path], dates: Sequence[str]) -> list[Dated]:
    """Oldest first: by the dates given, else by one in the name, else by the file's own time."""
    if dates and len(dates) != len(paths):
        raise NfbError("Give --date once for each file, in the files' order, or not at all.")
    if dates:
        found = [
            Dated(path, _parse(text), "--date") for path, text in zip(paths, dates, strict=True)
        ]
    else:
        named = {path: _date_in_name(path) for path in paths}
        found = [Dated(path, date, "its name") for path, date in named.items() if date]
        found += _by_file_time([path for path, date in named.items() if not date])
    found.sort(key=lambda one: (one.started, _natural(one.path)))
    for at in range(1, len(found)):
        # Equal times would leave the sessions' order to chance.
        if found[at].started <= found[at - 1].started:
            found[at] = replace(found[at], started=found[at - 1].started + timedelta(seconds=1))
    return found


def import_files(
    files: Sequence[Dated],
    trainee_id: str,
    settings: ImportSettings,
    progress: Progress | None = None,
) -> Batch[Dated, tuple[Path, tuple[str, ...]]]:
    """Gives each new session's folder, and the warnings of its file."""
    sessions, _ = load_sessions(session_folders(trainee_id))
    known = {getattr(session.summary, _FINGERPRINT, "") for session in sessions}
    job = partial(_import, trainee_id=trainee_id, settings=settings, known=known)
    return run_batch(job, files, progress=progress, name=lambda one: str(one.path))


def _import(
    file: Dated, trainee_id: str, settings: ImportSettings, known: Collection[str]
) -> tuple[Path, tuple[str, ...]]:
    recording = open_recording(file.path, settings.options)
    digest = hashlib.sha256(recording.read(stop=_FINGERPRINTED_SAMPLES).tobytes()).hexdigest()
    fingerprint, warnings = f"{recording.sample_count}-{digest[:16]}", recording.warnings
    del recording  # it may hold every sample, and is about to be read again
    if fingerprint in known:
        raise NfbError(f"{file.path} is a session of this trainee already, and counts only once.")
    folder = import_recording(
        file.path,
        settings.options,
        trainee_id=trainee_id,
        site=settings.site,
        eog=settings.eog,
        protocol=settings.protocol,
        started=file.started,
    )
    with edit_summary(folder) as summary:
        setattr(summary, _FINGERPRINT, fingerprint)
    return folder, warnings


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


def _by_file_time(paths: Sequence[Path]) -> list[Dated]:
    times = {
        path: datetime.fromtimestamp(int(path.stat().st_mtime)).astimezone()
        for path in paths
        if path.exists()
    }
    first = min(times.values(), default=datetime.now().astimezone())
    if len(times) > 1 and max(times.values()) - first < _COPIED_TOGETHER:
        return [Dated(path, first, "unknown: in order of name") for path in paths]
    return [Dated(path, times.get(path, first), "the file's time") for path in paths]


def _natural(path: Path) -> list[str]:
    """So that day2 comes before day10."""
    return [part.zfill(20) if part.isdecimal() else part for part in re.split(r"(\d+)", str(path))]
