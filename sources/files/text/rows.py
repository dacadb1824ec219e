"""Parsing the rows of a table into numbers."""

import io
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from sources.files import limits
from sources.files.contents import UnusableError
from sources.files.text import cells
from sources.files.text.layout import Layout
from sources.files.text.table import Table
from sources.interface import Samples

_BLOCK_CHARACTERS = 1_000_000
_MOST_UNREADABLE = 0.01


@dataclass(frozen=True)
class Rows:
    """The numbers of a text recording, with warnings about unreadable cells."""

    table: Table
    """This has one column for each that was asked for. A time of day is in seconds."""
    warnings: list[str]


def is_time_of_day(example: str) -> bool:
    return cells.is_value(example) and ":" in example


def read_rows(text: io.TextIOWrapper, layout: Layout, wanted: list[int]) -> Rows:
    """Parse the wanted columns. `text` must be positioned at the first row of data."""
    table = Table(len(wanted))
    faults: list[str] = []
    fault_count = characters = 0
    line_number = layout.first_line + 1
    lines = text.readlines(_BLOCK_CHARACTERS)
    while lines:
        following = text.readlines(_BLOCK_CHARACTERS)
        characters += sum(map(len, lines))
        limits.check_loadable(max(characters, table.size_bytes))
        frame = _frame(lines, layout, wanted)
        values, unreadable = _numbers(frame, layout)
        empty = frame.isna().to_numpy()
        # Blank rows, comments and repeated headers hold no sample.
        keep = ~(empty | unreadable).all(axis=1)
        if not following and keep.sum() > 1:
            before, last = np.flatnonzero(keep)[-2:]
            is_cut = not lines[last].endswith("\n") and (empty[last] & ~empty[before]).any()
            keep[last] = not (is_cut or unreadable[last, 0] > unreadable[before, 0])
        unreadable &= keep[:, None] & [cells.is_value(layout.example[n]) for n in wanted]
        if unreadable.any() and not faults:
            row, column = np.argwhere(unreadable)[0]
            faults.append(f"{str(frame.iat[row, column])[:40]!r} on line {line_number + row:,}")
        fault_count += int(unreadable.any(axis=1).sum())
        table.append(values[keep])
        line_number += len(lines)
        lines = following
    if fault_count > max(_MOST_UNREADABLE * len(table), 1):
        raise UnusableError(
            f"has {fault_count:,} rows with values that are no numbers, first {faults[0]}. "
            "Save it with plain numbers, such as -12.5."
        )
    notice = "has a value that is no number, {}; such values are read as lost ({:,} in all)."
    return Rows(table, [notice.format(fault, fault_count) for fault in faults])


def _frame(lines: list[str], layout: Layout, wanted: list[int]) -> pd.DataFrame:
    """Split lines into a frame with one row per line, so that errors can name their line."""
    width = len(layout.names)
    # A header of our own fixes the width, however short the first rows are.
    header = layout.separator.join(map(str, range(width))) + "\n"
    # An unclosed quote would swallow the lines after it.
    closed = (line.replace('"', "") if line.count('"') % 2 else line for line in lines)
    body = "".join(closed).replace("\0", "")
    try:
        frame = pd.read_csv(
            io.StringIO(header + body + ("" if body.endswith("\n") else "\n")),
            sep=r"\s+" if layout.separator == " " else layout.separator,
            decimal=layout.decimal,
            usecols=wanted,
            index_col=False,
            skipinitialspace=True,
            skip_blank_lines=False,
            keep_default_na=False,
            na_values=[""],
            low_memory=False,
        )
    except (ValueError, OverflowError) as error:
        raise UnusableError(f"has rows that cannot be split ({error}). Export it again.") from error
    return frame


def _numbers(frame: pd.DataFrame, layout: Layout) -> tuple[Samples, NDArray[np.bool_]]:
    """Return a frame's values and a mask of the cells that could not be read."""
    values = np.full(frame.shape, np.nan)
    unreadable = np.zeros(frame.shape, bool)
    for place, (name, column) in enumerate(frame.items()):
        if column.dtype.kind in "fiu":
            values[:, place] = column.to_numpy(float)
            continue
        codes, spellings = pd.factorize(column)
        texts = [str(spelling) for spelling in spellings.tolist()]
        parsed: list[float | None]
        if is_time_of_day(layout.example[int(name)]):
            parsed = [t if t == t else None for t in map(cells.seconds_of_day, texts)]
        else:
            parsed = [cells.number(text, layout.decimal) for text in texts]
        # The code of an empty cell is -1, which picks the entry added at the end.
        values[:, place] = np.array([*parsed, None], float)[codes]
        unreadable[:, place] = np.array([*(value is None for value in parsed), False])[codes]
    return values, unreadable
