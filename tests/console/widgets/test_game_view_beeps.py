import asyncio

import pytest
from textual.app import App

from games import Feedback, GameSetup
from games.ball.model import Ball
from nfb_tui.console.widgets import game_view


class Beeping(App):
    """An app that holds one game view, and counts its beeps."""

    def __init__(self, setup):
        super().__init__()
        self.beeps = 0
        self.view = game_view.GameView("ball", setup, lambda event: None)

    def compose(self):
        yield self.view

    def bell(self):
        self.beeps += 1

    def set_timer(self, delay, callback):
        callback()


def beeps_after_each(*steps, muted=False):
    """A step is feedback, or None to finish."""

    async def play():
        app, counts = Beeping(GameSetup(muted=muted)), []
        async with app.run_test(size=(78, 21)):
            for feedback in steps:
                app.beeps = 0
                app.view.show(feedback) if feedback else app.view.finish()
                app.view._next_frame()
                counts.append(app.beeps)
        return counts

    return asyncio.run(play())


CLOSED, REST = Feedback(eyes_closed=True), Feedback(phase="rest")


@pytest.mark.parametrize(("muted", "expected"), [(False, [1, 2, 3]), (True, [0, 0, 0])])
def test_closing_the_eyes_sleep_and_opening_them_differ_in_beeps(muted, expected):
    asleep = Feedback(eyes_closed=True, artifact="sleep")
    assert beeps_after_each(CLOSED, asleep, REST, muted=muted) == expected


def test_finishing_with_closed_eyes_beeps_to_open_them_once():
    assert beeps_after_each(CLOSED, None, CLOSED, None) == [1, 3, 0, 0]


def test_the_beeps_outlive_a_crashed_game(monkeypatch):
    monkeypatch.setattr(Ball, "step", lambda *_: 1 / 0)
    assert beeps_after_each(CLOSED, REST) == [1, 3]
