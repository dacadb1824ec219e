"""Trainees. Folders carry a random id, and the name lives in `trainee.json` alone."""

import json
import re
import secrets
import shutil
import unicodedata
from collections.abc import Iterable
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import chain, count
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from nfb_tui.errors import NfbError, explain
from nfb_tui.records.documents import edit_document, keep_damaged, read_document, write_document
from nfb_tui.records.home import data_home, private_folder
from nfb_tui.records.liveness import is_being_written
from nfb_tui.records.schema import AlphaHz, Count, Document, Finite, Moment, Part
from nfb_tui.records.sessions import deleted_folders, session_folders
from nfb_tui.records.short_ids import SHORTEST_SURE_ID, complete_id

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
    score: Finite


class SimulatorProgress(Part):
    """What sessions on the simulator have found and done, kept apart from the person's own."""

    iaf_hz: AlphaHz | None = None
    courses: dict[str, Count] = Field(default_factory=dict)


class Trainee(Document):
    """The content of `trainee.json`: who someone is, and what carries over between sessions."""

    id: str
    name: str
    created: Moment
    archived: bool = False
    simulated: bool = False
    choices: Choices = Field(default_factory=Choices)
    iaf_hz: AlphaHz | None = None
    courses: dict[str, Count] = Field(default_factory=dict)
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


@dataclass(frozen=True)
class DamagedTrainee:
    """A trainee's folder whose `trainee.json` is missing or does not open."""

    id: str
    name: str | None
    """The name, if it can still be made out."""
    problem: str

    def stand_in(self) -> Trainee:
        """A trainee with nothing but the id and name, so that their sessions can be reviewed."""
        return Trainee(id=self.id, name=self.name or self.id, created=datetime.now().astimezone())


def read_trainees() -> tuple[list[Trainee], list[DamagedTrainee]]:
    """Everyone in the data folder, archived or not."""
    trainees, damaged = [], []
    for folder in sorted(data_home().glob("trainees/*")):
        path = _file(folder.name)
        try:
            if path.exists():
                trainees.append(_read(path))
            elif session_folders(folder.name) or deleted_folders(folder.name):
                raise NfbError(f"{path} is missing. Restore it from a backup.")
        except (NfbError, OSError) as error:
            anew = f"`nfb trainees rename {folder.name} NAME` writes it anew."
            damaged.append(DamagedTrainee(folder.name, _name_in(path), f"{explain(error)} {anew}"))
    return trainees, damaged


def list_trainees(*, archived: bool = False) -> tuple[list[Trainee], list[str]]:
    """The trainees by name, archived ones on request, and a message for each damaged file."""
    trainees, damaged = read_trainees()
    shown = [trainee for trainee in trainees if archived or not trainee.archived]
    return sorted(shown, key=lambda one: one.name.casefold()), [one.problem for one in damaged]


def find_trainee(name_or_id: str) -> Trainee | None:
    """Find by name, id or the start of an id. One whose file is damaged raises NfbError."""
    return _find_exactly(name_or_id) or _find_exactly(_whole_id(name_or_id))


def find_unless_new(name_or_id: str) -> Trainee | None:
    """As `find_trainee`, where an unknown name makes a new trainee. A doubt raises NfbError."""
    found = find_trainee(name_or_id)
    if found and len(_tidy(name_or_id)) < SHORTEST_SURE_ID and not _find_exactly(name_or_id):
        raise NfbError(
            f"{name_or_id!r} may be a new name, or the start of {found.name}'s id, {found.id}. "
            "Type more of the id, or add the new trainee first with `nfb trainees add`."
        )
    return found


def _whole_id(start: str) -> str:
    """The id that begins so, or else the text as it is."""
    trainees, damaged = read_trainees()
    names = {one.id: one.name for one in trainees} | {one.id: one.name or "" for one in damaged}
    if _tidy(start).casefold() in (name.casefold() for name in names.values()):
        return start
    return complete_id(_tidy(start), names, "trainee") or start


