import pytest

from benchmarks.made_records import write_trainee
from nfb_tui.errors import NfbError
from nfb_tui.importing.outcome_table import import_outcomes
from nfb_tui.records.trainees import require_trainee
from nfb_tui.review.progress.outcomes import score_pairs


@pytest.fixture
def bring(tmp_path):
    for number in range(11):
        write_trainee(f"id{number}", f"Trainee {number}", [])

    def bring(*lines):
        (tmp_path / "scores.csv").write_text("\n".join(lines), encoding="utf-8")
        return import_outcomes(tmp_path / "scores.csv")

    return bring


def test_a_new_score_replaces_the_old(bring):
    bring("trainee,measure,before,after", "id1,Attention,1,2")
    bring("trainee;measure;when;score", "id1;attention;after;2,5")
    assert score_pairs(require_trainee("id1")) == {"Attention": {"before": 1, "after": 2.5}}


@pytest.mark.parametrize("wrong", ["nobody,x,1,2", "id2,x,one,2", "id2,,1,2", "id1,x,5,2"])
def test_one_wrong_row_stores_nothing(bring, wrong):
    with pytest.raises(NfbError, match="line 3"):
        bring("trainee,measure,before,after", "id1,x,1,2", wrong)
    assert require_trainee("id1").outcomes == []
