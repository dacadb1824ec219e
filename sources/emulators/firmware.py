"""What each serial device says and sends, without any I/O."""

import math
import time
from abc import ABC, abstractmethod
from dataclasses import replace

import numpy as np

from sources.interface import Samples, SourceError
from sources.live.link import numbered
from sources.live.pace import lost_rows
from sources.serial import chords, cyton, openeeg, thinkgear
from sources.serial.codec import Format
from sources.serial.described import DescribedDevice
from sources.serial.devices import find_device
from sources.serial.frames import Framing
from sources.serial.lines import lines_format

_UNCALIBRATED_SPAN_UV = 1024.0
"""The input range that an emulated converter of unknown gain is given."""
_MOST_LINES_CHANNELS = 64


class Firmware(ABC):
    """The behaviour of an emulated serial device: its replies to commands and its packets."""

    has_high_pass = True
    """Whether the device filters out electrode offsets before its converter."""
    resets_on_open = False
    """Whether opening the port restarts the device, which `reset` is then told."""
    settings = ""
    """What must follow the device's name in --device."""

    def __init__(self, layout: Format, rate_hz: float, *, streaming: bool = True) -> None:
        self.name = layout.name
        self.labels = layout.labels
        self.rate_hz = rate_hz
        self.streaming = streaming
        self._layout = layout
        self._counter = 0

    def handle_input(self, data: bytes) -> bytes:
        """Obey commands, and return the replies."""
        return b""

    def idle(self) -> bytes:
        """Let time pass, and return what the device says unasked or late."""
        return b""

    def reset(self) -> None:
        self._counter = 0

    def encode(self, samples_uv: Samples) -> bytes:
        """Return the bytes for these samples. A row of NaN is left out, like a lost packet."""
        packets = []
        lost = lost_rows(samples_uv).tolist()
        for row, is_lost in zip(self._digitise(np.nan_to_num(samples_uv)), lost, strict=True):
            packet = self._packet(row)
            self._counter += 1
            if not is_lost:
                packets.append(packet)
        return b"".join(packets)

    def _digitise(self, samples_uv: Samples) -> list[list[int]]:
        low, high = self._layout.rail_counts or (-(2**31), 2**31)
        uv_per_count = self._layout.uv_per_count or _UNCALIBRATED_SPAN_UV / (high - low + 1)
        counts = np.round(samples_uv / uv_per_count + self._layout.zero_count).clip(low, high)
        rows: list[list[int]] = counts.astype(np.int64).tolist()
        return rows

    @abstractmethod
    def _packet(self, counts: list[int]) -> bytes: ...


class _Framed(Firmware):
    """A device that sends one fixed-size packet for each sample."""

    def __init__(
        self, layout: Format, rate_hz: float, framing: Framing, *, streaming: bool = True
    ) -> None:
        super().__init__(layout, rate_hz, streaming=streaming)
        self._framing = framing

    def _packet(self, counts: list[int]) -> bytes:
        return self._framing.pack(counts, self._counter)


class _Cyton(Firmware):
    has_high_pass = False

    def __init__(self, *, daisy: bool) -> None:
        layout = replace(
            cyton.DAISY if daisy else cyton.CYTON, rail_counts=cyton.FRAMING.count_range
        )
        super().__init__(layout, layout.rate_hz or 0, streaming=False)
        self._daisy = daisy

    def handle_input(self, data: bytes) -> bytes:
        return b"".join(self._obey(chr(command)) for command in data)

    def _obey(self, command: str) -> bytes:
        if command == "b" and not self.streaming:
            self.streaming, self._counter = True, 0
            return cyton.FRAMING.pack([0] * 8, 0) if self._daisy else b""
        if command in "sv":
            self.streaming = False
        daisy = b"On Daisy ADS1299 Device ID: 0x3E\n" if self._daisy else b""
        replies = {
            "v": b"OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n%b"
            b"LIS3DH Device ID: 0x33\nFirmware: v3.1.2\n$$$" % daisy,
            "d": b"updating channel settings to default$$$",
            "V": b"v3.1.5$$$",
        }
        return b"" if self.streaming else replies.get(command, b"")

    def _packet(self, counts: list[int]) -> bytes:
        pack = cyton.FRAMING.pack
        if self._daisy:
            return pack(counts[:8], 2 * self._counter + 1) + pack(counts[8:], 2 * self._counter + 2)
        return pack(counts, self._counter)


