"""The layouts of particular devices and programs, each with a made-up signal."""

import io
import json

import numpy as np
import pytest
from scipy.io import savemat

from sources import InputOptions, SourceError
from sources.files import open_recording
from sources.sites import kind_from_label

COUNT = 1000
TIMES_S = np.arange(COUNT) / 250
UNICORN_HEADER = ",".join(
    [
        *(f"EEG {n}" for n in range(1, 9)),
        *(f"{sensor} {axis}" for sensor in ("Accelerometer", "Gyroscope") for axis in "XYZ"),
        *("Battery Level", "Counter", "Validation Indicator"),
    ]
)


@pytest.fixture
def eight():
    return np.round(np.random.default_rng(2).normal(0, 12, (COUNT, 8)), 3)


def rows(*columns, separator=",", form="%.3f"):
    text = io.StringIO()
    np.savetxt(text, np.column_stack(columns), form, separator)
    return text.getvalue()


def unicorn_sensors():
    noise = np.random.default_rng(3).normal(size=(COUNT, 6))
    motion = noise * ([0.003] * 3 + [0.4] * 3) + [0, 1, 0, 0, 0, 0]
    return motion, np.full(COUNT, 80), 1000 + np.arange(COUNT), np.ones(COUNT)


def eeg_of(recording):
    return recording.read([n for n, it in enumerate(recording.info.channels) if it.kind == "eeg"])


@pytest.mark.parametrize(("hum_hz", "hum_uv"), [(60, 800), (49.9, 8000), (59.9, 30_000)])
@pytest.mark.parametrize("per_uv", [1, 1e-6])
def test_strong_hum_does_not_hide_the_unit(save, eight, hum_hz, hum_uv, per_uv):
    signal = eight + 200_000 + hum_uv * np.sin(2 * np.pi * hum_hz * TIMES_S)[:, None]
    text = rows(np.arange(COUNT), signal * per_uv, 1.6e12 + TIMES_S * 1000, form="%.14g")
    recording = open_recording(save(text))
    assert (recording.info.unit, recording.info.sampling_rate_hz) == ("uV", 250)
    np.testing.assert_allclose(recording.read(), signal)


def test_an_easy_file_is_in_nanovolts_with_the_sites_of_its_info_file(save, eight):
    sites = ("Fp1", "Fp2", "Fz", "Cz", "C3", "C4", "O1", "O2")
    motion = np.random.default_rng(3).normal(0, 500, (COUNT, 3))
    stamps = 1.6e12 + 2 * np.arange(COUNT)
    text = rows(eight * 1000, motion, np.zeros(COUNT), stamps, separator="\t", form="%.0f")
    path = save(text, "rest.easy")
    alone = open_recording(path)
    assert "no rest.info beside it" in alone.warnings[0]
    montage = "".join(f"\tChannel {n}: {site}\n" for n, site in enumerate(sites, 1))
    info = f"EEG sampling rate: 500 Samples/second\nEEG units: nV\nEEG montage:\n{montage}"
    described = open_recording(save(info + "Accelerometer sampling rate: 100\n", "rest.info"))
    assert (described.path, described.info.labels, described.warnings) == (path, sites, ())
    for recording in (alone, described):
        assert recording.info.sampling_rate_hz == 500
        np.testing.assert_allclose(recording.read(), eight)


def test_nanovolts_can_be_given_as_the_unit(save, eight):
    options = InputOptions.parse(rate=250, unit="NV")
    np.testing.assert_allclose(open_recording(save(rows(eight * 1000)), options).read(), eight)


def test_a_unicorn_is_known_by_its_header(save, eight):
    recording = open_recording(save(f"{UNICORN_HEADER}\n{rows(eight, *unicorn_sensors())}"))
    assert (recording.info.sampling_rate_hz, recording.warnings) == (250, ())
    np.testing.assert_allclose(recording.read(), eight)


def test_an_unnamed_gyroscope_is_not_eeg(save, eight):
    recording = open_recording(save(rows(500 + TIMES_S, eight + 1e5, *unicorn_sensors())))
    np.testing.assert_allclose(eeg_of(recording), eight + 1e5)


@pytest.mark.parametrize(
    "preamble",
    [
        "device......= test\nsamplerate..= 250.000\nunit........= uV",
        "# Sample_Frequency_(Hz) =,250\n# Sensor_Data_Units =,uV",
        "Sampling-rate in Hz: 250\nEEG_unit: microvolts",
    ],
)
def test_a_preamble_is_understood_however_it_is_padded(save, eeg, preamble):
    recording = open_recording(save(f"{preamble}\nFZ, CZ\n{rows(eeg)}"))
    assert (recording.info.sampling_rate_hz, recording.warnings) == (250, ())
    assert recording.info.labels == ("FZ", "CZ")


