"""Publishing LSL streams."""

from collections.abc import Sequence
from typing import Any

from sources.interface import SourceError
from sources.lsl.library import load_pylsl

FEEDBACK_NAME = "nfb-feedback"
FEEDBACK_TYPE = "Feedback"
_KEPT_S = 10


def open_outlet(
    name: str, kind: str, rate_hz: float, source_id: str, channels: Sequence[dict[str, str]]
) -> Any:
    pylsl = load_pylsl()
    try:
        info = pylsl.StreamInfo(name, kind, len(channels), rate_hz, pylsl.cf_float32, source_id)
        listing = info.desc().append_child("channels")
        for channel in channels:
            node = listing.append_child("channel")
            for key, value in channel.items():
                node.append_child_value(key, value)
        return pylsl.StreamOutlet(info, max_buffered=_KEPT_S)
    except RuntimeError as error:
        raise SourceError(
            f"The LSL stream {name!r} cannot be published ({error}). It needs a name, and one of "
            "LSL's network ports must be free."
        ) from error


class FeedbackOutlet:
    """Publishes the feedback as an LSL stream, so that another program can be the game."""

    def __init__(self, names: Sequence[str], rate_hz: float, source_id: str) -> None:
        channels = [{"label": name} for name in names]
        self._outlet = open_outlet(FEEDBACK_NAME, FEEDBACK_TYPE, rate_hz, source_id, channels)

    def push(self, values: Sequence[float]) -> None:
        """Send one sample without waiting for a receiver. After `close` it does nothing."""
        if self._outlet is not None:
            self._outlet.push_sample(list(values))

    def close(self) -> None:
        self._outlet = None
