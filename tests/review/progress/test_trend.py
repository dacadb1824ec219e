import numpy as np
import pytest
from scipy import stats

from benchmarks.made_records import PROTOCOL, THETA_BETA, course, write_session, write_trainee
from nfb_tui.records.sessions import MINUTES, mark_trial, open_session
from nfb_tui.records.summary import TrainedMeasure
from nfb_tui.review.progress.history import load_history, session_value
from nfb_tui.review.progress.trend import fit_trend, group_sentence, session_values, trend_sentence
from nfb_tui.review.stats.student import critical_t, two_sided_p
from nfb_tui.review.subjects import load_subject, pooled_grid, subjects_sentence

FOCUS = TrainedMeasure(name="focus", label="Focus", better="higher", logarithmic=False)


def trend_of(table):
    return fit_trend(dict(enumerate(np.exp(np.log(table).mean(axis=1)), 1)), THETA_BETA)


def edited(**fields):
    measure = PROTOCOL["measures"]["theta_beta"] | fields
    return {"protocol": PROTOCOL | {"measures": {"theta_beta": measure}}}


def share_improving(**simulation):
    verdicts = [trend_of(course(seed, **simulation)).change.verdict for seed in range(200)]
    return verdicts.count("improving") / len(verdicts)


@pytest.mark.parametrize("degrees", [1, 2, 3, 4, 9, 10, 38, 301])
def test_students_t_agrees_with_scipy(degrees):
    assert critical_t(degrees) == pytest.approx(stats.t.ppf(0.975, degrees))
    assert two_sided_p(-1.3, degrees) == pytest.approx(2 * stats.t.sf(1.3, degrees))


def test_those_who_do_not_learn_are_seldom_called_improving():
    assert share_improving() <= 0.05


def test_runs_of_good_days_fool_it_less_than_a_plain_line():
    drifting = {"sessions": 40, "day_correlation": 0.6}
    days = [np.log(course(seed, **drifting)).mean(axis=1) for seed in range(200)]
    plain = np.mean(
        [stats.linregress(range(40), one, alternative="less").pvalue < 0.025 for one in days]
    )
    assert share_improving(**drifting) < 0.75 * plain


def test_a_fall_of_30_percent_is_mostly_found():
    assert share_improving(change=0.7) >= 0.8


def test_the_interval_is_scipys_where_days_are_not_correlated():
    values = {1: 50, 2: 54, 3: 51, 5: 57, 6: 53, 7: 60}
    line = stats.linregress(list(values), list(values.values()))
    change = fit_trend(values, FOCUS).change
    assert change.estimate == pytest.approx(6 * line.slope)
    assert change.margin == pytest.approx(6 * line.stderr * stats.t.ppf(0.975, 4))
    assert change.amount.endswith("points")


@pytest.mark.parametrize(
    ("sessions", "change", "words"),
    [
        (12, 0.5, "Theta/beta is improving: -"),
        (12, 2.0, "Theta/beta is worsening: +"),
        (12, 1.0, "Theta/beta shows no clear change"),
        (4, 0.5, "too few sessions"),
        (0, 1.0, "too few sessions"),
    ],
)
def test_the_sentence(sessions, change, words):
    write_trainee("a1", "A", course(1, change=change)[:sessions])
    assert words in trend_sentence("a1")


def test_identical_sessions_are_no_change():
    assert (
        fit_trend(dict.fromkeys(range(1, 9), 0.1), THETA_BETA).change.verdict == "no clear change"
    )


def test_bad_inverse_and_transfer_trials_stay_out_of_the_value():
    trials = [("train", [1, 4]), ("train", [50]), ("inverse", [7]), ("transfer", [3])]
    folder = write_session(None, 0, trials)
    mark_trial(folder, 2, "loose lead")
    session = open_session(folder)
    values = [session_value(session, kind) for kind in ("train", "inverse", "transfer")]
    assert values == pytest.approx([2, 7, 3])


@pytest.mark.parametrize(
    ("changed", "word"),
    [
        ({"site": "C4"}, "site"),
        ({"device": "Muse"}, "device"),
        ({"protocol": {"name": "smr"}}, "protocol"),
        ({"gate": False}, "artifact gate"),
        ({"protocol": PROTOCOL | {"gate": "eyes"}}, "artifact gate"),
        (edited(scale=0.5), "formula"),
        (edited(of="beta", over="theta"), "formula"),
        ({"iaf_hz": 9.0}, "alpha frequency"),
    ],
)
def test_a_step_that_comes_with_a_new_series_is_not_learning(changed, word):
    write_trainee("a1", "A", course(3, sessions=6))
    for day, row in enumerate(course(4, sessions=6) / 2, 6):
        write_session("a1", day, [("train", row)], **changed)
    assert "no clear change" in trend_sentence("a1")
    assert f"another {word} are left out" in trend_sentence("a1")
    assert f"The {word} changed" in load_history("a1").cautions[0]
    assert len(session_values("a1")) == 6


def test_trainees_with_another_formula_are_not_pooled():
    for at in range(4):
        write_trainee(f"id{at}", str(at), [])
        for day, row in enumerate(course(at, sessions=5, minutes=1)):
            write_session(f"id{at}", day, [("train", row)], **edited(scale=1 if at else 100))
    subjects = [load_subject(f"id{at}") for at in range(4)]
    assert "over 3 trainees" in subjects_sentence(subjects)
    grid, cautions = pooled_grid(subjects, by_name=False)
    assert "trained" not in grid.means
    assert "differ in formula" in cautions[0]


def test_another_spelling_of_the_site_is_no_change():
    write_session(None, 0, [("train", [2])])
    write_session(None, 1, [("train", [2])], site="EEG FZ")
    assert load_history(None).changes == []


def test_a_damaged_session_is_named_and_the_others_keep_their_numbers():
    folders = [write_session(None, day, [("train", [2])] if day else []) for day in range(4)]
    (folders[2] / MINUTES).write_text("minute,phase\nx,y\n", encoding="utf-8")
    history = load_history(None)
    assert [numbered.number for numbered in history.sessions] == [None, 1, 3]
    assert folders[2].name in history.cautions[0]


def test_a_group_is_judged_with_the_trainee_as_the_unit():
    trends = [trend_of(course(seed, change=0.85)) for seed in range(18)]
    test = stats.ttest_1samp([trend.change.estimate for trend in trends], 0)
    low, high = 100 * np.expm1(test.confidence_interval())
    assert f"over 18 trainees (95 % interval {low:+.0f} % to {high:+.0f} %" in group_sentence(
        trends
    )
    assert "too few" in group_sentence(trends[:2])
