"""The four checks of a fresh wiring. Their clock is the sample count."""

import numpy as np

from nfb_tui.console.wiring.progress import CHECKS, Outcome, Progress
from nfb_tui.dsp import gestures
from nfb_tui.dsp.quality import judge_channel
from sources import SourceInfo
from sources.interface import Samples

_STRENGTHS = {
    "blink": gestures.blink_strength,
    "clench": gestures.clench_strength,
    "eyes": gestures.closed_eyes_strength,
}
_PATIENCE_S = {"contact": 3.0, "blink": 10.0, "clench": 10.0, "eyes": 25.0}
_JUDGED_S = 3.0
_SETBACK = 2
_USABLE = ("", "mains")
"""Hum is pointed out, but it is filtered away and so holds nobody up."""
_DEAD = ("railed", "flat", "not_eeg")


class Checks:
    """Takes samples, and moves from check to check as each is passed or skipped."""

    def __init__(self, info: SourceInfo) -> None:
        self._info, self._rate_hz = info, info.sampling_rate_hz
        self._wired = [index for index, one in enumerate(info.channels) if one.kind != "other"]
        self._recent: Samples = np.empty((0, len(info.channels)))
        self._rests: dict[int, gestures.Rest] = {}
        self._outcomes: list[Outcome] = []
        self._count = 0
        """The samples since this check began."""
        self._good_count = 0
        """The samples without a problem, less a setback for those with one."""

    def skip(self) -> None:
        self._end("skipped")

    def feed(self, samples: Samples) -> Progress:
        self._recent = np.concatenate([self._recent, samples])[-self._size(gestures.REST_S) :]
        self._count += len(samples)
        problems = {index: self._problem(index) for index in self._wired}
        is_good = bool(problems) and all(problem in _USABLE for problem in problems.values())
        gain = len(samples) if is_good else -_SETBACK * len(samples)
        self._good_count = max(0, self._good_count + gain)
        strength = self._strength(problems) if self._check else 0.0
        if strength >= 1:
            self._end("passed")
            strength = 0.0
        return Progress(
            outcomes=tuple(self._outcomes),
            strength=strength,
            is_overdue=self._count > self._size(_PATIENCE_S.get(self._check, 0)),
            has_rest=bool(self._rests),
            problems=tuple((self._info.labels[index], one) for index, one in problems.items()),
            stray_input=self._stray_input(problems),
        )

    @property
    def _check(self) -> str:
        return CHECKS[len(self._outcomes)] if len(self._outcomes) < len(CHECKS) else ""

    def _size(self, seconds: float) -> int:
        return round(seconds * self._rate_hz)

    def _end(self, outcome: Outcome) -> None:
        if self._check:
            self._outcomes.append(outcome)
            self._count = 0

    def _problem(self, index: int) -> str | None:
        """None until there is enough signal to judge."""
        if len(self._recent) < self._size(_JUDGED_S):
            return None
        return judge_channel(
            self._recent[-self._size(_JUDGED_S) :, index],
            self._rate_hz,
            calibrated=self._info.calibrated,
            rails_uv=self._info.channels[index].rails_uv,
        ).problem

    def _stray_input(self, problems: dict[int, str | None]) -> int | None:
        """The number of an input that was not named and has EEG, while a named one has none."""
        if not any(problem in _DEAD for problem in problems.values()):
            return None
        others = (index for index in range(len(self._info.channels)) if index not in problems)
        return next((index + 1 for index in others if self._problem(index) in _USABLE), None)

    def _strength(self, problems: dict[int, str | None]) -> float:
        if self._check == "contact":
            share = self._good_count / self._size(gestures.REST_S)
            if share >= 1:
                self._measure_rest(problems)
            return share
        if not self._rests:
            # The contact check was skipped, so the signal at rest is still unknown.
            self._measure_rest(problems)
            self._count = 0 if self._rests else self._count
            return 0.0
        size = min(self._count, self._size(gestures.WINDOW_S))
        window, strength = self._recent[len(self._recent) - size :], _STRENGTHS[self._check]
        # An electrode that has come off swings more than any blink.
        live = [index for index in self._rests if problems[index] not in ("railed", "flat")]
        found = (strength(window[:, index], self._rate_hz, self._rests[index]) for index in live)
        return max(found, default=0.0)

    def _measure_rest(self, problems: dict[int, str | None]) -> None:
        if len(self._recent) >= self._size(gestures.REST_S):
            for index in (index for index in self._wired if problems[index] not in _DEAD):
                if rest := gestures.measure_rest(self._recent[:, index], self._rate_hz):
                    self._rests[index] = rest
