import pytest

from benchmarks.made_records import write_session, write_trainee
from nfb_tui.records.sessions import edit_summary
from nfb_tui.review.progress.history import load_history
from nfb_tui.review.progress.suggestion import suggest_profile


@pytest.fixture(autouse=True)
def trainee():
    write_trainee("a1", "A", [])


def write(day, *trials, profile="normal", **fields):
    """Write a session whose trials are each their clean seconds and their score."""
    minutes = [("train", [2])] * len(trials)
    folder = write_session("a1", day, minutes, profile={"name": profile}, **fields)
    with edit_summary(folder) as summary:
        summary.baselines[0].reward_percent = 60
        for trial, (seconds, score) in zip(summary.trials, trials, strict=True):
            trial.clean_seconds, trial.reward_percent, trial.adjusted_score = seconds, score, score


def suggested(**options):
    return suggest_profile("a1", "theta-beta", **options).profile


def test_a_fragment_of_a_trial_moves_neither_the_suggestion_nor_the_adjusted_score():
    for day in range(3):
        write(day, (300, 60), (0.6, 100))
    assert suggested() == "normal"
    assert load_history("a1").sessions[0].adjusted_score == pytest.approx(60, abs=0.1)


def test_a_short_session_counts_for_little_and_a_fragment_for_nothing():
    write(0, (600, 60))
    write(1, (20, 100))
    write(2, (3, 0), profile="hard")
    assert suggested() == "normal"


def test_simulated_and_real_sessions_are_kept_apart():
    for day in range(2):
        write(day, (300, 95), simulated=True)
    assert (suggested(), suggested(simulated=False)) == ("hard", "tutorial")
    write(2, (300, 60))
    assert (suggested(), suggested(simulated=True)) == ("tutorial", "hard")
