"""A session in a process of its own, seen from the console."""

import _thread
import traceback
from collections.abc import Callable
from contextlib import suppress
from queue import SimpleQueue

from nfb_tui.errors import explain, user_errors
from nfb_tui.records.home import private_folder
from nfb_tui.session.ipc.messages import Failed, Leave
from nfb_tui.session.ipc.pipe import Pipe, PipeEnd
from nfb_tui.session.ipc.process import leave_terminal, reap, spawn
from nfb_tui.session.request import SessionRequest

_CLOSING_S = 15.0


class Cancel(Leave):
    """The console leaves before the session has begun, and wants nothing recorded."""


class EngineProcess:
    """The console's handle on the process in which its session runs."""

    def __init__(self, request: SessionRequest, deliver: Callable[[object], object]) -> None:
        """`deliver` is called from a thread with each message, and last with a `Hangup`."""
        self._process, connection = spawn(_serve, request)
        self._pipe = Pipe(connection, deliver)

    def send(self, message: object) -> None:
        self._pipe.send(message)

    def close(self) -> None:
        """End the session if it still runs, and wait until its record is closed."""
        self._pipe.send(Leave())
        reap(self._process, _CLOSING_S)


def _serve(connection: PipeEnd, request: SessionRequest) -> None:
    leave_terminal()
    inbox: SimpleQueue[object] = SimpleQueue()

    def deliver(message: object) -> None:
        if isinstance(message, Cancel):
            # Opening a source may take long and reads no inbox, so it is broken off as by Ctrl-C.
            _thread.interrupt_main()
        inbox.put(message)

    with suppress(KeyboardInterrupt):
        _run(request, inbox, Pipe(connection, deliver))


def _run(request: SessionRequest, inbox: "SimpleQueue[object]", pipe: Pipe) -> None:
    try:
        from nfb_tui.session.start import run_for_console

        run_for_console(request, inbox, pipe)
    except user_errors() as error:
        pipe.send(Failed(explain(error)))
    except Exception as error:
        pipe.send(Failed(f"The session broke ({type(error).__name__}: {error}).{_keep_trace()}"))
    pipe.flush()


def _keep_trace() -> str:
    """Save the traceback for a bug report, since this process has no terminal."""
    with suppress(OSError):
        path = private_folder() / "last-error.txt"
        path.write_text(traceback.format_exc(), encoding="utf-8")
        return f" Please report it, with {path}."
    return ""
