import os
from datetime import datetime
from pathlib import Path

import pytest

from nfb_tui.errors import NfbError
from nfb_tui.importing.dates import date_files


def test_dates_in_names_give_the_order():
    dated = date_files([Path("a_2024-05-02.edf"), Path("b-20240301_163000.txt")], [])
    assert [f"{one.started:%Y-%m-%d %H:%M}" for one in dated] == [
        "2024-03-01 16:30",
        "2024-05-02 00:00",
    ]


@pytest.mark.parametrize(("apart_s", "order"), [(5, ["s2", "s10"]), (86_400, ["s10", "s2"])])
def test_file_times_count_unless_the_files_were_copied_together(tmp_path, apart_s, order):
    for at, name in enumerate(("s10", "s2")):
        (tmp_path / name).touch()
        os.utime(tmp_path / name, (0, 1_700_000_000 + at * apart_s))
    first, second = date_files(list(tmp_path.iterdir()), [])
    assert [first.path.name, second.path.name] == order
    assert first.started < second.started


@pytest.mark.parametrize("dates", [["01/02/2024"], ["2024-01-02", "2024-01-03"]])
def test_unclear_dates_are_refused(dates):
    with pytest.raises(NfbError, match="--date"):
        date_files([Path("a.edf")], dates)


def days(names, headers=()):
    paths = [Path(name) for name in names]
    dated = date_files(paths, [], dict(zip(paths, headers, strict=False)))
    return [(f"{one.started:%m-%d}", one.date_from) for one in dated]


@pytest.mark.parametrize(
    "names",
    [
        ("eeg 01.03.2025.csv", "eeg 28.02.2025.csv"),
        ("3-1-2025.csv", "s2_02-28-2025_163000.csv"),
        ("1 March 2025.csv", "eeg Feb 28 2025.csv"),
    ],
)
def test_day_and_month_are_told_apart_by_all_the_names(names):
    assert days(names) == [("02-28", "its name"), ("03-01", "its name")]


def test_names_that_do_not_tell_day_from_month_need_a_header_or_a_date():
    names = ["a 01.03.2025.edf", "b 02.04.2025.edf"]
    with pytest.raises(NfbError, match=r"2025-01-03 or of 2025-03-01.*--date"):
        days(names)
    assert days(names, [datetime(2025, 3, 1, 9)]) == [("03-01", "its name"), ("04-02", "its name")]


def test_the_name_comes_before_the_header_and_a_difference_is_told():
    path, header = Path("2025-03-14.edf"), datetime(2024, 5, 6, 7)
    [dated] = date_files([path], [], {path: header})
    assert (dated.started.year, "2024-05-06" in dated.remarks[0]) == (2025, True)
    assert days(["a.edf"], [header]) == [("05-06", "its header")]


@pytest.mark.parametrize("headers", [[datetime(1985, 1, 1)], [datetime(2009, 8, 12, 16)] * 2])
def test_anonymised_headers_give_no_date(headers):
    assert "its header" not in dict(days(["a.edf", "b.edf"], headers)).values()