class _Chords(_Framed):
    def __init__(self, name: str, channel_count: int, rate_hz: float) -> None:
        layout = chords.chords_format(channel_count, chords.BOARDS[name], name)
        super().__init__(layout, rate_hz, chords.chords_framing(channel_count), streaming=False)
        self._board_name = name.encode()
        self._unfinished = b""

    def handle_input(self, data: bytes) -> bytes:
        *lines, self._unfinished = (self._unfinished[-64:] + data).split(b"\n")
        return b"".join(self._obey(line.strip().upper()) for line in lines)

    def _obey(self, command: bytes) -> bytes:
        if command in (b"START", b"STOP"):
            self.streaming = command == b"START"
            return b""
        status = b"RUNNING" if self.streaming else b"STOPPED"
        replies = {b"WHORU": self._board_name, b"STATUS": status}
        return replies.get(command, b"UNKNOWN COMMAND") + b"\r\n"


class _ChordsMega(_Chords):
    """Restarts when its port is opened. An early byte keeps it in its bootloader."""

    resets_on_open = True
    _BOOT_S = 1.0
    _PROGRAMMING_S = 7.0
    _sketch_starts_s = -math.inf

    def reset(self) -> None:
        super().reset()
        self.streaming, self._sketch_starts_s = False, time.monotonic() + self._BOOT_S

    def handle_input(self, data: bytes) -> bytes:
        if time.monotonic() >= self._sketch_starts_s:
            return super().handle_input(data)
        self._sketch_starts_s = time.monotonic() + self._PROGRAMMING_S
        return b""


class _Chords2024(_Chords):
    """Takes all that arrives before a second of quiet for one command."""

    _QUIET_S = 1.0
    _heard_s = -math.inf

    def handle_input(self, data: bytes) -> bytes:
        self._unfinished, self._heard_s = self._unfinished[-64:] + data, time.monotonic()
        return b""

    def idle(self) -> bytes:
        if time.monotonic() - self._heard_s < self._QUIET_S:
            return b""
        command, self._unfinished = self._unfinished.strip(), b""
        if command == b"STATUS":
            return b"START\r\n" if self.streaming else b"STOP\r\n"
        return self._obey(command) if command in (b"WHORU", b"START", b"STOP") else b""


class _ThinkGear(Firmware):
    """Reports once a second, and says that it has no contact if that second was flat."""

    _UNUSED_VALUES = bytes([0x83, 24, *[0] * 24, 0x04, 0, 0x05, 0])
    """These are zeros for band powers, attention and meditation."""
    _FLAT_COUNTS = 4

    def __init__(self) -> None:
        super().__init__(thinkgear.THINKGEAR, 512.0)
        self._second: list[int] = []

    def _report(self) -> bytes:
        counts, self._second = np.array(self._second), []
        # After the high-pass filter a flat line still creeps towards zero, but it never turns back.
        fall = (np.maximum.accumulate(counts) - counts).max()
        rise = (counts - np.minimum.accumulate(counts)).max()
        quality = thinkgear.OFF_SKIN if min(fall, rise) <= self._FLAT_COUNTS else 0
        return bytes([thinkgear.POOR_SIGNAL, quality]) + self._UNUSED_VALUES

    def _packet(self, counts: list[int]) -> bytes:
        payloads = [bytes([thinkgear.RAW, 2]) + counts[0].to_bytes(2, signed=True)]
        self._second.append(counts[0])
        if len(self._second) == self.rate_hz:
            payloads.append(self._report())
        return b"".join(map(_thinkgear_packet, payloads))


