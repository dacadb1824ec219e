"""Moving thresholds, by the operator's hand or by adaptation, in the light of the recent signal."""

import math
from collections import deque
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from nfb_tui.dsp.arrays import Flags, Floats, runs
from nfb_tui.dsp.artifact_features import ArtifactFeatures
from nfb_tui.dsp.gate import lead_in_hops, with_lead_in
from nfb_tui.engine import commands
from nfb_tui.engine.commands import RefusedError
from nfb_tui.engine.config import Montage
from nfb_tui.engine.output import OutputBuffer
from nfb_tui.engine.reward import RewardRules
from nfb_tui.engine.thresholds import Threshold
from nfb_tui.records import events

ADAPT_EVERY_S = 5.0
_ADAPT_TIME_S = 45.0
_RECENT_S = 30.0
_LEAST_RECENT_HOPS = 200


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


class ThresholdControl:
    """Carries out and logs every change to the thresholds of one baseline."""

    def __init__(
        self, rules: RewardRules, recent: RecentUpdates, output: OutputBuffer, *, adapting: bool
    ) -> None:
        self.rules = rules
        self.adapting = adapting
        self._recent = recent
        self._output = output
        self._undo_stack: list[tuple[Threshold, float]] = []

    def apply(self, command: commands.ThresholdCommand) -> None:
        match command:
            case commands.Nudge(name, steps):
                threshold = self._named(name)
                self._set_by_hand(threshold, threshold.scale.moved(threshold.value, steps), "step")
            case commands.SetThreshold(name, value):
                self._set_by_hand(self._named(name), value, "typed")
            case commands.SetPassRate(name, percent):
                self._set_pass_rate(self._named(name), percent)
            case commands.Undo():
                self._undo()
            case commands.Adapt(enabled):
                self.adapting = enabled
                self._output.log(events.AdaptEvent(t=self._output.timestamp, enabled=enabled))

    def adapt(self) -> None:
        """Move each criterion a small step toward the value that would give its pass rate."""
        for threshold in self.rules.criteria:
            series = self._recent.series(threshold)
            if len(series) >= _LEAST_RECENT_HOPS:
                distance = threshold.value_passing(series, threshold.pass_percent) - threshold.value
                step = distance * ADAPT_EVERY_S / _ADAPT_TIME_S
                self._move(threshold, threshold.value + step, "automatic")

    def _named(self, name: str) -> Threshold:
        for threshold in self.rules.thresholds:
            if threshold.name == name:
                return threshold
        raise RefusedError(f"There is no threshold {name!r}.")

    def _undo(self) -> None:
        # The operator cannot see the other direction's thresholds now, so those are left alone.
        shown = [n for n, (one, _) in enumerate(self._undo_stack) if one in self.rules.thresholds]
        if not shown:
            raise RefusedError("There is no change to undo.")
        self._move(*self._undo_stack.pop(shown[-1]), "undo")

    def _set_pass_rate(self, threshold: Threshold, percent: float) -> None:
        if not 1 <= percent <= 100:
            raise RefusedError(f"A pass rate lies between 1 and 100 %, not {percent:g}.")
        series = self._recent.series(threshold)
        if len(series) < _LEAST_RECENT_HOPS:
            raise RefusedError("There is too little clean signal in the last 30 s. Wait a moment.")
        self._set_by_hand(
            threshold, threshold.value_passing(series, percent), f"pass {percent:g} %"
        )
        threshold.pass_percent = percent

    def _set_by_hand(self, threshold: Threshold, value: float, how: str) -> None:
        if not math.isfinite(value) or (threshold.scale.logarithmic and value <= 0):
            raise RefusedError(f"{threshold.label} needs a number above 0, not {value:g}.")
        self._undo_stack.append((threshold, threshold.value))
        self._move(threshold, value, how)

    def _move(self, threshold: Threshold, value: float, how: str) -> None:
        self._output.log(
            events.ThresholdEvent(
                t=self._output.timestamp,
                name=threshold.name,
                value=value,
                previous=threshold.value,
                how=how,
            )
        )
        threshold.value = value
        if how != "automatic" and not threshold.is_limit:
            baseline = self.rules.baseline[:, threshold.column]
            threshold.pass_percent = threshold.percent_passing(baseline)
        self.rules.refresh()
