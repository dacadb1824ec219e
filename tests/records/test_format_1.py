"""A data folder of format version 1, made by the simulator. It never changes, and always opens."""

import shutil
from pathlib import Path

import numpy as np
import pytest

from nfb_tui.console.preferences import load_preferences
from nfb_tui.records.sessions import mark_trial, open_session, session_folders
from nfb_tui.records.trainees import require_trainee
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.start import run_unattended
from sources.files import open_recording
from tests.engine.rig import table


@pytest.fixture(autouse=True)
def folder(home):
    shutil.copytree(Path(__file__).with_name("format_1"), home)
    (folder,) = session_folders("23fd385d0cf7")
    return folder


def test_the_trainee_and_the_consoles_choices_open():
    trainee = require_trainee("Trainee A")
    assert (trainee.iaf_hz, trainee.courses, trainee.choices.site) == (9.8, {"brief": 1}, "Fz")
    assert (trainee.games["flight"]["stars"], trainee.outcomes[0].score) == (1, 21)
    assert (load_preferences().trainee, load_preferences().dark) == (trainee.id, False)


def test_the_session_opens_whole(folder):
    session = open_session(folder)
    summary = session.summary
    assert (summary.ended, summary.seconds, summary.calibration.iaf_hz) == ("stopped", 53, 9.8)
    assert summary.self_reports == {"mood": 4, "hours_slept": 8.5}
    assert [(trial.kind, trial.points, trial.bad) for trial in summary.trials] == [
        ("train", 5, None),
        ("inverse", 9, "a loose lead"),
        ("transfer", 3, None),
    ]
    assert summary.trials[0].game["cleared"] == 1
    assert [row.minute for row in session.minutes] == [0, 1, 2, 3]
    assert (session.minutes[1].trained, session.minutes[2].trained) == (0.706367245, None)
    assert (len(session.events), session.events[9].text) == (19, "A note, in Ünicode")
    samples = open_recording(folder).read()
    assert samples.shape == (53 * 120, 2)
    assert np.flatnonzero(np.isnan(samples[:, 0])).tolist() == list(range(5550, 5580))


def test_amending_it_loses_nothing(folder):
    before = open_session(folder).summary
    mark_trial(folder, 2, None)
    before.trials[1].bad = None
    assert open_session(folder).summary == before


def test_it_is_reported_exported_and_replayed(nfb, folder, tmp_path):
    nfb("report", folder, "--out", "session.html")
    assert "A note, in Ünicode" in (tmp_path / "session.html").read_text(encoding="utf-8")
    nfb("export", "Trainee A", "--out", "minutes.csv")
    assert len(table(tmp_path / "minutes.csv")) == 4
    request = SessionRequest(source=f"replay:{folder}", replay_of=folder, fast=True)
    trials = run_unattended(request).summary.trials
    assert [trial.kind for trial in trials] == ["train", "inverse", "transfer"]


def test_training_goes_on_with_the_users_own_files():
    request = SessionRequest(
        source="sim", trainee="Trainee A", plan="brief", profile="own-level", fast=True
    )
    summary = run_unattended(request).summary
    assert (summary.course_session, summary.iaf_hz, summary.protocol["name"]) == (
        2,
        9.8,
        "own-ratio",
    )
