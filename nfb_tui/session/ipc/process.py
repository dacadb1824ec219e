"""Starting the engine's and the window's process, and keeping them off the terminal."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from contextlib import redirect_stderr
from multiprocessing.process import BaseProcess

from nfb_tui.session.ipc.pipe import PipeEnd

ENDING_SIGNALS = tuple(
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    if hasattr(signal, name)
)


def spawn(target: Callable[..., None], *arguments: object) -> tuple[BaseProcess, PipeEnd]:
    """Start a process, and give it with our end of a pipe to it.

    The target gets the other end as its first argument. When either side dies, the pipe closes.
    """
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=target, args=(theirs, *arguments))
    # Textual's stand-in for standard error has no file number, and spawning needs one.
    with redirect_stderr(sys.__stderr__):
        process.start()
    theirs.close()
    return process, ours


def leave_terminal() -> None:
    """Discard this process's output, which would land in the middle of the console."""
    sink = os.open(os.devnull, os.O_WRONLY)
    for descriptor in (1, 2):
        os.dup2(sink, descriptor)
    # On Windows the old streams still write through the console's API, which would now fail.
    sys.stdout = sys.stderr = os.fdopen(sink, "w", encoding="utf-8", errors="replace")


def reap(process: BaseProcess, timeout_s: float) -> None:
    """Wait for a process to end, and kill it if it does not."""
    process.join(timeout_s)
    if process.is_alive():
        process.kill()
        process.join()
