"""The session x minute table of means."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.reporting.labels import measure_label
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
    levelled: Mapping[str, Floats]
    """The same with each trainee's own level removed, so that who is present moves no cell."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """Names with bands or units. A user's own table has none, since its bands are unknown."""

    def label(self, measure: str) -> str:
        return self.labels.get(measure) or measure_label(measure)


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
    trainees = {name: at for at, name in enumerate(dict.fromkeys(key[0] for key in by_trainee))}
    whose = [trainees[trainee] for trainee, _, _ in by_trainee]
    where = [
        row_of[session] * len(minutes) + column_of[minute] for _, session, minute in by_trainee
    ]
    means, levelled = {}, {}
    for name in names:
        table = np.full((len(trainees), len(sessions) * len(minutes)), np.nan)
        table[whose, where] = [
            _mean([one.values.get(name) for one in same]) for same in by_trainee.values()
        ]
        table[np.isinf(table)] = np.nan
        if np.isfinite(table).any():
            means[name] = mean_along(table, 0).reshape(len(sessions), -1)
            levelled[name] = levelled_means(table).reshape(len(sessions), -1)
    return Grid(sessions, minutes, len(trainees), means, levelled)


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


def levelled_means(table: Floats) -> Floats:
    """Return the columns' means as if no row were missing from any, by least squares.

    The model is a level for each row plus a value for each column.
    """
    means = mean_along(table, 0)
    used = np.isfinite(means)
    table = table[np.isfinite(table).any(axis=1)][:, used]
    present = np.isfinite(table).astype(float)
    if present.all():
        return means
    shares = present / present.sum(axis=0)
    normal = np.diag(present.sum(axis=1)) - shares @ present.T
    levels = np.linalg.lstsq(normal, np.nansum(table - means[used], axis=1), rcond=1e-10)[0]
    values = means[used] - levels @ shares
    # Between rows that share no column, a difference may be one of level, so none is kept.
    groups = _linked_groups(present)
    overall = values.mean()
    for group in np.unique(groups):
        values[groups == group] += overall - values[groups == group].mean()
    means[used] = values
    return means


def _linked_groups(present: Floats) -> Floats:
    """Number the columns, so that those which a chain of rows links have the same number."""
    groups = np.arange(present.shape[1], dtype=float)
    while True:
        of_rows = np.where(present > 0, groups, np.inf).min(axis=1, keepdims=True)
        merged = np.where(present > 0, of_rows, np.inf).min(axis=0)
        if np.array_equal(merged, groups):
            return groups
        groups = merged


def _mean(values: Sequence[float | None]) -> float:
    present = [value for value in values if value is not None]
    if len(present) == 1:
        return present[0]
    return fmean(present) if present else math.nan
