"""What an operator can tell a running session."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from games import GameEvent
from nfb_tui.errors import NfbError
from nfb_tui.records.summary import Ending


@dataclass(frozen=True)
class Pause:
    paused: bool | None = True
    """None turns it round."""


@dataclass(frozen=True)
class Proceed:
    """End the step under way: go on from the check, accept the baseline, skip a trial or rest."""

    step: str | None = None
    """The step that is meant. If that has ended meanwhile, the next is not skipped by mistake."""


@dataclass(frozen=True)
class Extend:
    seconds: float = 60.0


@dataclass(frozen=True)
class RepeatBaseline:
    pass


@dataclass(frozen=True)
class Calibrate:
    seconds: float = 120.0


@dataclass(frozen=True)
class Stop:
    ending: Ending = "stopped"
    problem: str = ""


@dataclass(frozen=True)
class Nudge:
    threshold: str
    steps: int
    """Fine steps up, or down if negative."""


@dataclass(frozen=True)
class SetThreshold:
    threshold: str
    value: float


@dataclass(frozen=True)
class SetPassRate:
    """Set a threshold so that this much of the last 30 s would have passed it."""

    threshold: str
    percent: float


@dataclass(frozen=True)
class Undo:
    pass


@dataclass(frozen=True)
class Adapt:
    enabled: bool


@dataclass(frozen=True)
class Note:
    text: str


@dataclass(frozen=True)
class MarkTrial:
    number: int
    bad: str | None


@dataclass(frozen=True)
class SelfReport:
    answers: Mapping[str, float]


@dataclass(frozen=True)
class GameReport:
    game: str
    kind: str
    data: Mapping[str, Any]

    @classmethod
    def of(cls, game: str, event: GameEvent) -> "GameReport":
        """A plug-in may report anything, and the record takes plain JSON."""

        def plain(value: Any) -> object:
            return value.tolist() if hasattr(value, "tolist") else str(value)

        text = json.dumps(dict(event.data), default=plain, skipkeys=True)
        return cls(game, str(event.kind), json.loads(text, parse_constant=lambda _: None))


ScheduleCommand = Pause | Proceed | Extend | RepeatBaseline | Calibrate | Stop
ThresholdCommand = Nudge | SetThreshold | SetPassRate | Undo | Adapt
RecordCommand = Note | MarkTrial | SelfReport | GameReport
Command = ScheduleCommand | ThresholdCommand | RecordCommand


class RefusedError(NfbError):
    """A command cannot be carried out now. The operator is told why, and the session goes on."""
