"""The fields of the selected part. Every edit is passed on at once, so none is left to apply."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup, VerticalGroup
from textual.content import Content
from textual.events import Click
from textual.widget import Widget
from textual.widgets import Input, Label

from nfb_tui.console.protocols.draft import Kind
from nfb_tui.console.protocols.fields import FIELDS, Field
from nfb_tui.wording import printable


class TextField(Input):
    """An Input that reports each edit by a call, since a message could come after the next key."""

    def __init__(self, edited: Callable[[str], None]) -> None:
        self._edited, self._shown = edited, ""
        super().__init__(compact=True)

    def show(self, field: Field, value: str) -> None:
        self.placeholder = field.placeholder
        if printable(value) != printable(self.value):
            self._shown = printable(value)
            self.value = self._shown
            self.cursor_position = 0

    def on_blur(self) -> None:
        # A long text would stay scrolled to its end.
        self.cursor_position = 0

    def watch_value(self, value: str) -> None:
        if value != self._shown:
            self._shown = value
            self._edited(value)


class ChoiceField(Widget, can_focus=True):
    """One of a few choices, changed by the left and right keys. Up and down stay free."""

    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("left", "step(-1)", show=False),
        Binding("right,space", "step(1)", "Change", key_display="←→"),
    ]

    def __init__(self, edited: Callable[[str], None]) -> None:
        super().__init__()
        self._edited, self._value = edited, ""
        self._choices: dict[str, str] = {}

    def show(self, field: Field, value: str) -> None:
        self._choices, self._value = field.choices or {}, value
        self.refresh()

    def render(self) -> Content:
        title = printable(self._choices.get(self._value, "Choose…"))
        return Content.assemble(("‹ ", "dim"), title, (" ›", "dim"))

    def action_step(self, by: int) -> None:
        values = list(self._choices)
        place = values.index(self._value) + by if self._value in values else 0
        self._edited(values[place % len(values)])

    def on_click(self, event: Click) -> None:
        self.action_step(-1 if event.x < 2 else 1)


class _Row(HorizontalGroup):
    def __init__(self, field: Field, edited: Callable[[str], None]) -> None:
        super().__init__()
        self.label = Label(field.label)
        self.control = TextField(edited) if field.choices is None else ChoiceField(edited)

    def compose(self) -> ComposeResult:
        yield self.label
        yield self.control


class PartForm(VerticalGroup):
    """A row for every field of every kind of part. Only the selected part's are shown."""

    def __init__(self, edited: Callable[[str, str], None]) -> None:
        super().__init__()
        self._rows = {
            (kind, key): _Row(field, partial(edited, key))
            for kind, fields in FIELDS.items()
            for key, field in fields.items()
        }

    def compose(self) -> ComposeResult:
        yield from self._rows.values()

    @property
    def controls(self) -> dict[str, Widget]:
        """The fields that are shown, by their keys."""
        return {key: row.control for (_, key), row in self._rows.items() if row.display}

    @property
    def focused_key(self) -> str | None:
        focused = self.screen.focused
        return next((key for key, control in self.controls.items() if control is focused), None)

    def show(
        self, kind: Kind | None, fields: dict[str, Field], values: dict[str, str], wrong: str | None
    ) -> None:
        for (row_kind, key), row in self._rows.items():
            row.display = row_kind == kind and key in fields
            if row.display:
                row.label.update(fields[key].label)
                row.control.show(fields[key], values[key])
                row.set_class(key == wrong, "wrong")
