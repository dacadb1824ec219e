"""The last half minute, which the operator judges and sets thresholds by."""

from collections import deque
from operator import itemgetter

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.gate import Signs
from nfb_tui.session.thresholds import Threshold

RECENT_S = 30.0


class Recent:
    """Rings of one row a hop. Measures are NaN where the gate was closed."""

    def __init__(self, hops: int, measure_count: int) -> None:
        self.signs: deque[Signs] = deque(maxlen=hops)
        self._values = np.full((hops, measure_count), np.nan)
        self._count = 0

    def add(self, values: list[float] | None, signs: Signs) -> None:
        self.signs.append(signs)
        self._values[self._count % len(self._values)] = np.nan if values is None else values
        self._count += 1

    def take_back(self, hops: int) -> list[float] | None:
        """Disown the newest hops. Gives the oldest clean values among them."""
        rows = np.arange(self._count - min(hops, self._count), self._count) % len(self._values)
        clean = _clean(self._values[rows])
        self._values[rows] = np.nan
        return list(clean[0].tolist()) if len(clean) else None

    def clean_values(self) -> Floats:
        return _clean(self._values)

    def clean_percent(self) -> float:
        return 100 * len(self.clean_values()) / max(len(self.signs), 1)

    def series(self, threshold: Threshold) -> Floats:
        """The values that a threshold was up against."""
        if threshold.is_limit:
            return np.fromiter(map(itemgetter(threshold.column), self.signs), float)
        return self.clean_values()[:, threshold.column]


def _clean(rows: Floats) -> Floats:
    return np.asarray(rows[~np.isnan(rows[:, 0])])
