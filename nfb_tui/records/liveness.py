"""Telling a running session from one that was cut off.

The writer holds a file lock, which the system drops however the process dies.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from nfb_tui.errors import NfbError

_LOCK = ".running.lock"


class FolderBusyError(NfbError):
    """Another process is writing this session."""


@contextmanager
def hold(folder: Path) -> Iterator[None]:
    """Hold a session folder's lock, or raise FolderBusyError if another process has it."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / _LOCK, timeout=0, thread_local=False)
    try:
        lock.acquire()
    except Timeout:
        raise FolderBusyError(f"A session is running in {folder}. Choose another folder.") from None
    try:
        yield
    finally:
        lock.release()
        with suppress(OSError):
            (folder / _LOCK).unlink()


def is_being_written(folder: Path) -> bool:
    if not (folder / _LOCK).exists():
        return False
    try:
        with hold(folder):
            return False
    except FolderBusyError:
        return True
