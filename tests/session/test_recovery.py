import shutil
from datetime import UTC, datetime

import pytest

from nfb_tui.records.documents import write_document
from nfb_tui.records.sessions import open_session
from nfb_tui.session.recovery import recover_all
from nfb_tui.session.simulation import simulate_session


def test_a_session_that_was_cut_off_gets_its_last_minute_and_totals(tmp_path):
    started = datetime(2026, 1, 5, tzinfo=UTC)
    folder = simulate_session(
        trainee_id=None, started=started, seed=2, baseline_s=20, duration_s=45
    )
    whole = open_session(shutil.copytree(folder, tmp_path / "whole"))
    summary = open_session(folder).summary
    summary.ended = "running"
    summary.trials[0] = type(summary.trials[0])(number=1, kind="train", t=20)
    write_document(folder / "session.json", summary)
    for name, cut in {
        "minutes.csv": 30,
        "feedback.csv": 30,
        "events.jsonl": 9,
        "raw.bdf": 50,
    }.items():
        (folder / name).write_bytes((folder / name).read_bytes()[:-cut])

    with (folder / "feedback.csv").open("ab") as file:
        file.write(bytes(200_000))

    assert len(recover_all()) == 1
    assert recover_all() == []
    session = open_session(folder)
    assert (session.summary.ended, session.events[-1].ended) == ("cut_off", "cut_off")
    for name in ("seconds", "clean_seconds", "theta", "trained", "reward_percent"):
        expected = getattr(whole.minutes[-1], name)
        assert getattr(session.minutes[-1], name) == pytest.approx(expected, rel=0.03)
    trial, expected = session.summary.trials[0], whole.summary.trials[0]
    assert trial.points == expected.points
    assert trial.reward_percent == pytest.approx(expected.reward_percent, abs=2)


def test_the_last_minute_is_added_to_the_totals_of_those_before(tmp_path):
    settings = {"trainee_id": None, "started": datetime(2026, 1, 5, tzinfo=UTC), "seed": 2}
    folder = simulate_session(**settings, baseline_s=20, duration_s=100)
    expected = open_session(folder).summary.trials[0]
    # A session of one minute has the totals that the longer one had stored by then.
    first_minute = simulate_session(**settings, baseline_s=20, duration_s=60)
    summary = open_session(first_minute).summary
    summary.id, summary.ended = folder.name, "running"
    write_document(folder / "session.json", summary)
    shutil.copy(first_minute / "minutes.csv", folder)
    recover_all()
    trial = open_session(folder).summary.trials[0]
    for name in ("seconds", "clean_seconds", "reward_percent", "points", "achieved"):
        assert getattr(trial, name) == pytest.approx(getattr(expected, name), rel=1e-4)
