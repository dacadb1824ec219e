"""The newest updates, by which an operator judges the signal and thresholds are set."""

from collections import deque
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from nfb_tui.dsp.arrays import Flags, Floats, runs
from nfb_tui.dsp.artifact_features import ArtifactFeatures
from nfb_tui.dsp.gate import lead_in_hops, with_lead_in
from nfb_tui.engine.config import Montage
from nfb_tui.engine.thresholds import Threshold

_RECENT_S = 30.0


class RecentUpdates:
    """The last 30 s of measures and artifact features, by which thresholds are judged and set."""

    def __init__(self, montage: Montage, measure_count: int) -> None:
        hops = montage.hops(_RECENT_S)
        self.features: deque[ArtifactFeatures] = deque(maxlen=hops)
        self._hop_s = montage.hop_s
        # These two are rings, in which the newest update overwrites the oldest.
        self._values = np.full((hops, measure_count), np.nan)
        self._gated = np.zeros(hops, dtype=bool)
        self._count = 0

    def add(self, values: list[float] | None, features: ArtifactFeatures, *, gated: bool) -> None:
        """Add one update. `values` is None unless it is clean."""
        self.features.append(features)
        self._values[self._count % len(self._values)] = np.nan if values is None else values
        self._gated[self._count % len(self._gated)] = gated
        self._count += 1

    def values_before_lead_in(self) -> list[float] | None:
        """The measures from before the start of an artifact that has just been detected."""
        values = _without_nan(self._values[self._newest(lead_in_hops(self._hop_s))])
        return list(values[0].tolist()) if len(values) else None

    def clean_values(self) -> Floats:
        """The measures of the clean updates, one row each."""
        return _without_nan(self._values[self._newest(len(self.features))[~self._artifacts()]])

    def clean_percent(self) -> float:
        return 100 * len(self.clean_values()) / max(len(self.features), 1)

    def artifact_spans(self) -> list[tuple[float, float]]:
        """The start and end of each artifact, in seconds of the session."""
        first, hop_s = self._count - len(self.features), self._hop_s
        return [((first + 1 + a) * hop_s, (first + b) * hop_s) for a, b in runs(self._artifacts())]

    def series(self, threshold: Threshold) -> Floats:
        """The recent values of whatever this threshold tests."""
        if threshold.is_limit:
            return np.fromiter(map(itemgetter(threshold.column), self.features), float)
        return self.clean_values()[:, threshold.column]

    def _artifacts(self) -> Flags:
        return with_lead_in(self._gated[self._newest(len(self.features))], self._hop_s)

    def _newest(self, hops: int) -> NDArray[np.intp]:
        """Where the newest updates are in the rings, oldest first."""
        return np.arange(max(self._count - hops, 0), self._count) % len(self._values)


def _without_nan(rows: Floats) -> Floats:
    return np.asarray(rows[~np.isnan(rows[:, 0])])
