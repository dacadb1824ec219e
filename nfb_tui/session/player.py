"""Showing a stored session on a console, with seek, speed and pause. Nothing is written."""

import time
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate
from queue import Empty, SimpleQueue

from games import Feedback
from nfb_tui.engine import commands
from nfb_tui.engine.engine import Engine
from nfb_tui.errors import explain, user_errors
from nfb_tui.records.events import NoticeEvent, PhaseEvent
from nfb_tui.records.sessions import Session
from nfb_tui.session.displays import Displays
from nfb_tui.session.ipc import messages
from nfb_tui.session.ipc.game_process import WindowClosed
from nfb_tui.session.ipc.pipe import Hangup, Pipe
from nfb_tui.session.ipc.status_publisher import StatusPublisher
from nfb_tui.session.seekable import SeekableEngine
from sources.replay import RecordingPlayback

_READ_TIMEOUT_S = 0.03
_IDLE_S = 0.05
_STEP_JUST_BEGUN_S = 3.0
"""For so long, going back a step leads to the step before and not to this one's start."""
_GAME_RESTART_S = 0.4


class Player:
    """The loop of a replay that an operator watches."""

    def __init__(
        self,
        original: Session,
        source: RecordingPlayback,
        engine: Engine,
        displays: Displays,
        console: Pipe,
        inbox: "SimpleQueue[object]",
    ) -> None:
        source.stride = engine.config.montage.hop
        self._source = source
        self._rate_hz = source.info.sampling_rate_hz
        self._duration_s = min(original.summary.seconds or source.duration_s, source.duration_s)
        self._seekable = SeekableEngine(engine, source, self._duration_s)
        self._step_starts_s = _step_starts_s(original, engine, self._duration_s)
        self._displays = displays
        self._console = console
        self._inbox = inbox
        self._publisher = StatusPublisher(engine, console, plays_game=displays.is_terminal)
        self._paused = self._leaving = False
        self._target: int | None = None
        """The sample to which a seek is on its way."""
        self._game_restarts_at = 0.0
        self._told: messages.PlaybackState | None = None

    def run(self) -> None:
        try:
            while not self._leaving:
                if self._target is None:
                    self._play()
                elif self._seekable.approach(self._target):
                    self._arrive()
                self._tell_state()
                self._read_inbox(_IDLE_S if self._is_standing and self._target is None else 0)
        finally:
            self._displays.close()

    @property
    def _engine(self) -> Engine:
        return self._seekable.progress.engine

    @property
    def _is_standing(self) -> bool:
        return self._paused or self._engine.finished

    def _play(self) -> None:
        due = 0 if self._is_standing else self._source.wait_for_due(_READ_TIMEOUT_S)
        samples, output = self._seekable.advance(due)
        feedback = self._engine.feedback()
        self._displays.show(self._still_picture() or feedback, output.updates)
        for event in output.events:
            if isinstance(event, NoticeEvent):
                self._console.send(messages.Notice(event.text))
        self._publisher.add(samples, output)
        self._publisher.snapshot_if_due(feedback, write_error="")

    def _still_picture(self) -> Feedback | None:
        """What the game gets while it is not to follow the engine."""
        if self._target is not None or time.monotonic() < self._game_restarts_at:
            # A game cannot run backwards. This ends its trial, so that it starts anew.
            return Feedback(phase="paused", trial=0, eyes_closed=self._engine.config.eyes_closed)
        if not self._is_standing:
            return None
        # Feedback that has a time and stops changing would be taken for a lost signal.
        still = replace(self._engine.feedback(), t_s=0.0, reward=False, artifact="", tension=False)
        return still if self._engine.finished else replace(still, phase="paused")

    def _seek(self, t_s: float) -> None:
        self._target = min(max(round(t_s * self._rate_hz), 0), self._seekable.sample_total)
        self._displays.show(self._still_picture() or self._engine.feedback(), [])

    def _arrive(self) -> None:
        progress = self._seekable.progress
        count = progress.sample_count
        self._target, self._game_restarts_at = None, time.monotonic() + _GAME_RESTART_S
        first = max(count - round(messages.VIEWED_S * self._rate_hz), 0)
        self._publisher.jump(
            self._engine,
            messages.Jumped(
                events=list(progress.events),
                minutes=list(progress.minutes),
                spectrum=progress.spectrum,
                summary=self._engine.summary.model_copy(deep=True),
                samples=self._source.recording.read(None, first, count),
                sample_count=count,
            ),
        )
        self._publisher.snapshot_if_due(self._engine.feedback(), write_error="")
        self._source.restart_clock()

    def _tell_state(self) -> None:
        count, target = self._seekable.progress.sample_count, self._target
        state = messages.PlaybackState(
            duration_s=self._duration_s,
            step_starts_s=self._step_starts_s,
            speed=self._source.speed,
            paused=self._paused,
            seeking_s=None if target is None else target / self._rate_hz,
            seek_percent=min(100 * count // target, 99) if target else 0,
            still_picture=self._still_picture(),
        )
        if state != self._told:
            self._told = state
            self._console.send(state)

    def _read_inbox(self, timeout_s: float) -> None:
        with suppress(Empty):
            while True:
                message = self._inbox.get(timeout_s > 0, timeout_s or None)
                timeout_s = 0.0
                try:
                    self._handle(message)
                except user_errors() as error:
                    self._console.send(messages.Notice(explain(error)))

    def _handle(self, message: object) -> None:
        # Keys that are pressed during a seek add up.
        place = self._seekable.progress.sample_count if self._target is None else self._target
        now_s = place / self._rate_hz
        match message:
            case Hangup() | messages.Leave() | commands.Stop():
                self._leaving = True
            case commands.Pause(paused):
                self._paused = not self._paused if paused is None else paused
                self._source.restart_clock()
            case messages.ChangeSpeed(steps):
                self._source.change_speed(steps)
            case messages.Seek(seconds):
                self._seek(now_s + seconds)
            case messages.SeekStep(forward=True):
                later = (t_s for t_s in self._step_starts_s if round(t_s * self._rate_hz) > place)
                self._seek(next(later, self._duration_s))
            case messages.SeekStep():
                latest_s = now_s - _STEP_JUST_BEGUN_S
                self._seek(max((t_s for t_s in self._step_starts_s if t_s < latest_s), default=0))
            case messages.OpenGame(game):
                if in_terminal := self._displays.open(game):
                    self._console.send(in_terminal)
            case WindowClosed(window, problem) if window is self._displays.window:
                self._displays.close_window()
                text = f"{problem or 'The game window was closed.'} The replay goes on."
                self._console.send(messages.Notice(text))


def _step_starts_s(original: Session, engine: Engine, duration_s: float) -> tuple[float, ...]:
    """When each step began. An imported recording has only the steps that its replay gives it."""
    starts = [one.t for one in original.events if isinstance(one, PhaseEvent) and one.begins]
    if not starts:
        montage = engine.config.montage
        ends = accumulate(step.seconds for step in engine.config.steps[:-1])
        starts = [0.0, *(end_s + montage.hop_s for end_s in ends)]
    return tuple(sorted({t_s for t_s in starts if t_s < duration_s}))
