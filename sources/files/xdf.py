"""The EEG stream of an XDF file, as LabRecorder writes them."""

import gzip
import logging
from pathlib import Path
from typing import Any

import numpy as np
import pyxdf

from sources.files import dates, limits
from sources.files.contents import (
    Contents,
    Signal,
    UnusableError,
    library_errors,
    listing,
    load_from,
    unit_from_text,
)
from sources.files.timing import place_rows
from sources.interface import ChannelKind, InputOptions

_POWERS_OF_TEN = {"0": "V", "-3": "mV", "-6": "uV", "-9": "nV"}
_KINDS: dict[str, ChannelKind | None] = {"": None, "eeg": None, "exg": None, "eog": "eog"}

# pyxdf logs a traceback for each damaged chunk that it skips.
logging.getLogger("pyxdf").addHandler(logging.NullHandler())


def read_xdf(path: Path, options: InputOptions) -> Contents:
    limits.check_loadable(path.stat().st_size)
    with path.open("rb") as probe:
        is_plain = probe.read(4) == b"XDF:"
    with library_errors("XDF"), path.open("rb") if is_plain else gzip.open(path) as file:
        streams, header = pyxdf.load_xdf(file, synchronize_clocks=False, dejitter_timestamps=False)
        found = [stream for stream in streams if _may_be_eeg(stream)]
        if not found:
            names = listing([_describe(stream) for stream in streams]) or "none"
            raise UnusableError(
                f"has no EEG stream with samples in it. Its streams: {names}. Tick the EEG stream "
                "in the recorder before starting it."
            )
        stream = max(found, key=lambda s: (_type(s["info"]) == "eeg", s["time_series"].size))
        signals = _signals(stream)
        rate_hz = float(_field(stream["info"], "nominal_srate"))
    timing = place_rows(len(stream["time_stamps"]), stamps=stream["time_stamps"], stamp_unit_s=1.0)
    warnings = timing.warnings + timing.rate_warnings(options.rate_hz or rate_hz)
    if len(found) > 1:
        warnings.append(f"has {len(found)} EEG streams; the largest is read: {_describe(stream)}.")
    return Contents(
        format="XDF",
        signals=signals,
        rate_hz=rate_hz,
        sample_count=timing.sample_count,
        load=load_from(np.asarray(stream["time_series"]), timing.positions),
        warnings=warnings,
        started=dates.from_text(str(_field((header or {}).get("info"), "datetime"))),
    )


def _field(node: Any, name: str) -> Any:
    """Return the first value of an XML field as pyxdf gives it, or an empty string."""
    return ((node or {}).get(name) or [None])[0] or ""


def _type(node: Any) -> str:
    return str(_field(node, "type")).strip().lower()


def _describe(stream: Any) -> str:
    info = stream["info"]
    return f"{_field(info, 'name')} ({_field(info, 'type')}, {len(stream['time_stamps'])} samples)"


def _channels(stream: Any) -> list[Any]:
    described = (_field(_field(stream["info"], "desc"), "channels") or {}).get("channel") or []
    count = int(_field(stream["info"], "channel_count"))
    limits.check_channels(count)
    return list(described) if len(described) == count else [None] * count


def _may_be_eeg(stream: Any) -> bool:
    info = stream["info"]
    if _field(info, "channel_format") == "string" or not len(stream["time_stamps"]):
        return False
    if float(_field(info, "nominal_srate") or 0) <= 0:
        return False
    return _type(info) in ("eeg", "exg", "") or "eeg" in map(_type, _channels(stream))


def _signals(stream: Any) -> list[Signal]:
    return [
        Signal(
            _field(channel, "label") or _field(channel, "name"),
            _POWERS_OF_TEN.get(_field(channel, "unit")) or unit_from_text(_field(channel, "unit")),
            _KINDS.get(_type(channel), "other"),
        )
        for channel in _channels(stream)
    ]
