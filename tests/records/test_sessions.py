import shutil

import pytest

from benchmarks.made_records import write_session
from nfb_tui.records.events import MarkEvent, NoteEvent
from nfb_tui.records.sessions import (
    EVENTS,
    MINUTES,
    SUMMARY,
    add_note,
    load_sessions,
    mark_trial,
    open_session,
    session_folders,
)


def test_amendments_are_logged_at_the_sessions_end():
    folder = write_session(None, 0, [("train", [1])])
    mark_trial(folder, 1, "a loose lead")
    add_note(folder, "bytes that are no text: \udcff")
    assert open_session(folder).events == [
        MarkEvent(t=120, trial=1, bad="a loose lead"),
        NoteEvent(t=120, text="bytes that are no text: \udcff"),
    ]


def test_lines_that_are_damaged_are_named_and_cost_no_other():
    folder = write_session(None, 0, [("train", [1])])
    lines = ["[1]", '{"t": 1, "type": "new"}', '{"t": 2, "type": "note", "text": "x"}', '{"t": 3']
    (folder / EVENTS).write_text("\n".join(lines), encoding="utf-8")
    add_note(folder, "after a cut line")
    session = open_session(folder)
    assert [event.text for event in session.events] == ["x", "after a cut line"]
    assert "events.jsonl is damaged in line 1, 4." in session.events_damage[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("marks", [",.", ";,", "\t,", "\t."])
def test_minutes_open_as_a_spreadsheet_saved_them_again(marks, encoding):
    folder = write_session(None, 0, [("train", [1.234, 2.5])])
    before, path = open_session(folder).minutes, folder / MINUTES
    lines = path.read_text("utf-8").translate(str.maketrans(",.", marks)).splitlines()
    path.write_bytes("\r\n".join([*lines, marks[0] * 25]).encode(encoding))
    assert open_session(folder).minutes == before


def test_minutes_open_with_stray_spaces_and_titles_in_capitals():
    folder = write_session(None, 0, [("train", [1.234, 2.5])])
    before, path = open_session(folder).minutes, folder / MINUTES
    header, *rows = path.read_text("utf-8").replace(",", " , ").splitlines()
    path.write_text("\n".join([header.upper(), "  ", *rows, ""]), "utf-8")
    assert open_session(folder).minutes == before


def test_a_copied_folder_counts_once_and_a_lost_summary_is_noticed():
    first, second = (write_session(None, day, [("train", [1])]) for day in range(2))
    shutil.copytree(first, first.with_name("0 copy"))
    (second / SUMMARY).unlink()
    (session,), (lost, copy) = load_sessions(session_folders(None))
    assert (session.folder, second.name in lost, "0 copy is a copy" in copy) == (first, True, True)
