"""A file of a device's bytes, read as a recording."""

import gzip
import zlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from sources.contact import annotations_from_edges
from sources.interface import InputOptions, Samples, SourceError
from sources.live.pace import lost_rows
from sources.recording import Recording
from sources.serial.codec import Codec, Format
from sources.serial.devices import ConfiguredDevice, CountConverter, choose_device

_MOST_BYTES = 256 * 2**20
_MOST_VALUES = 150_000_000
_PIECE_BYTES = 65_536
_PIECES_TRIED = 16
_GZIP = b"\x1f\x8b\x08"


def open_capture(path: Path, options: InputOptions) -> Recording:
    """Decode a file of bytes from the device that `options` names."""
    configured = choose_device(options.device, path.name)
    data = _read(path)
    layout = _recognise(path, data, configured)
    rate_hz = options.rate_hz or layout.rate_hz
    if rate_hz is None:
        raise SourceError(
            f"A capture of {configured.device.name} does not tell its sampling rate. "
            "Give it with --rate."
        )
    converter = CountConverter(layout, configured, options)
    info = converter.info("replay", path.name, rate_hz)
    codec = layout.codec()
    counts = _decode(path, data, codec)

    warnings = [*layout.notes, *codec.notices[:1]]
    if layout.rate_inferred and options.rate_hz is None:
        warnings.append(
            f"The capture does not tell its sampling rate. Boards with such packets sample at "
            f"{rate_hz:g} Hz; if yours does not, give --rate."
        )
    if lost := np.count_nonzero(lost_rows(counts)):
        warnings.append(f"{lost} of {len(counts)} samples were lost, and are left as gaps.")
    if (skipped := len(data) - codec.used_bytes) > 0:
        warnings.append(f"{skipped} bytes that are no {layout.name} samples were passed over.")

    def load(channels: Sequence[int], start: int, stop: int) -> Samples:
        return converter.convert(counts[start:stop, list(channels)])

    return Recording(
        path=path,
        format=f"{layout.name} capture",
        info=info,
        sample_count=len(counts),
        load=load,
        annotations=tuple(annotations_from_edges(codec.no_contact_edges, len(counts), rate_hz)),
        warnings=tuple(warnings),
    )


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            zipped = file.peek(len(_GZIP)).startswith(_GZIP)
            data = (gzip.GzipFile(fileobj=file) if zipped else file).read(_MOST_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        reason = getattr(error, "strerror", None) or error
        raise SourceError(f"{path} cannot be read: {reason}. Check the file.") from error
    if len(data) > _MOST_BYTES:
        raise SourceError(f"{path} is over {_MOST_BYTES >> 20} MiB. Split the capture.")
    return data


def _recognise(path: Path, data: bytes, configured: ConfiguredDevice) -> Format:
    for start in range(0, min(len(data), _PIECES_TRIED * _PIECE_BYTES), _PIECE_BYTES):
        if layout := configured.recognise(data[start : start + _PIECE_BYTES]):
            return layout
    advice = configured.suggest_other_device(data[:_PIECE_BYTES]) or (
        "Check --device and the baud rate of the capture; a recording needs no --device."
    )
    raise SourceError(f"The bytes of {path} hold no {configured.device.name} samples. {advice}")


def _decode(path: Path, data: bytes, codec: Codec) -> Samples:
    parts, values = [], 0
    for start in range(0, len(data), _PIECE_BYTES):
        parts.append(codec.feed(data[start : start + _PIECE_BYTES]))
        values += parts[-1].size
        if values > _MOST_VALUES:
            raise SourceError(f"{path} holds over {_MOST_VALUES:,} values. Split the capture.")
    return np.concatenate([*parts, codec.finish()])
