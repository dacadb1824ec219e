"""Parsing the numbers that a user types, and showing errors as notifications."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from textual.widget import Widget

from nfb_tui.console.dialogs import Ask
from nfb_tui.errors import NfbError, explain, user_errors

_ERROR_S = 12
_FIELDS = {
    "--site": "Site",
    "--device": "Device",
    "--baseline": "More options › Baseline",
    "--display": "More options › Display",
    "--eog": "More options › Eye channel",
    "--rate": "More options › Rate",
    "--unit": "More options › Unit",
    "--channels": "More options › Labels",
}


@contextmanager
def showing_errors(widget: Widget) -> Iterator[None]:
    """Show any error that the user can mend as a notification, instead of raising it."""
    # Clear the previous attempt's error, which no longer applies.
    widget.app.clear_notifications()
    try:
        yield
    except user_errors() as error:
        widget.notify(explain(error), severity="error", markup=False, timeout=_ERROR_S)


def add_field_names(message: str) -> str:
    """Add the set-up screen's field for each command-line option that a message names."""
    fields = [field for option, field in _FIELDS.items() if option in message]
    return f"{message} In set-up: {', '.join(fields)}." if fields else message


def parse_number(
    text: str, what: str, within: tuple[float, float] = (-math.inf, math.inf)
) -> float:
    """Parse a number within a range. A decimal comma and a percent sign are accepted."""
    what = what if what.endswith("?") else f"{what}:"
    try:
        number = float(text.replace(",", ".").removesuffix("%"))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise NfbError(f"{what} {text!r} is no number. Write it like 12 or 0.5.")
    if not within[0] <= number <= within[1]:
        raise NfbError(f"{what} {number:g} is out of range. Give {within[0]:g} to {within[1]:g}.")
    return number


async def ask_number(
    widget: Widget, prompt: str, value: float, within: tuple[float, float] = (-math.inf, math.inf)
) -> float | None:
    """Ask for a number. Return None if the user cancels or the answer is refused."""
    text = await widget.app.push_screen_wait(Ask(prompt, f"{value:.4g}"))
    with showing_errors(widget):
        return parse_number(text, "Not changed", within) if text else None
    return None
