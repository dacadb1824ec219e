import pytest

from nfb_tui.records.trainees import find_trainee
from nfb_tui.review.progress.history import load_history
from tests.cli.commands import refusal, run
from tests.made_inputs import write_edf


def test_recordings_become_sessions_in_the_order_of_their_dates_and_only_once(tmp_path):
    late = write_edf(tmp_path / "a-2024-06-01.edf", theta_uv=10, seconds=60)
    early = write_edf(tmp_path / "b-2024-05-01.edf", theta_uv=20, seconds=60)
    assert "lost.edf" in run("import", late, "lost.edf", early, "--trainee", "A").stderr
    assert "already" in refusal("import", late, "--trainee", "A")
    first, second = load_history(find_trainee("A").id).sessions
    assert (first.session.summary.started.month, first.session.summary.ended) == (5, "imported")
    assert second.value / first.value == pytest.approx(4, rel=0.1)


def test_a_failed_import_leaves_no_trainee():
    refusal("import", "lost.edf", "--trainee", "A")
    assert find_trainee("A") is None
