import pytest

from benchmarks.made_records import write_trainee
from nfb_tui.errors import NfbError
from nfb_tui.importing.outcome_table import import_outcomes
from nfb_tui.records.trainees import edit_trainee, require_trainee
from nfb_tui.review.progress.outcomes import score_pairs
from tests.cli.commands import refusal, run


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


def test_usual_titles_are_read_and_an_unknown_column_is_named(bring, tmp_path):
    assert bring("trainee,measure,before,post-test,follow-up", "id1,x,1,2,3") == 2
    assert "the column 'follow-up'" in run("outcomes", "import", tmp_path / "scores.csv").stderr
    assert bring("Participant,Test,Time,Value", "id2,x,Pre-test,1") == 1


def test_an_absurd_score_is_refused_and_a_stored_one_is_named(bring):
    with pytest.raises(NfbError, match="line 2: 1e308 under after is too large"):
        bring("trainee,measure,before,after", "id1,x,1,1e308")
    assert "too large" in refusal("outcomes", "set", "id1", "x", "--after", "1e308")
    bring("trainee,measure,before,after", "id1,x,1,2", "id2,x,1,3", "id3,x,1,5")
    with edit_trainee("id1") as trainee:
        trainee.outcomes[1].score = 1e308
    assert "Trainee 1's after score for x" in run("outcomes").stderr
