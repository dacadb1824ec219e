import pytest

from nfb_tui.assessment.assess import assess
from nfb_tui.assessment.method import AssessmentSettings
from nfb_tui.assessment.report import assessment_page
from tests.made_inputs import write_edf
from tests.reporting.parsed_page import ParsedPage


@pytest.mark.parametrize(
    ("labels", "has_maps"),
    [
        (("F3", "F4", "C3", "C4", "P3", "P4"), True),
        (("Fz", "Cz", "C3"), False),
        (("Fpz", "AFz", "Fz", "Cz", "Pz", "Oz"), False),
    ],
)
def test_scalp_maps_need_enough_sites(tmp_path, labels, has_maps):
    page = ParsedPage(
        assessment_page(
            assess([write_edf(tmp_path / "a.edf", labels)], AssessmentSettings(limit=90))
        )
    )
    assert ("nose up" in page.text) == has_maps
    assert "passed ±90" in page.text
