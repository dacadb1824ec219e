"""The game window's process, seen from the engine and from inside."""

import os
import signal
import time
from collections.abc import Callable
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from games import Feedback, GameError, GameEvent, GameSetup
from games.requests import Request
from nfb_tui.engine.commands import GameReport
from nfb_tui.session.ipc.pipe import Hangup, Pipe, PipeEnd
from nfb_tui.session.ipc.process import ENDING_SIGNALS, leave_terminal, reap, spawn

_CLOSING_S = 3.0


@dataclass(frozen=True)
class WindowClosed:
    """The game's process has ended. `problem` is empty if it was closed in good order."""

    window: "GameProcess"
    problem: str


class GameProcess:
    """The session's handle on the process that draws the game's window."""

    def __init__(self, game: str, setup: GameSetup, deliver: Callable[[object], object]) -> None:
        """`deliver` gets a `GameReport` per event, each `Request`, and last a `WindowClosed`."""
        self._game = game
        self._deliver = deliver
        self._problem = "The game stopped unexpectedly."
        self._process, connection = spawn(_play, game, setup)
        self._pipe = Pipe(connection, self._receive)

    def show(self, feedback: Feedback) -> None:
        self._pipe.send_latest(feedback)

    def close(self) -> None:
        """Close the window, after giving the game a moment to report its result."""
        self._pipe.send(None)
        reap(self._process, _CLOSING_S)
        self._pipe.wait_for_hangup(_CLOSING_S)

    def _receive(self, message: object) -> None:
        if isinstance(message, GameEvent):
            self._deliver(GameReport.of(self._game, message))
        elif isinstance(message, Request):
            self._deliver(message)
        elif isinstance(message, Hangup):
            self._deliver(WindowClosed(self, self._problem))
        else:
            self._problem = str(message)


class _PipeToSession:
    def __init__(self, connection: PipeEnd, frame_log: TextIO | None) -> None:
        self._connection = connection
        self._frame_log = frame_log

    def receive(self, timeout_s: float) -> Feedback | None:
        newest: Feedback | None = None
        try:
            while self._connection.poll(timeout_s if newest is None else 0):
                newest = self._connection.recv()
                if newest is None:
                    raise EOFError
        except OSError as error:
            raise EOFError from error
        return newest

    def report(self, event: GameEvent | str) -> None:
        with suppress(OSError):
            self._connection.send(event)

    def request(self, request: Request) -> None:
        with suppress(OSError):
            self._connection.send(request)

    def shown(self, feedback: Feedback) -> None:
        if self._frame_log:
            self._frame_log.write(f"{feedback.t_s},{time.monotonic()}\n")


def _play(connection: PipeEnd, game: str, setup: GameSetup) -> None:
    # Ctrl-C reaches the whole process group, and the engine decides when this one ends.
    for number in ENDING_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
    leave_terminal()
    log_path = os.environ.get("NFB_FRAME_LOG")
    with Path(log_path).open("w", encoding="ascii") if log_path else nullcontext() as frame_log:
        _play_and_report(game, setup, _PipeToSession(connection, frame_log))


def _play_and_report(game: str, setup: GameSetup, session: _PipeToSession) -> None:
    try:
        from games.window import play

        play(game, setup, session)
    except GameError as error:
        session.report(str(error))
    except Exception as error:  # a plug-in may fail in any way, and the session must go on
        session.report(f"The game crashed ({type(error).__name__}: {error}).")
    else:
        session.report("")
