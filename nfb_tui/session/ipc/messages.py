"""What passes between a running session and its console, besides the engine's commands."""

from dataclasses import dataclass
from pathlib import Path

from games import Feedback, GameSetup
from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.engine.status import RecentRates, Status
from nfb_tui.records.events import Event
from nfb_tui.records.minutes import Minute
from nfb_tui.records.summary import SessionSummary
from sources import SourceInfo
from sources.signals import Site


@dataclass(frozen=True)
class SiteNeeded:
    """The source lacks the usual site, so the console is to ask which channel to train."""

    info: SourceInfo
    problem: str
    signals: tuple[str, ...]
    """The protocol's signals, if it names them. A channel is needed for each."""


@dataclass(frozen=True)
class SiteChosen:
    """The console's answer to `SiteNeeded`."""

    indexes: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Started:
    """The source is open and the record exists."""

    folder: Path
    info: SourceInfo
    sites: tuple[Site, ...]
    summary: SessionSummary
    trainee_name: str | None
    questions: bool


@dataclass(frozen=True)
class Failed:
    """The session could not start, or broke."""

    problem: str


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    """The newest state. A console may miss any of them."""

    feedback: Feedback
    status: Status
    rates: RecentRates
    samples: Floats
    """The samples since the snapshot before."""
    sample_count: int
    write_error: str
    """Why the record cannot be written. Empty while it can."""


@dataclass(frozen=True, kw_only=True)
class RecordChange:
    """What was added to the record. A console gets every one of these."""

    events: list[Event]
    minutes: list[Minute]
    spectrum: Spectrum | None
    summary: SessionSummary | None


@dataclass(frozen=True)
class Notice:
    """A sentence for the operator."""

    text: str
    is_warning: bool = True


@dataclass(frozen=True)
class PlayInTerminal:
    """The console is to play this game itself."""

    game: str
    setup: GameSetup


@dataclass(frozen=True)
class OpenGame:
    """Reopen the game, or switch to another."""

    game: str


@dataclass(frozen=True)
class SaveProfile:
    """Save the thresholds in force as a difficulty profile."""

    title: str


@dataclass(frozen=True)
class Leave:
    """The console is done with the session."""
