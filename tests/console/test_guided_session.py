from datetime import UTC, datetime

import numpy as np
import pytest

from nfb_tui.console.app import ConsoleApp
from nfb_tui.records.sessions import every_session_folder, open_session
from nfb_tui.records.trainees import create_trainee, list_trainees, require_trainee
from nfb_tui.review.progress.session_details import baseline_value
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.simulation import simulate_session
from tests.console.bench import Bench

NAME = "[bold]Zoë[/] /北"
NOTE = "[red]<b>=1+1[/"


def the_session():
    (folder,) = every_session_folder()
    return open_session(folder)


@pytest.mark.slow
def test_a_new_trainee_goes_through_a_whole_guided_session():
    async def script(bench):
        await bench.sees("No trainee")
        await bench.answer("n", NAME, then="Suggested: Tutorial")
        await bench.press("s", then="How do you feel?")
        await bench.press("4", "enter", "enter", "9", "enter", then="9 is out of range")
        await bench.press("backspace", "enter", "8", "comma", "5", "enter", "enter")
        await bench.flow(5, then="Every channel looks good")
        await bench.press("i", then="Measuring the alpha rhythm")
        await bench.flow(120, then="The alpha frequency is 9.")
        await bench.press("enter", then="Baseline · 0:45 left")
        await bench.flow(46, then="Enter accepts it")
        await bench.press("b", then="Baseline · 0:45 left")
        await bench.flow(46, then="Enter accepts it")
        await bench.press("enter", then="Trial 1 of 3 · 3:00 left")
        await bench.press("e", then="4:00 left")
        await bench.flow(240, then="Rest")
        await bench.answer("n", NOTE)
        await bench.press("enter", then="Trial 2 of 3")
        await bench.flow(20)
        await bench.answer("m", "a loose lead")
        await bench.press("k", then="Skip the rest")
        await bench.press("y", then="Rest")
        await bench.flow(30 + 181, then="How hard did you try?")
        await bench.press("5", "enter", "enter", then="Beta/theta today: ")
        assert "BAD: a loose lead" in bench.text
        await bench.press("enter", then="New session")
        await bench.until(lambda: bench.app.client.closed)

    Bench(alpha_hz=9.3).drive(script)
    session, trainee = the_session(), require_trainee(NAME)
    summary = session.summary
    assert (summary.ended, summary.trainee, summary.profile["name"]) == (
        "completed",
        trainee.id,
        "tutorial",
    )
    assert summary.self_reports == {"mood": 4, "hours_slept": 8.5, "effort": 5}
    assert [(round(t.seconds), t.bad) for t in summary.trials] == [
        (240, None),
        (20, "a loose lead"),
        (180, None),
    ]
    assert len(summary.baselines) == 2
    assert baseline_value(session) == pytest.approx(session.minutes[1].trained)
    assert [event.text for event in session.events if event.type == "note"] == [NOTE]
    assert trainee.on_simulator.iaf_hz == summary.iaf_hz == pytest.approx(9.3, abs=0.3)
    assert (trainee.on_simulator.courses, trainee.choices.site, trainee.choices.plan) == (
        {"short": 1},
        "Fz",
        "short",
    )


@pytest.mark.slow
def test_every_way_of_moving_a_threshold_reaches_the_record(home):
    async def script(bench):
        await bench.sees("Baseline")
        await bench.flow(50, then="All criteria at once")
        await bench.press("right", "left", "pageup", "u")
        await bench.answer("t", "0,75", then="≥ 0.750")
        await bench.answer("t", "high", then="is no number")
        await bench.press("down")
        await bench.answer("f", "55", then="55 %")
        await bench.pilot.click("Gauges", offset=(8, 4))
        await bench.press("minus", "a", then="following the signal")
        await bench.answer("w", "My own", then="Saved as the difficulty my-own")
        await bench.answer("n", NOTE, then=NOTE)
        await bench.press("p", then="PAUSED")
        await bench.press("q", then="End the session?")
        await bench.press("n", then="PAUSED")
        await bench.press("q", then="End the session?")
        await bench.press("y", then="stopped by hand")

    Bench(SessionRequest(source="sim", baseline_s=20)).drive(script, (140, 40))
    changes = [event for event in the_session().events if event.type == "threshold"]
    assert [(change.name.partition("_")[0], change.how) for change in changes] == [
        *[("beta", how) for how in ("step", "step", "step", "undo", "typed")],
        ("high", "pass 55 %"),
        ("eyes", "step"),
    ]
    assert changes[3].value == pytest.approx(changes[0].previous)
    assert (home / "profiles/my-own.toml").exists()


