"""Labels, kinds and units from a stream's description, in the spellings that senders use."""

import re
from dataclasses import dataclass, replace
from typing import Any

from sources.interface import Channel
from sources.lsl.search import Stream, printable
from sources.sites import kind_from_label

_UNITS = {
    # MNE-LSL writes the power of ten of volts.
    "V": r"0|v|volts?",
    "mV": r"-3|mv|milli-?volts?",
    "uV": r"-6|[uμ]v|(micro|[uμ])[- ]?v(olts?)?",
    "nV": r"-9|nv|nano[- ]?v(olts?)?",
    "counts": r"counts?|raw|adc|lsb|a\.?u\.?",
}
_ELECTRODE_TYPES = ("", "eeg", "exg")
_TIME = re.compile(r"time[ _]?stamp", re.IGNORECASE)
_MUSE_RAILS_UV = (-1000.0, 999.5)
_MUSE_WITH_AUX = 5


@dataclass(frozen=True)
class Column:
    """One channel of an LSL stream, with its position and its stated unit."""

    position: int
    channel: Channel
    """Its rails are in the stream's own unit."""
    unit: str | None


def unit_from_text(text: str) -> str | None:
    spelled = text.strip().casefold()  # This also unifies the two signs for micro.
    return next((unit for unit, forms in _UNITS.items() if re.fullmatch(forms, spelled)), None)


def is_muse_lsl(stream: Stream) -> bool:
    """Whether muse-lsl sends this from a headset older than the Athena, which has no AUX."""
    named = stream.name == "Muse" and stream.source_id.startswith("Muse")
    return named and stream.channel_count == _MUSE_WITH_AUX


def read_columns(stream: Stream, description: Any) -> list[Column]:
    """Return the stream's channels, except those that hold time stamps."""
    entries = _entries(description)[: stream.channel_count]
    entries += [("", "", "")] * (stream.channel_count - len(entries))
    typed = any(kind in _ELECTRODE_TYPES for _, kind, _ in entries)
    bits = description.child("resinfo").child_value("resolution")
    columns: list[Column] = []
    for position, (label, kind, unit) in enumerate(entries):
        if _TIME.search(f"{kind} {label}"):
            continue
        if not label or label in (column.channel.label for column in columns):
            label = f"{label} ({position + 1})" if label else f"Ch{position + 1}"
        channel = Channel(label, kind_from_label(label))
        if "eog" in kind:
            channel = replace(channel, kind="eog")
        elif typed and kind not in _ELECTRODE_TYPES:
            channel = replace(channel, kind="other")
        if bits.isdecimal() and int(bits) <= 32:  # Chords sends its converter's counts.
            channel, unit = replace(channel, rails_uv=(0, 2 ** int(bits) - 1)), unit or "counts"
        elif stream.name.startswith("Muse") and stream.channel_count == _MUSE_WITH_AUX:
            channel = replace(channel, rails_uv=_MUSE_RAILS_UV)
        columns.append(Column(position, channel, unit_from_text(unit)))
    return columns


def _entries(description: Any) -> list[tuple[str, str, str]]:
    entries = []
    node = description.child("channels").child("channel")
    while not node.empty():
        label = printable(node.child_value("label") or node.child_value("name"))
        entries.append((label, node.child_value("type").casefold(), node.child_value("unit")))
        node = node.next_sibling("channel")
    return entries
