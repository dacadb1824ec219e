"""A session in a process of its own, seen from the console."""

import traceback
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue

from nfb_tui.errors import explain, user_errors
from nfb_tui.records.home import private_folder
from nfb_tui.session.line import Connection, Line
from nfb_tui.session.messages import Failed, Leave
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.spawning import leave_terminal, reap, spawn

_CLOSING_S = 15.0


class RemoteSession:
    def __init__(self, request: SessionRequest, deliver: Callable[[object], object]) -> None:
        """`deliver` is called from a thread with each message, and last with a `Hangup`."""
        self._process, connection = spawn(_serve, request)
        self._line = Line(connection, deliver)

    def send(self, message: object) -> None:
        self._line.send(message)

    def close(self) -> None:
        """End the session if it still runs, and wait until its record is closed."""
        self._line.send(Leave())
        reap(self._process, _CLOSING_S)


def _serve(connection: Connection, request: SessionRequest) -> None:
    leave_terminal()
    inbox: SimpleQueue[object] = SimpleQueue()
    line = Line(connection, inbox.put)
    try:
        from nfb_tui.session.launch import conduct

        conduct(request, inbox, line.send, line)
    except user_errors() as error:
        line.send(Failed(explain(error)))
    except Exception as error:
        line.send(Failed(f"The session broke ({type(error).__name__}: {error}).{_keep_trace()}"))
    line.flush()


def _keep_trace() -> str:
    """This process has no terminal, and a bug report needs the trace."""
    with suppress(OSError):
        path = private_folder() / "last-error.txt"
        path.write_text(traceback.format_exc(), encoding="utf-8")
        return f" Please report it, with {path}."
    return ""
