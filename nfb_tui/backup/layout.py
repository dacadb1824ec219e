"""What a backup holds, and where. Its paths are those of the data folder."""

import os
import re
from typing import Annotated, Literal

from pydantic import Field

from nfb_tui.records.schema import Document, Moment, Part
from nfb_tui.records.sessions import DELETED, SESSIONS

MANIFEST = "nfb-backup.json"
TRAINEES, TRAINEE_FILE = "trainees", "trainee.json"
Kind = Literal["protocol", "profile", "plan"]

_SESSION = rf"(?:{TRAINEES}/[^/]+/)?(?:{SESSIONS}|{DELETED})/[^/]+"
_CARRIED = re.compile(
    rf"{_SESSION}/.+"
    rf"|{TRAINEES}/[\w-]+/(?!(?i:cache|{SESSIONS}|{DELETED})(?:/|$)|(?i:trainee\.json)/).+"
    r"|(?:protocol|profile|plan)s/[^/.][^/]*\.toml"
)
_PASSING = re.compile(r"\..*\.(?:lock|tmp)|\.DS_Store|\._.*", re.IGNORECASE)
_UNUSABLE = re.compile(r"\.*|[. ]+|[A-Za-z]:.*|.*[\x00-\x1f\\\ud800-\udfff].*", re.DOTALL)
_LONGEST_NAME_BYTES = 255
_DEEPEST = 12


class SettingsEntry(Part):
    """A protocol, profile or plan in the backup."""

    kind: Kind
    file: str
    known_as: list[str]
    """The names and paths by which trainees and plans refer to it."""


class Manifest(Document):
    """The content of `nfb-backup.json`."""

    made: Moment
    software_version: str
    files: dict[str, Annotated[int, Field(ge=0)]]
    """Every other file's size in bytes, by its path."""
    settings: list[SettingsEntry]


def stays_inside(path: str) -> bool:
    """Whether a path with forward slashes stays in the folder that it is unpacked into."""
    if os.name == "nt" and ":" in path:
        return False
    return not any(_UNUSABLE.fullmatch(part) for part in path.split("/"))


def is_passing(name: str) -> bool:
    """Whether a file is a lock, a draft or a file manager's own."""
    return bool(_PASSING.fullmatch(name))


def can_be_carried(path: str) -> bool:
    parts = path.split("/")
    return (
        stays_inside(path)
        and bool(_CARRIED.fullmatch(path))
        and len(parts) <= _DEEPEST
        and not any(is_passing(one) or len(one.encode()) > _LONGEST_NAME_BYTES for one in parts)
    )


def session_of(path: str) -> str | None:
    """The session folder that a path lies in."""
    found = re.match(rf"({_SESSION})/", path)
    return found[1] if found else None


def trainee_of(path: str) -> str | None:
    """The id of the trainee in whose folder a path lies."""
    parts = path.split("/")
    return parts[1] if parts[0] == TRAINEES else None
