"""Starting the engine's and the window's process, and keeping them off the terminal."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from contextlib import redirect_stderr
from multiprocessing.process import BaseProcess

from nfb_tui.session.line import Connection

ENDING_SIGNALS = tuple(
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    if hasattr(signal, name)
)


def spawn(target: Callable[..., None], *arguments: object) -> tuple[BaseProcess, Connection]:
    """The target gets its end of a pipe first. When either side dies, the other's end closes."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    process = context.Process(target=target, args=(theirs, *arguments))
    # Textual's stand-in for standard error has no file number, and spawning needs one.
    with redirect_stderr(sys.__stderr__):
        process.start()
    theirs.close()
    return process, ours


def leave_terminal() -> None:
    """Whatever a library printed would land in the middle of the console."""
    sink = os.open(os.devnull, os.O_WRONLY)
    for descriptor in (1, 2):
        os.dup2(sink, descriptor)
    os.close(sink)


def reap(process: BaseProcess, patience_s: float) -> None:
    process.join(patience_s)
    if process.is_alive():
        process.kill()
        process.join()
