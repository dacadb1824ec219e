"""Enter and Space in the game's window, and what keeps the computer awake meanwhile."""

import threading
from contextlib import contextmanager

import pytest
from wakepy import keep

from games.requests import GoOn, SetPaused
from nfb_tui.cli.run_session import game_setup_with_sound
from nfb_tui.console.preferences import load_preferences, save_sound
from nfb_tui.session import displays, start
from nfb_tui.session.ipc.game_process import WindowClosed
from nfb_tui.session.keep_awake import keeping_awake
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.window_keys import command_for, with_keys
from tests.engine import rig

STEPS = ("check",), ("baseline", 5), ("train", 2), ("rest", 9), ("train", 2)


def offered(engine, *, silent=False):
    return with_keys(engine.feedback(silent=silent), engine)


def press_twice(engine, request):
    """The second press was made before the window had shown the effect of the first."""
    for _ in range(2):
        if command := command_for(request, offered(engine)):
            engine.apply(command)
    return engine.status().step, offered(engine).waiting


def test_the_keys_lead_through_a_session_and_skip_nothing():
    engine = rig.engine(*STEPS, attended=True, approve_baseline=True)
    samples = rig.signal(10)
    assert press_twice(engine, SetPaused(True)) == ("check", "check")
    assert press_twice(engine, GoOn("check")) == ("baseline", "")
    assert press_twice(engine, GoOn("")) == ("baseline", "")
    engine.feed(0 * samples[: 6 * rig.RATE])
    assert offered(engine).waiting == "refusal"
    assert press_twice(engine, GoOn("refusal")) == ("baseline", "")
    engine.feed(samples)
    assert press_twice(engine, GoOn(offered(engine).waiting)) == ("train", "")
    assert press_twice(engine, SetPaused(True)) == ("train", "pause")
    assert press_twice(engine, GoOn("pause")) == ("train", "pause")
    assert press_twice(engine, SetPaused(False)) == ("train", "")
    engine.feed(samples[: 3 * rig.RATE])
    assert offered(engine, silent=True).waiting == ""
    assert press_twice(engine, GoOn("rest")) == ("train", "")
    engine.feed(samples)
    assert press_twice(engine, GoOn("rest")) == ("ended", "")


def test_without_a_console_a_pause_ends_with_its_window(monkeypatch):
    class Window:
        """Its user presses Space, and then closes it."""

        def __init__(self, game, setup, deliver):
            self.deliver = deliver

        def show(self, feedback):
            paused = feedback.waiting == "pause"
            self.deliver(WindowClosed(self, "") if paused else SetPaused(True))

        def close(self):
            pass

    monkeypatch.setattr(displays, "GameProcess", Window)
    monkeypatch.setattr(start, "check_game", lambda *_: None)
    request = SessionRequest(source="sim", display="window", baseline_s=9, duration_s=40, fast=True)
    session = start.run_unattended(request)
    assert any(getattr(event, "phase", "") == "paused" for event in session.events)
    assert session.summary.ended == "completed"


def test_the_sound_is_remembered_unless_a_volume_is_given():
    save_sound(0.3, muted=True)
    assert load_preferences().screens.volume_percent == 0
    setups = game_setup_with_sound(), game_setup_with_sound(80)
    assert [(setup.volume, setup.muted) for setup in setups] == [(0.3, True), (0.8, False)]


@pytest.mark.parametrize("fails", [False, True])
def test_a_slow_or_failing_desktop_does_not_hold_up_the_session(monkeypatch, fails):
    asked, may_answer, released = (threading.Event() for _ in range(3))

    @contextmanager
    def presenting(on_fail):
        asked.set()
        may_answer.wait(30)
        try:
            if fails:
                raise RuntimeError
            yield
        finally:
            released.set()

    monkeypatch.setattr(keep, "presenting", presenting)
    with keeping_awake():
        assert asked.wait(30)
        assert not released.is_set()
        may_answer.set()
    assert released.wait(30)
