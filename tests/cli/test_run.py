import json
import subprocess
import sys
from pathlib import Path

import mne
import numpy as np
import pytest
from scipy import integrate, signal

from nfb_tui.engine.minute_stats import BANDS_HZ
from sources.files import open_recording
from tests.cli.commands import run
from tests.engine.rig import table

FILES = {"session.json", "raw.bdf", "feedback.csv", "minutes.csv", "events.jsonl"}
QUICK = ("--headless", "--fast", "--baseline", 5, "--duration", 3)


def relative_powers(samples, rate):
    hz, density = signal.welch(samples, rate, nperseg=2 * rate)
    bins = [(hz >= low) & (hz <= high) for low, high in BANDS_HZ.values()]
    powers = np.array([integrate.trapezoid(density[band], hz[band]) for band in bins])
    return powers / powers.sum()


def test_a_real_recording_leaves_a_true_record(nfb, data, tmp_path):
    path = data / "edf/eegmat/Subject00_1.edf"
    options = ("--protocol", "theta-beta", "--site", "Fz", "--baseline", 30, "--headless", "--fast")
    folder = Path(nfb("run", "--source", f"replay:{path}", *options, spawn=True).stdout.strip())
    assert {file.name for file in folder.iterdir()} == FILES
    original = mne.io.read_raw_edf(path, verbose="error")
    raw = mne.io.read_raw_bdf(folder / "raw.bdf", verbose="warning")
    assert raw.ch_names == original.ch_names
    assert np.abs(raw.get_data()[:, : original.n_times] - original.get_data()).max() < 0.05e-6
    assert list(raw.annotations.description) == ["baseline", "train"]

    fz = original.get_data(["EEG Fz"])[0]
    nfb("analyze", path, "--site", "Fz", "--csv", "table.csv")
    live, analysed = table(folder / "minutes.csv"), table(tmp_path / "table.csv")
    assert list(live[0]) == list(analysed[0])
    for row, start_s in [(live[1], 30), (live[2], 90), (analysed[0], 0), (analysed[1], 60)]:
        expected = relative_powers(fz[start_s * 500 : (start_s + 60) * 500], 500)
        assert [float(row[band]) for band in BANDS_HZ] == pytest.approx(expected, abs=0.005)
    assert analysed[3]["theta"] == ""


def test_a_replay_in_real_time_equals_one_at_full_speed(nfb, tmp_path):
    common = ("run", "--source", "sim:seed=3", "--headless", "--baseline", 4, "--duration", 1.5)
    nfb(*common, "--out", "paced")
    nfb(*common, "--fast", "--out", "fast")
    for name in ("feedback.csv", "minutes.csv", "events.jsonl"):
        assert (tmp_path / "paced" / name).read_bytes() == (tmp_path / "fast" / name).read_bytes()
    paced, fast = (open_recording(tmp_path / name).read() for name in ("paced", "fast"))
    assert np.array_equal(paced, fast)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--source", "replay:absent.edf"), "absent.edf"),
        (("--source", "sim", "--channels", "O1,O2"), "no channel at Fz. Choose one with --site"),
        (("--source", "sim", "--site", "9"), "1 Fpz, 2 Fz"),
        (("--source", "sim", "--protocol", "thetabeta"), "theta-beta"),
        (("--source", "replay:~nobody-here/x.edf"), "x.edf"),
        (("--source", "sim", "--game", "chess"), "no game 'chess'"),
        (("--source", "sim", "--rate", "60"), "100 to 2048 Hz"),
        (("--source", "sim", "--duration", "nan"), "--duration nan is out of range"),
        (("--source", "serial:COM9"), "Leave out --fast"),
    ],
)
def test_bad_input_is_explained_and_leaves_nothing_behind(nfb, home, options, message):
    assert message in nfb("run", *QUICK, "--trainee", "Trainee A", *options, fails=True).stderr
    assert not home.exists()


def test_sessions_never_overwrite_each_other(nfb, tmp_path):
    nfb("run", "--source", "sim", *QUICK, "--out", "one")
    before = (tmp_path / "one/raw.bdf").read_bytes()
    again = nfb("run", "--source", "sim:seed=2", *QUICK, "--out", "one", fails=True, spawn=True)
    assert "holds a session already" in again.stderr
    assert (tmp_path / "one/raw.bdf").read_bytes() == before


def test_a_trainee_is_remembered_and_their_sessions_can_be_amended(nfb):
    first = ("--source", "sim:seed=5", "--protocol", "smr", "--site", "C3", "--rate", 128)
    nfb("run", *first, *QUICK, "--trainee", "Trainee A")
    folder = Path(nfb("run", *QUICK, "--trainee", "Trainee A").stdout.strip())
    nfb("sessions", "mark", folder.name, 1, "a loose lead")
    nfb("sessions", "note", folder, "=tired")
    summary = json.loads((folder / "session.json").read_text(encoding="utf-8"))
    assert (summary["protocol"]["name"], summary["site"]) == ("smr", "C3")
    assert summary["source"]["sampling_rate_hz"] == 128
    assert summary["trials"][0]["bad"] == "a loose lead"
    assert "=tired" in (folder / "events.jsonl").read_text(encoding="utf-8")
    assert len(json.loads(nfb("sessions", "--trainee", "Trainee A", "--json").stdout)) == 2


@pytest.mark.slow
def test_a_full_disk_is_told_and_what_was_written_opens(tmp_path):
    resource = pytest.importorskip("resource")

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))

    command = [sys.executable, "-B", "-m", "nfb_tui", "run", "--source", "sim", "--headless"]
    command += ["--baseline", "4", "--duration", "6", "--out", str(tmp_path / "out")]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=limit_files)
    assert done.returncode == 1
    assert "Free some space" in done.stderr
    assert "Traceback" not in done.stderr
    assert open_recording(tmp_path / "out").duration_s >= 1


def test_help_imports_nothing_heavy():
    code = "import sys, nfb_tui.cli.app; print({'numpy', 'pydantic', 'textual'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("flags", [(), ("--adapt",)])
def test_thresholds_follow_the_signal_only_with_adapt(tmp_path, flags):
    source = "sim:drift=0,blinks=0,clenches=0,ratio=3@20"
    options = ("--baseline", 20, "--duration", 150, "--headless", "--fast", "--out", "out")
    run("run", "--source", source, *options, *flags)
    rows = [row for row in table(tmp_path / "out/feedback.csv") if row["phase"] == "train"]
    first, last = (float(row["beta_theta_threshold"]) for row in (rows[0], rows[-1]))
    assert last < 0.6 * first if flags else last == first
