from benchmarks.made_records import write_session
from nfb_tui.records.events import MarkEvent, NoteEvent
from nfb_tui.records.sessions import EVENTS, add_note, mark_trial, open_session


def test_amendments_are_logged_at_the_sessions_end():
    folder = write_session(None, 0, [("train", [1])])
    mark_trial(folder, 1, "a loose lead")
    add_note(folder, "bytes that are no text: \udcff")
    assert open_session(folder).events == [
        MarkEvent(t=120, trial=1, bad="a loose lead"),
        NoteEvent(t=120, text="bytes that are no text: \udcff"),
    ]


def test_lines_that_are_no_known_event_are_passed_over():
    folder = write_session(None, 0, [("train", [1])])
    lines = ["[1]", '{"t": 1, "type": "new"}', '{"t": 2, "type": "note", "text": "x"}', '{"t": 3']
    (folder / EVENTS).write_text("\n".join(lines), encoding="utf-8")
    assert open_session(folder).events == [NoteEvent(t=2, text="x")]
