"""What a console knows of its session: the newest state, and all that has happened."""

import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.errors import user_errors
from nfb_tui.records.events import Event
from nfb_tui.records.minutes import Minute
from nfb_tui.records.summary import SessionSummary
from nfb_tui.session.ipc import messages
from nfb_tui.session.ipc.engine_process import EngineProcess
from nfb_tui.session.ipc.pipe import Hangup
from nfb_tui.session.recovery import recover
from nfb_tui.session.request import SessionRequest

_KEPT_EVENTS = 200
_HANGUP_TIMEOUT_S = 10.0


class SessionClient:
    """Starts a session in another process, and mirrors its state.

    A thread receives each message, updates the attributes, and then calls `on_change`.
    """

    def __init__(
        self,
        request: SessionRequest,
        start: Callable[[SessionRequest, Callable[[object], None]], EngineProcess] = EngineProcess,
    ) -> None:
        self.request = request
        self.on_change: Callable[[], object] = lambda: None
        self.started: messages.Started | None = None
        self.summary: SessionSummary | None = None
        self.snapshot: messages.Snapshot | None = None
        self.playback: messages.PlaybackState | None = None
        self.spectrum: Spectrum | None = None
        self.minutes: list[Minute] = []
        self.events: list[Event] = []
        self.unhandled: deque[object] = deque()
        """Messages that want an answer or an action, for the console to take."""
        self.problem = ""
        self._gone = threading.Event()
        self._closing = threading.Lock()
        self.closed = False
        self._process = start(request, self.receive)

    @property
    def is_over(self) -> bool:
        """A sitting goes on after a change, and from the end of a replay one may go back."""
        has_ended = bool(self.summary and self.summary.ended not in ("running", "changed"))
        return self._gone.is_set() or (has_ended and not self.request.replay_of)

    def send(self, message: object) -> None:
        self._process.send(message)

    def close(self) -> None:
        """End the session if it still runs, and wait until its record is closed."""
        with self._closing:
            if not self.closed:
                self._process.close()
                self._gone.wait(_HANGUP_TIMEOUT_S)
                self.closed = True

    def receive(self, message: object) -> None:
        match message:
            case messages.Started():
                self.snapshot = self.spectrum = self.playback = None
                self.minutes, self.events = [], []
                self.summary = message.summary
                self.started = message
            case messages.Snapshot():
                self.snapshot = message
            case messages.RecordChange():
                self.minutes = self.minutes + message.minutes
                self.events = (self.events + message.events)[-_KEPT_EVENTS:]
                self.spectrum = message.spectrum or self.spectrum
                self.summary = message.summary or self.summary
            case messages.Jumped():
                self.minutes, self.events = message.minutes, message.events[-_KEPT_EVENTS:]
                self.spectrum, self.summary = message.spectrum, message.summary
            case messages.PlaybackState():
                self.playback = message
            case messages.Failed(problem):
                self.problem = problem
            case Hangup():
                self._after_hangup()
                self._gone.set()
            case _:
                self.unhandled.append(message)
        self.on_change()

    def _after_hangup(self) -> None:
        if self.started is None or self.request.replay_of:
            return
        with suppress(*user_errors()):
            if recover(self.started.folder) and not self.problem:
                self.problem = (
                    "The engine's process was killed. The record up to then is kept in "
                    f"{self.started.folder}."
                )
