from datetime import datetime

import edfio
import mne
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from nfb_tui.records.bdf import BdfEncoder, settle_record_count
from sources import Channel, SourceInfo
from sources.files import open_recording


def write(path, samples, rate=250, *, cuts=(), calibrated=True, notes=()):
    channels = (Channel("Fz"), Channel("Stirn-Ü 北 and a long label"))
    info = SourceInfo(
        kind="sim", name="", channels=channels, sampling_rate_hz=rate, calibrated=calibrated
    )
    encoder = BdfEncoder(info, datetime(2026, 3, 4, 5, 6, 7))
    for onset_s, text in notes:
        encoder.annotate(onset_s, text)
    with path.open("w+b") as file:
        for piece in np.split(samples, sorted(cuts)):
            file.write(encoder.push(piece))
        file.write(encoder.finish())
        settle_record_count(file)
    return path


def noise(count):
    return np.random.default_rng(0).normal(size=(count, 2)) * 30 + (187_000, -61_000)


@pytest.mark.parametrize("rate", [100, 257.142857, 2048])
def test_mne_reads_the_samples_the_rate_and_the_phases(tmp_path, rate):
    samples = noise(5000)
    path = write(tmp_path / "raw.bdf", samples, rate, notes=[(0, "baseline"), (1.5, "train")])
    raw = mne.io.read_raw_bdf(path, verbose="warning")
    assert raw.info["sfreq"] == pytest.approx(rate, rel=1e-6)
    assert np.abs(raw.get_data().T[:5000] * 1e6 - samples).max() < 0.05
    assert list(raw.annotations.description[:2]) == ["baseline", "train"]
    assert raw.annotations.onset[1] == pytest.approx(1.5)
    assert edfio.read_bdf(path).labels == ("Fz", "Stirn-U _ and a")


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    count=st.integers(1, 1100),
    cuts=st.lists(st.integers(0, 1100), max_size=6),
    gaps=st.lists(st.tuples(st.integers(0, 1100), st.sampled_from([1, 3, 300])), max_size=13),
)
def test_any_samples_and_gaps_come_back_from_any_chunking(tmp_path, count, cuts, gaps):
    samples = noise(count)
    for start, length in gaps:
        samples[start : start + length] = np.nan
    read = open_recording(write(tmp_path / "raw.bdf", samples, cuts=cuts)).read()
    np.testing.assert_allclose(read, samples, atol=0.05)


@pytest.mark.parametrize("size", [1e-2, 1, 500, 5e6])
def test_counts_of_any_size_keep_their_detail(tmp_path, size):
    samples = size * (1 + 0.01 * np.random.default_rng(0).normal(size=(500, 2)))
    recording = open_recording(write(tmp_path / "raw.bdf", samples, calibrated=False))
    assert not recording.info.calibrated
    assert np.abs(recording.read() - samples).max() < size * 1e-3


def test_a_storm_of_gaps_is_marked_and_does_not_lengthen_the_file(tmp_path):
    samples = noise(5000)
    samples[::5] = np.nan
    path = write(tmp_path / "raw.bdf", samples)
    assert np.isnan(open_recording(path).read()[::5]).all()
    assert mne.io.read_raw_bdf(path, verbose="warning").duration <= 22


def test_a_file_that_was_cut_short_is_made_whole(tmp_path):
    path = write(tmp_path / "raw.bdf", noise(1000))
    with path.open("r+b") as file:
        file.truncate(path.stat().st_size - 100)
        settle_record_count(file)
    assert mne.io.read_raw_bdf(path, verbose="warning").n_times == 750


@pytest.mark.parametrize(
    ("start", "moved", "whole"),
    [
        (15_000, 900_000, False),
        (15_000, -8_000_000, True),
        (0, 8_000_000, True),
        (8.4e6, 8e6, True),
    ],
)
def test_counts_may_move_over_their_converters_whole_range(tmp_path, start, moved, whole):
    samples = start + np.random.default_rng(0).normal(0, 20, size=(750, 2))
    samples[400:] += moved
    samples = np.rint(samples) if whole else samples
    recording = open_recording(write(tmp_path / "raw.bdf", samples, calibrated=False))
    assert np.abs(recording.read() - samples).max() < (1 if start > 1e6 else 0.5)
    assert "clipped" not in [note.text for note in recording.annotations]


@pytest.mark.parametrize("zeros", [100, 5000, 2 * 2124])
def test_the_zeros_of_a_power_cut_are_no_records(tmp_path, zeros):
    path = write(tmp_path / "raw.bdf", noise(1000))
    with path.open("r+b") as file:
        file.seek(0, 2)
        file.write(bytes(zeros))
        settle_record_count(file)
    assert edfio.read_bdf(path).duration == 4
