import pytest

from nfb_tui.importing import example
from nfb_tui.records.trainees import require_trainee
from nfb_tui.review.progress.history import SIMULATED, load_history
from profiles.loader import load, save
from profiles.plan import Plan


@pytest.mark.slow
def test_makes_a_marked_trainee_who_learns(nfb, no_workers, monkeypatch, tmp_path):
    # The learning must show even in trials that are far shorter than the example's.
    plan = load(Plan, example._PLAN)
    stages = tuple(one.model_copy(update={"trial_s": 45.0}) for one in plan.stages)
    shorter = save(plan.model_copy(update={"stages": stages}), "Example", tmp_path)
    monkeypatch.setattr(example, "_PLAN", str(shorter))
    assert "Beta/theta is improving" in nfb("example").stdout
    trainee = require_trainee("Simulated trainee")
    history = load_history(trainee.id)
    assert trainee.simulated
    assert history.cautions == [SIMULATED]
    assert len(history.current.values("transfer")) == 12
    assert all((one.session.folder / "raw.bdf").exists() for one in history.sessions)
    assert "exists already" in nfb("example", fails=True).stderr
