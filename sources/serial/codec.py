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

    counts_losses = False
    """Whether the packets are numbered, so that every short loss shows."""

    def __init__(self) -> None:
        self.used_bytes = 0
        """The number of bytes so far that belonged to valid packets."""
        self.notices: list[str] = []
        self.no_contact_edges: list[int] = []
        """The numbers of the samples at which the device lost and regained contact, in turn."""

    @property
    def awaits_contact_report(self) -> bool:
        """Whether the device reports its skin contact, but has not done so yet."""
        return False

    @abstractmethod
    def feed(self, data: bytes) -> Samples:
        """Return the samples that these bytes complete, with a row of NaN for each lost one."""

    def finish(self) -> Samples:
        """Return the samples that were held back while waiting for more bytes."""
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
    """Whether the rate is a guess. If so, it is measured on a port and warned of in a capture."""
    uv_per_count: float | None = None
    zero_count: float = 0.0
    rail_counts: tuple[float, float] | None = None
    clock_columns: frozenset[int] = frozenset()
    """The columns that count samples or time."""
    notes: tuple[str, ...] = ()
    """Messages for the user on what was inferred from the bytes."""


class Device(ABC):
    """A kind of serial amplifier: how to start it and how to recognise its bytes."""

    name: str
    bauds: tuple[int, ...]
    """The baud rates to try, in order."""
    silence_advice = "Switch it on, and check the cable and the choice of port."
    needs_start = False
    """Whether it stays silent after a loss of power, until it is started again."""
    stop_command = b""

    def start(self, port: Port, bauds: tuple[int, ...]) -> bytes:
        """Make the device stream, and return what it said about itself."""
        return b""

    def drop_partial_start(self, data: bytes) -> bytes:
        """Drop what may be the tail of a packet, where the codec could not tell."""
        return data

    @abstractmethod
    def recognise(self, data: bytes, channel_count: int | None = None) -> Format | None:
        """Return the format of these bytes, or None. They may begin with what `start` returned."""


def best_fit(
    formats: Iterable[Format], data: bytes, channel_count: int | None = None
) -> Format | None:
    """Return the format under which most of the bytes are consecutive packets, if any fits."""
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
