"""Reading a small table that a user typed and saved as CSV from a spreadsheet."""

import io
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.wording import listing
from sources.files.contents import UnusableError
from sources.files.text import dialect
from sources.files.text.decoding import open_text

_HEAD_CHARACTERS = 20_000
_PLACEHOLDERS = {"", "-", "–", ".", "#div/0!"}
"""These mean no value in a typed table, but not in a recording."""


@dataclass(frozen=True)
class Row:
    """One row of a table, with its line number in the file."""

    line: int
    cells: dict[str, str]
    """The text of each cell, by `column_key`."""


@dataclass(frozen=True)
class Sheet:
    """A typed table whose cells can be read as text or as numbers."""

    path: Path
    separator: str
    titles: dict[str, str]
    """The columns' titles as they are written, by `column_key`."""
    rows: Sequence[Row]

    def fault(self, row: Row, problem: str) -> NfbError:
        """Return an error that names the file and the row's line."""
        return NfbError(f"{self.path}, line {row.line}: {problem}")

    def number(self, row: Row, column: str) -> float | None:
        """Parse a cell as a number. Return None if it is empty or marked as missing."""
        text = _tidy_number(row.cells[column])
        if _is_blank(text):
            return None
        mark = self._column_marks[column] or self._sheet_mark
        value = dialect.parse_number(text, mark or ".")
        if value is None or not math.isfinite(value):
            raise self.fault(
                row, f"{row.cells[column]!r} under {self.titles[column]} is no number. Mend it."
            )
        if mark is None and "," in text and dialect.may_be_thousands(text):
            raise self.fault(
                row, f"{text!r} may have a decimal comma or a thousands one. Write it with a point."
            )
        return value

    def is_numeric(self, column: str) -> bool:
        """Whether at least half of the column's filled cells are numbers."""
        filled = [text for text in self._number_texts(column) if not _is_blank(text)]
        numbers = sum(bool(dialect.possible_marks(text)) for text in filled)
        return 2 * numbers >= len(filled)

    def _number_texts(self, column: str) -> list[str]:
        return [_tidy_number(row.cells[column]) for row in self.rows]

    @cached_property
    def _column_marks(self) -> dict[str, str | None]:
        return {key: dialect.first_certain_mark(self._number_texts(key)) for key in self.titles}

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
    return re.sub(r"[\s_-]+", "_", title.strip().casefold())


def read_sheet(path: Path, required: Sequence[str]) -> Sheet:
    """Read a table. Its header is the first row that has the required columns."""
    return _sheet(path, *_find_header(path, _decode(path), required))


def _find_header(
    path: Path, text: str, required: Sequence[str]
) -> tuple[str, list[str], list[tuple[int, list[str]]]]:
    """Return the separator, the header and the numbered rows under it."""
    if not text.strip():
        raise NfbError(f"{path} is empty. It needs the columns {listing(required)}.")
    # The comma is tried first, because a header with one column fits every separator.
    for separator in reversed(dialect.SEPARATORS):
        rows = dialect.split_rows(io.StringIO(text, newline=""), separator)
        lines = [(line, [cell.strip() for cell in cells]) for line, cells in rows]
        for at, (_, cells) in enumerate(lines[:50]):
            if set(required) <= set(map(column_key, cells)):
                return separator, cells, lines[at + 1 :]
    raise NfbError(
        f"{path} has no header row with the columns {listing(required)}. "
        "Add one, and save the table as CSV."
    )


def has_columns(path: Path, required: Sequence[str]) -> bool:
    """Whether a file is a table with these columns, as opposed to a recording."""
    if path.suffix.casefold() not in (".csv", ".tsv", ".txt") or not path.is_file():
        return False
    try:
        _find_header(path, _decode(path, _HEAD_CHARACTERS), required)
    except NfbError:
        return False
    return True


def _sheet(
    path: Path, separator: str, header: list[str], lines: Sequence[tuple[int, list[str]]]
) -> Sheet:
    keys = [column_key(title) for title in header]
    if twice := [key for key in keys if key and keys.count(key) > 1]:
        raise NfbError(f"{path} has two columns called {twice[0]!r}. Rename one.")
    rows = []
    for line, cells in lines:
        if not any(cells) or list(map(column_key, cells)) == keys:  # Joined files repeat headers.
            continue
        if any(cells[len(keys) :]):
            raise NfbError(
                f"{path}, line {line}, has {len(cells)} cells under {len(keys)} titles. "
                f"Put quotes round any cell that holds a {separator!r}."
            )
        padded = cells + [""] * len(keys)
        rows.append(Row(line, {key: cell for key, cell in zip(keys, padded, strict=False) if key}))
    if not rows:
        raise NfbError(f"{path} has a header and no rows. Fill it in.")
    titles = {key: title for key, title in zip(keys, header, strict=True) if key}
    return Sheet(path, separator, titles, rows)


def _decode(path: Path, most_characters: int = -1) -> str:
    try:
        with open_text(path) as (file, _):
            return file.read(most_characters).replace("\0", "")
    except UnusableError:
        raise NfbError(f"{path} is no table of text. Save the sheet as CSV.") from None


def _tidy_number(text: str) -> str:
    """Drop a trailing percent sign and the apostrophe that marks text in a spreadsheet."""
    return dialect.normalise(text).replace("’", "'").lstrip("'").rstrip(" %")


def _is_blank(text: str) -> bool:
    return text.casefold() in _PLACEHOLDERS or dialect.is_missing(text)
