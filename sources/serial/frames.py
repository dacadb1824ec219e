"""Packets of a fixed size: finding them among other bytes, and counting the lost ones."""

import re
from abc import ABC, abstractmethod
from collections import deque
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import xor
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from sources.interface import Samples
from sources.live.pace import with_gaps
from sources.serial.codec import Codec

Frames = NDArray[np.uint8]
"""One row per packet and one column per byte."""

_REACH_FRAMES = 8
"""The most packet lengths by which a packet may follow the one that it confirms."""
_SMALL_STEP = 3


class Framing(ABC):
    """The byte layout of a fixed-size packet, with the means to pack and unpack it."""

    channel_count: int
    counter_modulus: int
    """The value at which the packet counter wraps, or 0 if there is no counter."""

    @property
    @abstractmethod
    def size(self) -> int: ...

    @property
    @abstractmethod
    def pattern(self) -> bytes:
        """A regular expression that every packet matches."""

    @abstractmethod
    def counter(self, frame: bytes) -> int | None:
        """Return the packet's counter, or None if the packet is damaged."""

    @abstractmethod
    def unpack(self, frames: Frames) -> Samples: ...

    @abstractmethod
    def pack(self, counts: list[int], counter: int) -> bytes: ...


@dataclass(frozen=True, kw_only=True)
class PlainFraming(Framing):
    """A packet with one whole word per channel.

    Its parts are sync bytes, a counter, spare bytes, the words, spare bytes, a checksum and end
    bytes.
    """

    sync: bytes
    channel_count: int
    bits: int
    word_bytes: int
    signed: bool = False
    byte_order: Literal["big", "little"] = "big"
    counter_bytes: int = 1
    counter_modulus: int = 256
    bytes_before: int = 0
    bytes_after: int = 0
    checksum: Literal["none", "sum", "xor"] = "none"
    end: bytes = b""
    end_pattern: bytes | None = None
    """A regular expression for a device whose end bytes vary."""

    @cached_property
    def size(self) -> int:
        return (
            int(self._words.stop) + self.bytes_after + int(self.checksum != "none") + len(self.end)
        )

    @cached_property
    def _words(self) -> slice:
        start = len(self.sync) + self.counter_bytes + self.bytes_before
        return slice(start, start + self.channel_count * self.word_bytes)

    @property
    def count_range(self) -> tuple[int, int]:
        lowest = -(1 << self.bits - 1) if self.signed else 0
        return lowest, lowest + (1 << self.bits) - 1

    @property
    def pattern(self) -> bytes:
        # Bits that the converter lacks are zero, which tells most damage from data.
        word = [
            b"." if self.signed else b"[\\x00-\\x%02x]" % min(255, (1 << self.bits) - 1 >> 8 * n)
            for n in range(self.word_bytes)
        ]
        return b"%b.{%d}(?:%b){%d}.{%d}%b" % (
            re.escape(self.sync),
            self._words.start - len(self.sync),
            b"".join(reversed(word) if self.byte_order == "big" else word),
            self.channel_count,
            self.size - self._words.stop - len(self.end),
            self.end_pattern or re.escape(self.end),
        )

    def counter(self, frame: bytes) -> int | None:
        body = frame[len(self.sync) : self.size - len(self.end)]
        if self.checksum != "none" and self._check_bytes(body[:-1]) != body[-1:]:
            return None
        return int.from_bytes(body[: self.counter_bytes], self.byte_order)

    def unpack(self, frames: Frames) -> Samples:
        words = frames[:, self._words].reshape(len(frames), self.channel_count, self.word_bytes)
        weights = 256 ** np.arange(self.word_bytes, dtype=np.int64)
        counts = words @ (weights[::-1] if self.byte_order == "big" else weights)
        if self.signed:
            half = 1 << self.bits - 1
            counts = (counts + half) % (2 * half) - half
        return counts.astype(np.float64)

    def pack(self, counts: list[int], counter: int) -> bytes:
        body = b"".join(
            [
                (counter % (self.counter_modulus or 1)).to_bytes(
                    self.counter_bytes, self.byte_order
                ),
                bytes(self.bytes_before),
                *(n.to_bytes(self.word_bytes, self.byte_order, signed=self.signed) for n in counts),
                bytes(self.bytes_after),
            ]
        )
        return self.sync + body + self._check_bytes(body) + self.end

    def _check_bytes(self, body: bytes) -> bytes:
        if self.checksum == "none":
            return b""
        return bytes([sum(body) % 256 if self.checksum == "sum" else reduce(xor, body)])


