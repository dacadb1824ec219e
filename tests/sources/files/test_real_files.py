import mne
import numpy as np
import pytest

from sources import InputOptions, SourceError
from sources.files import open_recording
from sources.files.overview import overview


def one(data, pattern):
    (path,) = data.glob(pattern)
    return path


@pytest.mark.parametrize(
    ("pattern", "channels"),
    [
        ("edf/eegmat/Subject03_2.edf", 21),
        ("edf/eegmmidb/S001R02.edf", 64),
        ("edf/format/*psg.edf", 3),
        ("edf/format/*psg.bdf", 3),
        ("edf/format/*duplicate*", 3),
        ("edf/format/*utf8*", 1),
        ("edf/format/*.EDF", 25),
        ("fif/*.fif", 2),
        ("brainvision/*.vhdr", 34),
        ("eeglab/*.set", 3),
    ],
)
def test_values_agree_with_mne(data, pattern, channels):
    recording = open_recording(one(data, pattern))
    reference = mne.io.read_raw(recording.path, verbose="error")
    assert recording.info.sampling_rate_hz == reference.info["sfreq"]
    np.testing.assert_allclose(recording.read(), reference.get_data()[:channels].T * 1e6, atol=1e-6)


@pytest.mark.parametrize(
    ("pattern", "rate_hz", "channels", "seconds", "second_value_uv"),
    [
        ("openbci/*v6*", 250, 8, 90, 60973),
        ("openbci/EyesClosed.txt", 250, 8, 46, -18271),
        ("openbci/*alpha2.txt", 250, 8, 41, 27413),
        ("openbci/BrainFlow*", 250, 8, 5, -187500),
        ("openbci/daisy*", 125, 16, 61, -731656),
        ("muse/muselsl*", 256, 4, 120, 31),
        ("muse/*.zip", 256, 4, 44, 814),
        ("neurofeedback/*.txt", 256, 3, 9, 60),
    ],
)
def test_text_has_the_right_rate_channels_and_scale(
    data, pattern, rate_hz, channels, seconds, second_value_uv
):
    recording = open_recording(one(data, pattern))
    assert (recording.info.sampling_rate_hz, round(recording.duration_s)) == (rate_hz, seconds)
    assert sum(channel.kind == "eeg" for channel in recording.info.channels) == channels
    assert round(recording.read([0], 1, 2).item()) == second_value_uv


def test_the_two_layouts_of_the_openbci_sample_are_the_same(data):
    old, new = (open_recording(one(data, f"openbci/*{mark}*")) for mark in ("sampleData", "v6"))
    np.testing.assert_array_equal(old.read(), new.read())


def test_railed_channels_are_seen(data):
    found = overview(open_recording(one(data, "openbci/BrainFlow*")))
    assert sum(percent > 99 for percent in found.railed_percent) == 5


def test_types_and_streams_come_from_the_file(data):
    blinks = open_recording(one(data, "blinks/*.fif"))
    assert [channel.kind for channel in blinks.info.channels] == ["other", "eeg", "eog"]
    assert len(blinks.annotations) == 130
    muse = open_recording(one(data, "xdf/muse*"))
    assert muse.info.labels[:4] == ("TP9", "AF7", "AF8", "TP10")
    assert (muse.info.sampling_rate_hz, muse.sample_count) == (256, 4356)


def test_a_bare_matrix_opens_uncalibrated_once_it_has_a_rate(data):
    recording = open_recording(data / "adhd/ADHD/v10p.mat", InputOptions(rate_hz=128))
    assert (len(recording.info.channels), recording.info.unit) == (19, "counts")


def test_a_capture_opens_with_its_device(data):
    recording = open_recording(one(data, "serial/thinkgear/*"), InputOptions(device="thinkgear"))
    assert round(recording.duration_s) == 64


@pytest.mark.parametrize(
    ("pattern", "reason"),
    [
        ("muse/mindMonitor*", "1 Hz, too low"),
        ("edf/format/*Hypnogram*", "only annotations"),
        ("xdf/empty*", "no EEG stream"),
        ("serial/brainbay/*", "--device"),
        ("serial/cyton/*16samples*", "--device"),
        ("adhd/ADHD/v10p.mat", "--rate"),
    ],
)
def test_useless_files_are_refused_with_the_reason(data, pattern, reason):
    with pytest.raises(SourceError, match=reason):
        open_recording(one(data, pattern))
