"""The screens of one session, in their order."""

import asyncio
from typing import Any

from textual.app import App

from nfb_tui.console.live.client import LiveClient
from nfb_tui.console.live.replay_screen import ReplayScreen
from nfb_tui.console.live.screen import LiveScreen
from nfb_tui.console.live.summary import SummaryScreen
from nfb_tui.console.user_input import add_field_names
from nfb_tui.records.sessions import Session

_PROBLEM_S = 30


async def show_session(app: App[Any], client: LiveClient, *, closes_itself: bool) -> None:
    """Show the live screen and then the summary, close the client, and report any problem."""
    app.clear_notifications()
    await app.push_screen_wait(
        ReplayScreen(client) if client.request.replay_of else LiveScreen(client)
    )
    started, summary = client.started, client.summary
    if started and summary and not client.problem and not client.request.replay_of:
        unattended = closes_itself and not started.questions
        await app.push_screen_wait(
            SummaryScreen(client, Session(started.folder, summary), closes_itself=unattended)
        )
    await asyncio.to_thread(client.close)
    if client.problem:
        app.notify(
            add_field_names(client.problem), severity="error", markup=False, timeout=_PROBLEM_S
        )
