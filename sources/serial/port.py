"""A serial port whose every failure is a SourceError with a cause and a fix."""

import errno
import re
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import serial
from serial.tools.list_ports import comports

from sources.interface import SourceError
from sources.live.link import WAIT_S

_WRITE_S = 1.0
_QUIET_S = 0.15
_UNREACHABLE = (errno.EHOSTDOWN, errno.EHOSTUNREACH, errno.ECONNREFUSED, errno.ETIMEDOUT)
_UNREACHABLE_ON_WINDOWS = re.compile(r", (121|1167|1168)\)")
"""These are a time-out, "not connected" and "not found". The text is in the user's language."""
_BLUETOOTH_ADVICE = "Switch the headset on, bring it nearer, and check that it is paired."


class Port:
    """An open serial port. Setting `cancelled` makes further reads raise SourceError."""

    def __init__(self, path: str, baud: int, cancelled: threading.Event) -> None:
        self.path = path
        self._cancelled = cancelled
        try:
            self._serial = serial.Serial(
                path, baud, timeout=WAIT_S, write_timeout=_WRITE_S, exclusive=True
            )
        except (OSError, ValueError, OverflowError) as error:
            raise SourceError(_why_not_opened(path, error)) from error
        if sys.platform == "linux":
            # This shortens an FTDI chip's latency timer. Other drivers refuse it.
            with suppress(OSError, ValueError):
                self._serial.set_low_latency_mode(True)

    @property
    def baud(self) -> int:
        return self._serial.baudrate

    def usb_id(self) -> tuple[int, int] | None:
        """Return the vendor and product of the port's USB chip, or None if it has none."""
        names = (self.path.casefold(), str(Path(self.path).resolve()).casefold())
        for it in comports():
            if it.device.casefold() in names and it.vid is not None and it.pid is not None:
                return it.vid, it.pid
        return None

    def set_baud(self, baud: int) -> None:
        if baud != self.baud:
            with self._as_source_error():
                self._serial.baudrate = baud
                self._serial.reset_input_buffer()

    def read(self) -> bytes:
        """Return all waiting bytes as soon as there are any, or none after `WAIT_S`."""
        if self._cancelled.is_set():
            raise SourceError(f"{self.path} was closed.")
        with self._as_source_error():
            if waiting := self._serial.in_waiting:
                return self._serial.read(waiting)
            first = self._serial.read(1)
            return first and first + self._serial.read(self._serial.in_waiting)

    def read_until(self, pattern: bytes, timeout_s: float) -> bytes:
        """Read until the bytes match a regular expression or time is up, and return them."""
        deadline_s, heard = time.monotonic() + timeout_s, b""
        while not re.search(pattern, heard) and time.monotonic() < deadline_s:
            heard += self.read()
        return heard

    def read_until_quiet(self, timeout_s: float) -> bytes:
        began_s = heard_s = time.monotonic()
        heard = b""
        while time.monotonic() < min(heard_s + _QUIET_S, began_s + timeout_s):
            if data := self.read():
                heard, heard_s = heard + data, time.monotonic()
        return heard

    def listen(self, seconds: float) -> bytes:
        """Send nothing for so long, and return what arrived."""
        return self.read_until(rb"\A(?!)", seconds)

    def write(self, data: bytes) -> None:
        with self._as_source_error():
            self._serial.write(data)

    def close(self, stop_command: bytes = b"") -> None:
        """Send the stop command if the port still works, and close it."""
        with suppress(SourceError):
            self.write(stop_command)
        with suppress(OSError):
            self._serial.close()

    @contextmanager
    def _as_source_error(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # Besides OSError, pyserial lets termios.error through.
            if _is_bluetooth(self.path):
                raise SourceError(_unreachable(self.path)) from error
            raise SourceError(
                f"{self.path} was unplugged, or another program is reading it. "
                "Check the cable, and close the other program."
            ) from error


def _is_bluetooth(path: str) -> bool:
    return Path(path).name.startswith("rfcomm")


def _unreachable(path: str) -> str:
    return f"The Bluetooth device on {path} does not answer. {_BLUETOOTH_ADVICE}"


def _why_not_opened(path: str, error: Exception) -> str:
    code = getattr(error, "errno", None)
    # On Windows pyserial gives only the text of the cause, and a busy port denies access.
    if code in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in str(error):
        return (
            f"{path} is busy: another program has it open. Close that program (the amplifier's "
            "own software, a serial monitor or another nfb) and try again."
        )
    if code in (errno.EACCES, errno.EPERM):
        group = _group_of(path)
        return (
            f"You lack the permission to use {path}. Join its group with "
            f"`sudo usermod -aG {group} $USER`, then log out and in again."
        )
    if code == errno.ENOENT and _is_bluetooth(path):
        return (
            f"There is no port {path}. Pairing alone makes none: "
            f"run `sudo rfcomm bind {path} ADDRESS` with the headset's Bluetooth address."
        )
    if code in _UNREACHABLE or _UNREACHABLE_ON_WINDOWS.search(str(error)) or _is_bluetooth(path):
        return _unreachable(path)
    if code in (errno.ENOENT, errno.ENODEV, errno.ENXIO) or "FileNotFoundError" in str(error):
        return f"There is no port {path}. Plug the device in; `nfb doctor` lists the ports."
    if Path(path).is_file():
        return f"{path} is a file, not a port. Replay a capture with replay:{path}."
    # pyserial raises an OSError for a baud rate only on Windows, while it configures the port.
    refused_setting = not isinstance(error, OSError) or "Cannot configure" in str(error)
    advice = "Check the baud rate" if refused_setting else "Check that the device is switched on"
    return (
        f"{path} cannot be opened as a serial port ({error}). {advice}; "
        "`nfb doctor` lists the ports."
    )


def _group_of(path: str) -> str:
    with suppress(OSError, KeyError, NotImplementedError):
        if (group := Path(path).group()) != "root":
            return group
    return "dialout"
