import errno
import time

import numpy as np
import pytest
import serial

from sources import InputOptions, SourceError
from sources.emulators import SerialEmulator, make_firmware
from sources.serial import driver, open_serial
from tests.sources.hardware import (
    Listener,
    assert_stretch_of,
    brain_waves,
    in_thread,
    needs_terminals,
    playing,
)

pytestmark = needs_terminals


def device_playing(device, link=None, **model):
    firmware = make_firmware(device, **model)
    return playing(SerialEmulator(firmware, link), brain_waves(firmware, 60))


def opened(port, device, **options):
    return open_serial(str(port), InputOptions(device=device, **options))


def repeating(emulator, make_bytes, every_s=0.02):
    def work(stop):
        while not stop.wait(every_s):
            emulator.write(make_bytes())

    return in_thread(work)


@pytest.fixture
def wire():
    """A port with no device's manners behind it."""
    with SerialEmulator(make_firmware("lines")) as emulator:
        yield emulator


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(driver, "_FIRST_BYTE_S", 1.0)
    monkeypatch.setattr(driver, "_LISTEN_S", 1.0)


@pytest.mark.parametrize(
    ("device", "model", "name", "rate_hz", "step_uv"),
    [
        ("cyton", None, "Cyton on", 250, 0.023),
        ("cyton", "daisy", "Cyton with Daisy", 125, 0.023),
        ("openeeg", "p3", "OpenEEG P3", 256, 0.5),
        ("chords,scale=0.0625", "UNO-R4", "Chords UNO-R4", 500, 0.0625),
    ],
)
def test_a_device_is_started_and_read_in_microvolts(device, model, name, rate_hz, step_uv):
    with device_playing(device.split(",")[0], model=model) as board:
        with opened(board.address, device) as source:
            assert source.info.name.startswith(name)
            assert source.info.sampling_rate_hz == rate_hz
            received = Listener(source).until_rows(150).samples
        assert_stretch_of(received, brain_waves(board.firmware, 60), step_uv)


def test_the_emulated_mega_restarts_whenever_its_port_is_opened():
    firmware, restarts = make_firmware("chords", model="MEGA-2560-R3"), []
    firmware.reset = lambda: restarts.append(True)
    with SerialEmulator(firmware) as board:
        for count in range(2):
            board.handle_commands(0)
            assert len(restarts) == count
            with serial.Serial(board.address):
                board.handle_commands(0)
                board.handle_commands(0)
        assert len(restarts) == 2


def test_closing_stops_the_board_and_frees_the_port():
    with device_playing("cyton") as board:
        source = opened(board.address, "cyton")
        source.close()
        source.close()
        assert source.read(0) is None
        deadline_s = time.monotonic() + 10
        while board.streaming and time.monotonic() < deadline_s:
            time.sleep(0.01)
        assert not board.streaming
        serial.Serial(board.address, exclusive=True).close()


@pytest.mark.parametrize("board_name", ["CYTON_BOARD", "CYTON_DAISY_BOARD"])
def test_brainflows_cyton_driver_gets_the_values_that_ours_gets(board_name):
    pytest.importorskip("brainflow")
    from sources.brainflow_board import open_brainflow

    model = "daisy" if "DAISY" in board_name else "cyton"
    readings = []
    for connect in (
        lambda port: opened(port, "cyton"),
        lambda port: open_brainflow(f"{board_name},serial_port={port}", InputOptions()),
    ):
        with device_playing("cyton", model=model) as board, connect(board.address) as source:
            samples = Listener(source).until_rows(200).samples
            readings.append((samples[np.isfinite(samples[:, 0])], source.info))
    (ours, our_info), (theirs, their_info) = readings
    assert (our_info.channels, our_info.sampling_rate_hz) == (
        their_info.channels,
        their_info.sampling_rate_hz,
    )
    # BrainFlow pairs a Daisy's packets the other way round, so each half is compared alone.
    for half in np.split(np.arange(ours.shape[1]), ours.shape[1] // 8):
        assert_stretch_of(theirs[10:110, half], ours[:, half], 1e-6)


def test_an_unstated_rate_is_measured_and_said():
    with device_playing("lines", rate_hz=200) as board, opened(board.address, "lines") as source:
        assert source.info.sampling_rate_hz == pytest.approx(200, rel=0.02)
        assert not source.info.calibrated
        assert "--rate" in Listener(source).until_data().notices


def test_the_baud_rate_of_a_sketch_is_found(wire, impatient):
    import termios

    with open(wire.address, "rb", buffering=0) as port:  # noqa: PTH123

        def printed():
            right = termios.tcgetattr(port)[4] == termios.B57600
            return b"511\r\n513\r\n" * 3 if right else b"\x80\xf8\x00\x98"

        with repeating(wire, printed), opened(wire.address, "lines", rate_hz=300) as source:
            assert "57600 baud" in Listener(source).until_data().notices


def test_a_cyton_that_ignores_commands_is_read_all_the_same(wire):
    firmware = make_firmware("cyton")
    with (
        repeating(wire, lambda: firmware.encode(np.full((5, 8), 100.0))),
        opened(wire.address, "cyton") as source,
    ):
        assert np.nanmean(Listener(source).until_data().samples) == pytest.approx(100, abs=0.02)


def test_a_busy_port_is_explained(wire):
    with serial.Serial(wire.address, exclusive=True), pytest.raises(SourceError, match="is busy"):
        opened(wire.address, "openeeg")


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (serial.SerialException(errno.EACCES, "Permission denied"), "usermod -aG dialout"),
        (serial.SerialException("could not open port 'COM3': PermissionError(13)"), "is busy"),
        (serial.SerialException("'COM5': OSError(22, 'Zeitlimit', None, 121)"), "headset on"),
        (serial.SerialException(errno.EHOSTDOWN, "Host is down"), "headset on"),
        (serial.SerialException(errno.EIO, "Input/output error"), "is switched on"),
        (ValueError("Not a valid baudrate"), "Check the baud rate"),
    ],
)
def test_a_refusal_by_the_system_is_explained(monkeypatch, tmp_path, error, words):
    def refuse(*_, **__):
        raise error

    monkeypatch.setattr(serial, "Serial", refuse)
    with pytest.raises(SourceError, match=words):
        opened(tmp_path / "port", "cyton")


