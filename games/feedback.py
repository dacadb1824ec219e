"""What passes between a session and a game. A game knows nothing of EEG."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol


class GameError(Exception):
    """A game cannot be played. The message gives the cause and the fix."""


@dataclass(frozen=True, kw_only=True)
class Feedback:
    t_s: float = 0.0
    """Seconds of signal so far."""
    phase: str = "train"
    """check, baseline, train, inverse, transfer, rest or paused."""
    trial: int = 1
    """The trial under way or last finished, from 1; 0 before the first."""
    elapsed_s: float = 0.0
    """Of this phase. It stands still in a pause."""
    duration_s: float = 60.0
    """Of this phase. The operator may extend it. Infinite while the session waits for them."""
    level: float = 0.5
    """0 to 1, higher is better, in inverse trials too. The baseline's median is 0.5."""
    goal: float = 0.5
    """The level at which the trained measure meets its threshold."""
    reward: bool = False
    """All criteria are met now. It can flicker many times a second."""
    points: int = 0
    """Earned in this trial by sustained reward."""
    misses: tuple[str, ...] = ()
    """How criteria are being missed: low (too low), high (too high), range (out of range)."""
    artifact: str = ""
    """Empty, or why the level is being held: eyes, muscle, movement, railed, flat, missing or
    stale."""
    signal_lost: bool = False
    eyes_closed: bool = False
    """This phase is to be spent with closed eyes."""
    obstacle_heights: tuple[float, ...] = (0.5,)
    """Levels to pick obstacles from. They move with the operator's threshold."""
    obstacle_interval_s: float = 10.0


@dataclass(frozen=True)
class GameEvent:
    """Something that happened in a game. All of them go into the session's record.

    Two kinds are also kept elsewhere. The newest `result` of a trial (its `data` has `trial`)
    joins that trial's summary, and the newest `progress` is handed back in the trainee's next
    `GameSetup`.
    """

    kind: str
    data: Mapping[str, Any] = field(default_factory=dict)
    """Plain JSON values."""


@dataclass(frozen=True, kw_only=True)
class GameSetup:
    seed: int = 0
    progress: Mapping[str, Any] = field(default_factory=dict)
    """This game's last `progress` event for this trainee."""
    video: str | None = None
    """A film of the user's own."""
    volume: float = 0.6
    muted: bool = False
    reduced_motion: bool = False
    fullscreen: bool = False
    monitor: int = 1
    """Counted from 1."""


class Link(Protocol):
    """A display's line to its session."""

    def receive(self, timeout_s: float) -> Feedback | None:
        """The newest feedback as soon as there is one, or None at the time-out.

        Raises EOFError when the session is over.
        """

    def report(self, event: GameEvent) -> None: ...

    def shown(self, feedback: Feedback) -> None:
        """Called once the frame that shows this feedback is on the screen."""