def test_an_absent_site_is_asked_for():
    async def script(bench):
        await bench.sees("has no channel at Fz")
        await bench.press("down", "enter", then="Theta/beta at [b]O2")

    Bench(SessionRequest(source="sim"), labels=("O1", "[b]O2")).drive(script)
    assert the_session().summary.site == "[b]O2"


def test_a_broken_file_is_reported_and_a_bad_choice_leads_back_to_set_up(home):
    (home / "protocols").mkdir(parents=True)
    (home / "protocols/broken.toml").write_text("[bands")

    async def script(bench):
        await bench.until(lambda: any("broken.toml" in n.message for n in bench.app._notifications))
        await bench.sees("Theta/beta")
        bench.app.screen.query_one("#eog").value = "nowhere"
        await bench.press("s", then="no channel 'nowhere'")
        assert "Eye channel." in bench.text
        assert "New session" in bench.text

    Bench().drive(script)
    assert every_session_folder() == []


def test_set_up_remembers_its_choices_and_follows_the_plan():
    async def choose(bench):
        await bench.sees("Short session")
        await bench.press("tab", "tab", "tab", "tab", "tab", "enter", "down", "down", "enter")
        await bench.sees("Session 1 of 12")
        assert "Fpz (the protocol's)" in bench.text
        await bench.press("f2", "s", then="has no channel at Fpz")

    async def look(bench):
        await bench.sees("Focus/Alertness course")
        assert "Film" in bench.text
        assert not bench.app.current_theme.dark

    Bench().drive(choose)
    Bench().drive(look)


def test_trainees_are_renamed_archived_and_deleted():
    create_trainee("Trainee B")

    async def script(bench):
        await bench.sees("No trainee")
        await bench.press("t", then="Trainee B")
        await bench.answer("n", "trainee b", then="already a trainee")
        await bench.answer("n", "Trainee C", then="Trainee C")
        await bench.answer("r", NAME, then="[bold]Zoë")
        await bench.answer("i", "10,5", then="10.5 Hz")
        await bench.press("a", then="archived")
        await bench.press("up", "d", then="Delete Trainee B")
        await bench.press("enter")
        assert len(list_trainees(archived=True)[0]) == 2
        await bench.press("d", then="Delete Trainee B")
        await bench.press("y")
        await bench.until(lambda: "Trainee B  " not in bench.text)

    Bench().drive(script, (140, 40))
    (left,), _ = list_trainees(archived=True)
    assert (left.name, left.archived, left.iaf_hz) == (NAME, True, 10.5)


@pytest.mark.slow
def test_a_session_is_replayed_from_the_review_and_leaves_no_new_record():
    started = datetime(2026, 1, 5, tzinfo=UTC)
    simulate_session(
        trainee_id=None, started=started, seed=1, protocol="smr", baseline_s=20, duration_s=20
    )

    async def script(bench):
        await bench.sees("No trainee")
        await bench.press("r", then="2026")
        await bench.press("p", then="Replay · SMR at C4")
        await bench.press("q", then="2026")
        await bench.until(lambda: bench.app.client.closed)

    bench = Bench()
    bench.app = ConsoleApp()
    bench.drive(script)
    assert len(every_session_folder()) == 1


def test_tension_is_named_and_a_refused_repeat_of_the_baseline_is_given_up():
    async def script(bench):
        await bench.sees("Baseline")
        await bench.flow(33, then="Tense: loosen the jaw")
        await bench.press("b", then="take a new baseline")
        await bench.press("y", then="Baseline · 0:20 left")
        await bench.flow(21, then="k Keep thresholds")
        await bench.press("k", then="Trial 2 of 2")
        await bench.press("q", then="End the session?")
        await bench.press("y", then="Muscles were tense for ")

    script_of_trainee = {"tension": ((21, 6), (36, 90)), "blinks_per_minute": 0}
    Bench(SessionRequest(source="sim", baseline_s=20), **script_of_trainee).drive(script)
    assert [bool(one.refused) for one in the_session().summary.baselines] == [False, True]


def test_noise_is_doubted_at_the_check_the_baseline_the_trial_and_the_summary():
    async def script(bench):
        bench.source._simulator.generate = lambda count: random.normal(0, 10, (count, 4))
        await bench.sees("How do you feel?")
        await bench.press("escape")
        await bench.flow(5, then="looks like noise")
        await bench.press("enter", then="Baseline ·")
        await bench.flow(11, then="Doubtful signal")
        await bench.press("enter", then="Trial 1 of 3")
        await bench.flow(3, then="May not be EEG")
        await bench.press("q", then="End the session?")
        await bench.press("y", then="How hard did you try?")
        await bench.press("escape", then="Doubtful signal")

    random = np.random.default_rng(0)
    Bench(SessionRequest(source="sim", plan="short", baseline_s=10)).drive(script)
    assert the_session().summary.doubts == ["not_eeg"]
