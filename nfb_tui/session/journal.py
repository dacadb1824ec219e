"""Everything that the engine has to say, gathered until someone takes it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import Event
from nfb_tui.records.summary import SessionSummary, Trial
from nfb_tui.session import commands
from nfb_tui.session.commands import RefusedError


class Update(NamedTuple):
    """A row of `feedback.csv`."""

    t_s: float
    phase: str
    values: list[float]
    thresholds: tuple[float, ...]
    """Empty until there is a baseline."""
    level: float
    reward: bool
    artifact: str
    goal: float
    trial: int
    points: int


@dataclass
class News:
    updates: list[Update] = field(default_factory=list)
    minutes: list[Minute] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    spectrum: Spectrum | None = None
    """Of a baseline or calibration that has just ended."""
    summary_changed: bool = False


class Journal:
    def __init__(self, summary: SessionSummary) -> None:
        self.summary = summary
        self.news = News()
        self.t_s = 0.0
        self.minute_count = 0

    def take(self) -> News:
        news, self.news = self.news, News()
        if news.summary_changed:
            self.summary.seconds = round(self.t_s, 6)
        return news

    def event(self, event_type: str, /, **details: object) -> None:
        self.news.events.append({"t": round(self.t_s, 6), "type": event_type, **details})

    def minute(self, row: Minute | None) -> None:
        if row is not None:
            self.minute_count = max(self.minute_count, row.minute)
            self.news.minutes.append(row)
            self.news.summary_changed = True

    def obey(self, command: commands.RecordCommand) -> None:
        match command:
            case commands.Note(text):
                self.event("note", text=text)
            case commands.MarkTrial(number, bad):
                trial = self._trial(number)
                if trial is None:
                    raise RefusedError(f"There is no trial {number} to mark.")
                trial.bad = bad
                self.event("mark", trial=number, bad=bad)
            case commands.SelfReport(answers):
                self.summary.self_reports.update(answers)
                self.event("self_report", answers=dict(answers))
            case commands.GameReport(game, kind, data):
                own = {key: value for key, value in data.items() if key not in ("t", "type")}
                self.event("game", **{**own, "game": game, "kind": kind})
                trial = self._trial(data.get("trial")) if kind == "result" else None
                if trial is None:
                    return
                trial.game = {key: value for key, value in own.items() if key != "trial"}
        self.news.summary_changed = True

    def _trial(self, number: object) -> Trial | None:
        return next((trial for trial in self.summary.trials if trial.number == number), None)
