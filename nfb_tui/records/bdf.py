"""BDF+ a record at a time, annotations included, so that a crash leaves a file that opens."""

import math
import os
import re
import unicodedata
from collections import deque
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import BinaryIO

import numpy as np

from nfb_tui.dsp.arrays import Flags, Floats
from sources import Channel, SourceInfo
from sources.naming import NOT_EEG

CRASH_SKEW_S = 3.0
"""A crash leaves the signal and the tables ending less than this far apart."""
_RECORD_COUNT_OFFSET = 236
_DIGITAL_MAX = 8_388_607
_USUAL_RANGE = 400_000
"""In steps of 0.048 µV, and wider than the range of any EEG amplifier that nfb reads."""
_LOWEST, _HIGHEST = -9_999_999, 99_999_999
"""A header has eight characters for each end of a range."""
_USUAL_RAIL_SHARE = 0.9
_NOTES_A_RECORD = 15
_ANNOTATION_BYTES = 39 * (_NOTES_A_RECORD + 1)
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")


def stored_seconds(path: Path) -> float:
    """How much signal a file of ours holds in whole records. 0 if it is missing or unreadable."""
    with suppress(OSError, ValueError), path.open("rb") as file:
        if whole := _whole_records(file):
            file.seek(_RECORD_COUNT_OFFSET + 8)
            return whole[0] * float(file.read(8))
    return 0.0


def settle_record_count(file: BinaryIO) -> None:
    """Make the header of a file of ours count its whole records, and drop what follows them.

    That may be a partial record, or the zeros that a power cut leaves.
    """
    if whole := _whole_records(file):
        count, end = whole
        file.truncate(end)
        file.seek(_RECORD_COUNT_OFFSET)
        file.write(_field(count, 8))


def _whole_records(file: BinaryIO) -> tuple[int, int] | None:
    """Their number and the byte at which they end. None if the header is incomplete."""
    size = file.seek(0, os.SEEK_END)
    file.seek(0)
    signals = int(file.read(256)[252:] or 0)
    header_bytes = 256 * (signals + 1)
    if not signals or size < header_bytes:
        return None
    file.seek(256 + 216 * signals)
    record_bytes = 3 * int(file.read(8)) * (signals - 1) + _ANNOTATION_BYTES
    count = (size - header_bytes) // record_bytes
    while count:
        # A record ends with its annotations, and they begin with its time.
        file.seek(header_bytes + count * record_bytes - _ANNOTATION_BYTES)
        if re.match(rb"\+[\d.]+\x14\x14", file.read(_ANNOTATION_BYTES)):
            break
        count -= 1
    return count, header_bytes + count * record_bytes


