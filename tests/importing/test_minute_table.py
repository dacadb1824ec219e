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
