import struct

import mne
import numpy as np
import pytest
from scipy.io import savemat

from sources import InputOptions, SourceError
from sources.files import STORED_EPOCH, find_recordings, open_recording


def fif_info():
    return mne.create_info(["Fz", "E2"], 250, ["eeg", "eog"])


@pytest.mark.parametrize("name", ["a_raw.fif", "a_raw.fif.gz", "renamed"])
def test_fif_keeps_its_own_channel_types(tmp_path, eeg, name):
    saved = tmp_path / (name if "." in name else "b_raw.fif")
    mne.io.RawArray(eeg.T * 1e-6, fif_info(), verbose="error").save(saved, verbose="error")
    recording = open_recording(saved.rename(tmp_path / name))
    assert [channel.kind for channel in recording.info.channels] == ["eeg", "eog"]
    np.testing.assert_allclose(recording.read([1, 0], 10, 20), eeg[10:20, ::-1], rtol=1e-6)


def test_epochs_in_fif_are_joined_and_marked(tmp_path, eeg):
    epochs = eeg.reshape(8, 250, 2).transpose(0, 2, 1) * 1e-6
    mne.EpochsArray(epochs, fif_info(), verbose="error").save(tmp_path / "a-epo.fif")
    recording = open_recording(tmp_path / "a-epo.fif")
    np.testing.assert_allclose(recording.read(), eeg, rtol=1e-6)
    assert [n.onset_s for n in recording.annotations if n.text == STORED_EPOCH] == list(range(8))


def gdf_bytes(eeg):
    """GDF 1.25: records of a second, 16 bits, 0.1 uV a step."""
    fixed = b"GDF 1.25" + b" " * 160 + b"2024010112000000" + struct.pack("<q", 768) + bytes(44)
    fixed += struct.pack("<qIII", 8, 1, 1, 2)
    signals = b"Fz".ljust(16) + b"Cz".ljust(16) + b" " * 160 + b"uV      " * 2
    signals += struct.pack("<4d4q", -3000, -3000, 3000, 3000, -30000, -30000, 30000, 30000)
    signals += b" " * 160 + struct.pack("<4I", 250, 250, 3, 3) + bytes(64)
    records = np.round(eeg * 10).astype("<i2").reshape(8, 250, 2).transpose(0, 2, 1)
    return fixed + signals + records.tobytes() + b"\1" + bytes(7)


@pytest.mark.parametrize("name", ["a.gdf", "renamed"])
def test_gdf_is_read_in_microvolts(save, eeg, name):
    recording = open_recording(save(gdf_bytes(eeg), name), InputOptions(unit="uV"))
    assert (recording.info.labels, recording.info.sampling_rate_hz) == (("Fz", "Cz"), 250)
    np.testing.assert_allclose(recording.read(), eeg, atol=0.051)


@pytest.mark.parametrize("turn", [np.asarray, np.transpose])
def test_a_matrix_is_read_either_way_round_with_what_lies_beside_it(tmp_path, eeg, turn):
    labels = np.array(["Fz", "Cz"], object)
    fields = {"data": turn(eeg), "Fs": 250, "labels": labels, "unit": "uV", "t": np.arange(2000)}
    savemat(tmp_path / "a.mat", {"session": fields})
    recording = open_recording(tmp_path / "a.mat")
    assert (recording.info.labels, recording.info.sampling_rate_hz) == (("Fz", "Cz"), 250)
    assert not recording.warnings
    np.testing.assert_array_equal(recording.read(), eeg)


@pytest.mark.parametrize("order", [(0, 1, 2), (0, 2, 1), (2, 1, 0), (1, 2, 0)])
@pytest.mark.parametrize("repeats", [1, 40])
def test_epochs_in_a_matrix_are_found_on_any_axis(tmp_path, eeg, order, repeats):
    samples = np.tile(eeg, (repeats, 1))
    samples += np.random.default_rng(0).normal(0, 20, (8 * repeats, 2)).repeat(250, axis=0)
    savemat(tmp_path / "a.mat", {"x": samples.reshape(-1, 250, 2).transpose(order)})
    options = InputOptions(rate_hz=250, labels=("Fz", "Cz"))
    recording = open_recording(tmp_path / "a.mat", options)
    np.testing.assert_array_equal(recording.read(), samples)
    assert [note.duration_s for note in recording.annotations] == [1] * 8 * repeats


def xdf_bytes(eeg, stamps, unit):
    def chunk(tag, content):
        return struct.pack("<BIH", 4, len(content) + 2, tag) + content

    channels = "".join(
        f"<channel><label>{label}</label><unit>{unit}</unit></channel>" for label in ("Fz", "Cz")
    )
    header = (
        "<info><name>amp</name><type>eeg</type><channel_count>2</channel_count>"
        "<nominal_srate>250</nominal_srate><channel_format>double64</channel_format>"
        f"<desc><channels>{channels}</channels></desc></info>"
    )
    rows = b"".join(struct.pack("<B3d", 8, t, *row) for t, row in zip(stamps, eeg, strict=True))
    return (
        b"XDF:"
        + chunk(1, b"<info><version>1.0</version></info>")
        + chunk(2, struct.pack("<I", 1) + header.encode())
        + chunk(3, struct.pack("<IBI", 1, 4, len(eeg)) + rows)
    )


def test_xdf_in_volts_keeps_a_dropout_as_a_gap(save, eeg):
    kept = np.r_[0:1000, 1500:2000]
    recording = open_recording(save(xdf_bytes(eeg[kept] * 1e-6, 50 + kept / 250, "0")))
    eeg[1000:1500] = np.nan
    np.testing.assert_allclose(recording.read(), eeg)


@pytest.mark.parametrize(
    ("start", "name", "reason"),
    [
        (b"", "a.bin", "--device"),
        (b"XDF:", "a.xdf", "no EEG stream|as XDF"),
        (b"GDF 2.20", "a.gdf", "as GDF"),
        (b"MATLAB 5.0", "a.mat", "as a MATLAB file"),
        (b"MATLAB 5.0", "a.set", "as EEGLAB"),
        (b"\0\0\0\x64\0\0\0\x1f", "a.fif", "as FIF"),
        (b"\xffBIOSEMI", "a.bdf", "damaged"),
        (b"PK\x03\x04", "a.zip", "damaged"),
        (b"\x1f\x8b\x08", "a.gz", "damaged"),
    ],
)
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_random_bytes_are_refused_with_the_reason(save, start, name, reason):
    with pytest.raises(SourceError, match=reason):
        open_recording(save(start + np.random.default_rng(0).bytes(3000), name))


def test_a_missing_path_and_a_folder_of_no_session_are_refused(tmp_path):
    with pytest.raises(SourceError, match="does not exist"):
        open_recording(tmp_path / "absent.edf")
    with pytest.raises(SourceError, match=r"no raw\.bdf"):
        open_recording(tmp_path)


def test_recordings_are_found_nearest_first_and_not_far_down(tmp_path):
    for name in ("a.EDF", "a.png", "s/raw.bdf", "s/minutes.csv", ".git/b.edf", "1/2/3/c.edf"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    assert find_recordings(tmp_path, 9) == [tmp_path / "a.EDF", tmp_path / "s/raw.bdf"]
    assert find_recordings(tmp_path, 1) == [tmp_path / "a.EDF"]
    assert find_recordings(tmp_path / "absent", 9) == []