def test_what_is_no_port_is_explained(tmp_path):
    with pytest.raises(SourceError, match="no port"):
        opened(tmp_path / "port", "cyton")
    with pytest.raises(SourceError, match="rfcomm bind"):
        opened(tmp_path / "rfcomm0", "thinkgear")
    (tmp_path / "port").write_bytes(b"bytes")
    with pytest.raises(SourceError, match="replay:"):
        opened(tmp_path / "port", "cyton")


def test_a_cyton_that_is_switched_off_is_explained():
    dongle = make_firmware("cyton")
    dongle.handle_input = lambda _: (
        b"Failure: Communications timeout - Device failed to poll Host$$$"
    )
    with (
        playing(SerialEmulator(dongle), np.empty((0, 8))) as port,
        pytest.raises(SourceError, match="switched off"),
    ):
        opened(port.address, "cyton")


def test_silence_is_explained(wire, impatient):
    with pytest.raises(SourceError, match=r"Nothing arrives.*Switch it on"):
        opened(wire.address, "openeeg")


def test_a_wrong_baud_rate_is_explained(wire, impatient):
    random = np.random.default_rng(0)
    with repeating(wire, lambda: random.bytes(80)), pytest.raises(SourceError, match="baud rate"):
        opened(wire.address, "openeeg")


def test_another_device_is_named(impatient):
    with device_playing("thinkgear") as board, pytest.raises(SourceError, match="device thinkgear"):
        opened(board.address, "openeeg")


def test_a_thinkgear_without_raw_output_is_explained(wire):
    summary = bytes.fromhex("AA AA 08 02 20 01 7E 04 12 05 60 E3")
    with repeating(wire, lambda: summary), pytest.raises(SourceError, match="no raw EEG"):
        opened(wire.address, "thinkgear")


def test_half_second_bursts_are_explained(wire):
    firmware = make_firmware("thinkgear")
    with (
        repeating(wire, lambda: firmware.encode(np.zeros((256, 1))), every_s=0.5),
        opened(wire.address, "thinkgear") as source,
    ):
        assert "bursts" in Listener(source).until_told("latency timer").notices


def test_a_device_that_comes_back_changed_is_not_joined_until_it_is_as_it_was(tmp_path):
    link = tmp_path / "port"
    with device_playing("cyton", link):
        source = opened(link, "cyton")
    with source:
        listener = Listener(source).until_lost()
        with device_playing("cyton", link, model="daisy"):
            listener.until_told("at 125 Hz")
            assert listener.chunks[-1].lost
        with device_playing("cyton", link):
            assert np.isnan(listener.until_data().samples[:, 0]).sum() > 250


def test_an_adapter_that_returns_under_another_name_is_followed(tmp_path, monkeypatch):
    adapters = {str(tmp_path / "usb0"): (0x0403, 0x6001, "A1")}
    monkeypatch.setattr(driver, "_usb_identities", lambda: dict(adapters))
    with device_playing("openeeg", tmp_path / "usb0"):
        source = opened(tmp_path / "usb0", "openeeg")
    adapters[str(tmp_path / "usb1")] = adapters.pop(str(tmp_path / "usb0"))
    with source:
        listener = Listener(source).until_lost()
        with device_playing("openeeg", tmp_path / "usb1"):
            assert not listener.until_data().chunks[-1].lost
