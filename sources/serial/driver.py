"""The one driver for every serial device: start it, work out what it sends, and decode that."""

import sys
import threading
import time
from dataclasses import replace

import numpy as np
from serial.tools.list_ports import comports

from sources.contact import mask_from_edges
from sources.interface import InputOptions, Source, SourceError
from sources.live.link import Delivery, Link
from sources.live.pace import Arrival, measure_rate_hz
from sources.live.reconnecting import ReconnectingSource
from sources.serial.codec import Format
from sources.serial.devices import ConfiguredDevice, CountConverter, choose_device
from sources.serial.port import Port

_FIRST_BYTE_S = 4.0
"""An Arduino restarts when its port is opened, and a Bluetooth link needs time too."""
_LISTEN_S = 2.5
_OTHER_BAUD_S = 0.7
_LOOK_EVERY_S = 0.1
_ENOUGH_SAMPLES = 64
_FEWEST_SAMPLES = 4
_MEASURE_S = 3.0
_CONTACT_REPORT_S = 1.2
"""A headset reports its contact once a second."""
_USUAL_RATES_HZ = (100, 125, 128, 160, 200, 250, 256, 300, 400, 500, 512, 1000, 1024, 2000, 2048)
_USUAL_WITHIN = 0.01
_RESTART_AFTER_S = 2.0
_LATENCY_TIMER = {
    "linux": "write 1 to /sys/bus/usb-serial/devices/ttyUSB0/latency_timer, with your port's name",
    "win32": "Device Manager, the port's Properties, Port Settings, Advanced",
}


def open_serial(port: str, options: InputOptions) -> Source:
    if not port:
        raise SourceError("Name the port, as in serial:/dev/ttyUSB0; `nfb doctor` lists them.")
    configured = choose_device(options.device, port)
    identity = _usb_identities().get(port)

    def connect(cancelled: threading.Event) -> Link:
        opened = Port(_present_path(port, identity), configured.bauds[0], cancelled)
        try:
            return SerialLink(opened, configured, options)
        except BaseException:
            opened.close(configured.device.stop_command)
            raise

    return ReconnectingSource(connect)


class SerialLink(Link):
    """A connection to a device on a serial port, which is started and identified on creation."""

    burst_advice = (
        "With an FTDI adapter, such as the Cyton's dongle, set its latency timer to 1 ms "
        f"({_LATENCY_TIMER.get(sys.platform, 'see the instructions for its driver')})."
    )

    def __init__(self, port: Port, configured: ConfiguredDevice, options: InputOptions) -> None:
        self._port, self._device = port, configured.device
        if self._device.needs_start:
            self.silence_timeout_s = _RESTART_AFTER_S
        layout, data = _identify(port, configured)
        self._converter = CountConverter(layout, configured, options)
        self._codec = layout.codec()
        self.counts_losses = self._codec.counts_losses
        self._codec.notices += layout.notes
        self._early = [self._codec.feed(data)]
        self._delivered = 0
        self._await_contact_report()
        known_hz = None if layout.rate_inferred else layout.rate_hz
        rate_hz = options.rate_hz or known_hz or self._measure_rate_hz()
        self.info = self._converter.info("serial", f"{layout.name} on {port.path}", rate_hz)

    def receive(self) -> Delivery:
        if self._early:
            counts, self._early = np.concatenate(self._early), []
        else:
            counts = self._codec.feed(self._port.read())
        notices, self._codec.notices = tuple(self._codec.notices), []
        start, self._delivered = self._delivered, self._delivered + len(counts)
        edges = self._codec.no_contact_edges
        no_contact = mask_from_edges(edges, start, self._delivered) if edges else None
        return Delivery(self._converter.convert(counts), notices=notices, no_contact=no_contact)

    def close(self) -> None:
        self._port.close(self._device.stop_command)

    def _await_contact_report(self) -> None:
        """Hold the first samples back, or a headset on the table would pass for worn at first."""
        deadline_s = time.monotonic() + _CONTACT_REPORT_S
        while self._codec.awaits_contact_report and time.monotonic() < deadline_s:
            self._early.append(self._codec.feed(self._port.read()))

    def _measure_rate_hz(self) -> float:
        arrivals: list[Arrival] = []
        deadline_s, count = time.monotonic() + _MEASURE_S, 0
        while time.monotonic() < deadline_s:
            self._early.append(self._codec.feed(self._port.read()))
            if rows := len(self._early[-1]):
                count += rows
                arrivals.append((time.monotonic(), count))
        measured_hz = measure_rate_hz(arrivals)
        if measured_hz is None:
            raise SourceError(
                f"The device on {self._port.path} does not state its sampling rate, and sends "
                "too unevenly to measure it. Give it with --rate."
            )
        usual_hz = min(_USUAL_RATES_HZ, key=lambda rate_hz: abs(rate_hz - measured_hz))
        near = abs(measured_hz / usual_hz - 1) <= _USUAL_WITHIN
        rate_hz = float(usual_hz if near else max(1, round(measured_hz)))
        self._codec.notices.append(
            f"The device does not state its sampling rate. It measured {measured_hz:.1f} Hz and "
            f"is taken as {rate_hz:g} Hz; --rate sets it."
        )
        return rate_hz


