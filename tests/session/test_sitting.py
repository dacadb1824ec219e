"""Changing the site or the protocol within a sitting."""

import shutil
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from games import GameEvent
from nfb_tui.engine import commands
from nfb_tui.records.sessions import (
    edit_summary,
    every_session_folder,
    load_sessions,
    open_session,
)
from nfb_tui.records.trainees import edit_trainee, require_trainee
from nfb_tui.session import displays
from nfb_tui.session.ipc import messages
from nfb_tui.session.ipc.messages import ChangeSetup
from nfb_tui.session.recovery import recover
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.start import Inbox, run_request, run_unattended
from profiles.difficulty import Profile
from profiles.loader import load, save
from profiles.protocol import Protocol
from sources import Chunk, Source
from sources.files import open_recording
from sources.simulator import Script, Simulator
from tests.engine.rig import table

REQUEST = SessionRequest(source="sim", plan="short", trainee="A", baseline_s=5, duration_s=4)
PAUSE, LEAVE = commands.Pause(True), messages.Leave()


def train_from(second):
    """Leave the check at that second, and accept the baseline 6 s later."""
    return {second: [commands.Proceed("check")], second + 6: [commands.Proceed("approval")]}


class Operator(Source):
    """A source that gives a second at each read, and a console that acts at given seconds."""

    def __init__(self, request, script):
        self._simulator = Simulator(3, script=Script(blinks_per_minute=0, clenches_per_minute=0))
        self.info, self._script, self._inbox = self._simulator.info, script, Inbox()
        self.given, self.received = [], []
        pipe = SimpleNamespace(
            send=self._receive, send_latest=lambda _: None, discard_latest=lambda: None
        )
        self.last = run_request(request, self._inbox, self._receive, pipe, self)
        self.parts = load_sessions(every_session_folder())[0]

    def read(self, timeout_s):
        self.given.append(self._simulator.generate(250))
        for message in self._script.get(len(self.given), ()):
            self._inbox.put(message)
        assert len(self.given) < 200
        return Chunk(self.given[-1])

    def _receive(self, message):
        self.received.append(message)
        summary = getattr(message, "summary", None)
        if summary and summary.ended == "completed":
            self._inbox.put(LEAVE)

    @property
    def notices(self):
        return [one.text for one in self.received if isinstance(one, messages.Notice)]


def notes(session):
    return [event.text for event in session.events if event.type == "note"]


def test_a_change_in_a_pause_gives_two_records_that_lose_nothing_and_stand_alone(tmp_path):
    result = commands.GameReport.of("ball", GameEvent("result", {"trial": 1, "stars": 2}))
    sitting = Operator(
        REQUEST,
        {
            1: [commands.SelfReport({"mood": 4}), commands.GameOpened("ball")],
            **train_from(2),
            9: [PAUSE],
            10: [ChangeSetup("C3-C4", "smr"), commands.Note("after"), result],
            **train_from(11),
        },
    )
    first, second = sitting.parts
    one, two = first.summary, second.summary
    assert (one.ended, one.site, one.continues) == ("changed", "Fz", None)
    assert (two.ended, two.site, two.continues) == ("completed", "C3-C4", one.id)
    assert [round(trial.seconds) for trial in one.trials + two.trials] == [1, 3, 4, 4]
    assert (one.trials[0].game, notes(first), notes(second)) == ({"stars": 2}, [], ["after"])
    assert one.self_reports == two.self_reports == {"mood": 4}

    counts = (2500, round(two.seconds * 250))
    stored = np.concatenate(
        [
            open_recording(s.folder).read(None, 0, n)
            for s, n in zip(sitting.parts, counts, strict=True)
        ]
    )
    np.testing.assert_allclose(stored, np.concatenate(sitting.given)[: len(stored)], atol=0.05)

    trainee = require_trainee("A")
    assert (trainee.choices.site, trainee.choices.protocol) == ("C3-C4", "smr")
    assert trainee.on_simulator.courses == {"short": 1}
    for part in sitting.parts:
        out = tmp_path / part.summary.id
        run_unattended(
            SessionRequest(
                source=f"replay:{part.folder}", replay_of=part.folder, fast=True, out=out
            )
        )
        live, again = (table(folder / "feedback.csv") for folder in (part.folder, out))
        assert list(live[0]) == list(again[0])
        assert [row["phase"] for row in live] == [row["phase"] for row in again]


def test_the_course_counts_the_training_of_all_parts_even_after_a_crash():
    script = {**train_from(1), 12: [ChangeSetup("Cz", None)], **train_from(13), 22: [LEAVE]}
    first, second = Operator(REQUEST, script).parts
    assert [round(part.summary.trials[0].seconds) for part in (first, second)] == [4, 3]
    assert require_trainee("A").on_simulator.courses == {"short": 1}

    with edit_trainee(second.summary.trainee) as trainee:
        trainee.on_simulator.courses.clear()
    with edit_summary(second.folder) as summary:
        summary.ended = "running"
    assert recover(second.folder)
    assert require_trainee("A").on_simulator.courses == {"short": 1}
    assert open_session(second.folder).summary.continues == first.summary.id


