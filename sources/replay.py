"""Sources that are played back: a recording or the simulator, paced or at full speed."""

import time
from bisect import bisect_right
from collections.abc import Callable, Sequence

import numpy as np

from sources.contact import edges_of
from sources.interface import Chunk, Samples, Source, SourceInfo
from sources.recording import Recording

_BLOCK_S = 10.0


class Playback(Source):
    """A source that plays prepared samples, in real time or as fast as they are read."""

    def __init__(
        self,
        info: SourceInfo,
        supply: Callable[[int], Samples],
        *,
        fast: bool,
        notice: str = "",
        no_contact_edges: Sequence[int] = (),
    ) -> None:
        """`supply(count)` returns up to `count` further samples, and none at the end."""
        self.info = info
        self._supply = supply
        self._fast = fast
        self._notice = notice
        self._no_contact_edges = no_contact_edges
        self._block: Samples = np.empty((0, len(info.channels)))
        self._given = 0
        self._start: float | None = None

    def read(self, timeout_s: float) -> Chunk | None:
        if not len(self._block):
            self._block = self._supply(round(_BLOCK_S * self.info.sampling_rate_hz))
            if not len(self._block):
                return None
        count = len(self._block) if self._fast else self._wait_for_due(timeout_s)
        passed = bisect_right(self._no_contact_edges, self._given)
        if passed < len(self._no_contact_edges):
            count = min(count, self._no_contact_edges[passed] - self._given)
        samples, self._block = self._block[:count], self._block[count:]
        self._given += len(samples)
        notice, self._notice = self._notice, ""
        return Chunk(samples, notice=notice, no_contact=passed % 2 == 1)

    def _wait_for_due(self, timeout_s: float) -> int:
        """Sleep until the next stride or the time-out, and return how many samples are due."""
        if self._start is None:
            self._start = time.monotonic()
        rate_hz = self.info.sampling_rate_hz
        next_at = self._start + (self._given // self.stride + 1) * self.stride / rate_hz
        time.sleep(min(max(next_at - time.monotonic(), 0), timeout_s))
        return max(int((time.monotonic() - self._start) * rate_hz) - self._given, 0)


def replay(recording: Recording, *, fast: bool) -> Playback:
    position = 0

    def supply(count: int) -> Samples:
        nonlocal position
        samples = recording.read(None, position, position + count)
        position += len(samples)
        return samples

    playback = Playback(
        recording.info,
        supply,
        fast=fast,
        notice=" ".join(recording.warnings),
        no_contact_edges=edges_of(recording),
    )
    playback.duration_s = recording.duration_s
    return playback
