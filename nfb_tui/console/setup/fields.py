"""The rows of the set-up form."""

from collections.abc import Iterable

from textual.app import ComposeResult
from textual.containers import HorizontalGroup
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Input, Label, Select


class Picker(Select[str]):
    """A drop-down list that can hold a value not on offer. Titles are never read as markup."""

    def __init__(self, name: str, options: Iterable[tuple[str, str]] = (("", ""),)) -> None:
        self._titles = {value: title for title, value in options}
        super().__init__(self._rendered(), allow_blank=False, compact=True, id=name)

    @property
    def chosen(self) -> str:
        return self.value if isinstance(self.value, str) else ""

    @property
    def chosen_title(self) -> str:
        return self._titles.get(self.chosen, "")

    def offer(self, options: Iterable[tuple[str, str]], value: str) -> None:
        """Replace the options and select a value, without posting a change."""
        self._titles = {value: title for title, value in options}
        self._titles.setdefault(value, value)
        with self.prevent(Select.Changed):
            self.set_options(self._rendered())
            self.value = value
            # The same value may have a new title, which Select would not show by itself.
            self.mutate_reactive(Select.value)  # type: ignore[misc]

    def pick(self, value: str) -> None:
        """Select a value, adding it to the options if need be."""
        self.offer([(title, value) for value, title in self._titles.items()], value)

    def _rendered(self) -> list[tuple[Content, str]]:
        return [(Content(title), value) for value, title in self._titles.items()]


def text_field(name: str, placeholder: str) -> Input:
    return Input(placeholder=placeholder, compact=True, id=name)


def yes_no_field(name: str) -> Picker:
    return Picker(name, [("No", ""), ("Yes", "yes")])


class FormRow(HorizontalGroup):
    """One line of the form: a label, a field, and the hint to show while it has the focus."""

    def __init__(self, label: str, field: Widget, hint: str = "") -> None:
        super().__init__(id=f"{field.id}-row")
        self.label = label
        self.field = field
        self.hint = hint

    def compose(self) -> ComposeResult:
        yield Label(self.label)
        yield self.field


class OptionRow(FormRow):
    """A row that few people need. It is folded away while its field is empty."""

    def on_mount(self) -> None:
        self.display = False
