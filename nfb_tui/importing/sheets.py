"""Reading a small table that a user typed, and saved as CSV or as an Excel workbook."""

import io
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.importing.workbook import Lines, NoTableError, NumberCell, is_workbook, read_workbook
from nfb_tui.wording import listing, name_key
from sources.files.contents import UnusableError
from sources.files.text import dialect
from sources.files.text.decoding import open_text

OtherNames = Mapping[str, Sequence[str]]
"""For a column, the other titles that stand for it where it is absent, best first."""

LARGEST_NUMBER = 1e18
"""No measurement is larger, and the squares of much larger numbers overflow."""
PERSON_TITLES = (
    *("trainee", "person", "participant", "subject", "patient", "client", "child"),
    *("trainee_id", "person_id", "participant_id", "subject_id", "patient_id", "name"),
)

_HEAD_CHARACTERS = 20_000
_HEADER_ROWS = 50
_MOST_CHARACTERS = 100_000_000
_MOST_LINES = 500_000
_PLACEHOLDERS = {"", "-", "–", ".", "#div/0!"}
"""These mean no value in a typed table, but not in a recording."""


@dataclass(frozen=True)
class Row:
    """One row of a table, with its line number in the file."""

    line: int
    cells: dict[str, str]
    """The text of each cell, by `column_key`."""
    sheet_name: str = ""
    """The workbook's sheet that the row is on."""

    @property
    def place(self) -> str:
        if self.sheet_name:
            return f"sheet {self.sheet_name!r}, row {self.line}"
        return f"line {self.line}"


@dataclass(frozen=True)
class Sheet:
    """A typed table whose cells can be read as text or as numbers."""

    path: Path
    separator: str
    titles: dict[str, str]
    """The columns' titles as they are written, by `column_key`."""
    rows: Sequence[Row]
    notices: Sequence[str] = ()
    """What the user should know about how the table was read."""

    def fault(self, row: Row, problem: str) -> NfbError:
        """Return an error that names the file and the row's line."""
        return NfbError(f"{self.path}, {row.place}: {problem}")

    def unused(self, used: Collection[str]) -> list[str]:
        """Return a notice that names the filled columns other than `used`, if there are any."""
        others = [
            repr(title)
            for key, title in self.titles.items()
            if key not in used and any(row.cells[key] for row in self.rows)
        ]
        if not others:
            return []
        return [
            f"Left out of {self.path.name}: the column{'s' * (len(others) > 1)} {listing(others)}. "
            f"Those that are read are {listing(used)}."
        ]

    def number(self, row: Row, column: str) -> float | None:
        """Parse a cell as a number. Return None if it is empty or marked as missing."""
        text = _tidy_number(row.cells[column])
        if is_blank(text):
            return None
        is_exact = isinstance(row.cells[column], NumberCell)
        mark = "." if is_exact else self._column_marks[column] or self._sheet_mark
        value = dialect.parse_number(text, mark or ".")
        if value is None:
            raise self.fault(
                row, f"{row.cells[column]!r} under {self.titles[column]} is no number. Mend it."
            )
        if abs(value) > LARGEST_NUMBER:
            raise self.fault(
                row,
                f"{text[:30]} under {self.titles[column]} is too large. "
                f"Give a number within ±{LARGEST_NUMBER:g}, or leave the cell empty.",
            )
        if mark is None and "," in text and dialect.may_be_thousands(text):
            raise self.fault(
                row, f"{text!r} may have a decimal comma or a thousands one. Write it with a point."
            )
        return value

    def is_numeric(self, column: str) -> bool:
        """Whether at least half of the column's filled cells are numbers."""
        filled = [text for text in self._number_texts(column) if not is_blank(text)]
        numbers = sum(bool(dialect.possible_marks(text)) for text in filled)
        return 2 * numbers >= len(filled)

    def _number_texts(self, column: str) -> list[str]:
        return [_tidy_number(row.cells[column]) for row in self.rows]

    @cached_property
    def _column_marks(self) -> dict[str, str | None]:
        """Each column's decimal mark. A workbook's own numbers say nothing about typed ones."""
        return {
            key: dialect.first_certain_mark(
                _tidy_number(row.cells[key])
                for row in self.rows
                if not isinstance(row.cells[key], NumberCell)
            )
            for key in self.titles
        }

    @cached_property
    def _sheet_mark(self) -> str | None:
        """The decimal mark for columns whose own numbers do not reveal one."""
        marks = set(self._column_marks.values()) - {None}
        if len(marks) == 1:
            return marks.pop()
        cells = (cell for row in self.rows for cell in row.cells.values())
        has_points = any("." in cell and dialect.is_plain_number(cell) for cell in cells)
        return "," if self.separator == ";" and not has_points else None


