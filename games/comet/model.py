"""The comet's rules. Lengths are screen widths, and heights shares of the sky."""

import math
from dataclasses import dataclass
from typing import Any

from games.blend import follow, glow_after, level_to_height
from games.feedback import Feedback, GameEvent, GameSetup
from games.interface import Model
from games.saved import saved_number

PLANET_EVERY = 5.0
_SLOWEST, _FASTEST = 0.06, 0.42
_REACH = 0.07
_MOTE_EVERY = 0.045


@dataclass
class Mote:
    """A speck of stardust that the comet can collect."""

    at: float
    above_goal: float
    caught_s: float = -1.0
    """The seconds since it was collected. It is negative until then."""


class Comet(Model):
    """The comet's rules: level and reward give it height and speed, and it collects stardust."""

    def __init__(self, setup: GameSetup) -> None:
        super().__init__(setup)
        self.planets_before = int(saved_number(setup.progress, "planets"))
        self.planets = self.stardust = 0
        self.distance = self.glow = self.thrust = 0.0
        self.altitude = self.goal = self._mean = 0.5
        self.motes: list[Mote] = []
        self._next_mote_at = 0.35

    def altitude_of(self, mote: Mote) -> float:
        return min(0.98, self.goal + mote.above_goal)

    def step(self, feedback: Feedback, dt_s: float) -> None:
        clean = not feedback.artifact
        self.glow = glow_after(self.glow, feedback.reward and clean, dt_s)
        self.goal = follow(self.goal, level_to_height(feedback.goal), dt_s, 0.3)
        if clean:
            self._mean = follow(self._mean, feedback.level, dt_s, 1.8)
            self.altitude = follow(self.altitude, level_to_height(self._mean), dt_s, 0.3)
        # During an artifact the comet keeps its height but loses thrust, so artifacts gain nothing.
        self.thrust = follow(self.thrust, clean * (self.altitude + self.glow) / 2, dt_s, 0.7)
        self.distance += (_SLOWEST + (_FASTEST - _SLOWEST) * self.thrust) * dt_s
        self._sweep(dt_s, catching=clean and self.glow > 0.4)
        if self.distance >= (self.planets + 0.5) * PLANET_EVERY:
            self.planets += 1
            self.events.append(GameEvent("planet", {"number": self.planets_before + self.planets}))

    def result(self) -> dict[str, Any]:
        return {"planets": self.planets, "stardust": self.stardust}

    def progress(self) -> dict[str, Any]:
        return {"planets": self.planets_before + self.planets}

    def headline(self) -> str:
        return "What a journey!"

    def _sweep(self, dt_s: float, *, catching: bool) -> None:
        """Add stardust ahead of the comet, collect what is in reach, and drop what is behind."""
        while self._next_mote_at < self.distance + 0.75:
            wave = 0.2 + 0.15 * math.sin(4 * self._next_mote_at)
            self.motes.append(Mote(self._next_mote_at, wave + self.random.uniform(-0.04, 0.04)))
            self._next_mote_at += _MOTE_EVERY * (7 if self.random.random() < 0.12 else 1)
        for mote in self.motes:
            near = abs(mote.at - self.distance) < _REACH
            if mote.caught_s >= 0:
                mote.caught_s += dt_s
            elif catching and near and self.altitude > self.altitude_of(mote) - 0.2:
                mote.caught_s = 0.0
                self.stardust += 1
        self.motes = [m for m in self.motes if m.at > self.distance - 0.45 and m.caught_s < 0.4]
