"""A pipe between two processes that never blocks its owner, however slow the other end is."""

import pickle
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Protocol

_FLUSH_TIMEOUT_S = 1.0
_DISCARDED = object()


class PipeEnd(Protocol):
    """One end of a `multiprocessing.Pipe`. Its real class differs between systems."""

    def send(self, obj: Any) -> None: ...
    def send_bytes(self, buf: bytes) -> None: ...
    def recv(self) -> Any: ...
    def poll(self, timeout: float | None = ...) -> bool: ...
    def close(self) -> None: ...


class Hangup:
    """The other process has closed its end, or died."""


class Pipe:
    """One process's side of a pipe, with a thread that sends and a thread that receives."""

    def __init__(self, connection: PipeEnd, deliver: Callable[[object], object]) -> None:
        """`deliver` is called from a thread with each message, and last with a `Hangup`."""
        self._connection = connection
        self._deliver = deliver
        self._queued: deque[object] = deque()
        self._newest: deque[object] = deque(maxlen=1)
        self._pending = threading.Event()
        self._closing = False
        self._sender = threading.Thread(target=self._send_all, daemon=True)
        self._sender.start()
        self._receiver = threading.Thread(target=self._receive_all, daemon=True)
        self._receiver.start()

    def send(self, message: object) -> None:
        """Queue a message that must arrive."""
        self._queued.append(message)
        self._pending.set()

    def send_latest(self, state: object) -> None:
        """Send a state that replaces any earlier one that is still waiting."""
        self._newest.append(state)
        self._pending.set()

    def discard_latest(self) -> None:
        """Drop a state that is still waiting, which would arrive after the next `send`."""
        self._newest.append(_DISCARDED)

    def flush(self) -> None:
        """Send what is waiting and then stop sending. Gives up if the other end is stuck."""
        self._closing = True
        self._pending.set()
        self._sender.join(_FLUSH_TIMEOUT_S)

    def wait_for_hangup(self, timeout_s: float) -> None:
        self._receiver.join(timeout_s)

    def _send_all(self) -> None:
        with suppress(OSError):
            while True:
                self._pending.wait()
                self._pending.clear()
                closing = self._closing
                while self._queued or self._newest:
                    message = (self._queued or self._newest).popleft()
                    if message is not _DISCARDED:
                        self._connection.send_bytes(pickle.dumps(message))
                if closing:
                    return

    def _receive_all(self) -> None:
        with suppress(EOFError, OSError):
            while True:
                self._deliver(self._connection.recv())
        self._deliver(Hangup())
        self.flush()
        self._connection.close()
