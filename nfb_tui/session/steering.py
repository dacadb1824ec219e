"""Moving thresholds: by the operator's hand, or slowly by themselves."""

import math

from nfb_tui.session import commands
from nfb_tui.session.commands import RefusedError
from nfb_tui.session.journal import Journal
from nfb_tui.session.recent import Recent
from nfb_tui.session.rules import Rules
from nfb_tui.session.thresholds import Threshold

ADAPT_EVERY_S = 5.0
_ADAPT_TIME_S = 45.0
_LEAST_RECENT_HOPS = 200


class Steering:
    def __init__(self, rules: Rules, recent: Recent, journal: Journal, *, adapting: bool) -> None:
        self.rules = rules
        self.adapting = adapting
        self._recent = recent
        self._journal = journal
        self._undoable: list[tuple[Threshold, float]] = []

    def obey(self, command: commands.ThresholdCommand) -> None:
        match command:
            case commands.Nudge(name, steps):
                threshold = self._named(name)
                self._set_by_hand(threshold, threshold.scale.moved(threshold.value, steps), "step")
            case commands.SetThreshold(name, value):
                self._set_by_hand(self._named(name), value, "typed")
            case commands.SetPassRate(name, percent):
                self._set_pass_rate(self._named(name), percent)
            case commands.Undo():
                # The thresholds of the other direction are hidden now, and are left alone.
                shown = [
                    n for n, (one, _) in enumerate(self._undoable) if one in self.rules.thresholds
                ]
                if not shown:
                    raise RefusedError("There is no change to undo.")
                self._move(*self._undoable.pop(shown[-1]), "undo")
            case commands.Adapt(enabled):
                self.adapting = enabled
                self._journal.event("adapt", enabled=enabled)

    def adapt(self) -> None:
        """A small step toward the pass rates that were last set by hand."""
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
        self._undoable.append((threshold, threshold.value))
        self._move(threshold, value, how)

    def _move(self, threshold: Threshold, value: float, how: str) -> None:
        self._journal.event(
            "threshold", name=threshold.name, value=value, previous=threshold.value, how=how
        )
        threshold.value = value
        if how != "automatic" and not threshold.is_limit:
            baseline = self.rules.baseline[:, threshold.column]
            threshold.pass_percent = threshold.percent_passing(baseline)
        self.rules.refresh()
