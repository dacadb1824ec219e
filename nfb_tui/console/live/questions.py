"""The self-report before a session and the debrief after it. Any question can be skipped."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup, VerticalGroup
from textual.screen import ModalScreen
from textual.widgets import Button, Input, Label, Static

from nfb_tui.console.user_input import parse_number, showing_errors


class Question(NamedTuple):
    """One self-report question, with its scale in words and the range of valid answers."""

    key: str
    text: str
    scale: str
    within: tuple[float, float] = (1, 5)


BEFORE = (
    Question("mood", "How do you feel?", "1 bad … 5 great"),
    Question("excitement", "How excited are you?", "1 calm … 5 very"),
    Question("motivation", "How keen are you to train?", "1 not at all … 5 very"),
    Question("hours_slept", "How long did you sleep?", "hours", (0, 24)),
    Question("hours_awake", "How long ago did you wake?", "hours", (0, 72)),
)
AFTER = (
    Question("effort", "How hard did you try?", "1 hardly … 5 very"),
    Question("frustration", "How annoying was it?", "1 not at all … 5 very"),
)


class QuestionsDialog(ModalScreen[dict[str, float]]):
    """A dialog that asks several questions, and returns the answers given, by key."""

    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "skip", "Skip"),
        Binding("down", "app.focus_next", show=False),
        Binding("up", "app.focus_previous", show=False),
    ]

    def __init__(self, heading: str, questions: Sequence[Question]) -> None:
        super().__init__()
        self._heading = heading
        self._questions = questions

    def compose(self) -> ComposeResult:
        with VerticalGroup(classes="dialog") as box:
            box.border_title = self._heading
            yield Static(
                "Ask the trainee. Enter moves on; an empty answer is skipped.", classes="intro"
            )
            for question in self._questions:
                with HorizontalGroup(classes="question"):
                    yield Label(question.text, classes="text")
                    yield Input(compact=True, id=question.key, max_length=5)
                    yield Label(question.scale, classes="scale")
            with HorizontalGroup(classes="buttons"):
                yield Button("Done", variant="primary", id="done", compact=True)
                yield Button("Skip all (Esc)", id="skip", compact=True)

    @on(Input.Submitted)
    def _next(self, event: Input.Submitted) -> None:
        question = next(one for one in self._questions if one.key == event.input.id)
        if question is self._questions[-1]:
            self._done()
        elif self._is_valid(question):
            self.focus_next()

    @on(Button.Pressed, "#done")
    def _done(self) -> None:
        if all(self._is_valid(question) for question in self._questions):
            answers = {one.key: self._answer(one) for one in self._questions}
            self.dismiss({key: answer for key, answer in answers.items() if answer is not None})

    def _field(self, question: Question) -> Input:
        return self.query_one(f"#{question.key}", Input)

    def _answer(self, question: Question) -> float | None:
        text = self._field(question).value.strip()
        return parse_number(text, question.text, question.within) if text else None

    def _is_valid(self, question: Question) -> bool:
        """A wrong answer is explained and selected, so that typing replaces it."""
        with showing_errors(self):
            self._answer(question)
            return True
        field = self._field(question)
        self.set_focus(field)
        field.select_all()
        return False

    @on(Button.Pressed, "#skip")
    def action_skip(self) -> None:
        self.app.clear_notifications()
        self.dismiss({})
