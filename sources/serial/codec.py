"""What every serial device provides: a decoder, and what its counts mean."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from sources.interface import Samples
from sources.live.pace import lost_rows
from sources.serial.port import Port

_LEAST_FIT = 0.05


class Codec(ABC):
    """Turns bytes into counts. How the bytes are cut into pieces never changes the result."""

    def __init__(self) -> None:
        self.used_bytes = 0
        """How many belonged to sound packets."""
        self.notices: list[str] = []

    @abstractmethod
    def feed(self, data: bytes) -> Samples:
        """The samples that these bytes complete, with a row of NaN for each that was lost."""

    def finish(self) -> Samples:
        """What was held back for want of more bytes."""
        return self.feed(b"")

    def decode_all(self, data: bytes) -> Samples:
        return np.concatenate([self.feed(data), self.finish()])


@dataclass(frozen=True, kw_only=True)
class Format:
    """One of the layouts that a device may send."""

    name: str
    labels: tuple[str, ...]
    codec: Callable[[], Codec]
    rate_hz: float | None = None
    rate_inferred: bool = False
    """The rate is only likely: it is measured on a port, and named in a warning for a capture."""
    uv_per_count: float | None = None
    zero_count: float = 0.0
    rail_counts: tuple[float, float] | None = None
    clock_columns: frozenset[int] = frozenset()
    """Columns that count samples or time."""
    notes: tuple[str, ...] = ()
    """What was worked out from the bytes."""


class Device(ABC):
    name: str
    bauds: tuple[int, ...]
    """In the order in which they are tried."""
    silence_advice = "Switch it on, and check the cable and the choice of port."
    needs_start = False
    """It stays silent after a loss of power, until it is started again."""
    stop_command = b""

    def start(self, port: Port, bauds: tuple[int, ...]) -> bytes:
        """Make the device stream, and return what it said about itself."""
        return b""

    def first_whole(self, data: bytes) -> bytes:
        """Drop what may be the tail of a packet, where the codec could not tell."""
        return data

    @abstractmethod
    def recognise(self, data: bytes, channel_count: int | None = None) -> Format | None:
        """The layout of these bytes, which may begin with what `start` returned."""


def best_fit(
    formats: Iterable[Format], data: bytes, channel_count: int | None = None
) -> Format | None:
    """The format under which most of the bytes are packets that follow each other."""
    fits = [
        (_fit(each, data), each) for each in formats if channel_count in (None, len(each.labels))
    ]
    fit, best = max(fits, key=lambda pair: pair[0], default=(0.0, None))
    return best if fit >= _LEAST_FIT else None


def _fit(candidate: Format, data: bytes) -> float:
    codec = candidate.codec()
    present = ~lost_rows(codec.decode_all(data))
    if not present.any():
        return 0.0
    unbroken = 1 + np.count_nonzero(present[1:] & present[:-1])
    return float(codec.used_bytes / len(data) * unbroken / np.count_nonzero(present))