def _identify(port: Port, configured: ConfiguredDevice) -> tuple[Format, bytes]:
    """Start the device and try each likely baud rate. Return its format and the bytes so far."""
    device = configured.device
    greeting = device.start(port, configured.bauds)
    first = port.read_until(rb"(?s).", _LISTEN_S if device.needs_start else _FIRST_BYTE_S)
    if not first and not greeting:
        raise SourceError(f"Nothing arrives on {port.path}. {device.silence_advice}")
    layout, heard = _listen(port, configured, greeting, first, _LISTEN_S)
    data = heard
    # The first rate gets a second turn, as a sketch may only have been slow to begin.
    others = (
        ()
        if device.needs_start or len(configured.bauds) == 1
        else (*configured.bauds[1:], port.baud)
    )
    for baud in others:
        if layout is None:
            port.set_baud(baud)
            layout, data = _listen(port, configured, b"", b"", _OTHER_BAUD_S)
            layout = layout and replace(layout, notes=(f"The device talks at {baud} baud.",))
    if layout is not None:
        return layout, device.drop_partial_start(data)
    if not heard and greeting.isascii():
        raise SourceError(
            f"The device on {port.path} answers but does not stream. Switch it off and on again, "
            f"and check that --device {device.name} is right."
        )
    advice = configured.suggest_other_device(heard) or (
        "The baud rate is probably wrong: give the device's own, as in "
        f"--device {device.name},baud={9600 if 57_600 in configured.bauds else 57_600}."
    )
    tried = ", ".join(map(str, configured.bauds))
    raise SourceError(
        f"Bytes arrive on {port.path}, but at {tried} baud they are not {device.name} data. "
        + advice
    )


def _listen(
    port: Port, configured: ConfiguredDevice, greeting: bytes, data: bytes, seconds: float
) -> tuple[Format | None, bytes]:
    """Read until a format is recognised or time is up. Return it, or None, and the bytes."""
    deadline_s = time.monotonic() + seconds
    while True:
        look_s = time.monotonic() + _LOOK_EVERY_S
        while time.monotonic() < look_s:
            data += port.read()
        layout = configured.recognise(greeting + data)
        over = time.monotonic() >= deadline_s
        if layout and len(layout.codec().feed(data)) >= (
            _FEWEST_SAMPLES if over else _ENOUGH_SAMPLES
        ):
            return layout, data
        if over:
            return None, data


def _usb_identities() -> dict[str, tuple[int | None, int | None, str]]:
    return {it.device: (it.vid, it.pid, it.serial_number) for it in comports() if it.serial_number}


def _present_path(path: str, identity: object) -> str:
    """Return the port's current path, which may change when a USB adapter is plugged in again."""
    if identity is None:
        return path
    paths = [name for name, found in _usb_identities().items() if found == identity]
    return paths[0] if len(paths) == 1 else path
