"""Keeping the computer and its screen awake, since a trainee touches no key for many minutes."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress


@contextmanager
def keeping_awake() -> Iterator[None]:
    """Ask the system not to sleep. A thread does the asking, so nobody waits for the answer."""
    over = threading.Event()
    threading.Thread(target=_hold, args=(over,), name="keep awake", daemon=True).start()
    try:
        yield
    finally:
        over.set()


def _hold(over: threading.Event) -> None:
    # Without a handler, wakepy's warnings would be printed over the console.
    logging.getLogger("wakepy").handlers = [logging.NullHandler()]
    with suppress(Exception):  # A desktop may fail in any way, and the session must go on.
        from wakepy import keep

        with keep.presenting(on_fail="pass"):
            over.wait()
