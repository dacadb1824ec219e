"""Recognising the program that exported a text file, which implies channels, unit and rate."""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path

from sources.files.columns import words
from sources.files.text.cells import number
from sources.files.text.decoding import HEAD_BYTES, open_text
from sources.files.text.layout import Layout
from sources.files.text.preamble import stated_rate_hz, stated_unit
from sources.files.text.rows import is_time_of_day
from sources.files.text.table import Table
from sources.interface import ChannelKind

_CYTON_GAINS = (24, 12, 8, 6, 4, 2, 1)
_CYTON_REFERENCE_UV = 4_500_000
_MUSE_SITES = ("TP9", "AF7", "AF8", "TP10")
_UNICORN_COLUMNS = {"eeg 8", "gyroscope z", "battery level", "validation indicator"}


@dataclass(frozen=True)
class Exporter:
    """What is known about the files of one exporting program."""

    format: str
    names: list[str]
    unit: str | None = None
    rates_hz: tuple[float, ...] = ()
    """The device's possible rates. A rate measured from time stamps is rounded to one."""
    is_cyton: bool = False
    range_uv: tuple[float, float] | None = None
    has_event_rows: bool = False
    contact_column: int | None = None
    """The column that is 0 while the headset reports no skin contact."""
    rate_hz: float | None = None
    """The rate, where the device has only one or its own header states it."""
    kinds: dict[str, ChannelKind] = field(default_factory=dict)
    """The kinds that the header gives to columns, by name."""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class _BrainFlowBoard:
    """Where a board's EEG lies in a BrainFlow file, and the board's possible rates."""

    channels: int
    rates_hz: tuple[float, ...]
    first: int = 1
    is_cyton: bool = False


# BrainFlow's files have no header; the number of columns tells the board.
_BOARDS = {
    7: _BrainFlowBoard(4, (256,)),
    8: _BrainFlowBoard(4, (256, 250)),
    15: _BrainFlowBoard(4, (200,)),
    19: _BrainFlowBoard(8, (250,), first=0),
    24: _BrainFlowBoard(8, (250, 1000), is_cyton=True),
    32: _BrainFlowBoard(16, (125, 250, 1000), is_cyton=True),
}


def identify(layout: Layout, path: Path) -> Exporter:
    """Recognise the exporting program from a file's header and columns."""
    spelled = [words(name) for name in layout.names]
    if path.suffix.lower() == ".easy" and not any(layout.names):
        return _neuroelectrics(layout, path)
    if "opensignals" in layout.preamble.lower() and (opensignals := _opensignals(layout)):
        return opensignals
    if set(spelled) >= _UNICORN_COLUMNS:
        return Exporter("Unicorn Recorder", layout.names, "uV", rate_hz=250)
    if "openbci" in layout.preamble.lower() or "exg channel 0" in spelled:
        return _openbci(layout)
    if "raw tp 9" in spelled:
        names = [re.sub(r"(?i)^raw[_ ]", "", name) for name in layout.names]
        contact = next(
            (n for n, it in enumerate(spelled) if it.replace(" ", "") == "headbandon"), None
        )
        return Exporter(
            "Mind Monitor",
            names,
            "uV",
            (256, 220),
            range_uv=(0, 1682.815),
            has_event_rows=True,
            contact_column=contact,
        )
    if "timestamps" in spelled and {words(site) for site in _MUSE_SITES} <= set(spelled):
        return Exporter("muse-lsl", layout.names, "uV", (256,), range_uv=(-1000, 999.511))
    if not any(layout.names) and (brainflow := _brainflow(layout)):
        return brainflow
    if re.search(r"(?i)source \d+:", layout.preamble):
        return Exporter("BioExplorer text", layout.names)
    return Exporter("text", layout.names)


def rails_uv(
    exporter: Exporter, table: Table, places: list[int]
) -> tuple[tuple[float, float] | None, list[str]]:
    """Return the saturation limits, if the values fit the device's range, and any warnings."""
    if not (exporter.is_cyton or exporter.range_uv):
        return None, []
    low, high = table.extremes(places)
    if exporter.is_cyton:
        for gain in _CYTON_GAINS:
            full_uv = _CYTON_REFERENCE_UV / gain
            if max(-low, high) <= full_uv * 1.0001:
                notice = (
                    "has values beyond a Cyton's range at its usual gain of 24, so a gain of "
                    f"{gain} is assumed. If the board ran at 24, amplitudes are {24 / gain:g} "
                    "times too large."
                )
                return (-0.9 * full_uv, 0.9 * full_uv), [notice] if gain != 24 else []
    if exporter.range_uv and exporter.range_uv[0] - 1 <= low and high <= exporter.range_uv[1] + 1:
        return (exporter.range_uv[0] + 0.1, exporter.range_uv[1] - 0.1), []
    return None, []


