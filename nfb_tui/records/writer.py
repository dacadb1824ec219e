"""Getting a session's files onto the disk, without ever making the engine wait."""

import os
import threading
from collections import deque
from contextlib import ExitStack, suppress
from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.records.bdf import settle_record_count
from nfb_tui.records.documents import replace_file
from nfb_tui.records.liveness import hold
from nfb_tui.records.sessions import EVENTS, FEEDBACK, FILES, RAW, SUMMARY, minutes_file

_SYNC_EVERY_S = 0.4


def require_unused(folder: Path) -> None:
    if any((folder / name).exists() for name in FILES):
        raise NfbError(f"{folder} holds a session already. Give --out another folder.")


class _Appender:
    def __init__(self, path: Path) -> None:
        self.file = path.open("x+b", buffering=0)
        self.waiting: deque[bytes] = deque()
        self._size = 0

    def sync(self) -> bool:
        """Write all that is waiting or none of it, so that a failure leaves no broken line."""
        count = len(self.waiting)
        if not count:
            return False
        content = memoryview(b"".join([self.waiting[index] for index in range(count)]))
        try:
            self.file.seek(self._size)
            written = 0
            while written < len(content):
                written += self.file.write(content[written:])
            os.fsync(self.file.fileno())
        except OSError:
            with suppress(OSError):
                self.file.truncate(self._size)
            raise
        self._size += len(content)
        for _ in range(count):
            self.waiting.popleft()
        return True


class FolderWriter:
    """Writes a session's files in a thread. What a full disk refuses is kept and tried again."""

    def __init__(self, folder: Path, summary: bytes, signal_count: int = 1) -> None:
        self.folder = folder
        self.write_error = ""
        """Why the last sync failed. Empty if it succeeded."""
        self._summary = self._synced_summary = summary
        self._closing = threading.Event()
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with ExitStack() as stack:
            stack.enter_context(hold(folder))
            require_unused(folder)
            replace_file(folder / SUMMARY, summary)
            self._files = {}
            for name in (RAW, FEEDBACK, *map(minutes_file, range(signal_count)), EVENTS):
                self._files[name] = _Appender(folder / name)
                stack.callback(self._files[name].file.close)
            self._resources = stack.pop_all()
        self._thread = threading.Thread(target=self._keep_syncing, name="record", daemon=True)
        self._thread.start()

    def append(self, name: str, content: bytes) -> None:
        if content:
            self._files[name].waiting.append(content)

    def replace_summary(self, content: bytes) -> None:
        self._summary = content

    def close(self) -> None:
        self._closing.set()
        self._thread.join()
        self._sync()
        self._resources.close()

    def _keep_syncing(self) -> None:
        while not self._closing.wait(_SYNC_EVERY_S):
            self._sync()

    def _sync(self) -> None:
        # Read first, so that the summary never runs ahead of the data.
        summary = self._summary
        try:
            for name, appender in self._files.items():
                if appender.sync() and name == RAW:
                    settle_record_count(appender.file)
            if summary is not self._synced_summary:
                replace_file(self.folder / SUMMARY, summary)
                self._synced_summary = summary
        except OSError as error:
            self.write_error = f"The record cannot be written: {error.strerror or error}."
        else:
            self.write_error = ""
