"""The trainees: create, choose, rename, archive and delete."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import ClassVar

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import DataTable, Footer, Static

from nfb_tui.console.dialogs import Ask, Confirm
from nfb_tui.console.user_input import ask_number, showing_errors
from nfb_tui.console.widgets.table_view import TableView
from nfb_tui.records import trainees
from nfb_tui.records.counting import count_sessions
from nfb_tui.records.trainees import Trainee
from nfb_tui.reporting.page import Table
from nfb_tui.wording import count

_COLUMNS = ("Name", "Sessions", "Protocol", "Alpha peak", "Plan", "")


class TraineesScreen(Screen[str | None]):
    """A screen for managing the trainees. It returns the id of the chosen one, or None."""

    HELP = (
        "A trainee is a person who trains. nfb remembers each one's set-up, their place in a "
        "course of sessions, and their alpha peak: the frequency of the brain's resting rhythm, "
        "to which the trained bands are fitted. A session counts once it has reached a trial.\n\n"
        "Folders and recordings carry a random id; the name is in one file only."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "dismiss(None)", "Back", tooltip="Back to set-up"),
        Binding("n", "new", "New", tooltip="Add a trainee"),
        Binding("r", "rename", "Rename", tooltip="Change the name"),
        Binding("a", "archive", "Archive", tooltip="Hide from set-up, or bring back"),
        Binding("d", "delete", "Delete", tooltip="Remove the trainee and every session, for good"),
        Binding("c", "course", "Course", tooltip="Set which session of the course comes next"),
        Binding("i", "alpha", "Alpha", tooltip="Type or forget the alpha peak's frequency"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._trainees: list[Trainee] = []

    def compose(self) -> ComposeResult:
        yield Static("nfb · Trainees · Enter chooses one", classes="title")
        yield TableView(id="trainees")
        yield Static("There are no trainees yet.\nPress n to add the first.", id="empty")
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self._reload()

    @property
    def _table(self) -> TableView:
        return self.query_one(TableView)

    @property
    def _current(self) -> Trainee:
        return self._trainees[self._table.cursor_row]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return bool(self._trainees) or action not in (
            "rename",
            "archive",
            "delete",
            "course",
            "alpha",
        )

    def _reload(self, cursor_on: str | None = None) -> None:
        found, problems = trainees.list_trainees(archived=True)
        self._trainees = sorted(found, key=lambda trainee: trainee.archived)
        rows = [_cells(trainee) for trainee in self._trainees]
        row = next((row for row, one in enumerate(self._trainees) if one.id == cursor_on), None)
        table = self._table
        table.show(Table("Trainees", _COLUMNS, rows), row)
        table.display = bool(found)
        table.focus()
        self.query_one("#empty").display = not found
        self.refresh_bindings()
        for problem in problems:
            self.notify(problem, severity="error", markup=False)

    @contextmanager
    def _editing(self) -> Iterator[Trainee]:
        trainee_id = self._current.id
        with trainees.edit_trainee(trainee_id) as trainee:
            yield trainee
        self._reload(trainee_id)

    @on(DataTable.RowSelected)
    def _choose(self) -> None:
        if self._current.archived:
            self.notify("This trainee is archived. Press a to bring them back.")
        else:
            self.dismiss(self._current.id)

    @work
    async def action_new(self) -> None:
        if name := await self.app.push_screen_wait(Ask("The new trainee's name or nickname:")):
            with showing_errors(self):
                self._reload(trainees.create_trainee(name, surely_new=True).id)

    @work
    async def action_rename(self) -> None:
        trainee = self._current
        if name := await self.app.push_screen_wait(Ask("The new name:", trainee.name)):
            with showing_errors(self):
                trainees.rename_trainee(trainee.id, name)
                self._reload(trainee.id)

    def action_archive(self) -> None:
        with showing_errors(self), self._editing() as trainee:
            trainee.archived = not trainee.archived

    @work
    async def action_delete(self) -> None:
        trainee = self._current
        question = (
            f"Delete {trainee.name}, with {count(count_sessions(trainee.id), 'session')} "
            "and every other recording of theirs? "
            "This cannot be undone. Archiving would keep them."
        )
        if await self.app.push_screen_wait(Confirm(question, "Delete")):
            with showing_errors(self):
                trainees.delete_trainee(trainee.id)
                self._reload()

    @work
    async def action_course(self) -> None:
        plan = self._current.course
        if plan is None:
            self.notify("This trainee has followed no plan yet. Choose one at set-up.")
            return
        upcoming = self._current.courses.get(plan, 0) + 1
        number = await ask_number(
            self, f"The number of the next session in the plan {plan}:", upcoming, within=(1, 999)
        )
        if number is not None:
            with showing_errors(self), self._editing() as trainee:
                trainee.courses[plan] = int(number) - 1
                trainee.on_simulator.courses.pop(plan, None)

    @work
    async def action_alpha(self) -> None:
        prompt = "The alpha frequency in Hz (7 to 14), or 0 to forget it:"
        hz = await ask_number(self, prompt, self._current.iaf_hz or 0, within=(0, 14))
        if hz is not None and 0 < hz < 7:
            self.notify("An alpha frequency lies between 7 and 14 Hz.", severity="error")
        elif hz is not None:
            with showing_errors(self), self._editing() as trainee:
                trainee.iaf_hz, trainee.on_simulator.iaf_hz = hz or None, None


def _cells(trainee: Trainee) -> tuple[str, ...]:
    course = trainee.course
    return (
        trainee.name,
        str(count_sessions(trainee.id)),
        trainee.choices.protocol or "–",
        f"{trainee.iaf_hz:.1f} Hz" if trainee.iaf_hz else "–",
        f"{course}: {trainee.courses.get(course, 0)} done" if course else "–",
        "archived" if trainee.archived else "simulated" if trainee.simulated else "",
    )
