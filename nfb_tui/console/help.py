"""Help for whichever screen is showing: what it is for, and all its keys."""

from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.content import Content
from textual.screen import ModalScreen, Screen
from textual.widgets import Static

_NOT_MEDICAL = "nfb is not a medical device. It diagnoses nothing and promises no benefit."
_KEY_WIDTH = 8


class HelpScreen(ModalScreen[None]):
    """A dialog with another screen's help text and keys."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,q,question_mark", "dismiss", "Close"),
        Binding("pagedown,space", "page(1)", show=False, priority=True),
        Binding("pageup", "page(-1)", show=False, priority=True),
    ]

    def __init__(self, explained: Screen[Any]) -> None:
        super().__init__()
        self._explained = explained

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="dialog") as box:
            box.border_title, box.border_subtitle = "Help", "↑ ↓ PgUp PgDn scroll · Esc closes"
            if self._explained.HELP:
                yield Static(self._explained.HELP, markup=False, classes="intro")
            yield Static(Content("\n").join(self._key_lines()))
            yield Static(_NOT_MEDICAL, classes="small-print")

    def action_page(self, pages: int) -> None:
        """Turn the page at once, wherever the focus is, and keep its last line in sight."""
        box = self.query_one(VerticalScroll)
        lines = pages * (box.scrollable_content_region.height - 1)
        box.scroll_relative(y=lines, animate=False, immediate=True)

    def _key_lines(self) -> list[Content]:
        lines = []
        for owner in (self._explained, self.app):
            for binding in Binding.make_bindings(_first_keys(owner.BINDINGS)):
                key = self.app.get_key_display(binding).ljust(_KEY_WIDTH)
                if binding.description:
                    what = binding.tooltip or binding.description
                    lines.append(Content.assemble((key, "bold $accent"), what))
        return lines


def _first_keys(bindings: list[BindingType]) -> list[Binding]:
    """Keep only the first key of each binding, so that each action is listed once."""
    declared = (binding for binding in bindings if isinstance(binding, Binding))
    return [
        binding.with_key(binding.key.split(",")[0], binding.key_display) for binding in declared
    ]