class _MindWaveDongle(_ThinkGear):
    """Searches when it is told to, and reports its status until it has joined the headset."""

    search_s = 8.0
    headset_on = True
    _GIVE_UP_S = 10.0
    _STATUS_EVERY_S = 0.5

    def __init__(self) -> None:
        super().__init__()
        self.streaming, self.settings = False, f",baud={thinkgear.DONGLE_BAUD}"
        self._asked_s: float | None = None
        self._reported_s = -math.inf

    def handle_input(self, data: bytes) -> bytes:
        if thinkgear.JOIN_ANY_HEADSET in data and not self.streaming:
            self._asked_s = time.monotonic()
        return b""

    def idle(self) -> bytes:
        now_s = time.monotonic()
        if self._asked_s is None or now_s - self._reported_s < self._STATUS_EVERY_S:
            return b""
        self._reported_s = now_s
        if now_s - self._asked_s < (self.search_s if self.headset_on else self._GIVE_UP_S):
            return _thinkgear_packet(bytes([thinkgear.STANDBY, 1, 1]))
        self._asked_s, self.streaming = None, self.headset_on
        outcome = [thinkgear.JOINED, 2, 0x12, 0x34] if self.headset_on else [thinkgear.NOT_FOUND, 0]
        return _thinkgear_packet(bytes(outcome))


def _thinkgear_packet(payload: bytes) -> bytes:
    return thinkgear.SYNC + bytes([len(payload), *payload, thinkgear.checksum(payload)])


class _Lines(Firmware):
    """Prints what `analogRead` gives on a 10-bit Arduino, a microvolt a count."""

    def __init__(self, channel_count: int, rate_hz: float) -> None:
        layout = lines_format(numbered(channel_count))
        super().__init__(replace(layout, zero_count=512, rail_counts=(0, 1023)), rate_hz)

    def _packet(self, counts: list[int]) -> bytes:
        return ",".join(map(str, counts)).encode() + b"\r\n"


def make_firmware(
    device: str,
    *,
    channel_count: int | None = None,
    rate_hz: float | None = None,
    model: str | None = None,
) -> Firmware:
    """Make a device's firmware. `rate_hz` affects only `lines` and the choice of Chords board."""
    found = find_device(device)
    models: list[tuple[str, Firmware]]
    if isinstance(found, DescribedDevice):
        models = [("", _Framed(found.format, found.format.rate_hz or 0, found.framing))]
    else:
        models = _models(found.name, channel_count, rate_hz)
    fitting = [
        firmware
        for name, firmware in models
        if channel_count in (None, len(firmware.labels))
        and (model or name).casefold() == name.casefold()
    ]
    if not fitting:
        listing = ", ".join(f"{name} {len(it.labels)}".strip() for name, it in models)
        raise SourceError(
            f"No {found.name} has that --model or --channel-count. Models and channels: {listing}."
        )
    return min(fitting, key=lambda firmware: firmware.rate_hz != rate_hz)


def _models(
    device: str, channel_count: int | None, rate_hz: float | None
) -> list[tuple[str, Firmware]]:
    if device == "cyton":
        return [("cyton", _Cyton(daisy=False)), ("daisy", _Cyton(daisy=True))]
    if device == "openeeg":
        framings = [("p2", openeeg.P2), *(("p3", openeeg.P3(n)) for n in openeeg.P3_CHANNEL_COUNTS)]
        return [(name, _Framed(openeeg.openeeg_format(it), 256.0, it)) for name, it in framings]
    if device == "thinkgear":
        return [("", _ThinkGear()), ("dongle", _MindWaveDongle())]
    if device == "chords":
        kinds = [(name, name, _ChordsMega if "MEGA" in name else _Chords) for name in chords.BOARDS]
        kinds += [(f"{name}-2024", name, _Chords2024) for name in ("UNO-R3", "UNO-R4")]
        return [
            (model, kind(name, count, chords.BOARDS[name].rate_hz or 500.0))
            for model, name, kind in kinds
            for count in chords.BOARDS[name].channel_counts
        ]
    return [("", _Lines(min(channel_count or 1, _MOST_LINES_CHANNELS), rate_hz or 250.0))]
