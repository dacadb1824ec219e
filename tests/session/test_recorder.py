"""The session folder says what the engine did."""

import json
from dataclasses import replace

import mne
import numpy as np
import pytest

from nfb_tui import run_session
from nfb_tui.records.home import data_home
from nfb_tui.records.sessions import open_session
from sources import Chunk, Source
from sources.files import open_recording
from sources.simulator import Simulator
from tests.cli.commands import run
from tests.engine import rig


class Recorded(Source):
    def __init__(self, samples):
        self.info = Simulator(labels=("Fz", "EOG")).info
        self._chunks = iter(np.array_split(samples, 40))

    def read(self, timeout_s):
        return next(map(Chunk, self._chunks), None)


@pytest.fixture
def both():
    """The same samples as a stored session, and through a bare engine."""
    samples = rig.with_blink(rig.signal(92), 40)
    samples[50 * rig.RATE : 53 * rig.RATE] = np.nan
    folder = run_session(Recorded(samples), baseline_s=20, duration_s=65)
    return folder, rig.run(samples, ("baseline", 20), ("train", 65))


def test_every_column_of_feedback_holds_its_own_value(both):
    folder, one = both
    stored, updates = rig.table(folder / "feedback.csv"), rig.updates(one)
    measures = ("theta_uv2", "beta_uv2", "high_beta_uv2", "beta_theta")
    thresholds = ("beta_theta_threshold", "high_beta_uv2_threshold")
    thresholds += ("eyes_limit_uv", "muscle_limit_uv", "movement_limit_uv")
    for row, update in list(zip(stored, updates, strict=True))[::7]:
        assert (row["phase"], row["artifact"]) == (update.phase, update.artifact)
        assert [float(row[name]) for name in measures] == pytest.approx(update.values, rel=1e-5)
        in_force = [float(row[name]) for name in thresholds if row[name]]
        assert in_force == pytest.approx(update.thresholds, rel=1e-5)
        numbers = [float(row[name]) for name in ("t", "level", "goal", "reward", "trial", "points")]
        expected = update.t_s, update.level, update.goal, update.reward, update.trial, update.points
        assert numbers == pytest.approx([*map(float, expected)], abs=1e-4)


def test_minutes_summary_and_annotations_are_stored_in_full(both):
    folder, one = both
    for row, minute in zip(rig.table(folder / "minutes.csv"), one.output.minutes, strict=True):
        numbers = {name: float(text) for name, text in row.items() if text and name != "phase"}
        expected = {k: v for k, v in vars(minute).items() if v is not None and k != "phase"}
        assert numbers == pytest.approx(expected, rel=1e-7)
    summary = json.loads((folder / "session.json").read_bytes())
    assert summary["seconds"] == pytest.approx(rig.updates(one)[-1].t_s)
    assert summary["trials"] == [trial.model_dump() for trial in one.summary.trials]
    notes = mne.io.read_raw_bdf(folder / "raw.bdf", verbose="error").annotations
    assert list(notes.description[:5]) == ["baseline", "train", "gap", "paused", "train"]
    assert list(notes.onset[:5]) == pytest.approx([0, 20, 50, 51, 53], abs=0.03)


def test_no_contact_is_kept_so_that_a_replay_and_an_analysis_know_it_too():
    source, flags = Recorded(rig.signal(40)), iter([False] * 20 + [True] * 5 + [False] * 15)
    read = source.read
    source.read = lambda _: (chunk := read(0)) and replace(chunk, no_contact=next(flags))
    folder = run_session(source, baseline_s=10)
    again = run_session(f"replay:{folder}", baseline_s=10, fast=True)
    first, second = (
        [r["artifact"] for r in rig.table(f / "feedback.csv")] for f in (folder, again)
    )
    assert first == second
    assert first.count("no_contact") * 0.016 == pytest.approx(5 + 0.95, abs=0.05)
    analysed = run("analyze", folder, "--csv", "table.csv")
    assert "no skin contact" in analysed.stderr
    (minute,) = rig.table(data_home().parent / "table.csv")
    assert float(minute["clean_seconds"]) == pytest.approx(40 - 6.2, abs=1.5)


def test_what_still_clips_is_marked_and_told():
    samples = rig.signal(8)
    samples[5 * rig.RATE : 6 * rig.RATE, 0] += 900_000
    folder = run_session(Recorded(samples), baseline_s=4)
    (clipped,) = [note for note in open_recording(folder).annotations if note.text == "clipped"]
    assert (clipped.onset_s, clipped.duration_s) == (5, 1)
    (notice,) = [event for event in open_session(folder).events if event.type == "notice"]
    assert notice.text.startswith("Fz went beyond")


def test_a_replayed_files_name_reaches_neither_the_record_nor_a_report(tmp_path):
    path = tmp_path / "Jane Doe" / "Jane Doe rest.csv"
    path.parent.mkdir()
    table = np.column_stack([np.arange(8 * rig.RATE) / rig.RATE, rig.signal(8)])
    np.savetxt(path, table, "%.3f", ",", header="time,Fz,EOG", comments="")
    done = run("run", "--source", f"replay:{path}", "--headless", "--fast", "--out", "out")
    assert "Jane Doe rest.csv" in done.stderr
    run("report", "out", "--out", "out/report.html")
    assert not [one.name for one in (tmp_path / "out").iterdir() if b"Doe" in one.read_bytes()]
