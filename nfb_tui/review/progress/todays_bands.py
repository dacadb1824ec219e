"""A trainee's earlier sessions, with the trained measure in the bands of the newest."""

import threading
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from nfb_tui.batch import Progress, run_batch
from nfb_tui.errors import explain, user_errors
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import RAW, Session
from nfb_tui.records.summary import SessionSummary
from nfb_tui.review.progress.conditions import band_difference, fixed_traits, site_labels
from nfb_tui.review.progress.formula import with_moved_bands
from nfb_tui.review.progress.measured_cache import Trained, cached_values, measure_and_cache

_BAND_KEYS = ("bands", "individual_bands")
_WORTH_PROCESSES_S = 2 * 3600.0  # less signal is measured before worker processes have started
_measuring = threading.Lock()  # a screen that is shown again must not start the same work twice


@dataclass(frozen=True)
class LoadedSession(Session):
    """A session with every signal's table in memory."""

    tables: Sequence[list[Minute]]

    @classmethod
    def of(cls, session: Session) -> "LoadedSession":
        """Raises NfbError if a table, or the summary's account of the signals, is damaged."""
        tables = [session.minutes_of(one) for one in range(len(site_labels(session.summary)))]
        return cls(session.folder, session.summary, tables)

    def minutes_of(self, signal: int) -> list[Minute]:
        return self.tables[signal]


@dataclass
class TodaysBands:
    """The sessions whose own bands are not today's, each by its number."""

    measured: dict[int, Session] = field(default_factory=dict)
    """These have today's bands in their summary, and their trained measure in those."""
    problems: dict[int, str] = field(default_factory=dict)
    """Why these could not be measured."""
    waiting: list[int] = field(default_factory=list)
    """These are not in the cache, and only the cache was asked."""


class _Job(NamedTuple):
    number: int
    session: LoadedSession
    today: SessionSummary


def in_todays_bands(
    sessions: Mapping[int, LoadedSession],
    progress: Progress | None = None,
    *,
    cached_only: bool = False,
) -> TodaysBands:
    """Measure sessions in the bands of the newest one that differs from them in nothing else."""
    alike: dict[Hashable, dict[int, LoadedSession]] = {}
    for number, session in sessions.items():
        alike.setdefault(tuple(fixed_traits(session.summary).values()), {})[number] = session
    found = TodaysBands()
    for family in alike.values():
        last, newest = max(family.items(), key=lambda pair: pair[0])
        today = newest.summary
        if today.ended != "running":
            today = with_moved_bands(today)
        _measure(_jobs({last: newest}, today), found, progress, cached_only)
        if last in found.problems:
            # Bands in which the newest session cannot be shown would leave it out of its own trend.
            today = newest.summary
        earlier = {number: one for number, one in family.items() if number != last}
        _measure(_jobs(earlier, today), found, progress, cached_only)
    return found


def _jobs(sessions: Mapping[int, LoadedSession], today: SessionSummary) -> list[_Job]:
    return [
        _Job(number, session, today)
        for number, session in sessions.items()
        if band_difference(session.summary, today) == "band"
    ]


def _measure(
    jobs: Sequence[_Job], found: TodaysBands, progress: Progress | None, cached_only: bool
) -> None:
    results = {job.number: _without_measuring(job) for job in jobs}
    if not cached_only and (left := [job for job in jobs if results[job.number] is None]):
        with _measuring:
            results |= _attempts(left, progress)
    for job in jobs:
        match results[job.number]:
            case None:
                found.waiting.append(job.number)
            case str(problem):
                found.problems[job.number] = problem
            case values:
                found.measured[job.number] = _with_values(job, values)


def _without_measuring(job: _Job) -> Trained | str | None:
    """The cached values, or why there can be none, or None if they are to be measured."""
    if job.session.summary.ended == "running":
        return "It has not ended."
    if not (job.session.folder / RAW).is_file():
        return f"The raw signal, {RAW}, is missing."
    return cached_values(job.session, job.today)


def _attempts(
    jobs: Sequence[_Job], progress: Progress | None
) -> Iterator[tuple[int, Trained | str]]:
    if sum(job.session.summary.seconds for job in jobs) > _WORTH_PROCESSES_S:
        batch = run_batch(_attempt, jobs, progress=progress, name=lambda job: str(job.number))
        results = {job.number: result for job, result in batch.done}
        failure = " ".join(batch.problems[:1]).partition(": ")[2]
        yield from ((job.number, results.get(job.number, failure)) for job in jobs)
        return
    if progress:
        progress(0, len(jobs))
    for done, job in enumerate(jobs, 1):
        yield job.number, _attempt(job)
        if progress:
            progress(done, len(jobs))


def _attempt(job: _Job) -> Trained | str:
    try:
        return _without_measuring(job) or measure_and_cache(job.session, job.today)
    except user_errors() as error:
        # A report shows trainees by id, and the data folder's path may name its user.
        return explain(error).replace(str(job.session.folder), job.session.folder.name)


def _with_values(job: _Job, values: Trained) -> Session:
    session, today = job.session, job.today
    protocol = {key: one for key, one in session.summary.protocol.items() if key not in _BAND_KEYS}
    protocol |= {key: today.protocol[key] for key in _BAND_KEYS if key in today.protocol}
    changed = {"protocol": protocol, "iaf_hz": today.iaf_hz, "moved_bands": {}}
    tables = [
        [replace(row, trained=value) for row, value in zip(table, values, strict=False)]
        for table in session.tables
    ]
    return LoadedSession(session.folder, session.summary.model_copy(update=changed), tables)
