"""Reading a CSV file as a spreadsheet saves it."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.wording import listing
from sources.files.contents import UnusableError
from sources.files.text.decoding import open_text

_DELIMITERS = ",;\t|"
_HEAD_CHARACTERS = 20_000
_NO_VALUE = {"", "-", "–", ".", "na", "n/a", "nan", "null", "none", "#n/a", "#div/0!", "inf"}
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


@dataclass(frozen=True)
class Row:
    line: int
    cells: dict[str, str]
    """By `column_key`."""


@dataclass(frozen=True)
class Sheet:
    path: Path
    delimiter: str
    titles: dict[str, str]
    """The columns' titles as they are written, by `column_key`."""
    rows: Sequence[Row]

    def fault(self, row: Row, problem: str) -> NfbError:
        return NfbError(f"{self.path}, line {row.line}: {problem}")

    def number(self, row: Row, column: str) -> float | None:
        """None for an empty cell."""
        text = _tidy_number(row.cells[column])
        if text.casefold() in _NO_VALUE:
            return None
        mark = self._column_marks[column]
        if (
            mark is None
            and self._sheet_mark is None
            and "," in text
            and _EITHER_WAY.fullmatch(text)
        ):
            raise self.fault(
                row, f"{text!r} may have a decimal comma or a thousands one. Write it with a point."
            )
        value = _parse(text, mark or self._sheet_mark or ".")
        if value is None:
            raise self.fault(
                row, f"{row.cells[column]!r} under {self.titles[column]} is no number. Mend it."
            )
        return value

    def is_numeric(self, column: str) -> bool:
        """Whether most of its filled cells are numbers."""
        texts = [_tidy_number(row.cells[column]) for row in self.rows]
        filled = [text for text in texts if text.casefold() not in _NO_VALUE]
        numbers = sum(any(_parse(text, mark) is not None for mark in ".,") for text in filled)
        return 2 * numbers >= len(filled)

    @cached_property
    def _column_marks(self) -> dict[str, str | None]:
        return {key: _decimal_mark([row.cells[key] for row in self.rows]) for key in self.titles}

    @cached_property
    def _sheet_mark(self) -> str | None:
        marks = set(self._column_marks.values()) - {None}
        if len(marks) == 1:
            return marks.pop()
        cells = (cell for row in self.rows for cell in row.cells.values())
        has_points = any("." in cell and _PLAIN.fullmatch(cell) for cell in cells)
        return "," if self.delimiter == ";" and not has_points else None


def column_key(title: str) -> str:
    return re.sub(r"[\s_-]+", "_", title.strip().casefold())


def read_sheet(path: Path, required: Sequence[str]) -> Sheet:
    """The header is the first row with the required columns; what is above it is skipped."""
    return _sheet(path, *_find_header(path, _decode(path), required))


def _find_header(
    path: Path, text: str, required: Sequence[str]
) -> tuple[str, list[str], list[tuple[int, list[str]]]]:
    """The delimiter, the header, and the numbered lines under it."""
    if not text.strip():
        raise NfbError(f"{path} is empty. It needs the columns {listing(required)}.")
    for delimiter in _DELIMITERS:
        reader = csv.reader(
            io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True
        )
        try:
            lines = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
        except csv.Error:
            continue
        for at, (_, cells) in enumerate(lines[:50]):
            if set(required) <= set(map(column_key, cells)):
                return delimiter, cells, lines[at + 1 :]
    raise NfbError(
        f"{path} has no header row with the columns {listing(required)}. "
        "Add one, and save the table as CSV."
    )


def has_columns(path: Path, required: Sequence[str]) -> bool:
    """Whether a file is such a table, and not a recording."""
    if path.suffix.casefold() not in (".csv", ".tsv", ".txt") or not path.is_file():
        return False
    try:
        _find_header(path, _decode(path, _HEAD_CHARACTERS), required)
    except NfbError:
        return False
    return True


def _sheet(
    path: Path, delimiter: str, header: list[str], lines: Sequence[tuple[int, list[str]]]
) -> Sheet:
    keys = [column_key(title) for title in header]
    if twice := [key for key in keys if key and keys.count(key) > 1]:
        raise NfbError(f"{path} has two columns called {twice[0]!r}. Rename one.")
    rows = []
    for line, cells in lines:
        if not any(cells) or list(map(column_key, cells)) == keys:  # joined files repeat the header
            continue
        if any(cells[len(keys) :]):
            raise NfbError(
                f"{path}, line {line}, has {len(cells)} cells under {len(keys)} titles. "
                f"Put quotes round any cell that holds a {delimiter!r}."
            )
        padded = cells + [""] * len(keys)
        rows.append(Row(line, {key: cell for key, cell in zip(keys, padded, strict=False) if key}))
    if not rows:
        raise NfbError(f"{path} has a header and no rows. Fill it in.")
    titles = {key: title for key, title in zip(keys, header, strict=True) if key}
    return Sheet(path, delimiter, titles, rows)


def _decode(path: Path, most_characters: int = -1) -> str:
    try:
        with open_text(path) as (file, _):
            return file.read(most_characters).replace("\0", "")
    except UnusableError:
        raise NfbError(f"{path} is no table of text. Save the sheet as CSV.") from None


def _tidy_number(text: str) -> str:
    return (
        unicodedata.normalize("NFKC", text)
        .replace("−", "-")
        .replace("’", "'")
        .lstrip("'")
        .rstrip(" %")
    )


def _parse(text: str, mark: str) -> float | None:
    if mark == ",":
        text = text.translate(str.maketrans(",.", ".,"))
    if _GROUPED.fullmatch(text):
        text = re.sub(r"[, ']", "", text)
    return float(text) if _PLAIN.fullmatch(text) and math.isfinite(float(text)) else None


def _decimal_mark(cells: Sequence[str]) -> str | None:
    """By the first number that reads only one way."""
    for text in map(_tidy_number, cells):
        marks = [mark for mark in ".," if _parse(text, mark) is not None]
        if len(marks) == 1:
            return marks[0]
    return None
