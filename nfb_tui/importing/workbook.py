"""The cells of an Excel workbook, as text."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, time
from pathlib import Path
from typing import Any

from nfb_tui.errors import NfbError

Lines = list[tuple[int, list[str]]]
"""The rows of a table, each with its number."""

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")

_ZIP_START = b"PK\x03\x04"
_OLE_START = b"\xd0\xcf\x11\xe0"
_MOST_UNPACKED_BYTES = 50_000_000
_MOST_CELLS = 2_000_000


class NoTableError(NfbError):
    """A file does not hold the table that was asked for, as opposed to one with a wrong row."""


class NumberCell(str):
    """A cell that the workbook holds as a number, so that its decimal mark is in no doubt."""


def is_workbook(path: Path) -> bool:
    """Whether a file is a spreadsheet program's own, or a damaged one, whatever it is called."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        start = file.read(4)
    if start != _ZIP_START:
        return start == _OLE_START
    try:
        with zipfile.ZipFile(path) as archive:  # A zipped CSV starts in the same way.
            return bool({"[Content_Types].xml", "mimetype"} & set(archive.namelist()))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return True


def read_workbook(path: Path) -> dict[str, Lines]:
    """Return the filled rows of each visible sheet, by the sheet's name."""
    try:
        _check_archive(path)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles, which are not read.
            return _read_sheets(path)
    except NfbError:
        raise
    except Exception as error:  # Damage surfaces as any error of zip, zlib, XML or openpyxl.
        raise NoTableError(
            f"{path} is damaged, has a password, or is no .xlsx workbook. "
            "Save the sheet as CSV, or again as .xlsx."
        ) from error


def _check_archive(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        size = sum(one.file_size for one in archive.infolist() if "/media/" not in one.filename)
    if size > _MOST_UNPACKED_BYTES:
        raise _too_large(path, f"it unpacks to over {_MOST_UNPACKED_BYTES // 10**6} MB")


def _too_large(path: Path, reason: str) -> NfbError:
    return NoTableError(f"{path} is too large: {reason}. Save only the table's sheet, as CSV.")


def _read_sheets(path: Path) -> dict[str, Lines]:
    sheets: dict[str, Lines] = {}
    formulas: set[tuple[str, int, int]] = set()
    for name, number, cells in _rows(path, results=False):
        formulas |= {(name, number, at) for at, one in enumerate(cells) if one.data_type == "f"}
        if not formulas:
            _add_row(sheets, name, number, cells)
    if not formulas:
        return sheets
    # openpyxl gives either formulas or their results, and a missing result looks like no cell.
    sheets = {}
    for name, number, cells in _rows(path, results=True):
        _add_row(sheets, name, number, cells)
        for at, cell in enumerate(cells):
            if cell.value is None and cell.data_type == "n" and (name, number, at) in formulas:
                raise NfbError(
                    f"{path}, sheet {name!r}, cell {cell.coordinate}: its formula has no stored "
                    "result. Open the workbook in a spreadsheet program, and save it."
                )
    return sheets


def _add_row(sheets: dict[str, Lines], name: str, number: int, cells: tuple[Any, ...]) -> None:
    if any(texts := [_text(cell) for cell in cells]):
        sheets.setdefault(name, []).append((number, texts))


def _rows(path: Path, *, results: bool) -> Iterator[tuple[str, int, tuple[Any, ...]]]:
    from openpyxl import load_workbook

    cell_count = 0
    with (
        path.open("rb") as file,
        closing(load_workbook(file, read_only=True, data_only=results, keep_links=False)) as book,
    ):
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            sheet.reset_dimensions()  # Some programs state a wrong size, which would cut rows.
            for number, cells in enumerate(sheet.iter_rows(), 1):
                cell_count += len(cells) or 1
                if cell_count > _MOST_CELLS:
                    reason = f"it passes {_MOST_CELLS:,} cells in row {number} of {sheet.title!r}"
                    raise _too_large(path, reason)
                if cells:
                    yield sheet.title, number, cells


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    # A percentage is read as it is shown, as it would be from a CSV of the same sheet.
    shown = cell.number_format or ""
    if "%" in shown and '"%' not in shown and "\\%" not in shown and '%"' not in shown:
        return NumberCell(f"{100 * value:.15g}")
    return NumberCell(repr(value).removesuffix(".0"))
