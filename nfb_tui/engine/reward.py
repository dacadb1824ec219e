"""From a protocol's measures to the level, the reward and the points."""

from dataclasses import replace

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.gate import ArtifactLimits
from nfb_tui.engine.measures import Measures
from nfb_tui.engine.tension import bound_column
from nfb_tui.engine.thresholds import (
    LIMITS,
    Scale,
    Threshold,
    criterion_thresholds,
    limit_thresholds,
)
from profiles.difficulty import Profile

_LARGEST_OFFSET = 0.08
"""In spreads of the baseline. It is worth 0.03 of the level."""


class RewardRules:
    """The thresholds, level scale and artifact limits that come from one accepted baseline."""

    def __init__(
        self,
        measures: Measures,
        profile: Profile,
        baseline: Floats,
        bounds: Floats,
        limits: ArtifactLimits,
    ) -> None:
        """`baseline` has the measures of each clean update, and `bounds` their bounds."""
        self._profile = profile
        self._baseline_limits = limits
        self._trained = measures.trained
        self._take_baseline(measures, baseline, bounds)
        self._forward, self._inverse = criterion_thresholds(measures, profile, baseline)
        self.limit_thresholds = limit_thresholds(limits, profile)
        self._first_goals: dict[bool, float] = {}
        for inverse in (True, False):
            self.set_direction(inverse=inverse)

    def rebase(
        self, measures: Measures, baseline: Floats, bounds: Floats, earlier: list[Threshold]
    ) -> None:
        """Go by the baseline in moved bands. Each threshold passes as much of it as before.

        So do the `earlier` ones, which an undo may bring back.
        """
        thresholds = dict.fromkeys(self._forward + self._inverse + earlier)
        for at, name in enumerate(measures.names):
            own = [one for one in thresholds if one.measure == name]
            if own and measures.edges(name) != self._measures.edges(name):
                scale = Scale.of(baseline[:, at], measures, name)
                old, new = np.sort(self._baseline[:, at]), np.sort(baseline[:, at])
                if scale.logarithmic:
                    old, new = np.log(old), np.log(new)
                for threshold in own:
                    threshold.rebase(old, new, scale)
        self._take_baseline(measures, baseline, bounds)
        self.set_direction(inverse=self.is_inverse)

    def _take_baseline(self, measures: Measures, baseline: Floats, bounds: Floats) -> None:
        self._measures, self._baseline, self._bounds = measures, baseline, bounds
        self.medians: list[float] = np.median(baseline, axis=0).tolist()
        names, trained = measures.names, self._trained
        scale = Scale.of(baseline[:, trained], measures, names[trained])
        self._level_scales = {
            rising: _level_scale(scale, bounds[:, bound_column(trained, len(names), rising=rising)])
            for rising in (True, False)
        }
        parts = measures.parts(names[trained])
        if measures.protocol.level.better == "lower":
            parts.reverse()
        has_voices = measures.protocol.formula(names[trained]) in ("ratio", "asymmetry")
        self._voices = [
            (at, Scale.of(baseline[:, at], measures, names[at])) for at in parts if has_voices
        ]

    def set_direction(self, *, inverse: bool) -> None:
        """Put the criteria of normal or of inverse trials in force."""
        names, level = self._measures.names, self._measures.protocol.level
        self.is_inverse = inverse
        self._rising = (level.better == "higher") != inverse
        self._column = bound_column(self._trained, len(names), rising=self._rising)
        self._scale = self._level_scales[self._rising]
        self.criteria = self._inverse if inverse else self._forward
        self.thresholds = self.criteria + self.limit_thresholds
        self.refresh()

    @property
    def adaptable(self) -> list[Threshold]:
        """Guards serve both directions, and must not follow what an inverse trial asks for."""
        return [one for one in self.criteria if not (self.is_inverse and one in self._forward)]

    def refresh(self) -> None:
        """Work out the goal, the obstacles and the limits again, after a threshold has moved."""
        self.in_force = tuple(threshold.value for threshold in self.thresholds)
        eyes, muscle, movement = (limit.value for limit in self.limit_thresholds)
        self.limits = self._baseline_limits._replace(eyes=eyes, muscle=muscle, movement=movement)
        goal_value = self._goal_value()
        self.goal = self._level_of(goal_value)
        lift = self.goal - self._first_goals.setdefault(self.is_inverse, self.goal)
        self.obstacle_heights = tuple(
            min(max(height + lift, 0.02), 0.98) for height in self._profile.obstacles.heights
        )
        # The adjusted score is weighted by this, so that scores compare between sessions.
        formula = self._measures.formulas.get(self._measures.names[self._trained])
        asked = formula.as_factor(goal_value) if formula else goal_value
        self.score_weight = asked if self._rising else 1 / asked

    def level(self, bounds: list[float]) -> float:
        """From 0 to 1: about the share of the baseline that these measures beat."""
        return self._level_of(bounds[self._column])

    def voices(self, bounds: list[float]) -> tuple[float, ...]:
        """How strong each of the trained measure's two bands is, with the one to raise first.

        Inverse trials keep the order, so that each band keeps its sound.
        """
        if not self._voices:
            return ()
        # The bands' own powers come first among the lower bounds, and muscle is out of those.
        (first, first_scale), (second, second_scale) = self._voices
        return first_scale.rank(bounds[first]), second_scale.rank(bounds[second])

    def misses(self, bounds: list[float]) -> tuple[str, ...]:
        """How each criterion that is not met is missed: `low`, `high` or `range`."""
        misses: tuple[str, ...] = ()
        for one in self.criteria:
            value = bounds[one.column]
            if value < one.value if one.side == "above" else value > one.value:
                misses += (one.miss,)
        return misses

    def reward_percent(self, bounds: Floats) -> float:
        """The percentage of these rows that meet all criteria at once."""
        passed = [one.passes(bounds[:, one.column]) for one in self.criteria]
        return 100 * float(np.all(passed, axis=0).mean())

    def baseline_reward_percent(self) -> float:
        """How much of the baseline itself the thresholds in force would have rewarded."""
        return self.reward_percent(self._bounds)

    def as_profile(self) -> Profile:
        """A profile that would give today's thresholds from today's baseline."""
        rates = {
            one.name: round(
                min(max(one.percent_passing(self._baseline[:, self._measure(one)]), 1), 99), 1
            )
            for one in self._forward
        }
        factors = {
            cause: round(limit.value / getattr(self._baseline_limits, cause), 3)
            for cause, limit in zip(LIMITS, self.limit_thresholds, strict=True)
        }
        heights = tuple(round(height, 3) for height in self.obstacle_heights)
        return self._profile.model_copy(
            update={
                "description": f"Saved from a session of {self._measures.protocol.heading}.",
                "thresholds": rates,
                "limits": self._profile.limits.model_copy(update=factors),
                "obstacles": self._profile.obstacles.model_copy(update={"heights": heights}),
            }
        )

    def _level_of(self, value: float) -> float:
        rank = self._scale.rank(value)
        return rank if self._rising else 1 - rank

    def _measure(self, threshold: Threshold) -> int:
        return self._measures.names.index(threshold.measure)

    def _goal_value(self) -> float:
        """The level measure's own threshold, or what the thresholds of its bands amount to."""
        by_measure = {self._measure(one): one.value for one in self.criteria if one.miss != "range"}
        if self._trained in by_measure:
            return by_measure[self._trained]
        formula = self._measures.formulas.get(self._measures.names[self._trained])
        if formula in self._measures.coherences or formula is None:
            return self.medians[self._trained]
        return formula.value([by_measure.get(at, one) for at, one in enumerate(self.medians)])


def _level_scale(scale: Scale, bounds: Floats) -> Scale:
    """Centre the scale on the baseline's bounds, so that an unchanged trainee stays at 0.5.

    The bounds lie a little off even without tension. A tense baseline's lie far off, and following
    them all the way would make relaxing pay.
    """
    offset = scale.z_score(float(np.median(bounds)))
    offset = min(max(offset, -_LARGEST_OFFSET), _LARGEST_OFFSET)
    return replace(scale, centre=scale.centre + offset * scale.spread)


class PointCounter:
    """Gives a point when reward has lasted `dwell_hops`, at most once in `interval_hops`."""

    def __init__(self, dwell_hops: int, interval_hops: int) -> None:
        self._dwell_hops = dwell_hops
        self._interval_hops = interval_hops
        self._held_hops = 0
        self._since_point = interval_hops
        self.count = 0

    def step(self, reward: bool) -> None:
        self._held_hops = self._held_hops + 1 if reward else 0
        self._since_point += 1
        if self._held_hops > self._dwell_hops and self._since_point >= self._interval_hops:
            self.count += 1
            self._since_point = 0
