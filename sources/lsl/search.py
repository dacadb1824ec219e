"""Finding the stream that the user means."""

import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from sources.interface import SourceError
from sources.live.link import WAIT_S
from sources.lsl.library import load_pylsl
from sources.lsl.outlet import FEEDBACK_TYPE

_ROUND_S = 0.7
_SEARCH_S = 5.0
_PROBE_S = 1.5
_BRAIN_TYPES = ("eeg", "exg")


@dataclass(frozen=True, order=True)
class Stream:
    """An LSL stream that was found on the network."""

    name: str
    source_id: str
    type: str
    channel_count: int
    rate_hz: float
    numeric: bool
    handle: Any = field(compare=False)

    @property
    def is_signal(self) -> bool:
        return self.numeric and self.rate_hz > 0 and self.type != FEEDBACK_TYPE

    @property
    def description(self) -> str:
        rate = f"{self.rate_hz:g} Hz" if self.rate_hz else "irregular times"
        channels = "1 channel" if self.channel_count == 1 else f"{self.channel_count} channels"
        return f"{self.type or 'no type'}, {channels} at {rate}"

    @property
    def rank(self) -> int:
        """How likely this is to be EEG: 0 if its type says so, 1 with no type, and otherwise 2.

        MNE-LSL leaves the type empty where the channels are of mixed kinds.
        """
        return 0 if self.type.casefold() in _BRAIN_TYPES else 2 if self.type else 1


def find_streams(timeout_s: float) -> list[Stream]:
    pylsl = load_pylsl()
    return sorted(
        Stream(
            printable(found.name()),
            printable(found.source_id()),
            printable(found.type()),
            found.channel_count(),
            found.nominal_srate(),
            found.channel_format() != pylsl.cf_string,
            found,
        )
        for found in pylsl.resolve_streams(timeout_s)
    )


def sending(streams: Sequence[Stream]) -> list[Stream]:
    """Listen to these streams for a moment, and return those that send samples."""
    pylsl = load_pylsl()
    inlets = [pylsl.StreamInlet(it.handle, recover=False) for it in streams]
    heard: set[int] = set()
    deadline_s = time.monotonic() + _PROBE_S
    while len(heard) < len(streams) and time.monotonic() < deadline_s:
        time.sleep(WAIT_S)
        for place, inlet in enumerate(inlets):
            with suppress(pylsl.util.LostError):
                if inlet.pull_sample(0.0)[0] is not None:
                    heard.add(place)
    return [streams[place] for place in sorted(heard)]


def printable(text: str) -> str:
    """Blank out control characters, since anyone on the network can name a stream we print."""
    return "".join(each if each.isprintable() else " " for each in text).strip()


def streams_by_spec(streams: Sequence[Stream]) -> dict[str, Stream]:
    """Return the streams that could be EEG, likeliest first, by the text that selects each."""
    signals = sorted((it for it in streams if it.is_signal), key=lambda it: it.rank)
    specs: dict[str, Stream] = {}
    for stream in signals:
        senders = {other.source_id for other in signals if other.name == stream.name}
        suffix = f"@{stream.source_id}" if len(senders) > 1 else ""
        specs.setdefault(f"lsl:{stream.name}{suffix}", stream)
    return specs


class Search:
    """Finds a stream by name, and the same one again after its sender has restarted."""

    def __init__(self, name: str | None, *, irregular_too: bool) -> None:
        self._name = name
        self._irregular_too = irregular_too and name is not None
        self._chosen: Stream | None = None
        self._other_senders: set[str] = set()
        self.notices: list[str] = []
        """What the user should know about the latest choice."""

    def find(self, cancelled: threading.Event) -> Stream:
        deadline_s = time.monotonic() + _SEARCH_S
        while True:
            streams = find_streams(_ROUND_S)
            if fitting := self._fitting(streams):
                break
            if self._chosen:
                raise SourceError("Its sender has stopped or is out of reach. Start it again.")
            if cancelled.is_set() or time.monotonic() >= deadline_s:
                raise SourceError(self._not_found(streams))
        fitting = self._without_silent_namesakes(fitting)
        if chosen := self._chosen:
            fitting = [it for it in fitting if it.source_id == chosen.source_id] or fitting
        if len(fitting) > 1:
            raise SourceError(_ambiguous(fitting))
        if self._chosen is None:
            self._other_senders = {it.source_id for it in streams} - {fitting[0].source_id}
        self._chosen = fitting[0]
        return self._chosen

    def _without_silent_namesakes(self, streams: list[Stream]) -> list[Stream]:
        """A sender that starts again often leaves its old outlet open, with nothing in it."""
        self.notices = []
        if len(streams) < 2 or len({it.name for it in streams}) > 1:
            return streams
        live = sending(streams) or streams
        if len(live) < len(streams):
            self.notices.append(
                f"Several LSL streams are called {live[0].name}. Using the one that sends samples."
            )
        return live

    def _fitting(self, streams: list[Stream]) -> list[Stream]:
        """Return the best matches for the request or, on reconnecting, the earlier choice."""
        if chosen := self._chosen:
            # Some senders get a new id at each start, but ids seen earlier are other devices.
            return [
                it
                for it in streams
                if (it.name, it.type) == (chosen.name, chosen.type)
                and it.source_id not in self._other_senders
            ]
        named = self._named(streams)
        usable = [it for it in named if it.is_signal or (self._irregular_too and it.numeric)]
        if self._name is None:
            usable = [it for it in usable if it.rank < 2]
        elif named and not usable:
            raise SourceError(
                f"The LSL stream {named[0].name} ({named[0].description}) carries markers or "
                f"events, not EEG. {_on_offer(streams)}"
            )
        best = min((it.rank for it in usable), default=0)
        return [it for it in usable if it.rank == best]

    def _named(self, streams: list[Stream]) -> list[Stream]:
        if self._name is None:
            return streams
        for spell in (str, str.casefold):
            wanted = spell(self._name.strip())
            if named := [
                it for it in streams if wanted in map(spell, (it.name, f"{it.name}@{it.source_id}"))
            ]:
                return named
        return []

    def _not_found(self, streams: list[Stream]) -> str:
        wanted = f"named {self._name}" if self._name else "of EEG"
        return f"No LSL stream {wanted} was found in {_SEARCH_S:g} s. {_on_offer(streams)}"


def _on_offer(streams: Sequence[Stream]) -> str:
    if choices := streams_by_spec(streams):
        listing = ", ".join(f"{spec} ({it.description})" for spec, it in choices.items())
        return f"Choose one of: {listing}."
    return "Start the sender's streaming; on another computer, let LSL through both firewalls."


def _ambiguous(streams: Sequence[Stream]) -> str:
    if len(streams_by_spec(streams)) < 2:
        return f"Several LSL streams are called {streams[0].name}. Stop or rename all but one."
    return f"Several LSL streams could be the EEG. {_on_offer(streams)}"
