"""Devices that are slow to start, on a port whose clock moves only while it is read."""

import threading
from types import SimpleNamespace

import numpy as np
import pytest
import serial

from sources import InputOptions, SourceError
from sources.emulators import firmware as firmware_module
from sources.emulators import make_firmware
from sources.serial import driver
from sources.serial import port as port_module
from sources.serial.devices import choose_device

MEGA, CH340, UNO_R4 = (0x2341, 0x0042), (0x1A86, 0x7523), (0x2341, 0x0069)


class Wire:
    """Stands in for pyserial's port and for the clock. At another baud rate bytes are garbled."""

    STEP_S = 0.02

    def __init__(self, firmware, baud):
        self.firmware, self.baud = firmware, baud
        self.now_s, self.waiting = 0.0, b""

    def monotonic(self):
        return self.now_s

    def open(self, _, baud, **__):
        self.baudrate = baud
        if self.firmware.resets_on_open:
            self.firmware.reset()
        return self

    def set_low_latency_mode(self, _):
        pass

    def reset_input_buffer(self):
        self.waiting = b""

    @property
    def in_waiting(self):
        return len(self.waiting)

    def carried(self, data):
        return data if self.baudrate == self.baud else b"\xf8" * len(data)

    def read(self, count):
        if count and not self.waiting:
            self.now_s += self.STEP_S
            self.waiting = self.carried(self.firmware.idle())
            if self.firmware.streaming:
                shape = round(self.STEP_S * self.firmware.rate_hz), len(self.firmware.labels)
                self.waiting += self.carried(self.firmware.encode(np.zeros(shape)))
        data, self.waiting = self.waiting[:count], self.waiting[count:]
        return data

    def write(self, data):
        self.waiting += self.carried(self.firmware.handle_input(self.carried(data)))


@pytest.fixture
def start(monkeypatch):
    """Return a function that connects, and gives the device's name and the seconds it took."""

    def start(firmware, device, usb_id=None, baud=115_200):
        wire = Wire(firmware, baud)
        for module in (port_module, driver, firmware_module):
            monkeypatch.setattr(module, "time", wire)
        monkeypatch.setattr(serial, "Serial", wire.open)
        vid, pid = usb_id or (None, None)
        listed = [SimpleNamespace(device="COM3", vid=vid, pid=pid)]
        monkeypatch.setattr(port_module, "comports", lambda: listed)
        configured = choose_device(device, "COM3")
        port = port_module.Port("COM3", configured.bauds[0], threading.Event())
        link = driver.SerialLink(port, configured, InputOptions())
        assert len(link.receive().samples)
        return link.info.name, wire.now_s

    return start


@pytest.mark.parametrize(
    ("model", "usb_id", "baud", "within_s"),
    [
        ("MEGA-2560-R3", MEGA, 115_200, 3),
        ("MEGA-2560-CLONE", CH340, 115_200, 3),
        ("MEGA-2560-R3", None, 115_200, 14),
        ("UNO-R3-2024", None, 115_200, 3),
        ("UNO-R3-2024", CH340, 230_400, 7),
        ("UNO-R4-2024", UNO_R4, 230_400, 4.5),
        ("UNO-R4", UNO_R4, 115_200, 0.6),
        ("UNO-R4", UNO_R4, 230_400, 2.1),
        ("UNO-R3", None, 115_200, 0.6),
    ],
)
def test_each_chords_board_answers_in_its_time(start, model, usb_id, baud, within_s):
    name, seconds = start(make_firmware("chords", model=model), "chords", usb_id, baud)
    assert name == f"Chords {model.removesuffix('-2024')} on COM3"
    assert seconds < within_s


@pytest.mark.parametrize("model", ["UNO-R3", "UNO-R3-2024"])
def test_a_chords_board_that_was_left_streaming_is_read(start, model):
    firmware = make_firmware("chords", model=model)
    firmware.streaming = True
    assert start(firmware, "chords")[0].startswith("Chords")


@pytest.mark.parametrize("search_s", [0, 9.9])
def test_the_mindwaves_dongle_gets_the_time_that_it_needs(start, search_s):
    dongle = make_firmware("thinkgear", model="dongle")
    dongle.search_s = search_s
    name, seconds = start(dongle, f"thinkgear{dongle.settings}")
    assert name == "ThinkGear on COM3"
    assert search_s < seconds < search_s + 2


def test_a_dongle_without_its_headset_is_not_blamed_on_the_baud_rate(start):
    dongle = make_firmware("thinkgear", model="dongle")
    dongle.headset_on = False
    with pytest.raises(SourceError, match="finds no headset"):
        start(dongle, f"thinkgear{dongle.settings}")
