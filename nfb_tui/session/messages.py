"""What passes between a running session and its console, besides the engine's commands."""

from dataclasses import dataclass
from pathlib import Path

from games import Feedback, GameSetup
from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import Event
from nfb_tui.records.summary import SessionSummary
from sources import SourceInfo


@dataclass(frozen=True)
class SiteNeeded:
    info: SourceInfo
    usual: str | None


@dataclass(frozen=True)
class SiteChosen:
    index: int


@dataclass(frozen=True, kw_only=True)
class Started:
    folder: Path
    info: SourceInfo
    site: int
    summary: SessionSummary
    trainee_name: str | None
    questions: bool


@dataclass(frozen=True)
class Failed:
    """The session could not start, or broke."""

    problem: str


@dataclass(frozen=True, kw_only=True)
class Gauge:
    """A measure against one of its thresholds."""

    name: str
    label: str
    side: str
    is_limit: bool
    value: float
    threshold: float
    place: float
    threshold_place: float
    """Both places are on a scale of 0 to 1."""
    pass_percent: float | None
    """Over the last 30 s."""


@dataclass(frozen=True, kw_only=True)
class Status:
    step: str
    next_step: str | None
    trial_count: int
    gauges: tuple[Gauge, ...]
    joint_percent: float | None
    clean_percent: float
    adapting: bool
    window_open: bool
    trouble: str
    """Why the record cannot be written, or nothing."""


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    """The newest state. A console may miss any of them."""

    feedback: Feedback
    status: Status
    samples: Floats
    """Those since the snapshot before."""
    sample_count: int
    gated: list[tuple[float, float]]
    """The recent stretches in which the gate was closed, in seconds."""


@dataclass(frozen=True, kw_only=True)
class Bulletin:
    """What has happened. A console gets every one."""

    events: list[Event]
    minutes: list[Minute]
    spectrum: Spectrum | None
    summary: SessionSummary | None


@dataclass(frozen=True)
class Notice:
    text: str
    is_warning: bool = True


@dataclass(frozen=True)
class PlayInTerminal:
    game: str
    setup: GameSetup


@dataclass(frozen=True)
class OpenGame:
    """Reopen the game, or switch to another."""

    game: str


@dataclass(frozen=True)
class SaveProfile:
    title: str


@dataclass(frozen=True)
class Leave:
    """The console is done with the session."""
