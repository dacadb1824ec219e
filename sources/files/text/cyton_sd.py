"""The log that an OpenBCI Cyton writes to its SD card: a row of hexadecimal counts a sample."""

import re
from pathlib import Path

import numpy as np

from sources.files import limits
from sources.files.contents import Contents, Signal, UnusableError
from sources.files.text.table import Table
from sources.files.timing import place_rows
from sources.interface import Samples

_FULL_SCALE_UV = 4_500_000 / 24
_UV_PER_COUNT = _FULL_SCALE_UV / (2**23 - 1)
_RATES_HZ = (250, 500, 1000, 2000, 4000, 8000, 16_000)
_BLOCK_BYTES = 1_000_000
# The accelerometer's shorter values follow on some rows.
_ROW = re.compile(rb"^([0-9A-F]{2}(?:,[0-9A-F]{6}){8}(?:(?:,[0-9A-F]{6}){8})?)(?![0-9A-F.])", re.M)
_STATED_RATE = re.compile(rb"%SamplingFreq:\s+([0-9A-F]{1,8})\s")


def is_cyton_sd(path: Path) -> bool:
    return bool(_first_rows(path))


def read_cyton_sd(path: Path) -> Contents:
    limits.check_loadable(path.stat().st_size)
    length = max(map(len, _first_rows(path)))
    count = length // 7
    table = Table(1 + count)
    stated_hz = None
    with path.open("rb") as file:
        while block := file.read(_BLOCK_BYTES) + file.readline(1000):
            # A damaged row is passed over, and the counter then shows it as a lost sample.
            table.append(_decode([row for row in _ROW.findall(block) if len(row) == length], count))
            if (found := _STATED_RATE.search(block)) and int(found[1], 16) in _RATES_HZ:
                stated_hz = int(found[1], 16)
    if not len(table):
        raise UnusableError("holds no whole row of samples. Copy it from the card again.")
    timing = place_rows(len(table), counter=table.column(0))
    rails = (-0.9 * _FULL_SCALE_UV, 0.9 * _FULL_SCALE_UV)
    notice = "is a Cyton's SD card log, read at the board's usual gain of 24" + (
        "." if stated_hz else " and rate of 250 Hz. If the rate was changed, pass --rate HZ."
    )
    return Contents(
        format="OpenBCI SD card",
        signals=[Signal(f"Ch{n + 1}", "uV", rails=rails) for n in range(count)],
        rate_hz=stated_hz or 250,
        sample_count=timing.sample_count,
        load=table.loader(list(range(1, 1 + count)), timing.positions),
        warnings=[notice, *timing.warnings],
    )


def _first_rows(path: Path) -> list[bytes]:
    """Return the rows at the start of a log, or none if the file is something else."""
    with path.open("rb") as file:
        rows = _ROW.findall(file.read(8192))
    # A table of six-digit decimal numbers has the same shape, but no letters.
    return rows if len(rows) > 2 and re.search(rb"[A-F]", b"".join(rows)) else []


def _decode(rows: list[bytes], count: int) -> Samples:
    """Return each row's counter, and its 24-bit two's complement values in microvolts."""
    packed = bytes.fromhex(b"".join(rows).replace(b",", b"").decode())
    octets = np.frombuffer(packed, np.uint8).reshape(len(rows), 1 + 3 * count)
    unsigned = octets[:, 1:].reshape(len(rows), count, 3) @ np.array([2**16, 2**8, 1])
    counts = (unsigned + 2**23) % 2**24 - 2**23
    return np.column_stack([octets[:, 0], counts * _UV_PER_COUNT])
