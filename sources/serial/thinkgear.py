"""NeuroSky ThinkGear: MindWave, MindWave Mobile and the TGAM module."""

import re
from collections.abc import Iterator

import numpy as np

from sources.interface import Samples, SourceError
from sources.serial.codec import Codec, Device, Format, best_fit
from sources.serial.port import Port

SYNC = b"\xaa\xaa"
RAW, POOR_SIGNAL = 0x80, 0x02
OFF_SKIN = 200
"""A poor-signal value from here up means that the sensor does not touch the skin."""
_HEADER = re.compile(rb"\xaa\xaa[\x00-\xa9]")
_EXTENDED = 0x55
_RAW_PAYLOAD_BYTES = 4
DONGLE_BAUD = 115_200
JOIN_ANY_HEADSET = b"\xc2"
JOINED, NOT_FOUND, STANDBY = 0xD0, 0xD1, 0xD4
_DONGLE_STATUS = rb"\xaa\xaa[\x02-\x04][\xd0-\xd4]"
_RAW_PACKET = rb"\xaa\xaa\x04\x80\x02"
_GAVE_UP = rb"\xaa\xaa[\x02\x04]\xd1"
_JOIN_S = 12.0
"""The dongle searches for up to 10 s, and the first samples follow a little later."""


def checksum(payload: bytes) -> int:
    return ~sum(payload) & 0xFF


class ThinkGearCodec(Codec):
    """Decodes ThinkGear packets.

    They have no counter, so only a raw packet that arrives damaged is known to be lost.
    """

    def __init__(self) -> None:
        super().__init__()
        self._buffer = b""
        self._touching = True
        self._begun = False
        self._sample_count = 0
        self.summaries = 0

    @property
    def awaits_contact_report(self) -> bool:
        return not self.summaries

    def feed(self, data: bytes) -> Samples:
        return self._decode(self._buffer + data, more_to_come=True)

    def finish(self) -> Samples:
        return self._decode(self._buffer, more_to_come=False)

    def _decode(self, buffer: bytes, *, more_to_come: bool) -> Samples:
        counts: list[float] = []
        position = 0
        while header := _HEADER.search(buffer, position):
            end = header.end() + header[0][2]
            if end >= len(buffer) and more_to_come:
                position = header.start()
                break
            payload = buffer[header.end() : end]
            if end < len(buffer) and checksum(payload) == buffer[end]:
                counts += self._read(payload)
                self.used_bytes += end + 1 - header.start()
                position = end + 1
            else:
                if self._begun and end < len(buffer) and len(payload) == _RAW_PAYLOAD_BYTES:
                    counts.append(np.nan)
                    self._sample_count += 1
                position = header.start() + 1
        else:
            position = max(position, len(buffer) - len(SYNC))
        self._buffer = buffer[position:]
        return np.array(counts, dtype=np.float64).reshape(-1, 1)

    def _read(self, payload: bytes) -> Iterator[int]:
        for code, value in _rows(payload):
            if code == RAW and len(value) == 2:
                self._begun = True
                self._sample_count += 1
                yield int.from_bytes(value, signed=True)
            elif code == POOR_SIGNAL and value:
                self.summaries += 1
                self._note_contact(value[0] < OFF_SKIN)

    def _note_contact(self, touching: bool) -> None:
        if touching != self._touching:
            # A report holds until the next. The first also stands for the samples before it.
            self.no_contact_edges.append(self._sample_count if self.summaries > 1 else 0)
            self.notices.append(
                "The headset has skin contact again."
                if touching
                else "The headset reports no skin contact. Seat the forehead sensor and ear clip."
            )
        self._touching = touching


def _rows(payload: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield each code with its value. Extended codes, of which none is known, are skipped."""
    position, extended = 0, False
    while position + 1 < len(payload):
        code = payload[position]
        position += 1
        if code == _EXTENDED:
            extended = True
            continue
        length = 1
        if code >= 0x80:
            length = payload[position]
            position += 1
        if not extended:
            yield code, payload[position : position + length]
        position, extended = position + length, False


THINKGEAR = Format(
    name="ThinkGear",
    labels=("Fp1",),
    codec=ThinkGearCodec,
    rate_hz=512.0,
    uv_per_count=1.8e6 / 4096 / 2000,
    rail_counts=(-2048, 2047),
)


def _join_headset(port: Port) -> None:
    """Make the USB dongle search, and return once a headset sends."""
    port.write(JOIN_ANY_HEADSET)
    heard = port.read_until(_RAW_PACKET + b"|" + _GAVE_UP, _JOIN_S)
    if re.search(_DONGLE_STATUS, heard) and not re.search(_RAW_PACKET, heard):
        raise SourceError(
            f"The dongle on {port.path} answers, but finds no headset. Switch the headset on, "
            "check its battery, and bring it nearer."
        )


class ThinkGear(Device):
    """A NeuroSky headset or module, with one channel on the forehead."""

    name = "thinkgear"
    bauds = (57_600,)
    silence_advice = (
        "Switch the headset on and pair it. The first MindWave's USB dongle needs "
        f"--device thinkgear,baud={DONGLE_BAUD}."
    )

    def start(self, port: Port, bauds: tuple[int, ...]) -> bytes:
        # A bare module would take this byte for a change of mode, so only the dongle gets it.
        if port.baud == DONGLE_BAUD:
            _join_headset(port)
        return b""

    def recognise(self, data: bytes, channel_count: int | None = None) -> Format | None:
        found = best_fit([THINKGEAR], data, channel_count)
        codec = ThinkGearCodec()
        if not found and not len(codec.decode_all(data)) and codec.summaries > 1:
            raise SourceError(
                "This ThinkGear sends its once-a-second values but no raw EEG. "
                "Set the module to 57600 baud, the only mode that has it."
            )
        return found
