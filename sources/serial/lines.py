"""Devices that print each sample as a line of numbers, as Arduino sketches do."""

import math
import re
from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np

from sources.interface import Samples
from sources.live.link import numbered
from sources.live.pace import lost_rows
from sources.serial.codec import Codec, Device, Format, best_fit

_LONGEST_LINE = 4096
_LINE_END = re.compile(rb"[\r\n]")
_SEPARATOR = re.compile(rb"[,;|\s]+")
_LABEL = re.compile(rb">?([A-Za-z][\w.-]{0,31}) ?[:=] ?")
"""This matches labels in the Arduino serial plotter's style: `Fz:512,Cz:498`."""
_MESSAGE = re.compile(rb"[\t -~]*")
_WORD = re.compile(rb"[A-Za-z]{2}")
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"
_LARGEST = 1e15
_CLOCK_ROWS = 50
_CLOCK_SHARE = 0.98


def _fields(line: bytes) -> list[bytes]:
    line = line.removeprefix(_BYTE_ORDER_MARK)
    if b";" in line.rstrip(b"; "):  # Between semicolons, a comma is a decimal mark.
        line = line.replace(b",", b".")
    return [field for field in _SEPARATOR.split(line) if field]


def _numbers(line: bytes) -> list[float] | None:
    if b":" in line or b"=" in line:
        line = _LABEL.sub(b" ", line)
    try:
        # Arduino prints `ovf` for a value that is too large.
        values = [float(field) for field in _fields(line.replace(b"ovf", b"nan"))]
    except ValueError:
        return None
    return [value if abs(value) < _LARGEST else math.nan for value in values]


class LinesCodec(Codec):
    """Decodes lines of numbers. Text messages are skipped, and a garbled line is a lost sample."""

    def __init__(self, channel_count: int, *, labelled: bool = False) -> None:
        super().__init__()
        self._channel_count = channel_count
        self._labelled = labelled
        self._buffer = b""
        self._begun = False

    def feed(self, data: bytes) -> Samples:
        *lines, rest = _LINE_END.split(self._buffer + data)
        self._buffer = rest[: _LONGEST_LINE + 1]
        rows = [row for line in lines if (row := self._row(line[: _LONGEST_LINE + 1]))]
        return np.array(rows, dtype=np.float64).reshape(-1, self._channel_count)

    def finish(self) -> Samples:
        last = self.feed(b"\n")
        return last[~lost_rows(last)]

    def _row(self, line: bytes) -> list[float] | None:
        if not line.strip():
            self.used_bytes += len(line) + 1
            return None
        # Among bare numbers, `battery: 97` is a message.
        same_style = bool(_LABEL.search(line)) == self._labelled
        values = _numbers(line) if same_style and len(line) <= _LONGEST_LINE else None
        if values and len(values) == self._channel_count:
            self._begun = True
            self.used_bytes += len(line) + 1
            return values
        message = _MESSAGE.fullmatch(line) and _WORD.search(line)
        return [math.nan] * self._channel_count if self._begun and not message else None


def lines_format(labels: tuple[str, ...], *, labelled: bool = False) -> Format:
    return Format(
        name="Text lines", labels=labels, codec=partial(LinesCodec, len(labels), labelled=labelled)
    )


class Lines(Device):
    """Any device that prints one line of numbers for each sample."""

    name = "lines"
    bauds = (115_200, 9600, 57_600, 230_400, 38_400, 19_200, 250_000, 500_000)
    silence_advice = "Check the choice of port, and that the sketch prints its samples."

    def drop_partial_start(self, data: bytes) -> bytes:
        return _LINE_END.split(data, maxsplit=1)[-1]

    def recognise(self, data: bytes, channel_count: int | None = None) -> Format | None:
        lines = [line for line in _LINE_END.split(data) if 0 < len(line) <= _LONGEST_LINE]
        layouts = Counter(
            (len(values), tuple(_LABEL.findall(line)))
            for line in lines
            if (values := _numbers(line)) and channel_count in (None, len(values))
        )
        if not layouts:
            return None
        count, names = layouts.most_common(1)[0][0]
        labels = [name.decode() for name in names] or _header(lines)
        layout = lines_format(
            tuple(labels) if len(set(labels)) == count == len(labels) else numbered(count),
            labelled=bool(names),
        )
        if not best_fit([layout], data):
            return None
        return replace(layout, clock_columns=_clock_columns(layout.codec().feed(data)))


def _header(lines: list[bytes]) -> list[str]:
    """Return the names on the line before the first sample, unless it is only a message."""
    first = next(index for index, line in enumerate(lines) if _numbers(line))
    fields = _fields(lines[first - 1]) if first and re.search(rb"[,;\t]", lines[first - 1]) else []
    named = all(re.fullmatch(rb"[A-Za-z][\w.-]{0,31}", field) for field in fields)
    return [field.decode() for field in fields] if named else []


def _clock_columns(counts: Samples) -> frozenset[int]:
    """Find columns that only rise, except when they wrap: `millis()` or a sample number."""
    counts = counts[~np.isnan(counts).any(axis=1)]
    if len(counts) < _CLOCK_ROWS:
        return frozenset()
    steps = np.diff(counts, axis=0)
    rising = ((steps >= 0).mean(axis=0) >= _CLOCK_SHARE) & ((steps > 0).mean(axis=0) > 0.4)
    return frozenset() if rising.all() else frozenset(np.flatnonzero(rising).tolist())
