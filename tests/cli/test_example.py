from nfb_tui.records.trainees import require_trainee
from nfb_tui.review.progress.history import SIMULATED, load_history


def test_makes_a_marked_trainee_who_learns(nfb):
    assert "Beta/theta is improving" in nfb("example").stdout
    trainee = require_trainee("Simulated trainee")
    history = load_history(trainee.id)
    assert trainee.simulated
    assert history.cautions == [SIMULATED]
    assert len(history.current.values("transfer")) == 12
    assert all((one.session.folder / "raw.bdf").exists() for one in history.sessions)
    assert "exists already" in nfb("example", fails=True).stderr
