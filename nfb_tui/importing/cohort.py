"""A cohort: a list of recordings, each with its person and their group's label."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from nfb_tui.importing.sheets import has_columns, read_sheet


@dataclass(frozen=True)
class Member:
    """One recording of a cohort, with whose it is and their group's label."""

    path: Path
    person: str
    label: str | None = None


def read_cohort(path: Path) -> list[Member]:
    """Read a CSV of `file`, `person` and `label`. Its paths are relative to the CSV."""
    sheet = read_sheet(path, ("file",))
    members: dict[Path, Member] = {}
    spellings: dict[str, str] = {}
    labels: dict[str, str | None] = {}
    for row in sheet.rows:
        if not row.cells["file"]:
            raise sheet.fault(row, "the file is missing. Fill it in, or remove the row.")
        file = path.parent / Path(os.path.expanduser(row.cells["file"].replace("\\", "/")))
        person = row.cells.get("person") or row.cells["file"]
        written = row.cells.get("label", "")
        label = spellings.setdefault(written.casefold(), written) or None
        if labels.setdefault(person, label) != label:
            raise sheet.fault(
                row, f"{person} is labelled both {labels[person]!r} and {label!r}. Keep one label."
            )
        if file in members:
            raise sheet.fault(row, f"{row.cells['file']} is listed twice. Remove one row.")
        members[file] = Member(file, person, label)
    return list(members.values())


def gather_members(paths: Sequence[Path]) -> list[Member]:
    """List the recordings, given paths that are each a recording or a cohort's CSV."""
    members: list[Member] = []
    for path in dict.fromkeys(paths):
        members += read_cohort(path) if has_columns(path, ("file",)) else [Member(path, str(path))]
    return members
