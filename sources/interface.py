"""What every source gives to the engine."""

import math
import unicodedata
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float64]
"""One row per sample and one column per channel, in microvolts (counts if uncalibrated).

NaN marks a lost sample.
"""

ChannelKind = Literal["eeg", "eog", "other"]
MICROVOLTS_PER_UNIT = {"nV": 1e-3, "uV": 1.0, "mV": 1e3, "V": 1e6, "counts": 1.0}


def printable(text: str) -> str:
    """Replace what a terminal would obey, or could not show, with spaces."""
    if text.isprintable():
        return text
    return "".join(" " if _is_control(character) else character for character in text)


def _is_control(character: str) -> bool:
    # Some scripts need the two joiners in order to be spelled correctly.
    is_joiner = character in "\u200c\u200d"
    return unicodedata.category(character) in ("Cc", "Cf", "Cs", "Zl", "Zp") and not is_joiner


class SourceError(Exception):
    """A source or file cannot be used. The message gives the cause and the fix."""

    def __str__(self) -> str:
        # Messages quote file names and the contents of damaged files.
        return "\n".join(map(printable, super().__str__().split("\n")))


@dataclass(frozen=True)
class Channel:
    """One channel of a source: its label, its kind and its amplifier's range."""

    label: str
    kind: ChannelKind = "eeg"
    rails_uv: tuple[float, float] | None = None
    """Values at or beyond these mean that the amplifier is saturated. None if unknown."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "label", printable(self.label))


@dataclass(frozen=True, kw_only=True)
class SourceInfo:
    """What a source delivers: its name, channels, sampling rate and unit."""

    kind: str
    """One of sim, replay, serial, lsl or brainflow."""
    name: str
    """The device, stream or file, for people to read."""
    channels: tuple[Channel, ...]
    sampling_rate_hz: float
    calibrated: bool = True
    """False if the values are counts of unknown size."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", printable(self.name))

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(channel.label for channel in self.channels)

    @property
    def unit(self) -> str:
        return "uV" if self.calibrated else "counts"


@dataclass(frozen=True)
class Chunk:
    """The samples from one read of a source, with the state of the connection."""

    samples: Samples
    stale: int = 0
    """How many of the leading samples came too late to be rewarded."""
    lost: bool = False
    """Whether nothing has arrived for a second, and the source is trying to reconnect."""
    notice: str = ""
    """Something that the operator should be told, once."""
    no_contact: bool = False
    """Whether the headset itself reports that it had no skin contact during all these samples."""


class Source(ABC):
    """An open stream of samples."""

    info: SourceInfo
    duration_s: float = math.inf
    """The length of the signal. It is infinite if unknown."""
    stride: int = 1
    """A reader that acts only every `stride` samples sets this, so the source can sleep longer."""

    @abstractmethod
    def read(self, timeout_s: float) -> Chunk | None:
        """Return all that has arrived as soon as there is any, or an empty chunk at the time-out.

        None means that the source has ended for good.
        """

    def close(self) -> None:  # noqa: B027 - not every source holds something
        """Release the device. Safe to call twice."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


@dataclass(frozen=True, kw_only=True)
class InputOptions:
    """What the user says about an input. It supplies or overrides what the input says."""

    rate_hz: float | None = None
    unit: str | None = None
    labels: tuple[str, ...] | None = None
    device: str | None = None

    def __post_init__(self) -> None:
        if self.rate_hz is not None and not (math.isfinite(self.rate_hz) and self.rate_hz > 0):
            raise SourceError(f"--rate {self.rate_hz:g} is no sampling rate. Give hertz above 0.")
        if self.unit is not None and self.unit not in MICROVOLTS_PER_UNIT:
            raise SourceError(f"--unit {self.unit!r} is unknown. Use nV, uV, mV, V or counts.")
        if self.labels is not None and not all(self.labels):
            raise SourceError("--channels has an empty label. Write them like Fz,Cz,EOG.")

    @classmethod
    def parse(
        cls,
        *,
        rate: float | None = None,
        unit: str | None = None,
        channels: str | None = None,
        device: str | None = None,
    ) -> Self:
        """Build the options from their text, as a user types it."""
        spellings = {name.casefold(): name for name in MICROVOLTS_PER_UNIT} | {"μv": "uV"}
        return cls(
            rate_hz=rate,
            unit=spellings.get(unit.casefold(), unit) if unit else None,
            labels=tuple(label.strip() for label in channels.split(",")) if channels else None,
            device=device or None,
        )
