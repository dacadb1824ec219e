import contextlib
import subprocess
import sys
import tracemalloc

import edfio
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from sources import InputOptions, SourceError
from sources.files import open_recording


def edf_bytes(eeg, *, bdf=False, unit="uV", limit=1000, notes=(), labels=("Fz", "VEOG"), **more):
    signal, file = (edfio.BdfSignal, edfio.Bdf) if bdf else (edfio.EdfSignal, edfio.Edf)
    extent = (-limit, limit) if limit else None
    rate = more.pop("rate", 250)
    signals = [
        signal(column, rate, label=label, physical_dimension=unit, physical_range=extent)
        for label, column in zip(labels, eeg.T, strict=True)
    ]
    annotations = [edfio.EdfAnnotation(*note) for note in notes]
    return file(signals, annotations=annotations, **more).to_bytes()


@pytest.mark.parametrize(("bdf", "step"), [(False, 0.02), (True, 1e-4)])
def test_any_range_of_any_channels_is_read_whatever_the_extension(save, eeg, bdf, step):
    recording = open_recording(save(edf_bytes(eeg, bdf=bdf), "no-extension"))
    assert [channel.kind for channel in recording.info.channels] == ["eeg", "eog"]
    np.testing.assert_allclose(recording.read(), eeg, atol=step)
    np.testing.assert_allclose(recording.read([1, 0], 249, 751), eeg[249:751, ::-1], atol=step)
    assert recording.read([0], 5000).shape == (0, 1)


def test_millivolts_become_microvolts_and_counts_stay_uncalibrated(save, eeg):
    scaled = open_recording(save(edf_bytes(eeg / 1000, unit="mV", limit=1)))
    np.testing.assert_allclose(scaled.read(), eeg, atol=0.02)
    assert not open_recording(save(edf_bytes(eeg, unit="counts"))).info.calibrated


def test_an_implausible_scale_names_the_option_that_mends_it(save, eeg):
    path = save(edf_bytes(eeg, unit="V"))
    assert "--unit" in open_recording(path).warnings[0]
    mended = open_recording(path, InputOptions(unit="uV"))
    assert not mended.warnings
    np.testing.assert_allclose(mended.read(), eeg, atol=0.02)


def test_rails_come_from_a_converter_and_not_from_the_datas_own_extremes(save, eeg):
    rails = open_recording(save(edf_bytes(eeg))).info.channels[0].rails_uv
    assert rails == pytest.approx((-1000, 1000), abs=0.02)
    assert open_recording(save(edf_bytes(eeg, limit=None))).info.channels[0].rails_uv is None


@pytest.mark.parametrize("count", [b"-1      ", b"3       ", b"99      "])
def test_a_file_cut_by_a_crash_gives_its_whole_records(save, eeg, count):
    whole = edf_bytes(eeg, bdf=True)
    recording = open_recording(save(whole[:236] + count + whole[244:-100]))
    np.testing.assert_allclose(recording.read(), eeg[:1750], atol=1e-3)
    assert "cut short" in recording.warnings[0]


def test_a_session_folder_gives_gaps_as_nan_and_leaves_out_padding(save, eeg, tmp_path):
    notes = [(2.0, 0.5, "gap"), (7.6, 0.4, "padding")]
    save(edf_bytes(eeg, bdf=True, notes=notes), "raw.bdf")
    recording = open_recording(tmp_path)
    assert recording.sample_count == 1900
    assert np.flatnonzero(np.isnan(recording.read([0]))).tolist() == list(range(500, 625))
    assert np.isnan(recording.read([0], 600, 700)).sum() == 25


def test_a_rate_need_not_be_whole(save, eeg):
    path = save(edf_bytes(eeg, rate=62.5, data_record_duration=2))
    assert open_recording(path).info.sampling_rate_hz == 62.5


def test_the_hole_in_a_discontinuous_file_is_kept(save, eeg):
    whole = edf_bytes(eeg).replace(b"EDF+C", b"EDF+D")
    moved = whole.replace(b"+7\x14\x14", b"+9\x14\x14")
    samples = open_recording(save(moved)).read()
    assert np.isnan(samples[1750:2250]).all()
    np.testing.assert_allclose(samples[2250:], eeg[1750:], atol=0.02)


def test_labels_are_overridden_in_order_and_must_all_be_given(save, eeg):
    path = save(edf_bytes(eeg))
    channels = open_recording(path, InputOptions(labels=("EOG", "Cz"))).info.channels
    assert [(channel.label, channel.kind) for channel in channels] == [
        ("EOG", "eog"),
        ("Cz", "eeg"),
    ]
    with pytest.raises(SourceError, match=r"2 channels .* --channels names 3"):
        open_recording(path, InputOptions(labels=("A", "B", "C")))


def test_a_block_of_a_long_file_is_read_without_the_rest(save, eeg):
    path = save(edf_bytes(np.tile(eeg, (450, 1)), bdf=True))
    tracemalloc.start()
    open_recording(path).read(None, 500_000, 502_500)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < path.stat().st_size / 5


def test_opening_imports_no_heavy_library(save, eeg):
    script = (
        "import sys, pathlib, sources.files as files;"
        "files.open_recording(pathlib.Path(sys.argv[1])).read();"
        "print({'mne', 'scipy', 'pandas'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, save(edf_bytes(eeg))]
    assert subprocess.check_output(command, text=True).strip() == "set()"


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.tuples(st.integers(184, 1023), st.sampled_from(b"0919-.e \xff")), max_size=12))
def test_a_damaged_header_is_read_or_refused(save, eeg, damage):
    content = bytearray(edf_bytes(eeg))
    for place, byte in damage:
        content[place] = byte
    with contextlib.suppress(SourceError):
        recording = open_recording(save(bytes(content), "damaged.edf"))
        assert len(recording.read()) == recording.sample_count


@pytest.mark.parametrize(
    ("bdf", "version"),
    [(False, b"20160817"), (True, b"BIOSEMIX"), (True, b"?BIOSEMI"), (True, b"1       ")],
)
def test_a_file_is_known_whatever_its_version_field_holds(save, eeg, bdf, version):
    recording = open_recording(save(version + edf_bytes(eeg, bdf=bdf)[8:]))
    assert recording.format.startswith("BDF" if bdf else "EDF")
    np.testing.assert_allclose(recording.read(), eeg, atol=0.02)


def test_a_counter_in_microvolts_is_not_eeg(save, eeg):
    recording = open_recording(save(edf_bytes(eeg, labels=("COUNTER", "AF3"))))
    assert [channel.kind for channel in recording.info.channels] == ["other", "eeg"]


def test_a_tail_of_zero_bytes_is_no_signal(save, eeg):
    recording = open_recording(save(edf_bytes(eeg, notes=[(1, None, "a")]) + bytes(5000)))
    assert recording.sample_count == len(eeg)


def test_no_control_character_leaves_the_reader(save, eeg):
    content = edf_bytes(eeg, notes=[(1, None, "a~[2J")], labels=("F~[31m", "F~[31m"))
    recording = open_recording(save(content.replace(b"~[", b"\x1b["), "a\u202eb.edf"))
    texts = [*recording.info.labels, recording.info.name, recording.annotations[0].text]
    assert recording.warnings
    assert all(text.isprintable() for text in [*texts, *recording.warnings])
    assert str(SourceError("a\x1b]0;b\x07\x9b")).isprintable()
