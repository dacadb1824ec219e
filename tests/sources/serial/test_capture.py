import gzip
import json
import struct

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sources import InputOptions, SourceError
from sources.emulators import make_firmware
from sources.files import open_recording
from sources.serial.capture import open_capture
from tests.sources.hardware import brain_waves

DESCRIPTION = """\
name = "Kitchen amplifier"
baud = 57600
rate_hz = 200
sync = "AB CD"
counter_bytes = 2
bytes_before = 1
channels = ["Cz", "EOG"]
bits = 16
signed = true
byte_order = "little"
end = [0x0D]
uv_per_count = 0.25
"""
FRAMES = b"".join(struct.pack("<2sHxhhB", b"\xab\xcd", n, -n, 4 * n, 13) for n in (1, 2, 3, 6, 7))


@pytest.fixture
def capture(tmp_path):
    def open_(content, device, **options):
        (tmp_path / "capture.bin").write_bytes(content)
        return open_capture(tmp_path / "capture.bin", InputOptions(device=device, **options))

    return open_


@pytest.fixture
def described(tmp_path, capture):
    def open_(text, content=FRAMES, encoding="utf-8"):
        (tmp_path / "my, amp.toml").write_bytes(text.encode(encoding))
        return capture(content, str(tmp_path / "my, amp.toml"))

    return open_


def sent(device, **model):
    firmware = make_firmware(device, **model)
    return firmware.encode(brain_waves(firmware, 3))


def test_the_real_p2_capture_matches_a_plain_reading_of_its_bytes(data):
    path = data / "serial/brainbay/forehead.arc"
    rows = [row[1:7] for row in struct.iter_unpack(">4s6HB", path.read_bytes()[255:])]
    recording = open_capture(path, InputOptions(device="openeeg"))
    np.testing.assert_array_equal(recording.read(), (np.array(rows) - 512) * 0.5)
    assert recording.info.channels[0].rails_uv == (-256, 255.5)


def test_inspect_reads_a_capture(nfb, data):
    path = data / "serial/thinkgear/thinkgear_test.bin"
    found = json.loads(nfb("inspect", path, "--device", "thinkgear", "--json").stdout)
    assert (found["sampling_rate"], found["samples"], found["unit"]) == (512, 32_721, "uV")


def test_a_banner_alone_is_refused(data):
    with pytest.raises(SourceError, match="no cyton samples"):
        open_capture(data / "serial/cyton/reset_response.raw.gz", InputOptions(device="cyton"))


def test_a_daisy_is_found_from_the_packets_and_said(capture):
    recording = capture(sent("cyton", model="daisy"), "cyton")
    assert (len(recording.info.channels), recording.info.sampling_rate_hz) == (16, 125)
    assert "channels=8" in recording.warnings[0]
    assert capture(sent("cyton", model="daisy"), "cyton,channels=8").sample_count == 750


@pytest.mark.parametrize("mains_hz", [50, 60])
def test_strong_mains_is_not_taken_for_a_daisy(capture, mains_hz):
    hum = np.tile(900 * np.sin(2 * np.pi * mains_hz * np.arange(500) / 250), (8, 1)).T
    assert len(capture(make_firmware("cyton").encode(hum), "cyton").info.channels) == 8


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("OpenBCI_GUI-v6-blinks-jawClench-alpha.txt", 8),
        ("OpenBCI-RAW-2023-05-23_alpha2.txt", 8),
        ("daisy_OpenBCI-30s_rest_then_30s_right_arm_activity.txt", 16),
    ],
)
def test_real_signals_tell_a_daisy_from_none(capture, data, name, count):
    recording = open_recording(data / "openbci" / name, InputOptions())
    for start in range(0, 6000, 600):
        samples = recording.read(range(count), start, start + 100)
        content = make_firmware("cyton", channel_count=count).encode(samples)
        assert len(capture(content, "cyton").info.channels) == count


def test_a_rate_that_the_bytes_do_not_give_is_asked_for(capture):
    for device, model in (("lines", None), ("chords", "ESP32-S3")):
        with pytest.raises(SourceError, match="--rate"):
            capture(sent(device, model=model), device)
        assert capture(sent(device, model=model), device, rate_hz=300).info.sampling_rate_hz == 300