def _find_exactly(name_or_id: str) -> Trainee | None:
    wanted = _tidy(name_or_id).casefold()
    trainees, damaged = read_trainees()
    for trainee in trainees:
        if wanted in (trainee.id, trainee.name.casefold()):
            return trainee
    for one in damaged:
        if wanted in (one.id, one.name and one.name.casefold()):
            raise NfbError(one.problem)
    return None


def require_trainee(name_or_id: str) -> Trainee:
    trainee = find_trainee(name_or_id)
    if trainee is None:
        _refuse_if_a_name_is_lost(f"There is no trainee {name_or_id!r} that can be read.")
        raise NfbError(f"There is no trainee {name_or_id!r}. `nfb trainees` lists them.")
    return trainee


def require_trainee_or_stand_in(name_or_id: str) -> Trainee:
    """As `require_trainee`, but the id of one whose file is damaged gives their stand-in."""
    wanted = _whole_id(name_or_id)
    damaged = next((one for one in read_trainees()[1] if one.id == wanted), None)
    return damaged.stand_in() if damaged else require_trainee(name_or_id)


def create_trainee(name: str, *, simulated: bool = False, surely_new: bool = False) -> Trainee:
    """Unless they are `surely_new`, this may be the one whose name a damaged file has lost."""
    if not (surely_new or simulated):
        _refuse_if_a_name_is_lost(
            f"{name!r} may be a trainee whose file is damaged; if not, use `nfb trainees add`."
        )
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
    """A damaged or missing file is written anew, and what is left of it is kept beside it."""
    for damaged in read_trainees()[1]:
        if damaged.id == trainee_id:
            if damaged.name is None or _tidy(name).casefold() != damaged.name.casefold():
                _free_name(name)
            keep_damaged(_file(trainee_id))
            write_document(_file(trainee_id), damaged.stand_in())
    with edit_trainee(trainee_id) as trainee:
        trainee.name = _free_name(name, owner=trainee_id)


def delete_trainee(trainee_id: str) -> None:
    """Remove the trainee with every session, the deleted ones too, for good."""
    if any(is_being_written(folder) for folder in session_folders(trainee_id)):
        raise NfbError("A session of this trainee is running. End it first.")
    shutil.rmtree(_file(trainee_id).parent)


def unused_name(name: str, taken: Iterable[str]) -> str:
    """The name, with a number after it if it is among those `taken`."""
    name, keys = _tidy(name)[:_LONGEST_NAME] or "No name", {one.casefold() for one in taken}
    numbered = (f"{name[: _LONGEST_NAME - 6]} ({number})" for number in count(2))
    return next(one for one in chain([name], numbered) if one.casefold() not in keys)


def _file(trainee_id: str) -> Path:
    return data_home() / "trainees" / trainee_id / "trainee.json"


def _read(path: Path) -> Trainee:
    trainee = read_document(path, Trainee)
    if trainee.id != path.parent.name:
        raise NfbError(f"{path} has the id {trainee.id!r} of another folder. Remove it if a copy.")
    return trainee


def _name_in(path: Path) -> str | None:
    with suppress(OSError, ValueError):
        if found := re.search(rb'"name":\s*("(?:[^"\\]|\\.)+")', path.read_bytes()):
            return _tidy(json.loads(found[1]))
    return None


def _refuse_if_a_name_is_lost(opening: str) -> None:
    for damaged in read_trainees()[1]:
        if damaged.name is None:
            raise NfbError(f"{opening} {damaged.problem}")


def _tidy(name: str) -> str:
    printable = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in name)
    return " ".join(unicodedata.normalize("NFC", printable).split())


def _free_name(name: str, owner: str | None = None) -> str:
    name = _tidy(name)
    if not 0 < len(name) <= _LONGEST_NAME:
        raise NfbError(f"A name needs 1 to {_LONGEST_NAME} characters; this has {len(name)}.")
    holder = _find_exactly(name)
    if holder and holder.id != owner:
        raise NfbError(f"There is already a trainee called {holder.name!r}. Choose another name.")
    return name
