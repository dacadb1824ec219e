import numpy as np
import pytest

from benchmarks.made_records import write_trainee
from nfb_tui.engine.commands import Pause, RepeatBaseline, SetBand
from nfb_tui.engine.schedule import Step
from nfb_tui.importing.recordings import import_recording
from nfb_tui.records.sessions import FEEDBACK, RAW, edit_summary, open_session
from nfb_tui.review.export.files import export
from nfb_tui.review.present.pages import subjects_page
from nfb_tui.review.progress import remeasure
from nfb_tui.review.progress.history import differences, load_history, session_value
from nfb_tui.review.progress.remeasure import measure_again
from nfb_tui.review.progress.trend import history_sentence
from nfb_tui.review.subjects import load_subject
from sources import InputOptions
from tests.cli.test_export import rows_of
from tests.reporting.parsed_page import ParsedPage
from tests.review.recorded import RATE, edited, made_eeg, record, sine

LOWER = edited("smr", smr=(11, 14))
MOVE = ((20, SetBand("smr", 11, 14)),)


def day_of(day):
    """A rhythm at 11.4 Hz grows from day to day. Only a band of 11-14 Hz holds it."""
    return made_eeg(46, seed=day) + sine(46, 11.4, 2 + day)


def trained(session):
    return [row.trained for row in session.minutes]


def files_of(sessions):
    return {path: path.read_bytes() for one in sessions for path in one.folder.iterdir()}


@pytest.mark.parametrize(("protocol", "site"), [("smr", "C3-C4"), ("alpha-coherence", "C3,C4")])
def test_unchanged_bands_give_the_stored_values_through_pauses_gaps_and_artifacts(protocol, site):
    samples = made_eeg(175)
    for at_s in (9, 40, 84, 86, 125):
        samples[at_s * RATE : at_s * RATE + 40, 0] += 400 * np.hanning(40)
    samples[50 * RATE : 53 * RATE] = samples[60 * RATE] = np.nan
    pauses = [(at_s, Pause(None)) for at_s in (12, 14, 34, 37)]
    session = record(
        0,
        samples,
        protocol,
        site,
        steps=(Step("check", 3), Step("baseline", 25), Step("train")),
        script=(*pauses, (115, RepeatBaseline())),
        iaf_hz=9.3,
    )
    assert len(list(filter(None, trained(session)))) == 5
    # raw.bdf has rounded the samples.
    expected = pytest.approx(trained(session), rel=1e-3, abs=1e-4)
    assert measure_again(session, session.summary)[0] == expected


def test_an_import_is_measured_again_as_it_was_gated(data):
    path, options = data / "edf/eegmmidb/S001R01.edf", InputOptions()
    usual, other = (
        open_session(import_recording(path, options, trainee_id=None, site="Fz", protocol=name))
        for name in ("smr", "theta-beta")
    )
    assert usual.minutes[0].clean_seconds < 55
    assert measure_again(usual, usual.summary)[0] == pytest.approx(trained(usual), rel=1e-3)
    assert measure_again(usual, other.summary)[0] == pytest.approx(trained(other), rel=0.05)


def test_five_sessions_and_one_with_a_moved_band_make_one_history(monkeypatch, home, tmp_path):
    write_trainee("a1", "A", [])
    stored = [record(d, day_of(d), trainee="a1", script=MOVE * (d == 5)) for d in range(6)]
    before = files_of(stored)
    assert load_history("a1", cached_only=True).waiting == [6, 1, 2, 3, 4, 5]
    history = load_history("a1")
    sentence = history_sentence(history)
    assert "SMR is improving" in sentence
    assert "today's bands (SMR 11-14 Hz): sessions 1-6 were measured again" in sentence
    as_if_trained_so = session_value(record(9, day_of(2), LOWER))
    assert history.current.values()[3] == pytest.approx(as_if_trained_so, rel=1e-3)
    assert not any(differences(one.session.summary, stored[5].summary) for one in history.sessions)
    assert files_of(stored) == before

    with monkeypatch.context() as patched:
        patched.setattr(remeasure, "measure_again", None)
        subject = load_subject("a1")
    assert history_sentence(subject.history) == sentence
    assert "measured again (was SMR 12-15 Hz)" in ParsedPage(subjects_page([subject])).text
    export([subject], tmp_path / "out")
    tables = {p.stem: rows_of(p) for p in (tmp_path / "out").glob("*.csv")}
    assert float(tables["sessions"][2]["trained"]) == pytest.approx(session_value(stored[2]))
    assert float(tables["details"][2]["todays_trained"]) == pytest.approx(as_if_trained_so, 1e-3)
    assert [(one["session"], one["low_hz"]) for one in tables["timeline"]] == [("6", "11")]

    for damaged, path in zip(("", "[]", "{"), (home / "trainees/a1/cache").iterdir(), strict=False):
        path.write_text(damaged, encoding="utf-8")
    (stored[0].folder / RAW).unlink()
    (stored[1].folder / FEEDBACK).write_text("", encoding="utf-8")
    history = load_history("a1")
    assert list(history.current.sessions) == [3, 4, 5, 6]
    assert "Sessions 1-2 cannot be measured again" in history_sentence(history)
    assert stored[0].summary.id in history.cautions[0]
    assert "raw.bdf, is missing" in history.cautions[0]
    assert "feedback.csv is missing or damaged" in history.cautions[1]


@pytest.mark.parametrize(
    ("protocol", "again"),
    [(LOWER, [1]), (edited("smr", "mine", smr=(11, 14)), [1]), (edited("smr", theta=(3, 7)), [])],
    ids=["edited", "copied", "another band"],
)
def test_a_band_that_was_edited_in_a_file_counts_like_one_that_was_moved(protocol, again):
    record(0, day_of(0))
    record(1, day_of(0), protocol)
    [series] = load_history(None).series
    assert series.measured_again == again
    assert series.values()[1] == pytest.approx(series.values()[2], rel=1e-3)


def test_a_move_that_is_not_kept_the_next_day_needs_no_measuring():
    record(0, day_of(0), script=MOVE)
    record(1, day_of(1))
    assert load_history(None).current.measured_again == []


def test_a_newest_session_without_its_signal_stays_in_its_own_trend():
    record(0, day_of(0))
    newest = record(1, day_of(1), script=MOVE)
    (newest.folder / RAW).unlink()
    history = load_history(None)
    assert (list(history.current.sessions), history.current.measured_again) == ([1, 2], [])
    assert "raw.bdf, is missing" in history.cautions[0]
    with edit_summary(newest.folder) as summary:
        summary.ended = "running"
    assert load_history(None).left_apart == {}