@pytest.mark.parametrize(("model", "rate_hz"), [("UNO-R3", 250), ("UNO-R4", 500)])
def test_a_likely_chords_rate_comes_with_a_warning(capture, model, rate_hz):
    recording = capture(sent("chords", model=model), "chords")
    assert (recording.info.sampling_rate_hz, recording.info.calibrated) == (rate_hz, False)
    assert "--rate" in recording.warnings[0]


def test_the_wrong_device_names_the_right_one(capture):
    with pytest.raises(SourceError, match="--device thinkgear"):
        capture(sent("thinkgear"), "cyton")


def test_scale_and_unit_are_the_users_to_set(capture):
    content = gzip.compress(sent("openeeg"))
    nominal = capture(content, "openeeg").read()
    np.testing.assert_allclose(capture(content, "openeeg,scale=0.61").read(), nominal * 1.22)
    np.testing.assert_allclose(capture(content, "openeeg", unit="uV").read(), nominal)
    np.testing.assert_allclose(capture(content, "openeeg", unit="counts").read(), nominal * 2 + 512)
    in_millivolts = capture(b"0.5\n0.25\n", "lines", unit="mV", rate_hz=250)
    assert (in_millivolts.read().tolist(), in_millivolts.info.unit) == ([[500], [250]], "uV")


def test_unwired_inputs_may_go_unnamed(capture):
    channels = capture(sent("openeeg"), "openeeg", labels=("Cz", "EOG")).info.channels
    assert [(it.label, it.kind) for it in channels[:3]] == [
        ("Cz", "eeg"),
        ("EOG", "eog"),
        ("Ch3", "other"),
    ]
    labels = capture(sent("cyton"), "cyton", labels=("C3",)).info.labels
    assert labels[:3] == ("C3", "Ch2", "Ch3")


@pytest.mark.parametrize(
    ("device", "words"),
    [
        (None, "--device"),
        ("cython", "cyton, openeeg"),
        ("openeeg,gain=3", "baud, channels, scale"),
        ("openeeg,scale=nan", "scale=0.5"),
        ("openeeg,baud=fast", "baud=115200"),
    ],
)
def test_a_bad_device_is_explained(capture, device, words):
    with pytest.raises(SourceError, match=words):
        capture(sent("openeeg"), device)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_described_frame_is_decoded_with_its_gaps(described, encoding):
    recording = described(DESCRIPTION.replace("\n", "\r\n"), encoding=encoding)
    np.testing.assert_array_equal(recording.read([1])[:, 0], [1, 2, 3, np.nan, np.nan, 6, 7])
    assert recording.read()[0].tolist() == [-0.25, 1]
    assert [it.kind for it in recording.info.channels] == ["eeg", "eog"]
    assert "2 of 7 samples were lost" in recording.warnings[0]


def test_without_a_counter_a_failed_checksum_is_a_lost_sample(described):
    text = 'baud=9600\nrate_hz=100\nsync=0xFE\nchannels=1\nbits=8\nbyte_order="big"\nchecksum="xor"'
    frames = bytes.fromhex("FE0101 FE0202 FE0309 FE0404 FE0505")
    np.testing.assert_array_equal(described(text, frames).read()[:, 0], [1, 2, np.nan, 4, 5])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("bits = 16", "bits = 40", "bits = 40"),
        ("bits = 16", "bit = 16", "bits is missing; bit is unknown"),
        ("bits = 16", "bits = 16\nword_bytes = 1", "do not fit"),
        ('"AB CD"', '"AB C"', 'like "A5 5A"'),
        ("57600", "9600", "baud of 20000"),
        ("= 200", "= nan", "rate_hz"),
        ("= 200", "= 2,5", "line 3"),
        ("true", '"no"', "signed"),
    ],
)
def test_a_bad_description_is_explained(described, old, new, words):
    with pytest.raises(SourceError, match=words):
        described(DESCRIPTION.replace(old, new))


def test_any_value_in_a_description_is_used_or_refused(described):
    values = st.one_of(st.integers(-2, 300), st.floats(), st.text(max_size=4), st.just([[], 1]))
    lines = DESCRIPTION.splitlines()

    @given(st.integers(0, len(lines) - 1), values)
    def check(number, value):
        changed = f"{lines[number].split()[0]} = {json.dumps(value)}"
        try:
            recording = described("\n".join([*lines[:number], changed, *lines[number + 1 :]]))
        except SourceError:
            return
        assert recording.read().shape == (recording.sample_count, len(recording.info.channels))

    check()