def test_the_alpha_frequency_and_a_moved_band_go_along_and_are_replayed(tmp_path):
    script = {
        1: [commands.Calibrate(30)],
        32: [commands.SetBand("theta", 5, 7)],
        33: [ChangeSetup("Cz", None)],
        **train_from(34),
        42: [LEAVE],
    }
    first, only = Operator(REQUEST, script).parts
    request = SessionRequest(
        source=f"replay:{only.folder}", replay_of=only.folder, fast=True, out=tmp_path / "again"
    )
    summary, again = only.summary, run_unattended(request).summary
    assert summary.iaf_hz == first.summary.calibration.iaf_hz == pytest.approx(10, abs=0.5)
    assert summary.moved_bands == again.moved_bands == {"theta": (5, 7)}
    assert again.baselines[0].medians == pytest.approx(summary.baselines[0].medians, rel=0.01)


@pytest.mark.parametrize(
    ("messages_sent", "said"),
    [
        ([ChangeSetup("Cz", None)], "Pause first"),
        ([PAUSE, ChangeSetup("Oz", None)], "no channel 'Oz'"),
        ([PAUSE, ChangeSetup("Cz", "gone")], "no protocol 'gone'"),
        ([PAUSE, ChangeSetup("F3,F4", None)], "2"),
        ([PAUSE, ChangeSetup("fz", None)], "in use already"),
    ],
)
def test_a_mistake_is_said_and_changes_nothing(messages_sent, said):
    sitting = Operator(REQUEST, {**train_from(1), 8: messages_sent, 10: [LEAVE]})
    (only,) = sitting.parts
    assert (only.summary.ended, only.summary.seconds) == ("interrupted", 10)
    assert any(text.startswith("Nothing was changed.") and said in text for text in sitting.notices)


def test_parts_without_training_are_kept_too():
    script = {
        1: [commands.Note("before"), commands.SelfReport({"mood": 2}), ChangeSetup("Cz", None)],
        **train_from(2),
        13: [ChangeSetup("C3", None)],
        14: [ChangeSetup("C4", None)],
        15: [commands.Note("behind"), commands.SelfReport({"effort": 5}), LEAVE],
    }
    parts = Operator(REQUEST, script).parts
    assert [one.summary.site for one in parts] == ["Fz", "Cz", "C3", "C4"]
    assert [one.summary.continues for one in parts[1:]] == [one.summary.id for one in parts[:-1]]
    assert [notes(one) for one in parts] == [["before"], [], [], ["behind"]]
    assert parts[-1].summary.self_reports == {"mood": 2, "effort": 5}


def test_with_out_the_parts_stay_in_that_folder_beside_the_users_files(tmp_path):
    out = tmp_path / "out"
    out.mkdir()
    shutil.copy(__file__, out / "mine.txt")
    script = {1: [ChangeSetup("Cz", None)], **train_from(2), 13: [ChangeSetup("C3", None)]}
    sitting = Operator(replace(REQUEST, out=out), {**script, **train_from(14), 21: [LEAVE]})
    assert (open_session(out).summary.site, sitting.last.folder) == ("Fz", out / "part-3")
    assert (out / "mine.txt").exists()


def test_window_stream_bands_and_profile_follow_the_protocol(monkeypatch, home):
    opened, streams = [], []

    def window(game, setup, deliver):
        opened.append(game)
        return SimpleNamespace(show=lambda _: None, close=lambda: None)

    def outlet(names, rate_hz, source_id):
        rows = []
        streams.append((names, rows))
        return SimpleNamespace(push=rows.append, close=lambda: None)

    monkeypatch.setattr(displays, "GameProcess", window)
    monkeypatch.setattr("sources.lsl.FeedbackOutlet", outlet)
    home.mkdir()
    own = load(Profile, "normal").model_copy(update={"thresholds": {"beta_theta_threshold": 50}})
    save(own, "Own", home)
    script = {
        1: [commands.SetBand("theta", 5, 7)],
        2: [ChangeSetup("Cz", None)],
        4: [ChangeSetup("Cz", "alpha-theta")],
        6: [ChangeSetup("Cz", "smr")],
        8: [LEAVE],
    }
    request = replace(REQUEST, display="window", publish_lsl=True, profile="own")
    sitting = Operator(request, script)
    starts = [one.summary for one in sitting.received if isinstance(one, messages.Started)]
    assert opened == ["flight", load(Protocol, "alpha-theta").game, "flight"]
    assert [one.eyes_closed for one in starts] == [False, False, True, False]
    assert [one.moved_bands for one in starts] == [{}, {"theta": (5, 7)}, {}, {}]
    assert [one.profile["name"] for one in starts] == ["own", "own", "normal", "normal"]
    assert any("so Normal is used" in text for text in sitting.notices)
    assert all({len(row) for row in rows} == {len(names)} for names, rows in streams)
    assert len(streams) == 3
