import base64
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from benchmarks.made_records import course, write_session, write_trainee
from nfb_tui.assessment.assess import assess
from nfb_tui.assessment.method import Settings
from nfb_tui.assessment.report import assessment_page
from nfb_tui.errors import NfbError
from nfb_tui.records.sessions import FEEDBACK, add_note, mark_trial, open_session
from nfb_tui.reporting.page import Page, render_page, write_page
from nfb_tui.review.present.pages import session_page, subjects_page
from nfb_tui.review.progress.one_session import minute_details, whole_session
from nfb_tui.review.subjects import load_subject
from nfb_tui.wording import number, spans
from tests.made_inputs import write_edf

HOSTILE = "<script>alert(1)</script> [bold] $\\x$ 名前"


class Read(HTMLParser):
    """A page as a browser reads it."""

    def __init__(self, page):
        super().__init__()
        self.tags, self.text, self.figures = set(), "", []
        self.html = render_page(page)
        self.feed(self.html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "img":
            svg = base64.b64decode(
                dict(attributes)["src"].removeprefix("data:image/svg+xml;base64,")
            )
            self.figures.append("".join(ElementTree.fromstring(svg).itertext()))

    def handle_data(self, data):
        self.text += data


def test_a_session_page_is_self_contained_and_keeps_notes_as_text():
    folder = write_session(
        None, 0, [("train", [2, 2]), ("train", [9]), ("inverse", [3])], site="C4"
    )
    add_note(folder, HOSTILE)
    mark_trial(folder, 2, HOSTILE)
    page = Read(session_page(open_session(folder)))
    assert HOSTILE in page.text
    assert not page.tags & {"script", "link", "a", "iframe"}
    assert not re.search(r"https?:|url\(|@import", page.html)
    assert "Theta/beta was 2.00 over 1.8 clean minutes" in page.text
    assert "EEG was taken at C4 (Cyton, 250 Hz)" in page.text
    assert "cleared 7, arrived yes" in page.text
    assert "bad trial" in page.figures[0]


def test_a_trainee_page_shows_setups_apart_and_no_name():
    write_trainee("a1", "Secret Name", course(1, sessions=6, minutes=5, change=0.4))
    write_session("a1", 9, [("train", [1.0, 1.1])], site="Cz")
    page = Read(subjects_page([load_subject("a1")]))
    assert "Secret Name" not in page.html
    assert "Set-up A: sessions 1-6" in page.text
    assert "Theta/beta is improving" in page.text
    assert "The table has 6 sessions × 5 minutes" in page.text


def test_a_group_page_names_trainees_on_request_and_flags_their_differences():
    for at, name in enumerate((HOSTILE, "B", "C")):
        write_trainee(f"id{at}", name, course(at, sessions=6, minutes=4, change=0.4))
    write_trainee("id3", "D", [])
    write_session("id3", 0, [("train", [2.0])], device="Muse")
    page = Read(subjects_page([load_subject(f"id{at}") for at in range(4)], by_name=True))
    assert "improving for 3 and too few sessions for 1" in page.text
    assert "differ in device (Cyton and Muse)" in page.text
    assert HOSTILE in page.text
    assert HOSTILE[:30] in page.figures[0]
    assert "script" not in page.tags


def test_records_with_nothing_in_them_still_give_a_page():
    write_trainee("a1", "A", [])
    assert "too few sessions" in Read(subjects_page([load_subject("a1")])).text
    folder = write_session("a1", 0, [], ended="baseline_refused")
    assert "The baseline was refused" in Read(session_page(open_session(folder))).text


@pytest.mark.parametrize(
    ("labels", "has_maps"),
    [
        (("F3", "F4", "C3", "C4", "P3", "P4"), True),
        (("Fz", "Cz", "C3"), False),
        (("Fpz", "AFz", "Fz", "Cz", "Pz", "Oz"), False),
    ],
)
def test_scalp_maps_need_enough_sites(tmp_path, labels, has_maps):
    page = Read(
        assessment_page(assess([write_edf(tmp_path / "a.edf", labels)], Settings(limit=90)))
    )
    assert ("nose up" in page.text) == has_maps
    assert "passed ±90" in page.text


def test_a_report_never_replaces_a_file_of_another_kind(tmp_path):
    (tmp_path / "table.csv").write_text("data", "utf-8")
    with pytest.raises(NfbError, match="is no report"):
        write_page(Page(title="", summary=""), tmp_path / "table.csv")


def test_whole_session_ratios_are_of_the_mean_powers():
    session = open_session(write_session(None, 0, [("train", [1, 3]), ("inverse", [9])]))
    whole = whole_session(session)
    assert (whole.seconds, whole.theta_uv2, whole.theta_alpha) == pytest.approx(
        (120, 20, 20 / 16.5)
    )


def test_artifacts_and_thresholds_fall_in_their_minute():
    folder = write_session(None, 0, [("train", [1, 3])])
    rows = ["30,baseline,,", "61,train,1,eyes", "120,train,2,eyes", "121,train,3,muscle", "12"]
    header = "t,phase,x_threshold,artifact,level,reward,goal,trial,points\n"
    (folder / FEEDBACK).write_text(header + ",0.5,0,0.5,1,0\n".join(rows), "utf-8")
    found = [(one.artifacts, one.thresholds) for one in minute_details(open_session(folder))]
    assert found == [({}, {}), ({"eyes": 2}, {"x": 2}), ({"muscle": 1}, {"x": 3})]


def test_numbers_and_spans_read_plainly():
    values = (0.012345, 9.9996, 12345.6, 3e-9, None)
    assert list(map(number, values)) == ["0.0123", "10.0", "12346", "3.00e-09", "–"]
    assert spans([7, 1, 2, 3]) == "1-3, 7"
