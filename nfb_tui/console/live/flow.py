"""The screens of one session, in their order."""

import asyncio
from typing import Any

from textual.app import App

from nfb_tui.console.entries import naming_fields
from nfb_tui.console.live.screen import LiveScreen
from nfb_tui.console.live.summary import SummaryScreen
from nfb_tui.records.sessions import Session
from nfb_tui.session.link import SessionLink

_PROBLEM_S = 30


async def conduct(app: App[Any], link: SessionLink, *, closes_itself: bool) -> None:
    app.clear_notifications()
    await app.push_screen_wait(LiveScreen(link))
    started, summary = link.started, link.summary
    if started and summary and not link.problem and not link.request.rerun:
        unattended = closes_itself and not started.questions
        await app.push_screen_wait(
            SummaryScreen(link, Session(started.folder, summary), closes_itself=unattended)
        )
    await asyncio.to_thread(link.close)
    if link.problem:
        app.notify(naming_fields(link.problem), severity="error", markup=False, timeout=_PROBLEM_S)