class BdfEncoder:
    """Turns samples into bytes to append. Records last about a second."""

    def __init__(self, info: SourceInfo, started: datetime) -> None:
        self._info = info
        self._started = started
        self._record_samples = round(info.sampling_rate_hz)
        self._record_s = round(self._record_samples / info.sampling_rate_hz, 6)
        self._waiting: list[Floats] = []
        self._waiting_count = 0
        self._annotations: deque[tuple[float, str, float]] = deque()
        self._ranges: Floats | None = None
        self._last = np.zeros(len(info.channels))
        self._gap_start: int | None = None
        self._record_count = 0
        self.clipped_labels: list[str] = []
        """The channels that have passed their range so far."""

    def annotate(self, onset_s: float, text: str, duration_s: float = 0.0) -> None:
        # Gaps that come faster than records can list them are joined.
        if len(self._annotations) >= _NOTES_A_RECORD and text == self._annotations[-1][1] == "gap":
            first_s = self._annotations.pop()[0]
            onset_s, duration_s = first_s, onset_s + duration_s - first_s
        self._annotations.append((onset_s, text, duration_s))

    def push(self, samples: Floats) -> bytes:
        self._waiting.append(samples)
        self._waiting_count += len(samples)
        if self._waiting_count < self._record_samples:
            return b""
        joined, size = np.concatenate(self._waiting), self._record_samples
        whole = len(joined) // size * size
        self._waiting, self._waiting_count = [joined[whole:]], len(joined) - whole
        blocks = (joined[start : start + size] for start in range(0, whole, size))
        return b"".join(self._record(self._fill_gaps(block)) for block in blocks)

    def finish(self) -> bytes:
        """The last record is filled up with the last value, and that is marked as padding."""
        size = self._record_samples
        rest = self._fill_gaps(np.concatenate([np.empty((0, len(self._last))), *self._waiting]))
        end = self._record_count * size + len(rest)
        self._close_gap(end)
        if self._record_count and not len(rest) and not self._annotations:
            return b""
        # Room for every annotation that is left, the one for the padding among them.
        records = 1 + len(self._annotations) // _NOTES_A_RECORD
        padding = records * size - len(rest)
        self.annotate(self._seconds(end), "padding", self._seconds(padding))
        padded = np.vstack([rest, np.tile(self._last, (padding, 1))])
        return b"".join(self._record(block) for block in np.split(padded, records))

    def _seconds(self, samples: int) -> float:
        return samples * self._record_s / self._record_samples

    def _fill_gaps(self, block: Floats) -> Floats:
        """The format has no NaN: a lost sample repeats the one before, under a `gap` annotation."""
        first, lost = self._record_count * self._record_samples, ~np.isfinite(block)
        in_gap = np.asarray(lost.all(axis=1))
        for edge in np.flatnonzero(np.diff(in_gap, prepend=self._gap_start is not None)).tolist():
            if in_gap[edge]:
                self._gap_start = first + edge
            else:
                self._close_gap(first + edge)
        block = np.vstack([self._last, block])
        newest = np.where(lost, 0, np.arange(1, len(block))[:, None])
        filled = np.take_along_axis(block, np.maximum.accumulate(newest, axis=0), axis=0)
        self._last = filled[-1] if len(filled) else self._last
        return filled

    def _close_gap(self, end: int) -> None:
        if self._gap_start is not None:
            self.annotate(
                self._seconds(self._gap_start), "gap", self._seconds(end - self._gap_start)
            )
        self._gap_start = None

    def _record(self, block: Floats) -> bytes:
        header = b""
        if self._ranges is None:
            channels = zip(self._info.channels, block.T, strict=True)
            self._ranges = np.array(
                [_range(*one, self._info.calibrated) for one in channels], float
            )
            header = self._header(self._ranges)
        lows, highs = self._ranges.T
        self._note_clipping((block < lows - 1) | (block > highs + 1))
        scaled = np.clip((block - (lows + highs) / 2) / ((highs - lows) / 2), -1, 1) * _DIGITAL_MAX
        digital = np.ascontiguousarray(np.rint(scaled).T, dtype="<i4")
        notes = f"+{self._record_count * self._record_s:.6f}\x14\x14\0".encode()
        for _ in range(min(len(self._annotations), _NOTES_A_RECORD)):
            onset_s, text, duration_s = self._annotations.popleft()
            duration = f"\x15{duration_s:.6f}" if duration_s else ""
            notes += f"+{onset_s:.6f}{duration}\x14{text}\x14\0".encode()
        self._record_count += 1
        three_bytes = digital.reshape(-1, 1).view(np.uint8)[:, :3]
        return header + three_bytes.tobytes() + notes.ljust(_ANNOTATION_BYTES, b"\0")

    def _note_clipping(self, beyond: Flags) -> None:
        rows = np.flatnonzero(beyond.any(axis=1)).tolist()
        if rows:
            onset_s = self._seconds(self._record_count * self._record_samples + rows[0])
            self.annotate(onset_s, "clipped", self._seconds(rows[-1] + 1 - rows[0]))
            labels = [self._info.labels[at] for at in np.flatnonzero(beyond.any(axis=0))]
            self.clipped_labels = list(dict.fromkeys([*self.clipped_labels, *labels]))

    def _header(self, ranges: Floats) -> bytes:
        when, count = self._started, len(ranges)
        fixed = (
            ("X X X X", 80),
            (f"Startdate {when:%d}-{_MONTHS[when.month - 1]}-{when:%Y} X X nfb", 80),
            (f"{when:%d.%m.%y}", 8),
            (f"{when:%H.%M.%S}", 8),
            (256 * (count + 2), 8),
            ("BDF+C", 44),
            (-1, 8),
            (f"{self._record_s:.6f}", 8),
            (count + 1, 4),
        )
        by_signal = (
            ([*self._info.labels, "BDF Annotations"], 16),
            ([NOT_EEG if one.kind == "other" else "" for one in self._info.channels] + [""], 80),
            ([self._info.unit] * count + [""], 8),
            ([int(low) for low, _ in ranges] + [-1], 8),
            ([int(high) for _, high in ranges] + [1], 8),
            ([-_DIGITAL_MAX] * count + [-_DIGITAL_MAX - 1], 8),
            ([_DIGITAL_MAX] * (count + 1), 8),
            ([""] * (count + 1), 80),
            ([self._record_samples] * count + [_ANNOTATION_BYTES // 3], 8),
            ([""] * (count + 1), 32),
        )
        fields = [_field(value, width) for value, width in fixed]
        fields += [_field(value, width) for values, width in by_signal for value in values]
        return b"\xffBIOSEMI" + b"".join(fields)


def _range(channel: Channel, first: Floats, calibrated: bool) -> tuple[int, int]:
    """The lowest and highest value that a channel can store, going by its first second."""
    peak = float(np.abs(first).max())
    rail = max(map(abs, channel.rails_uv or (0,))) / _USUAL_RAIL_SHARE
    if calibrated:
        reach = max(_USUAL_RANGE, rail, 1.5 * peak)
    elif peak > _DIGITAL_MAX / 2:
        # The converter may count from zero, or have more than 24 bits.
        return _LOWEST, math.ceil(min(max(2 * _DIGITAL_MAX + 2, 2 * peak, rail), _HIGHEST))
    elif np.array_equal(first, np.rint(first)):
        # Whole counts are stored exactly, over all of a 24-bit converter's range.
        reach = max(_DIGITAL_MAX, _USUAL_RAIL_SHARE * rail - 1)
    else:
        # Counts that were scaled may be fractions of one, so their size is the only guide.
        reach = max(min(1e4 * peak, max(_USUAL_RANGE, 600 * peak), _DIGITAL_MAX), rail)
    whole = math.ceil(min(reach, -_LOWEST))
    return -whole, whole


def _field(value: object, width: int) -> bytes:
    plain = unicodedata.normalize("NFKD", str(value))
    text = "".join(c if " " <= c <= "~" else "_" for c in plain if not unicodedata.combining(c))
    return text[:width].ljust(width).encode()
