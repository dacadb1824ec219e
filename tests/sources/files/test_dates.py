from datetime import UTC, date, datetime, time

import edfio
import mne
import pytest

from sources import InputOptions
from sources.files import open_recording

START = datetime(2025, 2, 28, 14, 30, 5)


@pytest.mark.parametrize(
    ("day", "expected"),
    [(START.date(), START), (date(1985, 1, 1), None), (date(2084, 5, 5), None), (None, None)],
)
def test_an_edf_gives_its_start_unless_that_is_a_placeholder(save, eeg, day, expected):
    signals = [edfio.EdfSignal(eeg[:, 0], 250, label="Fz", physical_dimension="uV")]
    edf = edfio.Edf(signals, recording=edfio.Recording(startdate=day), starttime=time(14, 30, 5))
    assert open_recording(save(edf.to_bytes())).started == expected


def test_a_fif_gives_its_start(tmp_path, eeg):
    raw = mne.io.RawArray(eeg.T * 1e-6, mne.create_info(2, 250, "eeg"), verbose="error")
    raw.set_meas_date(START.replace(tzinfo=UTC)).save(tmp_path / "a_raw.fif", verbose="error")
    assert open_recording(tmp_path / "a_raw.fif").started == START


@pytest.mark.parametrize(
    ("preamble", "stamp", "expected"),
    [
        ("# Date: 2025-02-28T14:30:05", "0", START),
        ("Start date: 28.02.2025\nStart time: 14:30:05", "0", START),
        ("Recorded on 2/28/2025 2:30:05 PM", "0", START),
        ("Date: 03/02/2025 14:30:05", "0", None),
        ("Date of birth: 2014-05-06\nBirth date: 2014-05-06", "0", None),
        ("", "2025-02-28 14:30:05.000", START),
        ("", f"{START.timestamp() * 1000:.0f}", START),
    ],
)
def test_text_gives_its_start_if_the_date_has_one_reading(save, eeg, preamble, stamp, expected):
    rows = "".join(f"{stamp},{a},{b}\n" for a, b in eeg[:200])
    path = save(f"{preamble}\ntime,Fz,Cz\n{rows}")
    assert open_recording(path, InputOptions(rate_hz=250)).started == expected
