import re

from benchmarks.made_records import course, write_session, write_trainee
from nfb_tui.records.events import NoContactEvent, TensionEvent, format_event
from nfb_tui.records.sessions import EVENTS, add_note, edit_summary, mark_trial, open_session
from nfb_tui.review.present.pages import session_page, subjects_page
from nfb_tui.review.present.trainee_tables import sessions_table
from nfb_tui.review.subjects import load_subject, subjects_cautions, subjects_sentence
from tests.reporting.parsed_page import ParsedPage

HOSTILE = "<script>alert(1)</script> [bold] $\\x$ 名前"


def test_a_session_page_is_self_contained_and_keeps_notes_as_text():
    folder = write_session(
        None, 0, [("train", [2, 2]), ("train", [9]), ("inverse", [3])], site="C4"
    )
    add_note(folder, HOSTILE)
    mark_trial(folder, 2, HOSTILE)
    page = ParsedPage(session_page(open_session(folder)))
    assert HOSTILE in page.text
    assert not page.tags & {"script", "link", "a", "iframe"}
    assert not re.search(r"https?:|url\(|@import", page.html)
    assert "Theta/beta was 2.00 over 1.8 minutes of clean signal" in page.text
    assert "EEG was taken at C4 (Cyton, 250 Hz)" in page.text
    assert "cleared 7, arrived yes" in page.text
    assert "bad trial" in page.figures[0]


def test_a_trainee_page_shows_series_apart_and_no_name():
    write_trainee("a1", "Secret Name", course(1, sessions=6, minutes=5, change=0.4))
    write_session("a1", 9, [("train", [1.0, 1.1])], site="Cz")
    page = ParsedPage(subjects_page([load_subject("a1")]))
    assert "Secret Name" not in page.html
    assert "Set-up A: sessions 1-6" in page.text
    assert "Theta/beta is improving" in page.text
    assert "Muscle," in page.figures[1]
    assert "The table has 6 sessions × 5 minutes" in page.text


def test_a_group_page_names_trainees_on_request_and_flags_their_differences():
    for at, name in enumerate((HOSTILE, "B", "C")):
        write_trainee(f"id{at}", name, course(at, sessions=6, minutes=4, change=0.4))
    write_trainee("id3", "D", [])
    write_session("id3", 0, [("train", [2.0])], device="Muse")
    page = ParsedPage(subjects_page([load_subject(f"id{at}") for at in range(4)], by_name=True))
    assert "improving for 3 and too few sessions for 1" in page.text
    assert "differ in device (Cyton and Muse)" in page.text
    assert HOSTILE in page.text
    assert HOSTILE[:30] in page.figures[0]
    assert "script" not in page.tags


def test_doubts_are_shown_with_their_sessions_and_exclude_nothing():
    write_trainee("a1", "Secret Name", [])
    write_trainee("b2", "B", [])
    for day in range(5):
        folder = write_session("a1", day, [("train", [2])], doubts=["not_eeg"] * (day > 2))
    subjects = [load_subject("a1"), load_subject("b2")]
    [caution] = subjects[0].history.cautions
    assert re.match("Sessions 4-5. Doubtful.*shape of EEG", caution)
    assert "over 5 sessions" in subjects_sentence(subjects[:1])
    assert sessions_table(subjects[0].history).rows[-1][-1] == "may not be EEG"
    assert "Sessions 4-5 of a1. Doubtful" in subjects_cautions(subjects, by_name=False)[0]
    with edit_summary(folder) as summary:
        summary.trials[0].tense_seconds = 12
    events = TensionEvent(t=70, seconds=12), NoContactEvent(t=90, seconds=3)
    (folder / EVENTS).write_text("".join(map(format_event, events)), "utf-8")
    text = ParsedPage(session_page(open_session(folder))).text
    for words in ("shape of EEG", "Tense s", "12 s of muscle", "3 s without skin contact"):
        assert words in text


def test_records_with_nothing_in_them_still_give_a_page():
    write_trainee("a1", "A", [])
    assert "too few sessions" in ParsedPage(subjects_page([load_subject("a1")])).text
    folder = write_session("a1", 0, [], ended="baseline_refused")
    assert "The baseline was refused" in ParsedPage(session_page(open_session(folder))).text
