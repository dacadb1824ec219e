import zipfile
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from nfb_tui.errors import NfbError
from nfb_tui.importing.minute_table import read_minute_table

PLAIN = "session,minute,θ\n1,1,1.5\n1,2,1234.25\n2,1,0.125\n2,2,4\n"
EUROPEAN = PLAIN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_minute_table(path)

    return read


@pytest.mark.parametrize(
    "content",
    [
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace("\n", "\r"),
        EUROPEAN,
        EUROPEAN.replace("1234", "1.234"),
        PLAIN.replace("1234.25", '"1,234.25"'),
        "sep=;\nMy study;;\n;;\n" + EUROPEAN.replace("\n2;1", "\n;;\n2;1"),
        PLAIN.replace("session,minute", " Session , MINUTE "),
        PLAIN.replace("\n1,", "\nS1,").replace("\n2,", "\nS2,"),
        PLAIN.replace("\n1,", "\n2025-02-28,").replace("\n2,", "\n2025-03-04,"),
        PLAIN + "Total,,1239.875\n",
        PLAIN + "Total,6,1239.875\n",
    ],
)
def test_reads_as_spreadsheets_save(read, content):
    grid, _ = read(content)
    assert grid.sessions == [1, 2]
    assert grid.means["θ"].tolist() == [[1.5, 1234.25], [0.125, 4]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("a,b\n1,2\n", "no header row with the columns session and minute"),
        ("session,minute,x\n", "no rows"),
        ("session,minute\n1,1\n", "no measure"),
        ("session,minute,x,X\n1,1,1,1\n", "two columns"),
        (PLAIN.replace("0.125", "O.125"), "line 4: 'O.125' under θ is no number"),
        (PLAIN.replace("0.125", "0,125"), "line 4, has 4 cells"),
        (PLAIN.replace("\n1,2", "\n,2"), "line 3: the session is missing"),
        ('session,minute,x\n1,1,"1,234"\n', "decimal comma or a thousands one"),
        (b"PK\x03\x04 a workbook", "Save the sheet as CSV"),
    ],
)
def test_a_wrong_table_is_refused_with_the_place(read, content, message):
    with pytest.raises(NfbError, match=message):
        read(content)


def test_only_good_training_rows_count_and_the_rest_is_told(read):
    grid, cautions = read(
        "session,minute,phase,bad,x,remark\n"
        "1,0,baseline,,9,a\n1,1,train,,1,b\n1,2,train,loose,9,c\n1,3,inverse,,9,d\n"
    )
    assert {name: cells.tolist() for name, cells in grid.means.items()} == {"x": [[1.0]]}
    assert "remark" in cautions[0]
    assert "3 rows" in cautions[1]


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.lists(st.text('0123.,-e" S;', max_size=5), min_size=3, max_size=3), max_size=4))
def test_any_cells_give_a_table_or_a_clear_error(read, rows):
    with suppress(NfbError):
        grid, _ = read("\n".join(["session;minute;x", *map(";".join, rows)]))
        assert grid.means["x"].shape == (len(grid.sessions), len(grid.minutes))


def by_session(*sessions):
    rows = (f"{session};1;{at}" for at, session in enumerate(sessions))
    return "\n".join(["session;minute;x", *rows])


@pytest.mark.parametrize(
    "sessions",
    [
        ("01.03.2025", "03.02.2025", "14.02.2025"),
        ("3/1/25", "2/3/25", "2/14/25 4:30 PM"),
        ("1 March 2025", "03-Feb-25", "Feb 14, 2025"),
        ("2025/3/1", "2025-02-03", "14.2.2025"),
        ("05.03.2025", "01.03.2025", "02.03.2025"),
        ("2.1", "1.1", "1.2"),
    ],
)
def test_sessions_are_put_in_the_order_of_their_dates(read, sessions):
    assert read(by_session(*sessions))[0].means["x"].tolist() == [[1], [2], [0]]


def test_a_spreadsheets_day_numbers_are_dates(read):
    assert read(by_session(45717, 45691, 45702))[0].sessions == [1, 2, 3]


@pytest.mark.parametrize(
    ("sessions", "message"),
    [
        (("03.02.2025", "01.03.2025"), "line 2: 03.02.2025 may have the day or the month first"),
        (("14/02/2025", "02/15/2025"), "line 3: 02/15/2025 has the month first"),
        (("14.02.2025", "31.02.2025"), "line 3: '31.02.2025' is no date"),
        (("03.02", "14.02", "01.03"), "dates with no year"),
        (("3.2", "14.2", "1.3"), "dates with no year"),
        (("1", "1e308"), "line 3: 1e308 under session is too large"),
        (("S1", "S" + "9" * 400), "line 3: the session's number is too large"),
    ],
)
def test_unclear_sessions_are_refused(read, sessions, message):
    with pytest.raises(NfbError, match=message):
        read(by_session(*sessions))


@pytest.mark.parametrize("title", ["trainee", "Participant"])
def test_names_match_across_case_and_unicode_forms(read, title):
    grid, _ = read(f"{title},session,minute,x\nZoë A,1,1,1\nzoe\u0308  a,2,1,2\nB,1,1,3\n")
    assert grid.trainees == 2


@pytest.mark.parametrize("phase", ["train", ""])
def test_no_under_bad_is_not_bad(read, phase):
    marks = ["no", "FALSE", "0", "-", "", "yes", "1", "loose"]
    rows = (f"1,{at},1,{phase},{mark}" for at, mark in enumerate(marks))
    grid, cautions = read("\n".join(["session,minute,x,phase,bad", *rows]))
    assert grid.minutes == [0, 1, 2, 3, 4]
    assert "3 rows" in cautions[0]


def test_absurd_tables_are_refused(read):
    with pytest.raises(NfbError, match="line 4: 1e308 under θ is too large"):
        read(PLAIN.replace("0.125", "1e308"))
    with pytest.raises(NfbError, match="3000 sessions by 3000 minutes"):
        read("session,minute,x\n" + "".join(f"{at},{at},1\n" for at in range(3000)))
    with pytest.raises(NfbError, match="too large for a table"):
        read("session,minute,x\n" + "1,1,1\n" * 600_000)


def test_a_zipped_table_is_not_taken_for_a_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "table.zip", "w") as archive:
        archive.writestr("table.csv", PLAIN)
    assert read_minute_table(tmp_path / "table.zip")[0].sessions == [1, 2]


def test_a_guessed_encoding_is_told(read):
    _, cautions = read("trainee,session,minute,x\nZoë,1,1,1\n".encode("cp1252"))
    assert "read as cp1252" in cautions[0]
