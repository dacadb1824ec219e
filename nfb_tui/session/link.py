"""What a console knows of its session: the newest state, and all that has happened."""

import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress

from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.errors import user_errors
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import Event
from nfb_tui.records.summary import SessionSummary
from nfb_tui.session import messages
from nfb_tui.session.line import Hangup
from nfb_tui.session.monitor import Monitor
from nfb_tui.session.recovery import recover
from nfb_tui.session.remote import RemoteSession
from nfb_tui.session.request import SessionRequest

_KEPT_EVENTS = 200
_FAREWELL_S = 10.0


class SessionLink:
    """A thread keeps it up to date and then calls `on_change`."""

    def __init__(
        self,
        request: SessionRequest,
        start: Callable[[SessionRequest, Callable[[object], None]], RemoteSession] = RemoteSession,
    ) -> None:
        self.request = request
        self.on_change: Callable[[], object] = lambda: None
        self.started: messages.Started | None = None
        self.summary: SessionSummary | None = None
        self.monitor: Monitor | None = None
        self.snapshot: messages.Snapshot | None = None
        self.spectrum: Spectrum | None = None
        self.minutes: list[Minute] = []
        self.events: list[Event] = []
        self.letters: deque[object] = deque()
        """Messages that want an answer or an action, for the console to take."""
        self.problem = ""
        self._gone = threading.Event()
        self._closing = threading.Lock()
        self.closed = False
        self._remote = start(request, self.receive)

    @property
    def is_over(self) -> bool:
        return self._gone.is_set() or bool(self.summary and self.summary.ended != "running")

    def send(self, message: object) -> None:
        self._remote.send(message)

    def close(self) -> None:
        with self._closing:
            if not self.closed:
                self._remote.close()
                self._gone.wait(_FAREWELL_S)
                self.closed = True

    def receive(self, message: object) -> None:
        match message:
            case messages.Started():
                self.monitor, self.summary = Monitor(message.info), message.summary
                self.started = message
            case messages.Snapshot() if self.monitor:
                self.monitor.add(message.samples, message.sample_count)
                self.snapshot = message
            case messages.Bulletin():
                self.minutes = self.minutes + message.minutes
                self.events = (self.events + message.events)[-_KEPT_EVENTS:]
                self.spectrum = message.spectrum or self.spectrum
                self.summary = message.summary or self.summary
            case messages.Failed(problem):
                self.problem = problem
            case Hangup():
                self._after_hangup()
                self._gone.set()
            case _:
                self.letters.append(message)
        self.on_change()

    def _after_hangup(self) -> None:
        if self.started is None:
            return
        with suppress(*user_errors()):
            if recover(self.started.folder) and not self.problem:
                self.problem = (
                    "The engine's process was killed. The record up to then is kept in "
                    f"{self.started.folder}."
                )