@pytest.mark.parametrize(
    ("lines", "labels"),
    [
        ("# Simple Text Format\n# Labels:= EEG", ("EEG",)),
        ("# Simple Text Format\n# Labels:= Fz\tCz", ("Fz", "Cz")),
        ("My first EEG recording", ("Ch1",)),
        ("My first EEG recording\nForehead", ("Forehead",)),
        ("Voltage at forehead (uV)", ("Voltage at forehead",)),
    ],
)
def test_a_title_is_not_a_label(save, eeg, lines, labels):
    path = save(f"{lines}\n{rows(eeg[:, : len(labels)])}")
    assert open_recording(path, InputOptions(rate_hz=250)).info.labels == labels


@pytest.mark.parametrize(
    "timing", [{"t": TIMES_S}, {"time_ms": TIMES_S * 1000}, {"sampleTime": 0.004}, {"dt_ms": 4}]
)
def test_a_matrix_takes_its_rate_from_times_or_an_interval(tmp_path, eight, timing):
    savemat(tmp_path / "a.mat", {**timing, "signalRaw": eight[:, :1]})
    recording = open_recording(tmp_path / "a.mat")
    assert recording.info.sampling_rate_hz == 250
    np.testing.assert_allclose(recording.read(), eight[:, :1])


def test_a_duration_is_not_taken_for_a_sampling_interval(tmp_path, eight):
    savemat(tmp_path / "a.mat", {"sampleTime": 4.0, "signalRaw": eight})
    with pytest.raises(SourceError, match="--rate"):
        open_recording(tmp_path / "a.mat")


@pytest.mark.parametrize(
    ("channels", "footer", "rate_hz"), [(8, "", 250), (16, "%SamplingFreq:\n001F4\n", 500)]
)
def test_a_cyton_card_log_is_hexadecimal(save, channels, footer, rate_hz):
    counts = np.random.default_rng(4).integers(-900, 900, (600, channels))
    lines = [
        ",".join([f"{n % 256:02X}", *(f"{value % 2**24:06X}" for value in row)])
        + (",0010,0E60,03B0" if n % 10 == 0 else "")
        for n, row in enumerate(counts)
    ]
    lines[300] = lines[300][:20]
    text = "%STOP AT\n0000ABCD\n" + "\n".join(lines) + f"\n{footer}%Total time mS:\n00005F53\n"
    recording = open_recording(save(text.encode() + b"\xff" * 5000))
    expected = counts * 0.02235
    expected[300] = np.nan
    assert recording.info.sampling_rate_hz == rate_hz
    np.testing.assert_allclose(recording.read(), expected, rtol=1e-4)


def test_opensignals_columns_come_from_the_json_header(save, eight):
    device = {
        "sampling rate": 1000,
        "date": "2021-3-7",
        "time": "14:50:32.316",
        "sensor": ["EDABITREV", "EEGBITREV"],
        "label": ["A3", "A4"],
        "column": ["nSeq", "I1", "I2", "O1", "O2", "A3", "A4"],
    }
    header = f"# OpenSignals Text File Format\n# {json.dumps({'a': device})}\n# EndOfHeader\n"
    counts = np.round(eight[:, :2]) + 512
    body = rows(np.arange(COUNT) % 16, np.zeros((COUNT, 4)), counts, separator="\t", form="%d")
    recording = open_recording(save(header + body.replace("\n", "\t\n")))
    assert [(it.label, it.kind) for it in recording.info.channels] == [
        ("A3", "other"),
        ("A4", "eeg"),
    ]
    assert (recording.info.sampling_rate_hz, recording.info.unit) == (1000, "counts")
    assert str(recording.started) == "2021-03-07 14:50:32"
    np.testing.assert_array_equal(recording.read(), counts)


def test_a_label_tells_housekeeping_from_eeg():
    others = "COUNTER INTERPOLATED RAW_CQ CQ_AF3 EQ.F3 GYROX MOT.AccX HardwareMarker TIME_STAMP_s"
    others += " Battery SYNC HSI_TP9 POW.AF3.Theta MagZ nSeq"
    brain = ["AF3", "EEG Fpz-Cz", "Ch1", "LeftTemporal", "Motor left", "ADC count", "RAW_TP9"]
    assert {kind_from_label(label) for label in others.split()} == {"other"}
    assert {kind_from_label(label) for label in brain} == {"eeg"}
