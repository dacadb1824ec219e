import pytest

from benchmarks.made_records import write_session, write_trainee
from nfb_tui.records.counting import count_sessions
from nfb_tui.records.sessions import edit_summary
from nfb_tui.records.trainees import require_trainee
from nfb_tui.session.trainee_updates import advance_course


@pytest.mark.parametrize(
    ("ended", "trained_s", "counted", "in_course"),
    [
        ("completed", 0, 0, 0),
        ("completed", 2, 1, 0),
        ("completed", 60, 1, 1),
        ("stopped", 60, 1, 0),
        ("stopped", 300, 1, 1),
    ],
)
def test_only_training_counts(ended, trained_s, counted, in_course):
    write_trainee("a1", "A", [])
    with edit_summary(write_session("a1", 0, [("train", [2])])) as summary:
        summary.ended, summary.trials[0].seconds = ended, trained_s
        summary.plan, summary.course_session, summary.planned_s = {"name": "short"}, 1, 540
    advance_course(summary)
    assert count_sessions("a1") == counted
    assert require_trainee("a1").courses.get("short", 0) == in_course
