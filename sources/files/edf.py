"""EDF, BDF and their + forms, read a few records at a time.

edfio loads a BDF whole and MNE is slow to import, so neither suits the replay of a long session.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sources.files import limits
from sources.files.contents import Contents, Signal, UnusableError, listing, unit_from_text
from sources.files.dates import edf_start
from sources.interface import ChannelKind, Samples
from sources.naming import NOT_EEG
from sources.recording import Annotation
from sources.sites import kind_from_label

_FIELD_BYTES = (16, 80, 8, 8, 8, 8, 8, 80, 8, 32)
_BLOCK_BYTES = 500_000
_ANNOTATION_LIST = re.compile(rb"([+-]\d+\.?\d*)(?:\x15(\d+\.?\d*))?\x14([^\x00]*)")
_LOST = ("gap", "BAD_ACQ_SKIP")
_NOT_VOLTAGE = re.compile(r"%|deg.*|°.*|m?g|m/s.*|bpm|bool.*|.*ohms?|mmhg|m?s|hz|l/.*", re.I)
_NARROWEST_CONVERTER = 250


@dataclass(frozen=True)
class _Track:
    """One signal's place in every record, and its scale."""

    label: str
    transducer: str
    dimension: str
    physical: tuple[float, float]
    digital: tuple[float, float]
    first_byte: int
    count: int

    @property
    def is_annotation(self) -> bool:
        return self.label in ("EDF Annotations", "BDF Annotations")

    @property
    def is_no_electrode(self) -> bool:
        """Whether the header says so, whatever the label."""
        return self.transducer == NOT_EEG or bool(_NOT_VOLTAGE.fullmatch(self.dimension))

    @property
    def kind(self) -> ChannelKind:
        return "other" if self.is_no_electrode else kind_from_label(self.label)

    @property
    def gain(self) -> float:
        """The physical size of one digital step, or 0 if the header gives no usable scale."""
        steps = self.digital[1] - self.digital[0]
        return (self.physical[1] - self.physical[0]) / steps if steps else 0.0

    def signal(self) -> Signal:
        low, high = sorted(self.physical)
        # Many writers give the data's own extremes; a converter's range is wide and centred.
        is_converter = high >= _NARROWEST_CONVERTER and abs(low + high) <= 0.005 * high
        margin = abs(self.gain) / 2
        return Signal(
            self.label,
            unit_from_text(self.dimension) if self.gain else "counts",
            "other" if self.is_no_electrode else None,
            (low + margin, high - margin) if is_converter and self.gain else None,
        )


