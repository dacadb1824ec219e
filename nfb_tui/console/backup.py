"""Making a backup, and restoring one."""

import asyncio
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.message import Message
from textual.screen import Screen
from textual.widgets import Footer, OptionList, Static

from nfb_tui.backup.restore import restore_backup
from nfb_tui.backup.write import write_backup
from nfb_tui.console.dialogs import Ask, Choose
from nfb_tui.console.review.dialogs import typed_path
from nfb_tui.errors import NfbError, explain, user_errors
from nfb_tui.records.trainees import Trainee, list_trainees
from nfb_tui.wording import printable

_INTRO = (
    "A backup is one file with the sessions, scores, progress and training settings. Keep it away "
    "from this computer, such as on a USB stick. It has names in it and no password, so pass it "
    "only to people whom you trust."
)
_MOST_OFFERED = 8


class _Progressed(Message):
    def __init__(self, percent: int) -> None:
        super().__init__()
        self.percent = percent


class BackupScreen(Screen[str | None]):
    """A screen for saving trainees in a file, and for adding those of such a file.

    If exactly one trainee has arrived, it returns their id, so that set-up can choose them.
    """

    HELP = (
        "Restoring adds what the file has and this computer lacks: sessions, notes, marks, scores "
        "and progress. It overwrites nothing, and says where the two differ. To pass one file "
        "back and forth, restore it when it arrives, and back up again before you send it."
    )
    DEFAULT_CSS = """
    BackupScreen {
        .paragraph { margin-top: 1; }
        OptionList { margin: 1 1 0 1; height: auto; }
        #result.-failed { color: $text-error; }
        #remarks { color: $text-warning; }
    }
    """
    AUTO_FOCUS = "OptionList"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "leave", "Back", tooltip="Back to set-up")
    ]

    def __init__(self, trainee: Trainee | None) -> None:
        super().__init__()
        self._choices: dict[str, Callable[[], object]] = {}
        if trainee:
            self._choices[f"Back up {printable(trainee.name)} only"] = partial(self._save, trainee)
        self._choices["Back up everyone"] = partial(self._save, None)
        self._choices["Restore: add what is in a backup file"] = self._restore
        self._known = _trainee_ids()
        self._doing = ""
        self._has_left = False

    def compose(self) -> ComposeResult:
        yield Static("nfb · Backup · Enter chooses", classes="title")
        yield Static(_INTRO, classes="paragraph")
        yield OptionList(*self._choices, markup=False)
        with VerticalScroll():
            yield Static(id="result", classes="paragraph", markup=False)
            yield Static(id="remarks", classes="paragraph", markup=False)
        yield Footer(compact=True)

    def on_unmount(self) -> None:
        self._has_left = True

    def action_leave(self) -> None:
        if self._doing:
            self.notify(f"{self._doing}. Please wait until that is done.")
        else:
            new = _trainee_ids() - self._known
            self.dismiss(new.pop() if len(new) == 1 else None)

    @on(OptionList.OptionSelected)
    def _chosen(self, event: OptionList.OptionSelected) -> None:
        if not self._doing:
            list(self._choices.values())[event.option_index]()

    @work
    async def _save(self, trainee: Trainee | None) -> None:
        name = f"nfb-backup-{f'{trainee.id}-' if trainee else ''}{date.today()}.zip"
        prompt = f"Save the backup as this file. Without a folder, it goes into {Path.cwd()}."
        if text := await self.app.push_screen_wait(Ask(printable(prompt), name)):

            def job() -> tuple[list[str], list[str]]:
                path = typed_path(text).absolute()
                path = path / name if path.is_dir() else path
                path = path if path.suffix else path.with_suffix(".zip")
                written = write_backup(path, [trainee.id] if trainee else [], self._progress)
                return [written.summary], written.remarks

            await self._run("Saving the backup", job)

    @work
    async def _restore(self) -> None:
        if path := await self._ask_for_backup():

            def job() -> tuple[list[str], list[str]]:
                restored = restore_backup(path, self._progress)
                return restored.added, restored.remarks

            await self._run("Checking and restoring the backup", job)

    async def _ask_for_backup(self) -> Path | None:
        # Only this folder is looked at: macOS asks for permission to look into others.
        near = sorted(Path.cwd().glob("*.zip"), reverse=True)[:_MOST_OFFERED]
        if near:
            options = [*(printable(path.name) for path in near), "Another file…"]
            index = await self.app.push_screen_wait(Choose("Restore which file?", options))
            if index != len(near):
                return None if index is None else near[index]
        prompt = "Type where the backup file is, or drag the file into this window:"
        text = await self.app.push_screen_wait(Ask(prompt))
        return typed_path(text) if text else None

    async def _run(self, doing: str, job: Callable[[], tuple[list[str], list[str]]]) -> None:
        self._doing = doing
        self._show([f"{doing}…"])
        try:
            self._show(*await asyncio.to_thread(job))
        except user_errors() as error:
            self._show([explain(error)], failed=True)
        finally:
            self._doing = ""

    def _show(
        self, lines: Sequence[str], remarks: Sequence[str] = (), *, failed: bool = False
    ) -> None:
        result = self.query_one("#result", Static)
        result.update("\n".join(map(printable, lines)))
        result.set_class(failed, "-failed")
        self.query_one("#remarks", Static).update("\n".join(f"! {printable(x)}" for x in remarks))

    def _progress(self, done: int, total: int) -> None:
        """Called in the job's thread. It ends the job if the console has been closed."""
        if self._has_left:
            raise NfbError("The console was closed.")
        self.post_message(_Progressed(100 * done // total))

    @on(_Progressed)
    def _show_progress(self, event: _Progressed) -> None:
        if self._doing:
            self._show([f"{self._doing}: {event.percent}%"])


def _trainee_ids() -> set[str]:
    return {trainee.id for trainee in list_trainees()[0]}
