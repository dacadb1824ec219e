import re

import pytest

from benchmarks.made_records import course, write_session, write_trainee
from nfb_tui.records.sessions import MINUTES, edit_summary, open_session
from nfb_tui.records.summary import TrainedMeasure
from nfb_tui.reporting.page import Figure, Page
from nfb_tui.reporting.text import render_text
from nfb_tui.review.present.analysis_tables import analysis_blocks
from nfb_tui.review.present.family import page
from nfb_tui.review.present.family.rhythm import plain_sentence
from nfb_tui.review.present.session_tables import bands_table
from nfb_tui.review.present.trainee_tables import sessions_table
from nfb_tui.review.progress.history import load_history
from nfb_tui.review.progress.session_details import session_sentence
from nfb_tui.review.stats.analysis import analyse
from nfb_tui.review.subjects import load_subject, pooled_grid
from profiles.loader import load
from profiles.protocol import Protocol
from tests.reporting.parsed_page import ParsedPage

HALVING = [4 * 0.5 ** (day / 5) * (1.01 if day in (1, 4) else 1) for day in range(6)]


@pytest.fixture(autouse=True)
def _no_drawing(monkeypatch):
    """Drawing is slow, and the tests of whole reports cover it."""
    monkeypatch.setattr(page, "course_picture", lambda _: Figure("", ""))


def words():
    front = page.family_page(load_history(None))
    parts = (text for one in front.answers for text in (one.answer, *one.paragraphs, *one.points))
    return " ".join([front.notice, *parts])


def write_course(values, first_day=0, **fields):
    return [
        write_session(None, day, [("train", [value] * 2)], **fields)
        for day, value in enumerate(values, first_day)
    ]


def test_a_session_without_training_is_not_counted():
    assert "no training yet" in words()
    write_session(None, 0, [], ended="baseline_refused")
    assert "no training yet" in words()
    write_course([2], first_day=1)
    text = words()
    assert "1 session, with 2 minutes of training. On 9 January 2025." in text
    assert "Not counted: 1 session that ended before any training" in text
    assert "Good: clean 90 % of the time" in text
    assert "too early to tell" in text
    assert "After 4 more sessions" in text
    assert "every electrode" not in text
    write_session(None, 2, [], ended="baseline_refused")
    assert "every electrode" in words()


@pytest.mark.parametrize(
    ("values", "fields", "expected"),
    [
        (HALVING, {}, r"moved in the trained direction\..*fell by about 50 % .*a first sign"),
        ([*HALVING, 1.7, 1.5], {}, "moved in the trained direction.*Fairly sure"),
        (HALVING[::-1], {}, r"against the trained.*rose by about 100 % \(likely between 9\d %"),
        ([2, 2.2, 1.9, 2.2, 2], {}, r"no clear change.*anything from -\d+ % to \+\d+ %"),
        (HALVING, {"doubts": ["not_eeg"]}, "Doubtful in 6 of 6.*Not sure.*every electrode"),
        (HALVING, {"gate": False}, "not checked.*Not sure.*Leave the artifact gate on"),
        (HALVING, {"doubts": ["mains"]}, "Good: .*strong hum.*a first sign.*chargers"),
        (HALVING, {"simulated": True}, "^These sessions are simulated.*connect a device"),
        ([2], {"self_reports": {"frustration": 5}}, "shorter session"),
    ],
)
def test_the_answer_and_the_tips_follow_the_record(values, fields, expected):
    write_course(values, **fields)
    assert re.search(expected, words())


def test_muscle_is_not_called_progress():
    for day in range(6):
        write_session(None, day, [("train", [2.0])], muscle_uv2_per_hz=0.1 * day)
    for text in (words(), plain_sentence(load_history(None))):
        assert "muscles could be the reason" in text
        assert "trained direction" not in text
    assert "Let the jaw" in words()


def test_a_later_demo_and_another_site_do_not_enter_the_answer():
    write_course([9], site="Cz")
    write_course(HALVING, first_day=1)
    write_course([9], first_day=8, simulated=True)
    text = words()
    assert "7 sessions, with 14 minutes" in text
    assert "Not counted: 1 session with the simulator" in text
    assert "fell by about 50 %" in text
    assert "leaves out 1 session with another place on the head, which" in text


def test_a_poor_signal_gets_a_tip():
    [folder] = write_course([2])
    (folder / MINUTES).write_text(re.sub(r",54(\.0*)?,", ",12,", (folder / MINUTES).read_text()))
    assert re.search("Poor: clean 20 %.*So far there are none.*keep still", words())


@pytest.mark.parametrize(
    ("name", "heading", "meaning"),
    [
        ("smr", "SMR µV²", "the strength of the SMR rhythm (12 to 15 waves a second)"),
        (
            "focus-alertness",
            "Focus points",
            "the whole signal (2 to 45 waves a second) gets weaker",
        ),
    ],
)
def test_a_measure_is_explained_and_has_its_unit(name, heading, meaning):
    protocol = load(Protocol, name)
    [folder] = write_course([2], protocol=protocol.model_dump(mode="json"))
    label, unit = heading.split()
    with edit_summary(folder) as summary:
        summary.trained = TrainedMeasure(
            name=protocol.trained, label=label, better="higher", logarithmic=name == "smr"
        )
    assert meaning in words()
    assert heading in sessions_table(load_history(None)).columns
    assert f"{label} was 2.00 {unit} over" in session_sentence(open_session(folder))


def test_the_fixed_ratio_is_told_from_the_trained_one():
    write_trainee("a1", "A", course(1, sessions=3, minutes=3))
    subject = load_subject("a1")
    text = render_text(analysis_blocks(analyse(pooled_grid([subject], by_name=False)[0])))
    assert set(re.findall(r"^Theta/(?:beta|\().*?(?=  )", text, re.M)) == {
        "Theta/beta (trained)",
        "Theta/(low+high beta)",
    }
    assert "Theta/beta" not in bands_table(subject.history.sessions[0].session).columns


def test_the_name_stays_text_and_the_page_comes_first():
    front = page.family_page(load_history(None), "<b>Ann</b>")
    parsed = ParsedPage(Page(title="Statistics", summary="The sentence", front=front))
    assert "b" not in parsed.tags
    assert re.search(
        "<b>Ann</b>: how.*no medical advice.*Appendix.*The sentence", parsed.text, re.S
    )
