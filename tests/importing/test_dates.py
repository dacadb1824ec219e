import os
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
