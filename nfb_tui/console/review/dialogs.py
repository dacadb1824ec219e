"""The dialogs that ask where to save a file, and for a pair of outcome scores."""

import os
from collections.abc import Mapping
from pathlib import Path, PurePath
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup, VerticalGroup
from textual.screen import ModalScreen
from textual.widgets import Button, Checkbox, Input, Label, Static

from nfb_tui.errors import NfbError
from nfb_tui.records.trainees import Outcome
from nfb_tui.review.progress.outcomes import WHENS, When, make_outcome

_STYLES: list[str | PurePath] = ["../dialogs.tcss", "review.tcss"]


def typed_path(text: str) -> Path:
    """Read a typed path, without the quotes that a terminal puts round a dropped file."""
    return Path(os.path.expanduser(text.strip().strip("\"'")))


def _buttons() -> HorizontalGroup:
    return HorizontalGroup(
        Button("Save (Enter)", variant="primary", id="yes", compact=True),
        Button("Cancel (Esc)", id="no", compact=True, action="screen.dismiss(None)"),
        classes="buttons",
    )


def _name_choice(is_shown: bool) -> str:
    """The label says the state, since the box shows it by colour alone."""
    return f"Put the name on it: {'yes' if is_shown else 'no'} (Tab, then Space, changes this)"


class SaveDialog(ModalScreen[tuple[Path, bool] | None]):
    """Asks where to save, and returns the path and whether to show the trainee's name."""

    CSS_PATH = _STYLES
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss(None)", "Cancel")]

    def __init__(self, prompt: str, name: str, *, offer_names: bool) -> None:
        super().__init__(classes="review-dialog")
        self._prompt = prompt
        self._file_name = name
        self._offer_names = offer_names

    def compose(self) -> ComposeResult:
        with VerticalGroup(classes="dialog"):
            yield Static(self._prompt, markup=False)
            yield Input(self._file_name, compact=True)
            if self._offer_names:
                yield Checkbox(_name_choice(False), compact=True)
            yield _buttons()

    @on(Checkbox.Changed)
    def _say_choice(self, event: Checkbox.Changed) -> None:
        event.checkbox.label = _name_choice(event.value)

    @on(Input.Submitted)
    @on(Button.Pressed, "#yes")
    def _accept(self) -> None:
        if text := self.query_one(Input).value.strip():
            self.dismiss((typed_path(text), any(box.value for box in self.query(Checkbox))))


class OutcomeDialog(ModalScreen[list[Outcome] | None]):
    """Asks for one measure's scores from before and after training."""

    CSS_PATH = _STYLES
    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss(None)", "Cancel")]

    def __init__(self, measure: str = "", scores: Mapping[When, float] | None = None) -> None:
        super().__init__(classes="review-dialog")
        self._values = {"measure": measure} | {
            when: f"{scores[when]:.12g}" if scores and when in scores else "" for when in WHENS
        }

    def compose(self) -> ComposeResult:
        with VerticalGroup(classes="dialog"):
            yield Static("Scores of a test or checklist. One may stay empty.")
            for name, value in self._values.items():
                with HorizontalGroup(classes="field"):
                    yield Label(name.capitalize())
                    yield Input(value, id=name, compact=True)
            yield Static(id="fault", markup=False)
            yield _buttons()

    @on(Input.Submitted)
    @on(Button.Pressed, "#yes")
    def _accept(self) -> None:
        texts = {field.id: field.value.strip() for field in self.query(Input)}
        try:
            outcomes = [
                make_outcome(texts["measure"], when, _score(texts[when]))
                for when in WHENS
                if texts[when]
            ]
            if not outcomes:
                raise NfbError("Give a score for before, after or both.")
        except NfbError as error:
            self.query_one("#fault", Static).update(f"! {error}")
        else:
            self.dismiss(outcomes)


def _score(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise NfbError(f"{text!r} is no score. Give a number.") from None
