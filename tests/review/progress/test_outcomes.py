import pytest

from benchmarks.made_records import write_trainee
from nfb_tui.importing.outcome_table import import_outcomes
from nfb_tui.records.trainees import list_trainees
from nfb_tui.review.progress.outcomes import paired_tests

# Student's sleep data (1908), for which t is 4.0621 and p is 0.002833.
FIRST = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0]
SECOND = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4]


@pytest.fixture
def bring(tmp_path):
    for number in range(11):
        write_trainee(f"id{number}", f"Trainee {number}", [])

    def bring(*lines):
        (tmp_path / "scores.csv").write_text("\n".join(lines), encoding="utf-8")
        return import_outcomes(tmp_path / "scores.csv")

    return bring


def test_paired_test_gives_the_published_t(bring):
    rows = [
        f"trainee {n},Sleep,{a},{b}" for n, (a, b) in enumerate(zip(FIRST, SECOND, strict=True))
    ]
    assert bring("Trainee,Measure,Pre,Post", *rows, "id10,sleep,99,") == 21
    [test] = paired_tests(list_trainees()[0])
    assert (test.n, test.df, test.t, test.p) == pytest.approx((10, 9, 4.0621, 0.002833), rel=1e-3)


def test_equal_changes_are_described_and_not_tested(bring):
    bring("trainee,measure,before,after", "id1,x,0.1,0.3", "id2,x,0.5,0.7")
    [test] = paired_tests(list_trainees()[0])
    assert (test.mean_change, test.p) == (pytest.approx(0.2), None)