def column_key(title: str) -> str:
    """Return a title in lower case, with underscores between its words."""
    return re.sub(r"[\s_-]+", "_", name_key(title))


def read_sheet(path: Path, required: Sequence[str], other_names: OtherNames) -> Sheet:
    """Read a table. Its header is the first row that has the required columns."""
    if is_workbook(path):
        return _from_workbook(path, required, other_names)
    text, notices = _decode(path, _MOST_CHARACTERS + 1)
    if len(text) > _MOST_CHARACTERS or max(text.count("\n"), text.count("\r")) > _MOST_LINES:
        raise NfbError(
            f"{path} is too large for a table: over {_MOST_LINES:,} lines or "
            f"{_MOST_CHARACTERS // 10**6} MB. Give a part of it."
        )
    return replace(_from_text(path, text, required, other_names), notices=notices)


def peek_sheet(path: Path, required: Sequence[str], other_names: OtherNames) -> Sheet | None:
    """Return the titles and first rows of a text file with these columns, else None."""
    if path.suffix.casefold() not in (".csv", ".tsv", ".txt") or not path.is_file():
        return None
    try:
        text, _ = _decode(path, _HEAD_CHARACTERS)
        separator, lines = _split(path, text, required, other_names)
    except NfbError:
        return None
    keys = _keys(lines[0][1], other_names)
    rows = [Row(line, dict(zip(keys, cells, strict=False))) for line, cells in lines[1:]]
    return Sheet(path, separator, dict(zip(keys, lines[0][1], strict=True)), rows)


def _from_text(path: Path, text: str, required: Sequence[str], other_names: OtherNames) -> Sheet:
    separator, lines = _split(path, text, required, other_names)
    titles, rows = _table(path, separator, lines, other_names)
    if not rows:
        raise NfbError(f"{path} has a header and no rows. Fill it in.")
    return Sheet(path, separator, titles, rows)


def _split(
    path: Path, text: str, required: Sequence[str], other_names: OtherNames
) -> tuple[str, Lines]:
    """Return the separator and the numbered rows, from the header on."""
    if not text.strip():
        raise NfbError(f"{path} is empty. It needs the columns {listing(required)}.")
    # The columns' own names are tried first, because a title row may hold one of the others.
    for names in ({}, other_names):
        # The comma is tried first, because a header with one column fits every separator.
        for separator in reversed(dialect.SEPARATORS):
            rows = dialect.split_rows(io.StringIO(text, newline=""), separator)
            if found := _from_header(rows, required, names):
                return separator, [
                    (line, [cell.strip() for cell in cells]) for line, cells in found
                ]
    raise _no_header(path, required)


