"""Where an emulated device's samples go, and the loop that sends them on time."""

import math
import os
import select
import sys
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Self

import numpy as np

from sources.emulators.firmware import Firmware
from sources.interface import Samples, SourceError, SourceInfo
from sources.lsl.outlet import open_outlet

_SHORTEST_STEP_S = 0.004
_IDLE_S = 0.05
_LINGER_S = 0.3
_UNOPENED_POLL_S = 0.01


class Emulator(ABC):
    """An emulated device that other programs can connect to."""

    rate_hz: float
    address: str
    """The port's path, or `lsl:NAME`."""

    @property
    def streaming(self) -> bool:
        return True

    def handle_commands(self, timeout_s: float) -> None:
        """Wait for `timeout_s`, or until a command has arrived and been answered."""
        time.sleep(timeout_s)

    @abstractmethod
    def send(self, samples_uv: Samples) -> None: ...

    @abstractmethod
    def close(self) -> None: ...

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class SerialEmulator(Emulator):
    """A serial device that is emulated on a pseudo-terminal."""

    def __init__(self, firmware: Firmware, link: Path | None = None) -> None:
        """`link` is made a symbolic link to the port, whose own name changes with each start."""
        if sys.platform == "win32":
            raise SourceError("Windows has no pseudo-terminals. Use `nfb emulate lsl`.")
        import tty

        if link and os.path.lexists(link) and not _is_link_to_terminal(link):
            raise SourceError(f"{link} exists and is no emulator's link. Give --link another path.")
        self.firmware, self.rate_hz, self._link = firmware, firmware.rate_hz, link
        # Holding the port's end open too keeps it alive between the programs that use it.
        self._device_end, self._port_end = os.openpty()
        tty.setraw(self._port_end)
        os.set_blocking(self._device_end, False)
        self.address = os.ttyname(self._port_end)
        self._open, self._in_use = True, False
        if firmware.resets_on_open:
            # A pseudo-terminal has no DTR line. Without this end, reads fail until it is opened.
            os.close(self._port_end)
        if link:
            try:
                link.unlink(missing_ok=True)
                link.symlink_to(self.address)
            except OSError as error:
                self.close()
                raise SourceError(
                    f"The link {link} cannot be made: {error.strerror}. Give --link another path."
                ) from error

    @property
    def streaming(self) -> bool:
        return self.firmware.streaming

    def handle_commands(self, timeout_s: float) -> None:
        if self.firmware.resets_on_open and not self._in_use:
            time.sleep(min(timeout_s, _UNOPENED_POLL_S))
        else:
            select.select([self._device_end], [], [], timeout_s)
        data = self._read()
        if data is not None and not self._in_use and self.firmware.resets_on_open:
            self.firmware.reset()
        self._in_use = data is not None
        if reply := self.firmware.idle() + (self.firmware.handle_input(data) if data else b""):
            self.write(reply)

    def _read(self) -> bytes | None:
        """Return the waiting bytes, or None if nobody has the port open."""
        try:
            return os.read(self._device_end, 4096) or None
        except BlockingIOError:
            return b""
        except OSError:
            return None

    def send(self, samples_uv: Samples) -> None:
        self.write(self.firmware.encode(samples_uv))

    def write(self, data: bytes) -> int:
        """Write and return the byte count. As on a real wire, the rest is lost if nobody reads."""
        try:
            return os.write(self._device_end, data)
        except OSError:
            return 0

    def close(self) -> None:
        if not self._open:
            return
        self._open = False
        with suppress(OSError):
            if self._link and self._link.readlink() == Path(self.address):
                self._link.unlink()
        os.close(self._device_end)
        if not self.firmware.resets_on_open:
            os.close(self._port_end)


def _is_link_to_terminal(path: Path) -> bool:
    return path.is_symlink() and str(path.readlink()).startswith(("/dev/pts/", "/dev/ttys"))


class LslEmulator(Emulator):
    """An emulated amplifier that publishes an LSL stream."""

    def __init__(self, info: SourceInfo, name: str) -> None:
        unit = "microvolts" if info.calibrated else "counts"
        channels = [
            {"label": channel.label, "type": channel.kind.upper(), "unit": unit}
            for channel in info.channels
        ]
        self.rate_hz, self.address = info.sampling_rate_hz, f"lsl:{name}"
        self._outlet = open_outlet(name, "EEG", self.rate_hz, f"nfb-emulate-{name}", channels)

    def send(self, samples_uv: Samples) -> None:
        self._outlet.push_chunk(np.ascontiguousarray(samples_uv, dtype=np.float32))

    def close(self) -> None:
        self._outlet = None


def play(
    emulator: Emulator,
    supply: Callable[[int], Samples],
    *,
    duration_s: float = math.inf,
    stop: threading.Event | None = None,
) -> None:
    """Send in real time until the signal, the duration or `stop` ends it.

    `supply(count)` returns up to `count` further samples. It is not called while the device is not
    streaming.
    """
    rate_hz, left = emulator.rate_hz, duration_s * emulator.rate_hz
    next_due_s = time.monotonic()
    while left >= 1:
        if stop and stop.is_set():
            return
        if not emulator.streaming:
            emulator.handle_commands(_IDLE_S)
            next_due_s = time.monotonic()
            continue
        count = int(min((time.monotonic() - next_due_s) * rate_hz + 1, left, rate_hz))
        if count > 0:
            samples = supply(count)
            if not len(samples):
                break
            emulator.send(samples)
            next_due_s += len(samples) / rate_hz
            left -= len(samples)
        emulator.handle_commands(max(next_due_s - time.monotonic(), _SHORTEST_STEP_S))
    time.sleep(_LINGER_S)  # Closing discards what the other side has not yet read.
