import contextlib
import gzip
import io
import zipfile

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from sources import InputOptions, SourceError
from sources.files import limits, open_recording

AT_250_HZ = InputOptions(rate_hz=250)


def table(eeg, header="time (s),Fz (µV),Cz (µV)", row="{t:.3f},{a},{b}", skip=()):
    rows = [
        row.format(n=n, turn=n % 256, t=n / 250, ms=4 * n, unix=1.7e9 + n / 250, a=a, b=b)
        for n, (a, b) in enumerate(eeg)
        if n not in skip
    ]
    return "\n".join([header, *rows] if header else rows) + "\n"


def zipped(text):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("export.csv", text)
        archive.writestr("__MACOSX/._export.csv", "")
    return packed.getvalue()


SPELLINGS = {
    "plain": lambda text: text,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-le"),
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old Mac": lambda text: text.replace("\n", "\r"),
    "decimal comma": lambda text: text.replace(",", ";").replace(".", ","),
    "quoted decimal comma": lambda text: (
        '"' + text.replace(",", '","').replace("\n", '"\n"').replace(".", ",")[:-1]
    ),
    "spaces": lambda text: text.replace(",", "   "),
    "title": lambda text: "Rest, eyes open,\n,,\n# by: Trainee A\n" + text,
    "header in a comment": lambda text: "# " + text,
    "units row": lambda text: text.replace("time (s),Fz (µV),Cz (µV)", "time,Fz,Cz\ns,uV,uV"),
    "empty rows": lambda text: text.replace("\n1.000", "\n\n,,\n1.000") + "\n,,\n",
    "repeated header": lambda text: text.replace("\n1.000", "\ntime,Fz,Cz\n1.000"),
    "total": lambda text: text + "Total,1.5,2.5\n",
    "cut by a crash": lambda text: text + "8.000,1\0\0\0\0",
    "minus sign": lambda text: text.replace("-", "−"),
    "trailing separator": lambda text: text.replace("\n", ",\n"),
    "zip": zipped,
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_of_a_table_reads_the_same(save, eeg, spelling):
    recording = open_recording(save(SPELLINGS[spelling](table(eeg))))
    assert (recording.info.labels, recording.info.sampling_rate_hz) == (("Fz", "Cz"), 250)
    assert not any("--unit" in warning for warning in recording.warnings)
    np.testing.assert_allclose(recording.read(), eeg)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Index,Timestamp,Fz,Cz,AccX,Marker", "{n},{unix:.4f},{a},{b},{a},0"),
        ("t,sample,y", "{t:.3f},{a},{b}"),
        ("millis,left,right", "{ms},{a},{b}"),
        ("Tid,left,right,flag", "{t:.3f},{a},{b},1"),
        (",Time,Fz,Cz,Notes", "{n},2024-03-02T10:00:{t:06.3f}+01:00,{a},{b},fine"),
        ("", "{t:.3f},{a},{b}"),
        ("", "{turn},{a},{b},0.01,0.02,0.98,{unix:.3f}"),
        ("Sample rate: 250 Hz\n0,1", "{a},{b}"),
    ],
)
def test_counters_clocks_markers_and_motion_are_never_eeg(save, eeg, header, row):
    recording = open_recording(save(table(eeg, header, row)))
    brain = [n for n, channel in enumerate(recording.info.channels) if channel.kind == "eeg"]
    assert recording.info.sampling_rate_hz == 250
    np.testing.assert_allclose(recording.read(brain), eeg)


@pytest.mark.parametrize("header", ["Fz\n", ""])
@pytest.mark.parametrize("mark", ".,")
def test_a_single_column_needs_only_its_rate(save, eeg, header, mark):
    path = save(header + table(eeg, "", "{a}").replace(".", mark))
    with pytest.raises(SourceError, match="--rate"):
        open_recording(path)
    np.testing.assert_allclose(open_recording(path, AT_250_HZ).read(), eeg[:, :1])


def test_a_time_that_steps_by_one_gives_no_rate(save, eeg):
    with pytest.raises(SourceError, match="--rate"):
        open_recording(save(table(eeg, "time,Fz,Cz", "{n},{a},{b}")))


def test_a_rate_that_the_stamps_contradict_is_questioned(save, eeg):
    recording = open_recording(save(table(eeg)), InputOptions(rate_hz=500))
    assert "stamps give 250 Hz" in recording.warnings[0]


@pytest.mark.parametrize(
    ("header", "row", "lost"),
    [
        ("index,Fz,Cz", "{turn},{a},{b}", range(250, 260)),
        ("index,Fz,Cz", "{n},{a},{b}", range(300, 900)),
        ("time,Fz,Cz", "{t:.3f},{a},{b}", range(700, 701)),
        ("index,time,Fz,Cz", "{turn},{t:.3f},{a},{b}", range(300, 900)),
    ],
)
def test_lost_samples_stay_as_a_gap(save, eeg, header, row, lost):
    recording = open_recording(save(table(eeg, header, row, skip=lost)), AT_250_HZ)
    eeg[lost] = np.nan
    np.testing.assert_allclose(recording.read(), eeg)
    np.testing.assert_allclose(recording.read([1], 255, 800), eeg[255:800, 1:])


