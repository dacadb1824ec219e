from datetime import datetime

import edfio
import numpy as np
import pytest

from benchmarks.prediction import PLANTED, simulate_cohort
from nfb_tui.errors import NfbError
from nfb_tui.predict.features import extract
from nfb_tui.predict.method import PredictionSettings
from nfb_tui.predict.people import gather_people
from nfb_tui.records.documents import write_document
from nfb_tui.records.events import PhaseEvent, format_event
from nfb_tui.records.sessions import new_session_folder
from nfb_tui.records.summary import SessionSummary
from nfb_tui.records.trainees import create_trainee, edit_trainee

pytestmark = pytest.mark.usefixtures("quickly")


def write_bdf(path, labels, *, twins=(), flat=(), notes=()):
    """Forty seconds of noise; the channels in `twins` carry the same."""
    noise = np.random.default_rng(0).normal(0, 20, (len(labels) + 1, 40 * 128))
    signals = [
        edfio.BdfSignal(
            noise[-1 if label in twins else n] * (label not in flat),
            128,
            label=label,
            physical_dimension="uV",
            physical_range=(-500, 500),
        )
        for n, label in enumerate(labels)
    ]
    edfio.Bdf(signals, annotations=[edfio.EdfAnnotation(*note) for note in notes]).write(path)
    return path


def cohort_of(folder, labels, people="abcdefghij"):
    rows = [f"{n}.bdf,{people[n]},{label}" for n, label in enumerate(labels)]
    (folder / "cohort.csv").write_text("\n".join(["file,person,label", *rows]), encoding="utf-8")
    return folder / "cohort.csv"


@pytest.mark.parametrize(
    ("labels", "people", "reason"),
    [
        ("yyyyyyyy", "abcdefgh", "1 label .* exactly two"),
        ("yyynnnmm", "abcdefgh", "3 labels"),
        ("yyyyynnn", "abcdefgh", "Too few people.*3 labelled n"),
        ("yyyynnnn", "abcdefga", "a is labelled both"),
        ("yyyynnnn", "abcdefgh", "0.bdf does not exist"),
    ],
)
def test_an_unusable_cohort_is_refused_with_the_reason(tmp_path, labels, people, reason):
    with pytest.raises(NfbError, match=reason):
        gather_people(cohort_of(tmp_path, labels, people), PredictionSettings(), None)


def test_files_are_joined_by_person_and_matched_by_site(tmp_path):
    for n in range(8):
        write_bdf(tmp_path / f"{n}.bdf", ["Fz", "T7", "Cz", "Pz", "EOG"], twins=("Fz", "T7"))
    labels = ["EEG PZ-A1", "T3", "Cz..", "FZ"]
    write_bdf(tmp_path / "8.bdf", labels, twins=("FZ", "T3"), flat=("EEG PZ-A1",))
    people = gather_people(
        cohort_of(tmp_path, "yyyynnnnyn", "abcdefghaj"), PredictionSettings(), None
    )
    assert people.channels == ["Fz", "T7", "Cz"]
    assert [len(one) for one in people.locking] == [20] + [10] * 7
    assert (people.locking[0][:, :, 0] > 0.99).all()
    assert (people.locking[0][:, :, 1:] < 0.6).all()
    assert "Not every recording has Pz" in people.cautions[0]
    assert "9.bdf does not exist" in people.cautions[1]


def test_epochs_with_a_gap_are_left_out(tmp_path):
    path = write_bdf(tmp_path / "a.bdf", ["Fz", "Cz"], notes=[(7.5, 1, "gap")])
    assert len(extract(path, PredictionSettings()).locking) == 8


def test_stored_epochs_are_kept_or_taken_across_trials(tmp_path):
    simulate_cohort(tmp_path, people=1, sites=PLANTED)
    assert extract(tmp_path / "p0.mat", PredictionSettings()).locking.shape == (20, 2, 15)
    assert extract(tmp_path / "p0.mat", PredictionSettings(over="trials")).locking.shape == (
        2,
        2,
        15,
    )


def summary_with(*baselines):
    source = {"kind": "serial", "name": "amp", "device": "cyton", "channels": ["Fz", "Cz"]}
    return SessionSummary(
        id="s",
        started=datetime.now().astimezone(),
        source=source | {"sampling_rate_hz": 128, "calibrated": True},
        site="Fz",
        protocol={},
        trained={"name": "x", "label": "x", "better": "higher", "logarithmic": True},
        baselines=baselines,
    )


def test_a_paused_baseline_gives_the_stretches_on_either_side(tmp_path):
    summary = summary_with({"t": 36, "seconds": 16, "clean_seconds": 16})
    write_document(tmp_path / "session.json", summary)
    phases = [(0, "baseline", True), (8, "paused", False), (28, "baseline", False)]
    events = [PhaseEvent(t=t, phase=p, trial=0, step="baseline", begins=b) for t, p, b in phases]
    (tmp_path / "events.jsonl").write_text("".join(map(format_event, events)), "utf-8")
    first, second = np.random.default_rng(0).normal(0, 20, (2, 40 * 128))
    second[8 * 128 : 28 * 128] = first[8 * 128 : 28 * 128]  # only the pause is locked
    signals = [
        edfio.BdfSignal(samples, 128, label=label, physical_dimension="uV")
        for label, samples in (("Fz", first), ("Cz", second))
    ]
    edfio.Bdf(signals).write(tmp_path / "raw.bdf")
    locking = extract(tmp_path / "raw.bdf", PredictionSettings()).locking
    assert len(locking) == 4
    assert (locking < 0.6).all()


def test_labelled_trainees_give_their_first_baseline(home):
    summary = summary_with(
        {"t": 8, "seconds": 8, "clean_seconds": 1, "refused": "noisy"},
        {"t": 22, "seconds": 12, "clean_seconds": 12},
    )
    for n, label in enumerate(["responder", "non-responder"] * 4 + [None]):
        with edit_trainee(create_trainee(f"Trainee {n}").id) as trainee:
            trainee.label = label
        folder = new_session_folder(trainee.id, "s")
        write_document(folder / "session.json", summary)
        write_bdf(folder / "raw.bdf", ["Fz", "Cz"])
    people = gather_people(None, PredictionSettings(), None)
    assert people.labels == ("non-responder", "responder")
    assert [len(one) for one in people.locking] == [3] * 8
