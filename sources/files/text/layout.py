"""How a table is laid out, judged from its first lines."""

import re
from collections import Counter
from dataclasses import dataclass

from sources.files import limits
from sources.files.columns import role_from_name, signal_from_name
from sources.files.contents import UnusableError, unit_from_text
from sources.files.text.cells import is_number, is_value, tidy
from sources.files.text.decoding import NOT_A_RECORDING
from sources.files.text.dialect import (
    SEPARATORS,
    commonest_mark,
    is_missing,
    may_be_thousands,
    split_rows,
)
from sources.files.text.preamble import RATE, stated_labels, stated_rate_hz, stated_unit

_SEPARATORS = (*SEPARATORS, " ")
_COMMENT = ("%", "#", "//")


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The structure of a text recording: its header, separator, decimal mark and columns."""

    preamble: str
    """All the text above the first row of data."""
    first_line: int
    """The line number of the first row of data, counted from 0."""
    separator: str
    decimal: str
    names: list[str]
    """The name of each column, which is empty where the file gives none."""
    units: list[str]
    example: list[str]
    """A typical cell of each column."""
    first_row: list[str]

    @property
    def rate_hz(self) -> float | None:
        """The sampling rate, if the preamble states exactly one."""
        return stated_rate_hz(self.preamble)

    @property
    def unit(self) -> str | None:
        """The unit, if the preamble states one."""
        return stated_unit(self.preamble)


def find_layout(lines: list[str]) -> Layout:
    lines = lines[:600]
    filled = [line for line in lines if re.search(r"\d", line) and not _is_comment(line)]
    body = filled[len(filled) // 2 :][-100:]
    separator = max(_SEPARATORS, key=lambda mark: _share_of_values(body[-20:], mark))
    if _is_one_column_with_decimal_commas(lines, body):
        separator = ";"
    typical = [_split(line, separator) for line in body]
    tally = Counter(n for row in typical for n, cell in enumerate(row) if is_value(cell))
    numeric = sorted(place for place, count in tally.items() if count > len(typical) / 2)
    if not numeric:
        raise UnusableError(
            NOT_A_RECORDING
            if len(filled) > 3
            else "holds no rows of numbers. Check that it is the recording itself."
        )
    limits.check_channels(len(numeric))
    rows = [_split(line, separator) for line in lines]
    first = _first_data_line(lines, rows, numeric)
    data = [row for row in rows[first:] if len(row) > numeric[-1]] or typical
    width = Counter(map(len, data)).most_common(1)[0][0]
    names, units = _header(lines[:first], separator, numeric[-1] + 1)
    width = max(width, len(names)) if len(names) < 2 * width else width
    return Layout(
        preamble="\n".join(lines[:first]),
        first_line=first,
        separator=separator,
        decimal=_decimal_mark(data, numeric),
        names=(names + [""] * width)[:width],
        units=(units + [""] * width)[:width],
        example=[_example([row[n] for row in typical if n < len(row)]) for n in range(width)],
        first_row=rows[first],
    )


def _example(column: list[str]) -> str:
    values = [cell for cell in column if is_value(cell) and not is_missing(cell)]
    return values[0] if len(values) > len(column) / 10 else next(filter(None, column), "")


def _is_comment(line: str) -> bool:
    return line.lstrip('" ').startswith(_COMMENT) and not re.match(r"#[A-Z/0]+[!?,;\t]", line)


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = line.replace("\t", " ").strip(" ")
    return [tidy(cell) for _, cells in split_rows([line], separator) for cell in cells]


def _share_of_values(lines: list[str], separator: str) -> tuple[bool, float]:
    """Score a separator: whether it gives several columns, and the share of cells with data."""
    rows = [[cell for cell in _split(line, separator)[:200] if cell] for line in lines]
    cells = [cell for row in rows for cell in row]
    share = sum(map(is_value, cells)) / max(len(cells), 1)
    # A row of whole numbers between commas would pass for one long number.
    return len(cells) > 1.5 * len(rows) and share > 0.2, share


def _is_one_column_with_decimal_commas(lines: list[str], body: list[str]) -> bool:
    if not body or not all(re.fullmatch(r"-?\d+(,\d+)?", line.strip()) for line in body):
        return False
    names = [line for line in lines if re.search(r"[^\W\d]", line) and not _is_comment(line)]
    if names:
        return "," not in names[-1]
    # Whole numbers are not written with leading zeros; decimals are.
    return any(re.search(r",0\d", line) for line in body)


def _first_data_line(lines: list[str], rows: list[list[str]], numeric: list[int]) -> int:
    def is_data(line: int) -> bool:
        cells = [rows[line][n] for n in numeric if n < len(rows[line]) and rows[line][n]]
        is_whole = len(rows[line]) > numeric[-1] and not _is_comment(lines[line])
        return is_whole and sum(map(is_value, cells)) > len(cells) / 2

    filled = [line for line, row in enumerate(rows) if any(row)]
    for place, line in enumerate(filled):
        following = filled[place + 1 : place + 4]
        if is_data(line) and sum(map(is_data, following)) >= len(following) - 1:
            # Data-frame libraries number unnamed columns in a header of their own.
            cells = [cell for cell in rows[line] if cell]
            numbered = [[str(n + base) for n in range(len(cells))] for base in (0, 1)]
            if not (len(cells) > 1 and cells in numbered):
                return line
    raise UnusableError(NOT_A_RECORDING)


def _header(lines: list[str], separator: str, width: int) -> tuple[list[str], list[str]]:
    """Find the row of names and the row of units among titles and comments."""
    names: list[str] = []
    units: list[str] = []
    best = (0, 0)
    for line in lines:
        cells = _split(line.lstrip("%#/ ") if _is_comment(line) else line, separator)
        bare = [cell.strip("()[]") for cell in cells]
        if any(map(unit_from_text, bare)) and names and len(cells) >= width:
            units = bare
            continue
        if RATE.search(line) or (_is_comment(line) and re.search("[=:]|OpenBCI", line)):
            continue
        if separator == " " and len(cells) > width:
            cells = re.split(r"\t|\s{2,}|\s(?![(\[])", line.lstrip("%#/ ").strip())
        if len(cells) == width - 1 and all(cells) and line.startswith('"'):
            cells = ["", *cells]  # R leaves out the name of its column of row numbers
        if len(cells) < width or (separator == " " and len(cells) > width):
            continue
        known = sum(role_from_name(cell) != "unknown" for cell in cells)
        if width == 1 and _is_title(line):
            continue
        wordy = sum(bool(cell) and not is_number(cell) for cell in cells)
        if wordy >= width / 2 and (wordy > 1 or known or width == 1) and (known, wordy) >= best:
            names, best = cells, (known, wordy)
    if not best[0]:
        names = stated_labels("\n".join(lines), width) or names
    return names, units


def _is_title(line: str) -> bool:
    """Whether a line above a single column is a title or a setting, and not the column's name."""
    name = line.strip("%#/ ")
    is_long = len(name.split()) > 2 and not signal_from_name(name).unit
    return is_long or bool(stated_labels(line, 1))


def _decimal_mark(rows: list[list[str]], numeric: list[int]) -> str:
    """Return the decimal mark, or refuse the file if the mark could separate thousands."""
    columns = [
        [row[n] for row in rows[:200] if n < len(row) and is_number(row[n])] for n in numeric
    ]
    marked = [cell for column in columns for cell in column if re.search("[.,]", cell)]
    if marked and all(map(may_be_thousands, marked)):
        has_commas = any(cell[-4] == "," for cell in marked)
        for column in columns:
            bare = sum(bool(re.fullmatch(r"[+-]?[1-9]\d*", cell)) for cell in column)
            if len(column) / 20 < bare < len(column) or has_commas:
                raise UnusableError(
                    f"has numbers like {marked[0]}, where the mark could set off decimals or "
                    "thousands. Save it with a decimal point and no thousands separator."
                )
    return commonest_mark(marked)
