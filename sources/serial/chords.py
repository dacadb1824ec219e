"""Boards with Upside Down Labs' Chords firmware, as used with the BioAmp EXG Pill."""

import re
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from sources.live.link import numbered
from sources.serial.codec import Device, Format, best_fit
from sources.serial.frames import FrameCodec, PlainFraming
from sources.serial.port import Port


class ChordsBoard(NamedTuple):
    """The channel counts, converter resolution and sampling rate of one supported board."""

    channel_counts: tuple[int, ...]
    bits: int
    rate_hz: float | None
    """This is None where the vendor's own programs disagree."""


BOARDS = {
    "UNO-R3": ChordsBoard((6,), 10, 250.0),
    "GENUINO-UNO": ChordsBoard((6,), 10, 250.0),
    "UNO-CLONE": ChordsBoard((6,), 10, 250.0),
    "NANO-CLASSIC": ChordsBoard((8,), 10, 250.0),
    "NANO-CLONE": ChordsBoard((8,), 10, 250.0),
    "MEGA-2560-R3": ChordsBoard((16,), 10, 250.0),
    "MEGA-2560-CLONE": ChordsBoard((16,), 10, 250.0),
    "UNO-R4": ChordsBoard((6,), 14, 500.0),
    "RPI-PICO-RP2040": ChordsBoard((3,), 12, 500.0),
    "GIGA-R1": ChordsBoard((6,), 16, 500.0),
    "STM32F4-BLACK-PILL": ChordsBoard((8,), 12, 500.0),
    "STM32G4-CORE-BOARD": ChordsBoard((16,), 12, None),
    "ESP32-S3": ChordsBoard((16,), 12, None),
    "NPG-LITE": ChordsBoard((3, 6), 12, 500.0),
}
_MOST_CHANNELS = 16
_KNOWN_NAME = re.compile("|".join(BOARDS).encode())
_ANY_NAME = rb"^(?!UNKNOWN|STOP|START|RUNNING)[A-Z][A-Z0-9_-]{3,}\r?\n"
_PACKETS = rb"(\x01\xc7\x7c.{3,33}){8}"
_NAME_OR_PACKETS = b"(?ms)%b|%b" % (_ANY_NAME, _PACKETS)
_ROUNDS = 2
_GREETING = b"\nWHORU\n"
"""The first line feed ends whatever the board made of a greeting at the wrong baud rate."""
_QUIET_S = 0.15
_BOOT_S = 2.0
"""An Arduino restarts when its port is opened, and an early byte keeps a Mega in its bootloader."""
_BOOTLOADER_S = 7.0
"""A Mega leaves its bootloader after about this long without a byte."""
_NATIVE_USB_VENDORS = {0x2E8A, 0x303A, 0x0483}
_NATIVE_USB_ARDUINOS = {(0x2341, 0x0069), (0x2341, 0x1002), (0x2341, 0x0266), (0x2341, 0x00C0)}
"""Raspberry Pi's, Espressif's and ST's boards and these Arduinos have no such bootloader."""
_REPLY_S = 1.3
"""The sketches of 2024 answer only after a second of quiet."""


def chords_framing(channel_count: int, bits: int = 16) -> PlainFraming:
    return PlainFraming(
        sync=b"\xc7\x7c", channel_count=channel_count, bits=bits, word_bytes=2, end=b"\x01"
    )


def chords_format(channel_count: int, board: ChordsBoard | None = None, name: str = "") -> Format:
    bits = board.bits if board else 16
    return Format(
        name=f"Chords {name}".strip(),
        labels=numbered(channel_count),
        codec=partial(FrameCodec, chords_framing(channel_count)),
        rate_hz=board.rate_hz if board else None,
        zero_count=1 << bits - 1 if board else 0,
        rail_counts=(0, (1 << bits) - 1),
    )


class Chords(Device):
    """A board with the Chords firmware, which is asked for its name and then started."""

    name = "chords"
    bauds = (115_200, 230_400)
    silence_advice = "Check the choice of port, and that the board has the Chords firmware."
    needs_start = True
    stop_command = b"STOP\n"

    def start(self, port: Port, bauds: tuple[int, ...]) -> bytes:
        usb_id = port.usb_id()
        native = usb_id and (usb_id in _NATIVE_USB_ARDUINOS or usb_id[0] in _NATIVE_USB_VENDORS)
        if usb_id and not native:
            port.listen(_BOOT_S)
        heard = self._greet(port, bauds * _ROUNDS)
        if not heard and not native:
            # A Mega may have had an early byte all the same, from us or from another program.
            port.listen(_BOOTLOADER_S)
        if not re.search(_NAME_OR_PACKETS, heard):
            heard += self._greet(port, bauds)
        port.write(b"START\n")
        return heard

    def _greet(self, port: Port, bauds: tuple[int, ...]) -> bytes:
        """Ask for the board's name at each baud rate until it answers. Return the replies."""
        heard = b""
        for baud in bauds:
            port.set_baud(baud)
            # A silent board is not stopped, as a sketch of 2024 would join the two commands.
            if port.listen(_QUIET_S):
                port.write(self.stop_command)
                port.read_until_quiet(0.5)
            port.write(_GREETING)
            reply = port.read_until(_NAME_OR_PACKETS, _REPLY_S)
            heard += reply
            if re.search(_NAME_OR_PACKETS, reply):
                break
        return heard

    def recognise(self, data: bytes, channel_count: int | None = None) -> Format | None:
        found = best_fit(map(chords_format, range(1, _MOST_CHANNELS + 1)), data, channel_count)
        if found is None:
            return None
        count = len(found.labels)
        if named := _KNOWN_NAME.search(data):
            return chords_format(count, BOARDS[named[0].decode()], named[0].decode())
        highest = np.nanmax(found.codec().decode_all(data))
        possible = [
            board
            for board in BOARDS.values()
            if count in board.channel_counts and highest < 1 << board.bits
        ]
        if not possible:
            return found
        # The signal swings about mid-scale, so the narrowest converter that holds it is likely.
        likely = chords_format(count, min(possible, key=lambda board: board.bits))
        return replace(likely, rate_inferred=True, rail_counts=found.rail_counts)
