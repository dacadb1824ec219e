"""The last 30 s of training, by which thresholds are judged, fitted and adapted."""

from collections import deque
from typing import NamedTuple

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.gate import with_lead_in
from nfb_tui.engine.config import Montage
from nfb_tui.engine.thresholds import Threshold

RECENT_S = 30.0


class RecentUpdate(NamedTuple):
    """What the thresholds were tested on in one update."""

    bounds: list[float] | None
    """None unless the update was clean."""
    sizes: tuple[float, float, float]
    gated: bool = False
    tense: bool = False


class RecentSeries(NamedTuple):
    """Recent updates as arrays: the clean ones' bounds, and every one's artifact sizes."""

    bounds: Floats
    sizes: Floats

    def of(self, threshold: Threshold) -> Floats:
        """The values that this threshold tests."""
        rows = self.sizes if threshold.is_limit else self.bounds
        return rows[:, threshold.column] if len(rows) else np.empty(0)


class RewardSpans:
    """When reward was given in the last 30 s."""

    def __init__(self) -> None:
        self._spans: deque[tuple[float, float]] = deque()

    def add(self, start_s: float, end_s: float) -> None:
        """Add a rewarded hop."""
        spans = self._spans
        spans.append((spans.pop()[0] if spans and spans[-1][1] == start_s else start_s, end_s))
        while spans[0][1] < end_s - RECENT_S:
            spans.popleft()

    def spans(self) -> tuple[tuple[float, float], ...]:
        return tuple(self._spans)


class RecentTraining:
    """The newest updates of the trials in one direction. Pauses and rests are not in it."""

    def __init__(self, montage: Montage) -> None:
        self._hop_s = montage.hop_s
        self._updates: deque[RecentUpdate] = deque(maxlen=montage.hops(RECENT_S))

    def add(self, update: RecentUpdate) -> None:
        self._updates.append(update)

    def forget_bounds(self) -> None:
        kept = [RecentUpdate(None, *update[1:]) for update in self._updates]
        self._updates = deque(kept, self._updates.maxlen)

    def series(self, *, with_tension: bool = True) -> RecentSeries:
        updates = self._updates
        artifacts = with_lead_in([one.gated for one in updates], self._hop_s).tolist()
        bounds = [
            one.bounds
            for one, artifact in zip(updates, artifacts, strict=True)
            if one.bounds and not artifact and (with_tension or not one.tense)
        ]
        return RecentSeries(np.array(bounds), np.array([one.sizes for one in updates]))
