import pytest

from benchmarks.made_records import write_session
from nfb_tui.records.sessions import FEEDBACK, edit_summary, open_session
from nfb_tui.review.progress.session_details import minute_details, threshold_runs, whole_session


def test_whole_session_ratios_are_of_the_mean_powers():
    session = open_session(write_session(None, 0, [("train", [1, 3]), ("inverse", [9])]))
    whole = whole_session(session)
    assert (whole.seconds, whole.theta_uv2, whole.theta_alpha) == pytest.approx(
        (120, 20, 20 / 16.5)
    )


def test_thresholds_start_from_the_baseline_and_inverse_trials_run_apart():
    folder = write_session(None, 0, [("train", [1]), ("inverse", [1]), ("train", [1])])
    with edit_summary(folder) as summary:
        summary.baselines[0].thresholds = {"x_threshold": -9, "eyes_limit_uv": 80}
    rows = ["70,train,-8", "100,train,-7", "150,inverse,-20", "200,train,-7"]
    header = "t,phase,x_threshold,artifact,level,reward,goal,trial,points\n"
    lines = "".join(f"{row},,0.5,0,0.5,1,0\n" for row in rows)
    (folder / FEEDBACK).write_text(header + lines, "utf-8")
    session = open_session(folder)
    runs = threshold_runs(session, minute_details(session))
    assert [(run.inverse, [(at, one["x"]) for at, one in run.steps]) for run in runs] == [
        (False, [(0.5, -9), (0.5, -8), (1, -7), (1.5, -7)]),
        (True, [(1.5, -20), (2.5, -20)]),
        (False, [(2.5, -7), (3.5, -7)]),
    ]


def test_artifacts_and_thresholds_fall_in_their_minute():
    folder = write_session(None, 0, [("train", [1, 3])])
    rows = ["30,baseline,,", "61,train,1,eyes", "120,train,2,eyes", "121,train,3,muscle", "12"]
    header = "t,phase,x_threshold,artifact,level,reward,goal,trial,points\n"
    (folder / FEEDBACK).write_text(header + ",0.5,0,0.5,1,0\n".join(rows), "utf-8")
    found = [(one.artifacts, one.thresholds) for one in minute_details(open_session(folder))]
    assert found == [({}, {}), ({"eyes": 2}, {"x": 2}), ({"muscle": 1}, {"x": 3})]
