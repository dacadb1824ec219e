import asyncio
import subprocess
import sys
import threading

import pytest

from benchmarks.made_records import course, write_session, write_trainee
from nfb_tui.console.review import AssessScreen, SessionReviewScreen, TraineeReviewScreen
from nfb_tui.records.sessions import open_session
from nfb_tui.records.trainees import require_trainee
from nfb_tui.review.progress import todays_bands
from tests.conftest import ROOT
from tests.console.review.host import (
    MARKUP,
    ScreenHost,
    answer,
    drive,
    press,
    settle,
    visible_text,
    write_example,
)
from tests.made_inputs import write_edf
from tests.review.recorded import edited, made_eeg, record


def test_marking_a_trial_in_a_session_shows_in_the_trainees_table():
    folder = write_example()

    async def script(pilot):
        await press(pilot, "enter", "down", "b")
        await answer(pilot, MARKUP)
        assert f"Trial 1 is marked as bad and left out: {MARKUP}" in visible_text(pilot.app)
        await press(pilot, "escape")
        assert "2 bad trials" in visible_text(pilot.app)
        await press(pilot, "enter", "2", "down", "b", "y")

    drive(TraineeReviewScreen("a1"), script, (140, 30))
    assert [trial.bad for trial in open_session(folder).summary.trials[:2]] == [MARKUP, None]


def test_a_note_stays_text_and_a_replay_is_asked_of_the_app():
    folder = write_example()

    async def script(pilot):
        await press(pilot, "n")
        await answer(pilot, MARKUP)
        await press(pilot, "4", "p")
        assert f"note: {MARKUP}" in visible_text(pilot.app)
        assert pilot.app.replayed == [folder]

    drive(SessionReviewScreen(folder), script)


def test_the_screen_answers_while_sessions_are_measured_in_todays_bands(monkeypatch):
    record(0, made_eeg(46))
    record(1, made_eeg(46), edited("smr", smr=(11, 14)))
    measure, may_go_on = todays_bands.measure_and_cache, threading.Event()
    monkeypatch.setattr(
        todays_bands, "measure_and_cache", lambda *job: may_go_on.wait(60) and measure(*job)
    )

    async def run():
        async with ScreenHost(TraineeReviewScreen(None)).run_test(size=(140, 30)) as pilot:
            while "being measured again" not in visible_text(pilot.app):
                await pilot.pause(0.01)
            await pilot.press("3")
            assert "Scores are kept with a trainee" in visible_text(pilot.app)
            may_go_on.set()
            await settle(pilot)
            assert "(SMR 11-14 Hz)" in visible_text(pilot.app)

    asyncio.run(run())


def test_scores_are_entered_corrected_and_removed():
    write_trainee("a1", MARKUP, [])

    async def script(pilot):
        assert MARKUP in visible_text(pilot.app)
        assert "No sessions yet" in visible_text(pilot.app)
        await press(pilot, "o")
        await answer(pilot, MARKUP)
        assert "Give a score" in visible_text(pilot.app)
        await press(pilot, "tab")
        await answer(pilot, "12,5")
        assert f"{MARKUP}    12.5" in visible_text(pilot.app)
        await press(pilot, "enter", "tab", "tab")
        await answer(pilot, "10")
        assert [one.score for one in require_trainee("a1").outcomes] == [12.5, 10]
        await press(pilot, "delete", "y")
        assert "No scores yet" in visible_text(pilot.app)

    drive(TraineeReviewScreen("a1"), script)


@pytest.mark.slow
def test_analysis_report_and_export(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_trainee("a1", "Trainee A", course(1, sessions=5, minutes=4))
    (tmp_path / "report-a1.html").write_text("old", encoding="utf-8")

    async def script(pilot):
        await press(pilot, "4")
        assert "Two-way ANOVA" in visible_text(pilot.app)
        await press(pilot, "w", "enter", "n")
        assert (tmp_path / "report-a1.html").read_text(encoding="utf-8") == "old"
        await press(pilot, "w")
        assert "Put the name on it: no" in visible_text(pilot.app)
        await press(pilot, "tab", "space")
        assert "Put the name on it: yes (Tab, then Space, changes this)" in visible_text(pilot.app)
        await press(pilot, "shift+tab", "enter", "y", "x", "enter")

    drive(TraineeReviewScreen("a1"), script)
    assert "<h1>Trainee A</h1>" in (tmp_path / "report-a1.html").read_text(encoding="utf-8")
    assert (tmp_path / "export-a1/sessions.xlsx").exists()


def test_the_figures_follow_the_highlighted_sessions_series():
    write_session(None, 0, [("train", [2, 3])])
    write_session(None, 1, [("train", [2, 3])], site="C4")

    async def script(pilot):
        assert "! The site changed" in visible_text(pilot.app)
        assert "set-up B, by session" in visible_text(pilot.app)
        await press(pilot, "up", "2")
        assert "set-up A, by minute" in visible_text(pilot.app)

    drive(TraineeReviewScreen(None), script)


def test_a_damaged_session_says_so_and_can_be_left(tmp_path):
    (tmp_path / "session.json").write_text("{", encoding="utf-8")

    async def script(pilot):
        assert "cannot be opened" in visible_text(pilot.app)
        await press(pilot, "b", "n", "2", "escape")
        assert len(pilot.app.screen_stack) == 1

    drive(SessionReviewScreen(tmp_path), script)


def test_several_recordings_are_assessed_from_a_pattern(tmp_path):
    for at in range(2):
        write_edf(tmp_path / f"[red]{at}.edf", seed=at)
    (tmp_path / "bad.edf").write_bytes(bytes(range(256)))

    async def script(pilot):
        await answer(pilot, str(tmp_path / "*.edf"))
        await press(pilot, "ctrl+r")
        for text in ("Over 2 recordings", "Left out:", "[red]1.edf"):
            assert text in visible_text(pilot.app)

    drive(AssessScreen(), script, (140, 40))


def test_escape_leaves_a_text_field_before_it_leaves_the_assessment():
    screen = AssessScreen()

    async def script(pilot):
        await press(pilot, "x", "escape")
        assert screen.query_one("#place").value == "x"
        await press(pilot, "escape")
        assert pilot.app.screen is not screen

    drive(screen, script)


def test_opening_the_screens_imports_nothing_slow():
    script = "import sys, nfb_tui.console.review; print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    loaded = set(done.stdout.split())
    assert "nfb_tui.review.progress.trend" in loaded
    assert not loaded & {"scipy", "pandas", "statsmodels", "matplotlib"}
