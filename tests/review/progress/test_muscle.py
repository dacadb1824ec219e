from dataclasses import replace

import numpy as np
import pytest

from benchmarks.made_records import course, write_session, write_trainee
from nfb_tui.engine.bands.formulas import focus_score
from nfb_tui.records.minutes import MINUTES_HEADER, format_minute
from nfb_tui.records.sessions import MINUTES, open_session
from nfb_tui.records.summary import TrainedMeasure
from nfb_tui.review.present.trainee_tables import trainees_table
from nfb_tui.review.progress.session_details import session_sentence
from nfb_tui.review.progress.trend import trend_sentence
from nfb_tui.review.subjects import load_subject, subjects_sentence

GROWING = np.linspace(0, 0.6, 8)
OWN = {
    "name": "own",
    "bands": {"theta": [4, 8], "fast": [13, 18], "wide": [2, 45]},
    "measures": {
        "ratio": {"formula": "ratio", "of": "fast", "over": "theta", "scale": 100},
        "focus": {"formula": "focus", "of": "wide"},
    },
}
VALUES = {
    "fast_uv2": lambda row: row.low_beta_uv2,
    "ratio": lambda row: 100 * row.low_beta_uv2 / row.theta_uv2,
    "focus": lambda row: float(focus_score(row.theta_uv2 / row.theta)),
}


def rewrite(folder, change):
    rows = map(change, open_session(folder).minutes)
    (folder / MINUTES).write_text(MINUTES_HEADER + "".join(map(format_minute, rows)), "utf-8")


def write_course(trainee, muscle, change=1.0, seed=1):
    write_trainee(trainee, trainee, [])
    ratios = course(seed, sessions=len(muscle), change=change, day_to_day=0.02)
    return [
        write_session(trainee, day, [("train", row)], muscle_uv2_per_hz=density)
        for day, (row, density) in enumerate(zip(ratios, muscle, strict=True))
    ]


@pytest.mark.parametrize("muscle", [GROWING, GROWING[::-1]], ids=["tensing", "relaxing"])
@pytest.mark.parametrize(
    ("name", "better"),
    [("fast_uv2", "higher"), ("fast_uv2", "lower"), ("ratio", "higher"), ("focus", "higher")],
)
def test_muscle_alone_is_neither_improving_nor_worsening(name, better, muscle):
    trained = TrainedMeasure(name=name, label="Own", better=better, logarithmic=name != "focus")
    for day, density in enumerate(muscle):
        fields = {"muscle_uv2_per_hz": density, "protocol": OWN, "trained": trained}
        folder = write_session(None, day, [("train", [2.5])], **fields)
        rewrite(folder, lambda row: replace(row, trained=VALUES[name](row)))
    sentence = trend_sentence(None)
    assert "could account for it" in sentence
    assert "improving" not in sentence
    assert "worsening" not in sentence


def test_tension_in_the_denominator_is_named_with_the_loss_of_clean_time():
    for day, folder in enumerate(write_course("a1", GROWING)):
        rewrite(folder, lambda row, day=day: replace(row, clean_seconds=54.0 - 3 * day))
    sentence = trend_sentence("a1")
    assert "but muscle activity changed by +1" in sentence
    assert "Clean time fell by 35 percentage points" in sentence


@pytest.mark.parametrize("muscle", [GROWING / 10, GROWING[::-1] / 4, [0.5] * 8])
def test_a_change_beyond_what_muscle_can_add_is_improving(muscle):
    write_course("a1", muscle, change=0.5)
    assert "is improving" in trend_sentence("a1")


def test_a_group_that_tenses_is_not_improving():
    for seed in range(3):
        write_course(f"id{seed}", GROWING, seed=seed)
    subjects = [load_subject(f"id{seed}") for seed in range(3)]
    sentence = subjects_sentence(subjects)
    assert "could account for it. One by one: possibly muscle for 3." in sentence
    assert trainees_table(subjects, by_name=False).rows[0][-1] == "possibly muscle"


@pytest.mark.parametrize(("ratio", "muscle", "named"), [(2.6, 0.4, True), (1.3, 0.04, False)])
def test_one_session_says_when_muscle_could_account_for_its_change(ratio, muscle, named):
    folder = write_session(None, 0, [("train", [ratio])], muscle_uv2_per_hz=muscle)
    assert ("could account" in session_sentence(open_session(folder))) == named


def test_muscle_that_a_low_pass_filter_mostly_hides_is_still_allowed_for():
    def filtered(row):
        return replace(row, gamma_uv2=row.gamma_uv2 / 5)

    for folder in write_course("a", 2 * GROWING):
        rewrite(folder, filtered)
    assert "could account for it" in trend_sentence("a")
