"""Sources that are played back: a recording or the simulator, paced or at full speed."""

import math
import time
from bisect import bisect_right
from collections.abc import Callable, Sequence

import numpy as np

from sources.contact import edges_of
from sources.interface import Chunk, Samples, Source, SourceInfo
from sources.recording import Recording

SPEEDS = (0.5, 1.0, 2.0, 4.0, 8.0, 16.0)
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
        self.speed = 1.0
        self._start: tuple[float, int] | None = None
        """When the pace was last set, and how many samples had been given then."""

    def read(self, timeout_s: float) -> Chunk | None:
        if not self._has_more():
            return None
        return self.take(len(self._block) if self._fast else self.wait_for_due(timeout_s))

    def take(self, count: int) -> Chunk | None:
        """Give up to `count` samples at once, due or not. None means that there are no more."""
        if not self._has_more():
            return None
        passed = bisect_right(self._no_contact_edges, self._given)
        if passed < len(self._no_contact_edges):
            count = min(count, self._no_contact_edges[passed] - self._given)
        samples, self._block = self._block[:count], self._block[count:]
        self._given += len(samples)
        notice, self._notice = self._notice, ""
        return Chunk(samples, notice=notice, no_contact=passed % 2 == 1)

    def wait_for_due(self, timeout_s: float) -> int:
        """Sleep until the next stride or the time-out, and return how many samples are due."""
        if self._start is None:
            self._start = time.monotonic(), self._given
        start_s, first = self._start
        pace_hz = self.info.sampling_rate_hz * self.speed
        stride = self.stride * math.ceil(self.speed)
        next_at = start_s + ((self._given // stride + 1) * stride - first) / pace_hz
        time.sleep(min(max(next_at - time.monotonic(), 0), timeout_s))
        return max(first + int((time.monotonic() - start_s) * pace_hz) - self._given, 0)

    def change_speed(self, steps: int) -> None:
        """Go so many places up or down in `SPEEDS`, and stop at its ends."""
        self.speed = SPEEDS[min(max(SPEEDS.index(self.speed) + steps, 0), len(SPEEDS) - 1)]
        self.restart_clock()

    def restart_clock(self) -> None:
        """Keep the pace from the next read on, without making up for the time before it."""
        self._start = None

    def _has_more(self) -> bool:
        if not len(self._block):
            self._block = self._supply(round(_BLOCK_S * self.info.sampling_rate_hz))
        return bool(len(self._block))


class RecordingPlayback(Playback):
    """Plays a recording, from any place in it."""

    def __init__(self, recording: Recording, *, fast: bool) -> None:
        super().__init__(
            recording.info,
            lambda count: recording.read(None, self._given, self._given + count),
            fast=fast,
            notice=" ".join(recording.warnings),
            no_contact_edges=edges_of(recording),
        )
        self.recording = recording
        self.duration_s = recording.duration_s

    def seek(self, sample: int) -> None:
        self._given, self._block = sample, self._block[:0]
        self.restart_clock()
