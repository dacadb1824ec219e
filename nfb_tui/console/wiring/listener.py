"""The thread that holds the amplifier during the checks."""

import threading
from dataclasses import replace

import numpy as np

from nfb_tui.console.wiring.progress import Progress
from nfb_tui.errors import NfbError, explain, user_errors
from sources import InputOptions, Source, SourceInfo
from sources.naming import name_inputs
from sources.opening import open_source

_UPDATE_S = 0.2


class Listener:
    """Opens the source and runs the checks. The screen reads its attributes as they change."""

    def __init__(self, source: str, options: InputOptions) -> None:
        self.progress: Progress | None = None
        """None until the amplifier has answered."""
        self.failure = ""
        self.is_lost = False
        self._skip, self._stop = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, args=(source, options), daemon=True)
        self._thread.start()

    def skip(self) -> None:
        self._skip.set()

    def stop(self) -> None:
        self._stop.set()

    @property
    def holds_port(self) -> bool:
        return self._thread.is_alive()

    def _run(self, spec: str, options: InputOptions) -> None:
        try:
            with open_source(spec, replace(options, labels=None)) as source:
                self._listen(source, _named(source.info, options.labels))
        except user_errors() as error:
            self.failure = explain(error)

    def _listen(self, source: Source, info: SourceInfo) -> None:
        from nfb_tui.console.wiring.checks import Checks  # SciPy is slow to import.

        checks = Checks(info)
        while not self._stop.wait(_UPDATE_S) and (chunk := source.read(0.0)) is not None:
            if self._skip.is_set():
                self._skip.clear()
                checks.skip()
            self.is_lost = chunk.lost
            samples = np.zeros_like(chunk.samples) if chunk.no_contact else chunk.samples
            self.progress = checks.feed(samples)


def _named(info: SourceInfo, labels: tuple[str, ...] | None) -> SourceInfo:
    channels = name_inputs(info.channels, labels) if labels else info.channels
    if channels is None:
        raise NfbError(
            f"{info.name} has no input {len(labels or ())}: its last is {len(info.channels)}. "
            "Go back, and say which pins the wires are on."
        )
    return replace(info, channels=channels)