@dataclass(frozen=True)
class _Layout:
    """A file's header: how its records are laid out and how many there are."""

    path: Path
    name: str
    tracks: list[_Track]
    sample_bytes: int
    header_bytes: int
    record_bytes: int
    record_s: float
    record_count: int
    stated_record_count: int
    started: datetime | None

    def records(self, first: int, stop: int) -> NDArray[np.uint8]:
        offset = self.header_bytes + first * self.record_bytes
        size = (stop - first) * self.record_bytes
        flat = np.fromfile(self.path, np.uint8, size, offset=offset)
        if len(flat) < size:
            raise UnusableError("became shorter while it was read. Open it again.")
        return flat.reshape(-1, self.record_bytes)

    def cut(self, records: NDArray[np.uint8], track: _Track) -> NDArray[np.uint8]:
        """Return the bytes of one signal from each record."""
        return records[:, track.first_byte : track.first_byte + track.count * self.sample_bytes]

    def values(self, records: NDArray[np.uint8], track: _Track) -> Samples:
        # Put each value in the high bytes of an int32 and shift it down, to keep its sign.
        words = np.zeros((len(records), track.count, 4), np.uint8)
        words[..., -self.sample_bytes :] = self.cut(records, track).reshape(*words.shape[:2], -1)
        digital: Samples = (words.view("<i4")[..., 0] >> 8 * (4 - self.sample_bytes)).astype(float)
        if not track.gain:
            return digital
        return (digital - track.digital[0]) * track.gain + track.physical[0]

    def blocks(self, first: int, stop: int) -> list[tuple[int, int]]:
        """Split a range of records into ranges that are small enough to read at once."""
        step = max(1, _BLOCK_BYTES // self.record_bytes)
        return [(start, min(start + step, stop)) for start in range(first, stop, step)]


def is_edf(head: bytes) -> bool:
    size, count = head[184:192].strip(b" \0"), head[252:256].strip(b" \0")
    # Writers put all sorts in the version field, but a header's size follows from its signals.
    if size.isdigit() and count.isdigit() and int(size) == 256 * (int(count) + 1):
        return True
    is_plain = head.startswith(b"0       ") and (size + count).isdigit()
    return is_plain or head.startswith(b"\xffBIOSEMI")


def read_edf(path: Path) -> Contents:
    layout = _without_blank_tail(_read_layout(path))
    tracks, per_record, warnings = _choose_tracks(layout)
    if layout.record_s <= 0:
        raise UnusableError("is damaged: its header gives records no duration. Export it again.")
    if not layout.record_count:
        raise UnusableError("has a header and no samples. The recording stopped before it began.")
    if layout.record_count != layout.stated_record_count:
        warnings.append(
            f"was not closed properly or was cut short; its {layout.record_count:,} whole "
            "records are read."
        )
    rate_hz = float(f"{per_record / layout.record_s:.12g}")
    onsets_s, annotations = _read_annotations(layout)
    starts = _record_starts(layout, onsets_s, per_record)
    sample_count = int(starts[-1]) + per_record

    def span(note: Annotation) -> tuple[int, int]:
        return round(note.onset_s * rate_hz), round((note.onset_s + note.duration_s) * rate_hz)

    for first, stop in (span(note) for note in annotations if note.text == "padding"):
        if stop >= sample_count - 1:
            sample_count = min(sample_count, max(first, 0))
    lost = np.array([span(n) for n in annotations if n.text in _LOST], int).reshape(-1, 2)

    def load(channels: Sequence[int], start: int, stop: int) -> Samples:
        samples = np.full((stop - start, len(channels)), np.nan)
        needed = np.searchsorted(starts, [start - per_record + 1, stop])
        for first, last in layout.blocks(*needed):
            records = layout.records(first, last)
            rows = (starts[first:last, None] + np.arange(per_record) - start).ravel()
            inside = (rows >= 0) & (rows < len(samples))
            rows = rows[inside]
            for column, channel in enumerate(channels):
                values = layout.values(records, tracks[channel])
                if values.shape[1] != per_record:
                    values = values[:, np.arange(per_record) * values.shape[1] // per_record]
                samples[rows, column] = values.ravel()[inside]
        for first, last in lost[(lost[:, 1] > start) & (lost[:, 0] < stop)]:
            samples[max(first - start, 0) : last - start] = np.nan
        return samples

    return Contents(
        format=layout.name,
        signals=[track.signal() for track in tracks],
        rate_hz=rate_hz,
        sample_count=sample_count,
        load=load,
        annotations=[note for note in annotations if note.text != "padding"],
        warnings=warnings,
        started=layout.started,
    )


def _text(field: bytes) -> str:
    try:
        return field.decode("utf-8").strip(" \0")
    except UnicodeDecodeError:
        return field.decode("latin-1").strip(" \0")


def _number(field: bytes, meaning: str) -> float:
    try:
        value = float(_text(field).replace(",", "."))
    except ValueError:
        value = math.nan
    if not abs(value) < 1e30:
        raise UnusableError(
            f"is damaged: its header has {_text(field)!r} for {meaning}. Export or copy it again."
        )
    return value


def _read_layout(path: Path) -> _Layout:
    with path.open("rb") as file:
        head = file.read(256)
        count = max(0, int(_number(head[252:256], "the number of signals")))
        limits.check_channels(count)
        columns = [[file.read(size) for _ in range(count)] for size in _FIELD_BYTES]
    header_bytes = 256 * (count + 1)
    data_bytes = path.stat().st_size - header_bytes
    if data_bytes < 0:
        raise UnusableError("is cut short inside its header. Export or copy it again.")
    sample_bytes = _sample_bytes(head, columns[6])
    tracks, record_bytes = [], 0
    for label, transducer, dimension, *extremes, _, samples, _ in zip(*columns, strict=True):
        name = _text(label)
        # Some writers leave the range of the annotation signal blank.
        ends = [_number(end.strip() or b"0", f"the range of {name}") for end in extremes]
        length = max(0, int(_number(samples, f"the samples of {name}")))
        physical, digital = (ends[0], ends[1]), (ends[2], ends[3])
        texts = name, _text(transducer), _text(dimension)
        tracks.append(_Track(*texts, physical, digital, record_bytes, length))
        record_bytes += length * sample_bytes
    variant = _text(head[193:197])
    return _Layout(
        path=path,
        name=("BDF" if sample_bytes == 3 else "EDF") + {"DF+C": "+", "DF+D": "+D"}.get(variant, ""),
        tracks=tracks,
        sample_bytes=sample_bytes,
        header_bytes=header_bytes,
        record_bytes=record_bytes,
        record_s=_number(head[244:252], "the duration of a record"),
        record_count=data_bytes // max(record_bytes, 1),
        stated_record_count=int(_number(head[236:244].strip() or b"-1", "the number of records")),
        started=edf_start(head),
    )


def _sample_bytes(head: bytes, digital_maxima: list[bytes]) -> int:
    """Return 3 for a BDF and 2 for an EDF, whatever has become of the version field."""
    if head[0] == 0xFF or b"BIOSEMI" in head[:8].upper():
        return 3
    is_wide = any(field.strip().isdigit() and int(field) >= 2**16 for field in digital_maxima)
    has_mark = head[192:236].startswith((b"24BIT", b"BDF"))
    # Some EDF writers state a range that their 16 bits cannot hold.
    return 3 if is_wide and (has_mark or not head.startswith(b"0")) else 2


def _without_blank_tail(layout: _Layout) -> _Layout:
    """Leave out the records of zero bytes that a power cut leaves at the end of a file.

    Only the + forms are sure to have none of their own, as each record holds its time as text.
    """
    if not any(track.is_annotation and track.count for track in layout.tracks):
        return layout
    for first, stop in reversed(layout.blocks(0, layout.record_count)):
        if len(written := np.flatnonzero(layout.records(first, stop).any(axis=1))):
            return replace(layout, record_count=first + int(written[-1]) + 1)
    return replace(layout, record_count=0)


def _choose_tracks(layout: _Layout) -> tuple[list[_Track], int, list[str]]:
    """Return the signals to read, their samples per record, and warnings.

    Signals at the rate of the EEG are read, and so are eye channels at any rate.
    """
    tracks = [track for track in layout.tracks if track.count and not track.is_annotation]
    if not tracks:
        raise UnusableError(
            "holds only annotations and no signal. Open the recording that they belong to."
        )
    brain = [track for track in tracks if track.kind == "eeg"]
    named = [track for track in brain if track.label.upper().startswith("EEG")]
    in_volts = [track for track in brain if unit_from_text(track.dimension)]
    votes = Counter(track.count for track in named or in_volts or brain or tracks)
    fast = [count for count in votes if count >= limits.MIN_RATE_HZ * layout.record_s]
    per_record = max(fast or votes, key=lambda count: (votes[count], count))
    kept = [track for track in tracks if track.count == per_record or track.kind == "eog"]
    left = [track.label for track in tracks if track not in kept]
    warnings = [f"has signals at other rates than its EEG, left out: {listing(left)}."]
    return kept, per_record, warnings if left else []


def _read_annotations(layout: _Layout) -> tuple[list[float], list[Annotation]]:
    """Return the records' start times and the annotations, both timed from the first record."""
    tracks = [track for track in layout.tracks if track.is_annotation]
    onsets_s: list[float] = []
    notes: list[tuple[float, float, str]] = []
    with layout.path.open("rb", buffering=0) as file:
        for record in range(layout.record_count if tracks else 0):
            lists = []
            for track in tracks:
                file.seek(layout.header_bytes + record * layout.record_bytes + track.first_byte)
                lists += _ANNOTATION_LIST.findall(file.read(track.count * layout.sample_bytes))
            expected_s = onsets_s[-1] + layout.record_s if onsets_s else 0.0
            onsets_s.append(float(lists[0][0]) if lists else expected_s)
            for onset, duration, texts in lists:
                when = float(onset) - onsets_s[0], float(duration or 0)
                notes += [(*when, _text(text)) for text in texts.split(b"\x14") if text]
    # Some clinical writers run two lists together, which makes an onset look like a text.
    sane = [n for n in notes if abs(n[0]) + n[1] < 1e9 and not re.fullmatch(r"\+\d+\.\d+", n[2])]
    return [onset - onsets_s[0] for onset in onsets_s], [Annotation(*n) for n in sorted(sane)]


def _record_starts(layout: _Layout, onsets_s: list[float], per_record: int) -> NDArray[np.int64]:
    """Return each record's first sample number, allowing for gaps in a discontinuous file."""
    steps = np.full(layout.record_count - 1, per_record)
    if layout.name.endswith("+D") and onsets_s:
        holes_s = np.maximum(np.diff(onsets_s) - layout.record_s, 0)
        limits.check_duration(holes_s.sum())
        holes = holes_s * per_record / layout.record_s
        limits.check_duration(holes.sum() / limits.MAX_RATE_HZ)
        # Less than a sample is the rounding of the onsets, not a hole.
        steps += np.where(holes > 0.99, np.round(holes), 0).astype(int)
    return np.concatenate([[0], np.cumsum(steps)]).astype(np.int64)
