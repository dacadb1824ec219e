"""What set-up shows is what runs, and the keyboard stays where the user expects it."""

import threading

import pytest
from textual import events
from textual.widgets import Input

from nfb_tui.console.dialogs import Ask
from nfb_tui.console.live.questions import BEFORE, QuestionsDialog
from nfb_tui.console.preferences import save_preferences
from nfb_tui.console.setup.overview import describe_at
from nfb_tui.records.sessions import every_session_folder
from nfb_tui.records.trainees import Choices, create_trainee, edit_trainee
from nfb_tui.session import start
from nfb_tui.session.request import SessionRequest
from profiles.loader import load
from profiles.protocol import Protocol
from tests.console.bench import Bench


def type_at_once(app, *keys):
    """Unlike the pilot, a terminal does not wait for one key before it sends the next."""
    for key in keys:
        app.post_message(events.Key(key, key if len(key) == 1 else None))


def test_an_emptied_site_is_the_protocols_and_the_keys_work_afterwards():
    trainee = create_trainee("A")
    with edit_trainee(trainee.id) as stored:
        stored.choices = Choices(source="sim", site="C3", protocol="theta-beta", rate_hz=250)
    save_preferences(trainee=trainee.id)

    async def script(bench):
        await bench.sees("A trains Theta/beta at C3")
        assert "Rate" in bench.text
        assert "Eye channel" not in bench.text
        await bench.press("tab", "tab", "backspace", then="A trains Theta/beta at Fz")
        await bench.press("f1", then="Esc closes")
        await bench.press("escape")
        assert not isinstance(bench.app.focused, Input)
        await bench.pilot.click("#site")
        await bench.press("escape", "s")
        await bench.until(lambda: bench.app.client and bench.app.client.started)
        assert bench.app.client.summary.site == "Fz"

    Bench().drive(script)


def test_the_main_choices_are_in_sight_again_after_a_session():
    async def script(bench):
        await bench.sees("For an amplifier, press w.")
        await bench.press("o", then="Fewer options")
        await bench.press("s", then="Before the session")
        await bench.press("escape")
        await bench.press("q", then="End the session?")
        await bench.press("y", then="stopped by hand")
        await bench.press("enter", then="More options")
        await bench.sees("No trainee")

    Bench().drive(script)


def test_a_description_names_the_chosen_sites(home):
    asymmetry = load(Protocol, "alpha-asymmetry", home)
    assert "at F3 than at F4" in describe_at(asymmetry, "F4,F3")
    assert "at channel 2" in describe_at(load(Protocol, "theta-beta", home), "2")


def test_letters_typed_just_after_tab_are_no_commands():
    async def script(bench):
        await bench.sees("You try Theta/beta at Fz")
        type_at_once(bench.app, "tab", "tab", "t", "3")
        await bench.sees("You try Theta/beta at t3")

    Bench().drive(script)


def test_keys_typed_at_once_reach_the_right_fields():
    async def script(bench):
        app, answers = bench.app, []
        await bench.sees("No trainee")
        await app.push_screen(Ask("A value:"), answers.append)
        await bench.sees("A value:")
        type_at_once(app, "1", "3", "backspace", "2", "enter", "7")
        await bench.until(lambda: answers)
        await app.push_screen(QuestionsDialog("Before", BEFORE), answers.append)
        await bench.sees("How do you feel?")
        type_at_once(app, "9", "tab", "2", "enter", "3", "enter", "8", "enter", "enter")
        await bench.sees("9 is out of range")
        assert app.focused.id == "mood"
        type_at_once(app, "4", *["enter"] * 5)
        await bench.until(lambda: len(answers) == 2)
        assert answers == ["12", {"mood": 4, "excitement": 2, "motivation": 3, "hours_slept": 8}]

    Bench().drive(script)


@pytest.mark.parametrize("slow_step", ["resolve", "Sitting"], ids=["opening", "just_begun"])
def test_escape_before_the_session_leaves_no_record_and_asks_nothing(monkeypatch, slow_step):
    reached, go_on, step = threading.Event(), threading.Event(), getattr(start, slow_step)

    def slow(*arguments):
        reached.set()
        go_on.wait(30)
        return step(*arguments)

    monkeypatch.setattr(start, slow_step, slow)

    async def script(bench):
        await bench.sees("No trainee")
        await bench.press("s", then="Opening the source")
        await bench.until(reached.is_set)
        await bench.press("escape", then="New session")
        go_on.set()
        await bench.until(lambda: bench.app.client.closed)
        assert "New session" in bench.text
        assert not bench.app._notifications

    Bench().drive(script)
    assert every_session_folder() == []


def test_help_scrolls_by_pages_over_a_session():
    async def script(bench):
        await bench.sees("Baseline")
        await bench.press("question_mark", then="Esc closes")
        assert "not a medical device" not in bench.text
        await bench.press(*["pagedown"] * 5, then="not a medical device")

    Bench(SessionRequest(source="sim")).drive(script)
