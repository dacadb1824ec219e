import pytest

from nfb_tui.errors import NfbError
from nfb_tui.reporting.page import Page, write_page


def test_a_report_never_replaces_a_file_of_another_kind(tmp_path):
    (tmp_path / "table.csv").write_text("data", "utf-8")
    with pytest.raises(NfbError, match="is no report"):
        write_page(Page(title="", summary=""), tmp_path / "table.csv")
