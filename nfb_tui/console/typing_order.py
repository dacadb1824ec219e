"""Keeping fast typing in order.

Textual gives a text field its letters at once, but acts on Enter, Tab or Esc only after they have
passed through every widget above it. Letters typed just after such a key would overtake it.
"""

import asyncio
from typing import Any

from textual import events
from textual.app import App
from textual.widget import Widget
from textual.widgets import Input

_LONGEST_WAIT_S = 1.0
_FOCUS_MOVES = ("app.focus_next", "app.focus_previous")


async def act_in_order(app: App[Any], event: events.Event) -> bool:
    """Carry out a text field's command key, or a move of the focus, before the next key is read.

    Return whether it was carried out.
    """
    if not isinstance(event, events.Key) or event.is_forwarded or event.is_printable:
        return False
    field = app.focused
    if field is None or not (isinstance(field, Input) or _moves_focus(app, event.key)):
        return False
    await _catch_up(field)
    active = app.active_bindings.get(event.key)
    if active is None or not await app.run_action(active.binding.action, active.node):
        return False
    for node in field.ancestors_with_self:
        if isinstance(node, Widget):
            await _catch_up(node)
    return True


def _moves_focus(app: App[Any], key: str) -> bool:
    active = app.active_bindings.get(key)
    return active is not None and active.binding.action in _FOCUS_MOVES


async def _catch_up(widget: Widget) -> None:
    """Wait until a widget has handled the messages that it has now, or has been closed."""
    done = asyncio.Event()
    if widget.is_running and widget.call_later(done.set):
        waiting = asyncio.ensure_future(done.wait())
        await asyncio.wait(
            (waiting, widget.task), timeout=_LONGEST_WAIT_S, return_when=asyncio.FIRST_COMPLETED
        )
        waiting.cancel()
