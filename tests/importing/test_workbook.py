import zipfile
from datetime import date

import pytest
from openpyxl import Workbook

from benchmarks.made_records import write_trainee
from nfb_tui.errors import NfbError
from nfb_tui.importing.cohort import gather_members
from nfb_tui.importing.minute_table import read_minute_table
from nfb_tui.importing.outcome_table import import_outcomes

HEADER = ["session", "minute", "x"]


@pytest.fixture
def write(tmp_path):
    def write(**sheets):
        book = Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "table.xlsx")
        return tmp_path / "table.xlsx"

    return write


def test_dates_numbers_and_sheets_are_read_and_other_sheets_are_named(write):
    grid, cautions = read_minute_table(
        write(
            Notes=[["My study"]],
            March=[["Title"], [], HEADER, [date(2025, 3, 1), 1, 1.234, None, "a remark"]],
            February=[HEADER, [date(2025, 2, 3), 1, "2,5"]],
        )
    )
    assert grid.means["x"].tolist() == [[2.5], [1.234]]
    assert "'March' and 'February'" in cautions[0]
    assert "'Notes'" in cautions[1]


def test_scores_and_cohorts_come_from_workbooks_too(write, tmp_path):
    write_trainee("id1", "A", [])
    assert import_outcomes(write(S=[["trainee", "measure", "pre", "post"], ["a", "x", 1, 2]])) == 2
    [member] = gather_members([write(S=[["file", "person", "label"], ["a.edf", 7, 1]])])
    assert (member.path, member.person, member.label) == (tmp_path / "a.edf", "7", "1")


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("1.2.3", "sheet 'S', row 3: '1.2.3' under x is no number"),
        (1e308, "sheet 'S', row 3: .* too large"),
        ("=1+1", "sheet 'S', cell C3: its formula has no stored result"),
    ],
)
def test_a_wrong_cell_is_refused_with_its_place(write, cell, message):
    with pytest.raises(NfbError, match=message):
        read_minute_table(write(S=[HEADER, [1, 1, 1], [1, 2, cell]]))


def test_formulas_give_their_results_and_percentages_are_as_shown(tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "table.xlsx") as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([HEADER, [1, 1], [1, 2]]):
            sheet.write_row(at, 0, row)
        sheet.write_formula("C2", "=1+1", None, 2)
        sheet.write_number("C3", 0.57, book.add_format({"num_format": "0%"}))
    assert read_minute_table(tmp_path / "table.xlsx")[0].means["x"].tolist() == [[2, 57]]


def test_a_damaged_or_oversized_workbook_is_refused(write):
    path = write(S=[HEADER, [1, 1, 1]])
    whole = path.read_bytes()
    for content in (whole[: len(whole) // 2], b"\xd0\xcf\x11\xe0 an old workbook"):
        path.write_bytes(content)
        with pytest.raises(NfbError, match=r"table\.xlsx is damaged"):
            gather_members([path])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("[Content_Types].xml", "")
        archive.writestr("xl/sharedStrings.xml", bytes(51_000_000))
    with pytest.raises(NfbError, match="too large"):
        read_minute_table(path)
