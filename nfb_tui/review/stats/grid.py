"""The session x minute table of means."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.review.progress.history import Series, good_minutes


@dataclass(frozen=True)
class Observation:
    """The measures of one trainee in one minute of one session."""

    trainee: str
    session: float
    minute: float
    values: Mapping[str, float | None]


@dataclass(frozen=True)
class Grid:
    """The mean of each measure by session and minute."""

    sessions: Sequence[float]
    minutes: Sequence[float]
    trainees: int
    means: Mapping[str, Floats]
    """For each measure with values: a row per session, a column per minute, NaN where empty."""


def build_grid(observations: Iterable[Observation]) -> Grid:
    """Average each minute of each session over the trainees who have it."""
    by_trainee: dict[tuple[str, float, float], list[Observation]] = defaultdict(list)
    for one in observations:
        by_trainee[one.trainee, one.session, one.minute].append(one)
    sessions = sorted({session for _, session, _ in by_trainee})
    minutes = sorted({minute for _, _, minute in by_trainee})
    names = list(dict.fromkeys(name for same in by_trainee.values() for name in same[0].values))
    row_of = {session: row for row, session in enumerate(sessions)}
    column_of = {minute: column for column, minute in enumerate(minutes)}
    sums = np.zeros((len(sessions), len(minutes), len(names)))
    counts = np.zeros_like(sums)
    for (_, session, minute), same in by_trainee.items():
        values = np.array([_mean([one.values.get(name) for one in same]) for name in names])
        present = np.isfinite(values)
        sums[row_of[session], column_of[minute], present] += values[present]
        counts[row_of[session], column_of[minute]] += present
    means = np.divide(sums, counts, out=np.full_like(sums, np.nan), where=counts > 0)
    return Grid(
        sessions=sessions,
        minutes=minutes,
        trainees=len({trainee for trainee, _, _ in by_trainee}),
        means={name: means[..., at] for at, name in enumerate(names) if counts[..., at].any()},
    )


def observe(series: Series, measures: Sequence[str]) -> Iterator[Observation]:
    """Yield an observation for each good training minute of a series."""
    trainee = series.summary.trainee or ""
    for number, numbered in series.sessions.items():
        for row in good_minutes(numbered.session):
            values = {name: getattr(row, name) for name in measures}
            yield Observation(trainee, number, row.minute, values)


def mean_along(cells: Floats, axis: int) -> Floats:
    """Average along an axis, ignoring empty cells. The mean is NaN where all are empty."""
    counts = np.isfinite(cells).sum(axis=axis)
    means = np.full(counts.shape, np.nan)
    np.divide(np.nansum(cells, axis=axis), counts, out=means, where=counts > 0)
    return means


def _mean(values: Sequence[float | None]) -> float:
    present = [value for value in values if value is not None]
    if len(present) == 1:
        return present[0]
    return fmean(present) if present else math.nan
