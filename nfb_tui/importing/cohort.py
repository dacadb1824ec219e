"""A cohort: a list of recordings, each with its person and their group's label."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from nfb_tui.importing.sheets import PERSON_TITLES, column_key, peek_sheet, read_sheet
from nfb_tui.importing.workbook import WORKBOOK_SUFFIXES, NoTableError
from nfb_tui.wording import name_key

_OTHER_NAMES = {
    "file": ("filename", "file_name", "filepath", "file_path", "path", "recording", "files"),
    "person": (*PERSON_TITLES, "id"),
    "label": ("group", "diagnosis", "class", "category"),
}


@dataclass(frozen=True)
class Member:
    """One recording of a cohort, with whose it is and their group's label."""

    path: Path
    person: str
    label: str | None = None


def read_cohort(path: Path, notices: list[str] | None = None) -> list[Member]:
    """Read a table of `file`, `person` and `label`. Its paths are relative to the table.

    What was left out of the table is added to `notices`.
    """
    sheet = read_sheet(path, ("file",), _OTHER_NAMES)
    if notices is not None:
        notices += [*sheet.notices, *sheet.unused(list(_OTHER_NAMES))]
    people: dict[str, str] = {}
    members: dict[Path, Member] = {}
    spellings: dict[str, str] = {}
    labels: dict[str, str | None] = {}
    for row in sheet.rows:
        if not row.cells["file"]:
            raise sheet.fault(row, "the file is missing. Fill it in, or remove the row.")
        file = path.parent / Path(os.path.expanduser(row.cells["file"].replace("\\", "/")))
        name = row.cells.get("person", "")
        person = people.setdefault(name_key(name), str(name)) or str(row.cells["file"])
        written = row.cells.get("label", "")
        label = spellings.setdefault(name_key(written), str(written)) or None
        if labels.setdefault(person, label) != label:
            raise sheet.fault(
                row, f"{person} is labelled both {labels[person]!r} and {label!r}. Keep one label."
            )
        if file in members:
            raise sheet.fault(row, f"{row.cells['file']} is listed twice. Remove one row.")
        members[file] = Member(file, person, label)
    return list(members.values())


def gather_members(paths: Sequence[Path], notices: list[str] | None = None) -> list[Member]:
    """List the recordings, given paths that are each a recording or a cohort's table."""
    members: list[Member] = []
    for path in dict.fromkeys(paths):
        if path.suffix.casefold() in WORKBOOK_SUFFIXES and len(paths) > 1:
            # Among recordings, a stray workbook costs only itself, as any unreadable file does.
            try:
                members += read_cohort(path, notices)
            except NoTableError:
                members.append(Member(path, str(path)))
        elif _is_cohort(path):
            members += read_cohort(path, notices)
        else:
            members.append(Member(path, str(path)))
    return members


def _is_cohort(path: Path) -> bool:
    if path.suffix.casefold() in WORKBOOK_SUFFIXES:
        return True
    head = peek_sheet(path, ("file",), _OTHER_NAMES)
    if head is None:
        return False
    if column_key(head.titles["file"]) == "file":
        return True
    # A recording's preamble or columns may say "filename" too, but list no files under it.
    files = [cell for row in head.rows if (cell := row.cells.get("file"))][:2]
    return len(set(files)) == len(files) > 0 and all(
        re.search(r"\.[a-z]{2,4}$", file, re.IGNORECASE) or (path.parent / file[:200]).is_dir()
        for file in files
    )