def _from_workbook(path: Path, required: Sequence[str], other_names: OtherNames) -> Sheet:
    """Read the first sheet that holds the table, and those after it that have the same columns."""
    sheets = read_workbook(path)
    tables = {
        name: _table(path, "", found, other_names, name)
        for name, lines in sheets.items()
        if (
            found := _from_header(lines, required, {}) or _from_header(lines, required, other_names)
        )
    }
    if not tables:
        raise _no_header(path, required)
    titles = next((titles for titles, rows in tables.values() if rows), None)
    if titles is None:
        raise NfbError(f"{path} has a header and no rows. Fill it in.")
    used = [name for name, (own, _) in tables.items() if own.keys() == titles.keys()]
    notices = []
    if len(used) > 1:
        notices.append(f"The sheets {listing(map(repr, used))} were read as one table.")
    if others := [repr(name) for name in sheets if name not in used]:
        shown = [*others[:5], f"{len(others) - 5} more"] if len(others) > 6 else others
        notices.append(
            f"Left out of {path.name}, for having other columns than {used[0]!r}: "
            f"the sheet{'s' * (len(others) > 1)} {listing(shown)}."
        )
    return Sheet(path, "", titles, [row for name in used for row in tables[name][1]], notices)


def _no_header(path: Path, required: Sequence[str]) -> NfbError:
    return NoTableError(
        f"{path} has no header row with the columns {listing(required)}. "
        "Add one, and save the table as CSV or .xlsx."
    )


def _from_header(lines: Lines, required: Sequence[str], other_names: OtherNames) -> Lines:
    """Return the rows from the header on, or none if there is no header."""
    for at, (_, cells) in enumerate(lines[:_HEADER_ROWS]):
        if set(required) <= set(_keys(cells, other_names)):
            return lines[at:]
    return []


def _keys(header: Sequence[str], other_names: OtherNames) -> list[str]:
    keys = [column_key(title) for title in header]
    for key, others in other_names.items():
        if key not in keys and (other := next((one for one in others if one in keys), None)):
            keys[keys.index(other)] = key
    return keys


def _table(
    path: Path, separator: str, lines: Lines, other_names: OtherNames, sheet_name: str = ""
) -> tuple[dict[str, str], list[Row]]:
    """Return the titles by key and the filled rows, given the lines from the header on."""
    header = lines[0][1]
    written, keys = [column_key(title) for title in header], _keys(header, other_names)
    if twice := [key for key, uses in Counter(written).items() if key and uses > 1]:
        raise NfbError(f"{path} has two columns called {twice[0]!r}. Rename one.")
    rows = []
    for line, cells in lines[1:]:
        # Joined files repeat their header.
        is_header = len(cells) == len(written) and all(
            column_key(cell) == key for cell, key in zip(cells, written, strict=True)
        )
        if is_header or not any(cells):
            continue
        # In a workbook no cell can have slipped, so what stands beside the table is a remark.
        if separator and any(cells[len(keys) :]):
            raise NfbError(
                f"{path}, line {line}, has {len(cells)} cells under {len(keys)} titles. "
                f"Put quotes round any cell that holds a {separator!r}."
            )
        padded = cells + [""] * len(keys)
        named = {key: cell for key, cell in zip(keys, padded, strict=False) if key}
        if separator or any(named.values()):
            rows.append(Row(line, named, sheet_name))
    return {key: title for key, title in zip(keys, header, strict=True) if key}, rows


def _decode(path: Path, most_characters: int) -> tuple[str, list[str]]:
    """Return a file's text, and a notice if its encoding had to be guessed."""
    try:
        with open_text(path) as (file, doubts):
            text = file.read(most_characters).replace("\0", "")
            notice = (
                f"{path.name} is not all UTF-8, and is read as {file.encoding}. "
                "If names look wrong or fail to match, save it as UTF-8."
            )
            return text, [notice] if doubts or "\ufffd" in text else []
    except UnusableError:
        raise NfbError(f"{path} is no table of text. Save the sheet as CSV or .xlsx.") from None


def _tidy_number(text: str) -> str:
    """Drop a trailing percent sign and the apostrophe that marks text in a spreadsheet."""
    return dialect.normalise(text).replace("’", "'").lstrip("'").rstrip(" %")


def is_blank(text: str) -> bool:
    """Whether a cell is empty, or holds a word or a sign for no value."""
    return text.casefold() in _PLACEHOLDERS or dialect.is_missing(text)
