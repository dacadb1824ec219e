import re
from dataclasses import replace

import pytest

from benchmarks.false_learning_signals import Person, is_clear, protocol_named
from benchmarks.made_nuisances import made_muscle
from benchmarks.made_records import write_trainee
from nfb_tui.review.present.pages import subjects_page
from nfb_tui.review.progress.session_details import session_sentence
from nfb_tui.review.progress.trend import trend_sentence
from nfb_tui.review.subjects import load_subject, pooled_grid
from tests.reporting.parsed_page import ParsedPage
from tests.review.recorded import RATE, edited, made_eeg, record, sine


@pytest.mark.parametrize(
    ("protocol", "places"),
    [
        ("alpha-asymmetry", ["first site", "second site", "one tenses, one relaxes"]),
        ("alpha-coherence", ["first site", "both sites", "reference"]),
        ("beta-smr", ["second site"]),
        ("relative", ["second site"]),
    ],
)
def test_muscle_in_real_eeg_is_no_learning_wherever_it_is(data, protocol, places):
    person = Person(data / "edf/eegmat/Subject01_1.edf", protocol_named(protocol), stretches=1)
    for place in places:
        [change] = person.changes(person.muscle(place, 9, 1.17), courses=1)
        assert is_clear(replace(change, without_muscle=())), place
        assert change.verdict == "possibly muscle", place
    assert person.changes(person.learning, courses=1)[0].verdict == "improving"


def test_alphas_peak_does_not_hide_muscle_in_a_band_beside_it(data):
    protocol = edited("alpha-coherence", alpha=(12, 14))
    person = Person(data / "edf/eegmat/Subject03_1.edf", protocol, stretches=1)
    [change] = person.changes(person.muscle("reference", 9, 1.17), courses=1)
    assert change.verdict == "possibly muscle"


def test_muscle_is_checked_in_values_that_were_measured_again():
    for day in range(5):
        samples = made_eeg(46)
        samples[:, 1] += made_muscle(len(samples), RATE, 1.5 * day, 1.17)
        record(day, samples, edited("smr", smr=(15, 18)) if day == 4 else "smr")
    sentence = trend_sentence(None)
    assert "could account for it. This is in today's bands (SMR 15-18 Hz)" in sentence


def test_asymmetry_changes_by_a_signed_difference():
    write_trainee("a1", "A", [])
    write_trainee("a2", "B", [])
    for day in range(5):
        samples = made_eeg(46, day) + sine(46, 10, 1) * (8, 4 + day / 2)
        session = record(day, samples, "alpha-asymmetry", "C3,C4", trainee="a1")
    record(0, samples, "alpha-asymmetry", "C4,C3", trainee="a2")
    assert re.match(
        r"Asymmetry was -0\.\d\d .* [+-]0\.\d+ on the baseline's -0", session_sentence(session)
    )
    subjects = [load_subject("a1"), load_subject("a2")]
    page = subjects_page(subjects[:1])
    assert re.match(
        r"Asymmetry is improving: \+0\.\d\d over 5 sessions \(95 % interval \+0", page.summary
    )
    assert "logarithm of alpha power at C4 over alpha power at C3" in page.methods[0]
    assert "trained" not in pooled_grid(subjects, by_name=False)[0].means
    assert (
        "Change in asymmetry (higher is better)" in ParsedPage(subjects_page(subjects)).figures[0]
    )
