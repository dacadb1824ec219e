"""Moving thresholds, by the operator's hand or by adaptation, in the light of the recent signal."""

import math

from nfb_tui.engine import commands
from nfb_tui.engine.adaptation import adapted_value
from nfb_tui.engine.commands import RefusedError
from nfb_tui.engine.output import OutputBuffer
from nfb_tui.engine.recent import RecentUpdates
from nfb_tui.engine.reward import RewardRules
from nfb_tui.engine.thresholds import Threshold
from nfb_tui.records import events

_LEAST_RECENT_HOPS = 200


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
                self._move(threshold, adapted_value(threshold, series), "automatic")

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
