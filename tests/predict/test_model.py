import json
import pickle

import pytest

from benchmarks.prediction import PLANTED, simulate_cohort
from nfb_tui.errors import NfbError
from nfb_tui.predict import results
from nfb_tui.predict.evaluation import evaluate
from nfb_tui.predict.method import PredictionSettings
from nfb_tui.predict.model import Prediction, apply_model, load_model, save_model, train
from sources import InputOptions


@pytest.mark.usefixtures("no_workers")
@pytest.mark.slow
def test_a_trained_model_tells_new_people_apart_and_needs_its_channels(nfb, tmp_path):
    simulate_cohort(tmp_path, people=10, sites=PLANTED, rate_hz=128)
    rows = (tmp_path / "cohort.csv").read_text(encoding="utf-8").splitlines()
    (tmp_path / "cohort.csv").write_text("\n".join(rows[:-2]), encoding="utf-8")
    trained = nfb("predict", "train", "cohort.csv", "--out", "model.json", "--json")
    assert len(json.loads(trained.stdout)["classifiers"]) == 15
    assert "Evaluating" in trained.stderr
    found = json.loads(nfb("predict", "apply", "model.json", "p9.mat", "--json", spawn=True).stdout)
    assert found["accuracy"] == json.loads(trained.stdout)["accuracy"]
    model = load_model(tmp_path / "model.json")
    other = apply_model(model, tmp_path / "p8.mat", InputOptions())
    assert other.probability < 0.5 < found["probability"]
    with pytest.raises(NfbError, match=f"lacks {model.channels[0]}"):
        apply_model(model, tmp_path / "p8.mat", InputOptions(labels=tuple("ABCDEF")))


@pytest.mark.usefixtures("quickly")
def test_a_model_of_noise_says_so_beside_its_probability(made_up, tmp_path):
    save_model(
        train(evaluate(made_up(12, effect=0), PredictionSettings())), tmp_path / "model.json"
    )
    model = load_model(tmp_path / "model.json")
    said = results.prediction_json(model, Prediction(tmp_path, 0.9, 10, []))["summary"]
    assert "no better than chance" in said
    save_model(model.model_copy(update={"channels": ["Fz", "Cz"]}), tmp_path / "model.json")
    with pytest.raises(NfbError, match="do not match its channels"):
        load_model(tmp_path / "model.json")


def test_a_pickle_is_no_model(tmp_path):
    (tmp_path / "model.json").write_bytes(pickle.dumps({"channels": ["Fz"]}))
    with pytest.raises(NfbError, match="is no model"):
        load_model(tmp_path / "model.json")
