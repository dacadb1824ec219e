"""The rows and events that the engine produces, collected until the session's loop takes them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.engine import commands
from nfb_tui.engine.commands import RefusedError
from nfb_tui.records import events
from nfb_tui.records.events import Event, SpanEvent
from nfb_tui.records.feedback import Update
from nfb_tui.records.minutes import Minute
from nfb_tui.records.summary import SessionSummary, Trial


@dataclass
class Output:
    """What the engine has produced since its output was last taken."""

    updates: list[Update] = field(default_factory=list)
    minutes: list[Minute] = field(default_factory=list)
    """The first signal's rows."""
    other_minutes: list[tuple[int, Minute]] = field(default_factory=list)
    """The other signals' rows, each after its signal's position."""
    events: list[Event] = field(default_factory=list)
    spectrum: Spectrum | None = None
    """The spectrum of a baseline or calibration that has just ended."""
    summary_changed: bool = False

    def add_minute(self, by_signal: Sequence[Minute]) -> None:
        self.minutes.append(by_signal[0])
        self.other_minutes += enumerate(by_signal[1:], 1)


class OutputBuffer:
    """Where every part of the engine writes: the pending output, and the session's summary."""

    def __init__(self, summary: SessionSummary) -> None:
        self.summary = summary
        self.pending = Output()
        self.t_s = 0.0
        """Seconds of signal so far. This is the engine's only clock."""
        self.minute_count = 0
        self._span_starts_s: dict[type[SpanEvent], float] = {}

    @property
    def timestamp(self) -> float:
        """The current time as the record stores it, rounded to microseconds."""
        return round(self.t_s, 6)

    def take(self) -> Output:
        """Hand over the pending output, and start collecting anew."""
        taken, self.pending = self.pending, Output()
        if taken.summary_changed:
            self.summary.seconds = self.timestamp
        return taken

    def log(self, event: Event) -> None:
        self.pending.events.append(event)

    def log_notice(self, text: str) -> None:
        """Log something that the operator should be told."""
        self.log(events.NoticeEvent(t=self.timestamp, text=text))

    def track(self, span: type[SpanEvent], active: bool) -> None:
        """Follow something that lasts, and log it when it ends. Call this at a hop's start."""
        if active:
            self._span_starts_s.setdefault(span, self.t_s)
        elif span in self._span_starts_s:
            start_s = self._span_starts_s.pop(span)
            self.log(span(t=round(start_s, 6), seconds=round(self.t_s - start_s, 6)))

    def end_spans(self) -> None:
        for span in list(self._span_starts_s):
            self.track(span, False)

    def add_minute(self, by_signal: list[Minute]) -> None:
        self.minute_count = max(self.minute_count, by_signal[0].minute)
        self.pending.add_minute(by_signal)
        self.pending.summary_changed = True

    def apply(self, command: commands.RecordCommand) -> None:
        """Carry out a command that only adds to the record."""
        now = self.timestamp
        match command:
            case commands.Note(text):
                self.log(events.NoteEvent(t=now, text=text))
            case commands.LogNotice(text):
                self.log_notice(text)
                return
            case commands.MarkTrial(number, bad):
                trial = self._trial(number)
                if trial is None:
                    raise RefusedError(f"There is no trial {number} to mark.")
                trial.bad = bad
                self.log(events.MarkEvent(t=now, trial=number, bad=bad))
            case commands.SelfReport(answers):
                self.summary.self_reports.update(answers)
                self.log(events.SelfReportEvent(t=now, answers=dict(answers)))
            case commands.GameOpened(game):
                self.summary.game = game
                self.log(events.GameReportEvent(t=now, game=game, kind="opened"))
            case commands.GameReport(game, kind, data):
                own = {key: value for key, value in data.items() if key not in ("t", "type")}
                fields = own | {"t": now, "game": game, "kind": kind}
                self.log(events.GameReportEvent.model_validate(fields))
                trial = self._trial(data.get("trial")) if kind == "result" else None
                if trial is None:
                    return
                trial.game = {key: value for key, value in own.items() if key != "trial"}
        self.pending.summary_changed = True

    def _trial(self, number: object) -> Trial | None:
        return next((trial for trial in self.summary.trials if trial.number == number), None)