@pytest.mark.parametrize(("factor", "word"), [(1, "microvolts"), (1e-6, "volts")])
def test_an_unnamed_unit_is_worked_out_aloud(save, eeg, factor, word):
    recording = open_recording(save(table(eeg * factor, "Fz,Cz", "{a},{b}")), AT_250_HZ)
    np.testing.assert_allclose(recording.read(), eeg)
    assert f"read as {word}. If that is wrong, pass --unit" in recording.warnings[0]


def test_whole_numbers_are_counts_and_an_odd_scale_needs_the_option(save, eeg):
    counts = save(table(eeg.astype(int) + 512, "", "{a},{b}"))
    assert open_recording(counts, AT_250_HZ).info.unit == "counts"
    path = save(table(eeg / 1000))
    assert "implausible" in open_recording(path).warnings[-1]
    path = save(table(eeg / 1000, "time,Fz,Cz"))
    with pytest.raises(SourceError, match="--unit"):
        open_recording(path)
    np.testing.assert_allclose(open_recording(path, InputOptions(unit="mV")).read(), eeg)


def test_one_bad_value_is_lost_and_many_are_refused_with_the_line(save, eeg):
    text = table(eeg).replace(f"0.400,{eeg[100, 0]}", "0.400,oops")
    recording = open_recording(save(text))
    assert np.argwhere(np.isnan(recording.read())).tolist() == [[100, 0]]
    assert "'oops' on line 102" in recording.warnings[0]
    with pytest.raises(SourceError, match=r"no numbers, first 'minus .*' on line \d"):
        open_recording(save(table(eeg).replace("-", "minus ")))


def test_a_mark_that_could_be_decimal_or_thousands_is_refused(save, eeg):
    text = table(eeg.astype(int) + 1000, "Fz;Cz", "{a:,};{b:,}")
    with pytest.raises(SourceError, match="decimals or thousands"):
        open_recording(save(text), AT_250_HZ)


@pytest.mark.parametrize("channels", [4, 8, 16])
def test_early_openbci_files_give_their_channels_without_the_accelerometer(save, eeg, channels):
    row = "{turn}, " + "{a}, " * channels + "0.1, 0.2, 0.9"
    header = "%OpenBCI Raw EEG Data\n%Sample Rate = 200.0 Hz"
    recording = open_recording(save(table(eeg, header, row)))
    assert recording.info.sampling_rate_hz == 200
    np.testing.assert_allclose(recording.read(), eeg[:, [0] * channels])


@pytest.mark.parametrize("board", ["CYTON", "CYTON_DAISY", "GANGLION", "MUSE_2", "UNICORN"])
def test_brainflows_own_files_give_the_boards_eeg(tmp_path, eeg, board):
    brainflow = pytest.importorskip("brainflow")
    described = brainflow.BoardShim.get_board_descr(brainflow.BoardIds[f"{board}_BOARD"])
    rows = np.random.default_rng(0).normal(0, 30, (described["num_rows"], len(eeg)))
    rows[described["package_num_channel"]] = np.arange(len(eeg)) % 256
    rows[described["timestamp_channel"]] = 1.7e9 + np.arange(len(eeg)) / described["sampling_rate"]
    brainflow.DataFilter.write_file(rows, str(tmp_path / "raw.csv"), "w")
    recording = open_recording(tmp_path / "raw.csv")
    assert recording.info.sampling_rate_hz == described["sampling_rate"]
    np.testing.assert_allclose(recording.read(), rows[described["eeg_channels"]].T, atol=1e-5)


def test_inputs_beyond_the_limits_are_refused(save, eeg, monkeypatch):
    with pytest.raises(SourceError, match="2,000 channels, and the limit is 1,024"):
        open_recording(save("\n".join(",".join(map(str, row)) for row in eeg.T)))
    with pytest.raises(SourceError, match="limit is 50,000 Hz"):
        open_recording(save(table(eeg)), InputOptions(rate_hz=1e6))
    monkeypatch.setattr(limits, "MAX_LOADED_BYTES", 30_000)
    with pytest.raises(SourceError, match="limit for its format"):
        open_recording(save(zipped(table(eeg))))


@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(
        st.lists(st.sampled_from([*'0129.,,;\t "-e:#', "nan", "Fz", "time", "1e400"]), max_size=9),
        max_size=12,
    ),
    st.sampled_from(["", "%OpenBCI\n", "time,RAW_TP9\n", "index,time,Fz\n"]),
)
def test_any_text_is_read_or_refused(save, lines, header):
    with contextlib.suppress(SourceError):
        recording = open_recording(save(header + "\n".join(map("".join, lines))), AT_250_HZ)
        assert len(recording.read()) == recording.sample_count


def test_a_long_table_is_read_back_from_disk_with_its_gaps(save, eeg, monkeypatch):
    monkeypatch.setattr("sources.files.text.table._IN_MEMORY_BYTES", 1000)
    monkeypatch.setattr("sources.files.text.table._BLOCK_VALUES", 300)
    monkeypatch.setattr("sources.files.text.rows._BLOCK_CHARACTERS", 9000)
    recording = open_recording(save(table(eeg, skip=range(700, 720))))
    eeg[700:720] = np.nan
    np.testing.assert_allclose(recording.read(), eeg)
    np.testing.assert_allclose(recording.read([1], 710, 1234), eeg[710:1234, 1:])
