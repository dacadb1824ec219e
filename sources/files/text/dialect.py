"""The CSV dialect that recordings and typed tables share: separators, numbers, missing values."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

SEPARATORS = ("\t", ";", "|", ",")
"""The comma is last because it also occurs inside numbers."""

_MISSING = re.compile(r"[+-]?(nan|inf(inity)?)|#?n/?a|null|none", re.IGNORECASE)
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?")
_GROUPS_OF_THREE = re.compile(r"[+-]?[1-9]\d{0,2}([.,]\d{3})+")
_SWAP_MARKS = str.maketrans(",.", ".,")


def split_rows(lines: Iterable[str], separator: str) -> list[tuple[int, list[str]]]:
    """Return each row's last line number and its cells, or no rows if the text is not CSV."""
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        return [(reader.line_num, cells) for cells in reader]
    except csv.Error:
        return []


def normalise(cell: str) -> str:
    """Replace typographic digits, spaces and minus signs, and drop byte-order marks."""
    if cell.isascii():
        return cell
    return unicodedata.normalize("NFKC", cell).replace("−", "-").replace("\ufeff", "")


def is_missing(cell: str) -> bool:
    """Whether the cell holds a word that programs write for no value, such as NaN or #N/A."""
    return bool(_MISSING.fullmatch(cell))


def is_plain_number(cell: str) -> bool:
    """Whether the cell is a number with no decimal comma and no thousands separator."""
    return bool(_PLAIN.fullmatch(cell))


def parse_number(cell: str, decimal_mark: str) -> float | None:
    """Parse a number that may have thousands separators. Return None if it is not one."""
    if decimal_mark == ",":
        cell = cell.translate(_SWAP_MARKS)
    if _GROUPED.fullmatch(cell):
        cell = re.sub(r"[, '’]", "", cell)
    return float(cell) if is_plain_number(cell) else None


def possible_marks(cell: str) -> list[str]:
    """Return the decimal marks with which the cell is a number."""
    return [mark for mark in ".," if parse_number(cell, mark) is not None]


def may_be_thousands(cell: str) -> bool:
    """Whether the points or commas in a number could separate thousands, as in `1,234`."""
    return bool(_GROUPS_OF_THREE.fullmatch(cell))


def first_certain_mark(cells: Iterable[str]) -> str | None:
    """Return the decimal mark of the first number that can be read in only one way.

    This suits a typed table, which is short and in which every cell must be right.
    """
    return next((marks[0] for marks in map(possible_marks, cells) if len(marks) == 1), None)


def commonest_mark(cells: Iterable[str]) -> str:
    """Return the mark that comes last in most of the numbers, or a point if there is a tie.

    This suits a recording, in which a few damaged cells must not outvote the rest.
    """
    last = Counter(marks[-1] for cell in cells if (marks := re.findall("[.,]", cell)))
    return "," if last[","] > last["."] else "."
