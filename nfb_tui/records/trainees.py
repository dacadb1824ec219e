"""Trainees. Folders carry a random id, and the name lives in `trainee.json` alone."""

import secrets
import shutil
import unicodedata
from contextlib import AbstractContextManager
from datetime import datetime
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from nfb_tui.errors import NfbError, explain
from nfb_tui.records.documents import edit_document, read_document, write_document
from nfb_tui.records.home import data_home, private_folder
from nfb_tui.records.liveness import is_being_written
from nfb_tui.records.schema import Document, Part
from nfb_tui.records.sessions import session_folders

_LONGEST_NAME = 80


class Choices(Part):
    """What was last chosen at set-up."""

    source: str | None = None
    device: str | None = None
    rate_hz: float | None = None
    unit: str | None = None
    channels: str | None = None
    site: str | None = None
    eog: str | None = None
    protocol: str | None = None
    profile: str | None = None
    plan: str | None = None
    game: str | None = None
    video: str | None = None


class Outcome(Part):
    """A score from a test or checklist, taken before or after training."""

    measure: str
    when: Literal["before", "after"]
    score: float


class SimulatorProgress(Part):
    """What sessions on the simulator have found and done, kept apart from the person's own."""

    iaf_hz: float | None = None
    courses: dict[str, int] = Field(default_factory=dict)


class Trainee(Document):
    """The content of `trainee.json`: who someone is, and what carries over between sessions."""

    id: str
    name: str
    created: datetime
    archived: bool = False
    simulated: bool = False
    choices: Choices = Field(default_factory=Choices)
    iaf_hz: float | None = None
    courses: dict[str, int] = Field(default_factory=dict)
    """Sessions completed, by the name of the plan."""
    on_simulator: SimulatorProgress = Field(default_factory=SimulatorProgress)
    games: dict[str, dict[str, Any]] = Field(default_factory=dict)
    """Progress, by the name of the game."""
    outcomes: list[Outcome] = Field(default_factory=list)
    label: str | None = None
    """A group that the operator put this trainee in, such as responder."""

    def progress(self, *, simulated: bool) -> "Trainee | SimulatorProgress":
        """Where a session writes its alpha frequency and its place in a course."""
        return self.on_simulator if simulated and not self.simulated else self

    def alpha_hz(self, *, simulated: bool) -> float | None:
        """The alpha frequency for the next session."""
        return self.progress(simulated=simulated).iaf_hz or self.iaf_hz

    def next_session(self, plan: str, *, simulated: bool) -> int:
        """The number of the next session in a course. The simulator starts where the person is."""
        done = self.progress(simulated=simulated).courses.get(plan, 0)
        return 1 + max(done, self.courses.get(plan, 0))

    @property
    def course(self) -> str | None:
        """The name of the plan that was last chosen."""
        return Path(self.choices.plan).stem if self.choices.plan else None


def list_trainees(*, archived: bool = False) -> tuple[list[Trainee], list[str]]:
    """The trainees by name, archived ones on request, and a message for each damaged file."""
    trainees, problems = [], []
    for path in data_home().glob("trainees/*/trainee.json"):
        try:
            trainees.append(read_document(path, Trainee))
        except (NfbError, OSError) as error:
            problems.append(explain(error))
    shown = [trainee for trainee in trainees if archived or not trainee.archived]
    return sorted(shown, key=lambda trainee: trainee.name.casefold()), problems


def find_trainee(name_or_id: str) -> Trainee | None:
    wanted = _tidy(name_or_id).casefold()
    trainees, _ = list_trainees(archived=True)
    return next((one for one in trainees if wanted in (one.id, one.name.casefold())), None)


def require_trainee(name_or_id: str) -> Trainee:
    trainee = find_trainee(name_or_id)
    if trainee is None:
        raise NfbError(f"There is no trainee {name_or_id!r}. `nfb trainees` lists them.")
    return trainee


def create_trainee(name: str, *, simulated: bool = False) -> Trainee:
    trainee = Trainee(
        id=secrets.token_hex(6),
        name=_free_name(name),
        created=datetime.now().astimezone(),
        simulated=simulated,
    )
    private_folder("trainees", trainee.id)
    write_document(_file(trainee.id), trainee)
    return trainee


def edit_trainee(trainee_id: str) -> AbstractContextManager[Trainee]:
    if not _file(trainee_id).exists():
        raise NfbError("That trainee has been deleted. Choose another.")
    return edit_document(_file(trainee_id), Trainee)


def rename_trainee(trainee_id: str, name: str) -> None:
    with edit_trainee(trainee_id) as trainee:
        trainee.name = _free_name(name, owner=trainee_id)


def delete_trainee(trainee_id: str) -> None:
    """Remove the trainee with every session, for good."""
    if any(is_being_written(folder) for folder in session_folders(trainee_id)):
        raise NfbError("A session of this trainee is running. End it first.")
    shutil.rmtree(_file(trainee_id).parent)


def _file(trainee_id: str) -> Path:
    return data_home() / "trainees" / trainee_id / "trainee.json"


def _tidy(name: str) -> str:
    printable = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in name)
    return " ".join(unicodedata.normalize("NFC", printable).split())


def _free_name(name: str, owner: str | None = None) -> str:
    name = _tidy(name)
    if not 0 < len(name) <= _LONGEST_NAME:
        raise NfbError(f"A name needs 1 to {_LONGEST_NAME} characters; this has {len(name)}.")
    holder = find_trainee(name)
    if holder and holder.id != owner:
        raise NfbError(f"There is already a trainee called {holder.name!r}. Choose another name.")
    return name
