"""One connection to a device, which lasts until it breaks."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sources.contact import Mask
from sources.interface import Channel, Samples, SourceError, SourceInfo
from sources.naming import name_inputs

WAIT_S = 0.05
"""The longest that a link blocks for data, so that its thread can notice a request to stop."""


@dataclass(frozen=True)
class Delivery:
    """The samples and notices that one call of `Link.receive` returns."""

    samples: Samples
    age_s: float = 0.0
    """How old the newest sample was on arrival, where the sender's time stamps tell."""
    notices: tuple[str, ...] = ()
    no_contact: Mask | None = None
    """For each sample, whether the headset reported no skin contact. None means for none."""


class Link(ABC):
    """One connection to a device. When it breaks, it is replaced and not repaired."""

    info: SourceInfo
    silence_timeout_s = 5.0
    """After this much silence the link is closed and a new one is made."""
    burst_advice = ""
    counts_losses = False
    """Whether the device itself numbers its packets, so that no loss can pass for a lower rate."""

    @abstractmethod
    def receive(self) -> Delivery:
        """Return as soon as there is data, or after `WAIT_S`. Raise SourceError if broken."""

    @abstractmethod
    def close(self) -> None:
        """Release the device, broken or not."""


def numbered(count: int) -> tuple[str, ...]:
    """Return the default labels Ch1, Ch2 and so on."""
    return tuple(f"Ch{number}" for number in range(1, count + 1))


def relabel(channels: Sequence[Channel], labels: Sequence[str] | None) -> tuple[Channel, ...]:
    """Apply --channels, if it was given."""
    named = tuple(channels) if labels is None else name_inputs(channels, labels)
    if named is None:
        raise SourceError(
            f"The device sends {len(channels)} channels "
            f"({', '.join(channel.label for channel in channels)}), but --channels names "
            f"{len(labels or ())}. Name only the inputs that are wired, in order."
        )
    return named


def split_settings(text: str, known: Collection[str]) -> tuple[str, dict[str, str]]:
    """Split text like `lines,baud=9600` into a name and settings.

    Only a comma before `key=` separates, because paths can hold commas.
    """
    name, *parts = re.split(r",\s*(\w+)\s*=", text)
    settings = {key: value.strip() for key, value in zip(parts[::2], parts[1::2], strict=True)}
    for key in settings:
        if key not in known:
            raise SourceError(f"{name} has no setting {key!r}. It has: {', '.join(known)}.")
    return name.strip(), settings
