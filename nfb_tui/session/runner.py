"""The loop that joins a source, the engine, the record and the displays."""

import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue

from nfb_tui.dsp.arrays import Floats
from nfb_tui.errors import explain, user_errors
from nfb_tui.records.home import private_folder
from nfb_tui.session import commands, memory, messages
from nfb_tui.session.engine import Engine
from nfb_tui.session.game_window import WindowClosed
from nfb_tui.session.journal import News
from nfb_tui.session.line import Hangup
from nfb_tui.session.recorder import Recorder
from nfb_tui.session.reporter import Reporter
from nfb_tui.session.stage import Stage
from profiles.loader import save
from sources import Source

_READ_TIMEOUT_S = 0.03
_IDLE_S = 0.05
_HEARTBEAT_S = 0.2
_GIVE_UP_MINUTES = 30


class Runner:
    def __init__(
        self,
        source: Source,
        engine: Engine,
        recorder: Recorder,
        stage: Stage,
        reporter: Reporter | None,
        inbox: "SimpleQueue[object]",
        tell: Callable[[object], None],
    ) -> None:
        """With a reporter there is a console, and the record stays open until that leaves."""
        self._source = source
        source.stride = engine.setup.montage.hop
        self._engine = engine
        self._recorder = recorder
        self._stage = stage
        self._reporter = reporter
        self._inbox = inbox
        self._tell = tell
        self._summary = engine.journal.summary
        self._console_stays = reporter is not None
        self._silent = False
        self._heard_at = time.monotonic()
        self._trouble = ""
        self._heartbeat_due = 0.0

    def run(self) -> None:
        try:
            while not self._engine.finished:
                self._read_inbox()
                self._pass_on(self._read_source())
            self._source.close()
            self._recorder.writer.later(partial(memory.advance_course, self._summary))
            while self._console_stays:
                self._read_inbox(_IDLE_S)
                self._pass_on(None)
        except BaseException as error:
            self._engine.obey(commands.Stop("failed", f"{type(error).__name__}: {error}"))
            raise
        finally:
            try:
                self._pass_on(None)
                self._stage.close()
                self._read_inbox()
                self._pass_on(None)
            finally:
                self._recorder.close()

    def _read_source(self) -> Floats | None:
        if self._engine.finished:
            return None
        try:
            chunk = self._source.read(_READ_TIMEOUT_S)
        except user_errors() as error:
            self._engine.obey(commands.Stop("failed", explain(error)))
            return None
        if chunk is None:
            self._engine.obey(commands.Stop("source_ended", self._why_too_short()))
            return None
        self._silent = chunk.lost
        if not chunk.lost:
            self._heard_at = time.monotonic()
        elif time.monotonic() - self._heard_at > 60 * _GIVE_UP_MINUTES:
            problem = f"No signal came for {_GIVE_UP_MINUTES} minutes. Check the amplifier."
            self._engine.obey(commands.Stop("source_ended", problem))
        if chunk.notice:
            self._notice(chunk.notice)
        if not len(chunk.samples):
            return None
        return chunk.samples[: self._engine.feed(chunk.samples, chunk.stale)]

    def _why_too_short(self) -> str:
        if self._summary.trials and self._engine.journal.t_s > self._summary.trials[0].t:
            return ""
        refused = self._summary.baselines[-1].refused if self._summary.baselines else ""
        why = (
            f"Its baseline was refused. {refused}"
            if refused
            else "Give a shorter --baseline, or a longer recording."
        )
        return (
            f"The source ended after {self._engine.journal.t_s:.1f} s, before any training. {why}"
        )

    def _pass_on(self, samples: Floats | None) -> None:
        news = self._engine.journal.take()
        feedback = self._engine.feedback(silent=self._silent)
        # The game comes first. Without samples it hears only that all stands still, so that it
        # can tell a source that has gone quiet.
        standing = self._silent or self._engine.finished
        if news.updates or news.events or (standing and time.monotonic() > self._heartbeat_due):
            self._heartbeat_due = time.monotonic() + _HEARTBEAT_S
            self._stage.show(feedback, news.updates)
        self._recorder.write(samples, news)
        self._follow(news)
        if self._reporter:
            self._reporter.note(samples, news)
            window_open = self._stage.window is not None
            self._reporter.snapshot_if_due(feedback, window_open=window_open, trouble=self._trouble)

    def _follow(self, news: News) -> None:
        writer, trainee_id = self._recorder.writer, self._summary.trainee
        for event in news.events:
            if event["type"] == "calibration" and event["iaf_hz"] and trainee_id:
                writer.later(partial(memory.remember_alpha, trainee_id, event["iaf_hz"]))
            elif event["type"] == "notice":
                self._tell(messages.Notice(event["text"]))
        if writer.trouble != self._trouble:
            self._trouble = writer.trouble
            advice = " Free some space: what is missing waits in memory until the session closes."
            self._notice(self._trouble + advice if self._trouble else "The record is whole again.")

    def _notice(self, text: str) -> None:
        self._engine.journal.event("notice", text=text)

    def _read_inbox(self, timeout_s: float = 0.0) -> None:
        with suppress(Empty):
            while True:
                message = self._inbox.get(timeout_s > 0, timeout_s or None)
                timeout_s = 0.0
                try:
                    self._handle(message)
                except user_errors() as error:
                    self._tell(messages.Notice(explain(error)))

    def _handle(self, message: object) -> None:
        if isinstance(message, commands.Command):
            self._engine.obey(message)
        match message:
            case Hangup() | messages.Leave() | commands.Stop(ending="interrupted"):
                self._engine.obey(commands.Stop("interrupted"))
                self._console_stays = False
            case commands.GameReport(game, "progress", progress):
                self._stage.progress[game] = progress
                if self._summary.trainee:
                    chore = partial(memory.remember_progress, self._summary.trainee, game, progress)
                    self._recorder.writer.later(chore)
            case messages.OpenGame(game):
                self._open_game(game)
            case WindowClosed(window, problem) if window is self._stage.window:
                self._stage.close_window()
                if not self._engine.finished:
                    self._notice(f"{problem or 'The game window was closed.'} The session goes on.")
            case messages.SaveProfile(title):
                self._save_profile(title)

    def _open_game(self, game: str) -> None:
        in_terminal = self._stage.open(game)
        self._summary.game = game
        self._engine.journal.event("game", game=game, kind="opened")
        self._engine.journal.news.summary_changed = True
        if in_terminal:
            self._tell(in_terminal)

    def _save_profile(self, title: str) -> None:
        steering = self._engine.conductor.steering
        if steering is None:
            raise commands.RefusedError("There are no thresholds to save before the baseline.")
        profile = steering.rules.as_profile().model_copy(update={"adapt": steering.adapting})
        path = save(profile, title, private_folder())
        self._tell(messages.Notice(f"Saved as the profile {path.stem}.", is_warning=False))
