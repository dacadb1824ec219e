import pytest

from benchmarks.made_records import write_session
from nfb_tui.records.sessions import FEEDBACK, open_session
from nfb_tui.review.progress.session_details import minute_details, whole_session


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
