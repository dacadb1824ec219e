"""An app that shows one screen of the review, and records to show in it."""

import asyncio

from textual.app import App

from benchmarks.made_records import course, write_session, write_trainee
from nfb_tui.console.review import ReplayRequested
from nfb_tui.records.sessions import add_note, mark_trial

SIZES = [(80, 24), (140, 40)]
MARKUP = "[bold]<script>[/red] =1+1"


class ScreenHost(App):
    """An app that shows one screen, and collects the replays that it asks for."""

    ENABLE_COMMAND_PALETTE = False

    def __init__(self, screen, theme="textual-dark"):
        super().__init__()
        self._shown = screen
        self.theme = theme
        self.animation_level = "none"
        self.replayed = []

    def on_mount(self):
        self.push_screen(self._shown)

    def on_replay_requested(self, message: ReplayRequested):
        self.replayed.append(message.folder)


async def settle(pilot):
    """Wait until the workers are done, or are waiting for the answer to a dialog."""
    for _ in range(3):
        await pilot.pause()
        while (
            any(worker.is_running for worker in pilot.app.workers) and not pilot.app.screen.is_modal
        ):
            await asyncio.sleep(0.01)


async def press(pilot, *keys):
    for key in keys:
        await pilot.press(key)
        await settle(pilot)


async def answer(pilot, text):
    pilot.app.focused.value = text
    await press(pilot, "enter")


def drive(screen, script, size=(100, 30)):
    async def run():
        async with ScreenHost(screen).run_test(size=size, notifications=True) as pilot:
            await settle(pilot)
            await script(pilot)

    asyncio.run(run())


def visible_text(app):
    return "\n".join(strip.text for strip in app.screen._compositor.render_strips())


def write_example():
    """Write twelve sessions, and return the folder of the last, which has every kind of trial."""
    ratios = course(1, minutes=15, change=0.7)
    write_trainee("a1", "Trainee A", ratios[:-1])
    last = ratios[-1].tolist()
    trials = [("train", last[:5]), ("train", [3.0, 3.2]), ("train", last[7:11])]
    folder = write_session("a1", 11, [*trials, ("inverse", [2.7, 2.8]), ("transfer", [2.0, 2.1])])
    mark_trial(folder, 2, "electrode came loose")
    add_note(folder, "Slept badly.")
    return folder
