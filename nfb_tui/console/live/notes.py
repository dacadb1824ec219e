"""Notes and marks, which can be added while a session runs and at its summary."""

from typing import Any

from textual.app import App

from nfb_tui.console.dialogs import Ask, Confirm
from nfb_tui.console.live.client import LiveClient
from nfb_tui.engine import commands


async def ask_for_note(app: App[Any], client: LiveClient) -> None:
    if text := await app.push_screen_wait(Ask("A note for the record:")):
        client.send(commands.Note(text))
        app.notify("The note is added.", timeout=2)


async def ask_for_mark(app: App[Any], client: LiveClient, number: int) -> None:
    """Ask why a trial is bad, or, if it is marked already, whether to count it again."""
    trials = client.summary.trials if client.summary else []
    if not 1 <= number <= len(trials):
        app.notify("There is no trial to mark yet.")
    elif trials[number - 1].bad is not None:
        if await app.push_screen_wait(Confirm(f"Count trial {number} as good again?", "Good")):
            client.send(commands.MarkTrial(number, None))
    else:
        reason = await app.push_screen_wait(
            Ask(f"Why is trial {number} bad? Review leaves it out.")
        )
        if reason is not None:
            client.send(commands.MarkTrial(number, reason or "no reason given"))
            app.notify(f"Trial {number} is marked as bad.", timeout=2)