def _is_unix_time(cell: str, layout: Layout) -> bool:
    return (number(cell, layout.decimal) or 0) > 9e8


def _openbci(layout: Layout) -> Exporter:
    names = layout.names
    if not any(names):
        # Before version 5: the index, the EEG, up to a few auxiliary values, then any clocks.
        names = [
            "time" if is_time_of_day(cell) or _is_unix_time(cell, layout) else "other"
            for cell in layout.example
        ]
        values = sum(n == "other" and bool(c) for n, c in zip(names, layout.example, strict=True))
        stated = re.search(r"(?i)number of channels\s*=\s*(\d{1,3})", layout.preamble)
        count = int(stated[1]) if stated else next((n for n in (16, 8, 4) if n < values), values)
        count = min(count, values - 1)
        names[: count + 1] = ["index", *(f"Ch{n + 1}" for n in range(count))]
    channels = sum(bool(re.match(r"(?i)exg|ch\d", name)) for name in names)
    is_cyton = channels in (8, 16) and "synthetic" not in layout.preamble.lower()
    return Exporter("OpenBCI text", names, "uV", (125, 200, 250), is_cyton)


def _brainflow(layout: Layout) -> Exporter | None:
    cells = [cell for cell in layout.example if cell]
    clocks = [place for place, cell in enumerate(cells) if _is_unix_time(cell, layout)]
    # The time stamp comes last but for the marker, which early versions lack.
    if not clocks or clocks[-1] < len(cells) - 2 or (clocks[-1] + 2) not in _BOARDS:
        return None
    # A narrow table could be anyone's, unless it has BrainFlow's tabs and marker as well.
    if len(cells) < 14 and (layout.separator != "\t" or clocks[-1] == len(cells) - 1):
        return None
    board = _BOARDS[clocks[-1] + 2]
    counter = 0 if board.first else 15
    if (number(cells[counter], layout.decimal) or 0) % 1:
        return None
    names = ["other"] * len(layout.names)
    names[counter], names[clocks[-1]] = "index", "time"
    names[board.first : board.first + board.channels] = [
        f"Ch{n + 1}" for n in range(board.channels)
    ]
    notice = "has no header; its EEG columns are taken from BrainFlow's layout."
    return Exporter("BrainFlow", names, "uV", board.rates_hz, board.is_cyton, warnings=(notice,))


def _neuroelectrics(layout: Layout, path: Path) -> Exporter:
    """Describe an .easy file: the EEG, any other sensors, a marker and a time stamp."""
    info_path = path.with_suffix(".INFO" if path.suffix.isupper() else ".info")
    info = ""
    if info_path.is_file():
        with open_text(info_path) as (text, _):
            info = text.read(HEAD_BYTES)
    width = sum(map(bool, layout.example))
    labels = re.findall(r"(?m)^\s*Channel \d+: *(\S+)", info)
    warnings: tuple[str, ...] = ()
    if not 0 < len(labels) < width:
        count = next((n for n in (32, 20, 8) if n <= width - 2), max(width - 2, 1))
        labels = [f"Ch{n + 1}" for n in range(count)]
        warnings = (
            f"has no {info_path.name} beside it that names its sites; its first {count} columns "
            "are read as EEG. Keep the two files together, or pass --channels.",
        )
    names = labels + ["other"] * (len(layout.names) - len(labels))
    if width > len(labels):
        names[width - 1] = "time"
    # The accelerometer's rate and unit are stated in the same words.
    about_eeg = "\n".join(re.findall(r"(?m)^EEG .*", info))
    unit, rate_hz = stated_unit(about_eeg) or "nV", stated_rate_hz(about_eeg)
    return Exporter("Neuroelectrics", names, unit, (500,), rate_hz=rate_hz, warnings=warnings)


def _opensignals(layout: Layout) -> Exporter | None:
    """Describe the columns from the line of JSON in the header, which has an entry a device."""
    names: list[str] = []
    kinds: dict[str, ChannelKind] = {}
    described = layout.preamble[layout.preamble.find("{") : layout.preamble.rfind("}") + 1]
    try:
        devices = sorted(json.loads(described).values(), key=lambda it: it.get("position", 0))
        for device in devices:
            for label, sensor in zip(device["label"], device["sensor"], strict=True):
                kinds[str(label)] = _sensor_kind(sensor.upper())
            for column in map(str, device["column"]):
                names.append(column if column in kinds else "index" if not names else "other")
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return None
    if len(names) != sum(map(bool, layout.example)):
        return None
    names += ["other"] * (len(layout.names) - len(names))
    is_converted = any(device.get("convertedValues") for device in devices)
    return Exporter("OpenSignals", names, None if is_converted else "counts", kinds=kinds)


def _sensor_kind(sensor: str) -> ChannelKind:
    if sensor.startswith("EOG"):
        return "eog"
    return "eeg" if sensor.startswith(("EEG", "RAW", "CUSTOM")) else "other"