class _Candidate(NamedTuple):
    start: int
    counter: int
    frame: bytes


class FrameCodec(Codec):
    """Decodes fixed-size packets from a stream that may be damaged.

    A packet that continues the count is taken at once; any other waits for a second one to confirm
    it. Sync bytes also occur in data, and most formats have no checksum, so one damaged counter
    would otherwise invent hundreds of lost samples.
    """

    def __init__(self, framing: Framing) -> None:
        super().__init__()
        self._framing = framing
        self._size = framing.size
        self._modulus = framing.counter_modulus
        self.counts_losses = self._modulus > 1
        self._search = re.compile(framing.pattern, re.DOTALL).search
        self._buffer = b""
        self._buffer_start = 0
        self._last: _Candidate | None = None
        self._doubtful: deque[_Candidate] = deque()
        self._frames: list[bytes] = []
        self._lost_before: list[int] = []
        self.first_counter: int | None = None

    def feed(self, data: bytes) -> Samples:
        buffer, position = self._buffer + data, 0
        while match := self._search(buffer, position):
            counter = self._framing.counter(match[0])
            taken = counter is not None and self._consider(
                _Candidate(self._buffer_start + match.start(), counter, match[0])
            )
            position = match.end() if taken else match.start() + 1
        position = max(position, len(buffer) - self._size + 1)
        self._buffer = buffer[position:]
        self._buffer_start += position
        return self._taken_samples()

    def finish(self) -> Samples:
        end = self._last.start + self._size if self._last else 0
        for candidate in self._doubtful:
            if candidate.start == end and self._steps(self._last, candidate) <= _SMALL_STEP:
                self._take(candidate)
                break
        return self._taken_samples()

    def _consider(self, candidate: _Candidate) -> bool:
        """Take a packet or keep it for confirmation, and return whether it was taken."""
        if not self._continues(candidate):
            reach = candidate.start - _REACH_FRAMES * self._size
            while self._doubtful and self._doubtful[0].start < reach:
                self._doubtful.popleft()
            confirmed = next((it for it in self._doubtful if self._confirms(it, candidate)), None)
            if confirmed:
                self._take(confirmed)
            if not self._continues(candidate):
                self._doubtful.append(candidate)
                return False
        self._take(candidate)
        return True

    def _continues(self, candidate: _Candidate) -> bool:
        return self._last is not None and self._steps(self._last, candidate) == 1

    def _confirms(self, earlier: _Candidate, later: _Candidate) -> bool:
        between = later.start - earlier.start - self._size
        steps = self._steps(earlier, later)
        if between != 0:
            return between > 0 and steps == 1
        if self._last is None or not self._modulus:
            return steps <= _SMALL_STEP
        in_order = self._steps(self._last, earlier) < self._steps(self._last, later)
        return steps == 1 or (steps <= _SMALL_STEP and in_order)

    def _steps(self, earlier: _Candidate | None, later: _Candidate) -> int:
        """Return how many samples apart two packets are, by their counters or else their bytes."""
        if earlier is None:
            return 1
        if self._modulus:
            return (later.counter - earlier.counter - 1) % self._modulus + 1
        return -((earlier.start - later.start) // self._size)

    def _take(self, candidate: _Candidate) -> None:
        if self._last is None:
            self.first_counter = candidate.counter
        self._lost_before.append(self._steps(self._last, candidate) - 1)
        self._frames.append(candidate.frame)
        self._last = candidate
        self._doubtful.clear()
        self.used_bytes += self._size

    def _taken_samples(self) -> Samples:
        frames = np.frombuffer(b"".join(self._frames), np.uint8).reshape(-1, self._size)
        samples = with_gaps(self._framing.unpack(frames), self._lost_before)
        self._frames, self._lost_before = [], []
        return samples
