"""Training a model on everyone, and applying it to a new recording."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.special import expit

from nfb_tui.errors import NfbError
from nfb_tui.predict.evaluation import Evaluation, sample_of
from nfb_tui.predict.features import extract
from nfb_tui.predict.learning import choose, fit
from nfb_tui.predict.method import TRIALS_PER_VALUE, PredictionSettings
from nfb_tui.predict.model_file import PredictionModel
from nfb_tui.records.documents import read_document, replace_file
from nfb_tui.version import __version__
from nfb_tui.wording import listing
from sources import InputOptions

_FEW_EPOCHS = 10


@dataclass(frozen=True)
class Prediction:
    """What a model says about one recording."""

    path: Path
    probability: float
    """The probability of the positive label, if both labels were equally common."""
    epochs: int
    warnings: list[str]


def train(evaluation: Evaluation) -> PredictionModel:
    """Run the procedure that was evaluated once more, on everyone."""
    people, seed = evaluation.people, evaluation.settings.seed
    sample, chosen = sample_of(people), evaluation.selection.chosen
    choice = choose(sample, seed)
    epochs, is_positive = sample.on(chosen).training_epochs()
    return PredictionModel(
        kind="nfb phase locking model",
        software_version=__version__,
        labels=people.labels,
        channels=[people.channels[channel] for channel in chosen],
        epoch_s=people.epoch_s,
        over=evaluation.settings.over,
        rates_hz=people.rates_hz,
        classifier=choice.candidate[0],
        band=choice.candidate[1],
        seed=seed,
        slope=choice.slope,
        cross_validation=evaluation.accuracy,
        # A model may be passed on, and these would name the cohort's files.
        cautions=[caution for caution in people.cautions if not caution.startswith("Left out")],
        is_positive=is_positive.tolist(),
        locking=epochs.astype(float).round(4).tolist(),
    )


def save_model(model: PredictionModel, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    replace_file(path, (model.model_dump_json() + "\n").encode())


def load_model(path: Path) -> PredictionModel:
    with path.open("rb") as file:
        if b"nfb phase locking model" not in file.read(4096):
            raise NfbError(
                f"{path} is no model. Give the file that `nfb predict train` wrote first, and the "
                "recording after it."
            )
    return read_document(path, PredictionModel)


def apply_model(model: PredictionModel, path: Path, options: InputOptions) -> Prediction:
    """Fit the model from its stored values, and predict one recording's label."""
    settings = PredictionSettings(
        options=options, sites=tuple(model.channels), epoch_s=model.epoch_s, over=model.over
    )
    features = extract(path, settings)
    if len(features.channels) != len(model.channels):
        raise NfbError(
            f"{path.name} does not have a channel of its own for each of "
            f"{listing(model.channels)}. Name its channels with --channels."
        )
    epochs, is_positive = np.array(model.locking, np.float32), np.array(model.is_positive)
    fitted = fit((model.classifier, model.band), epochs, is_positive, model.seed)
    warnings = list(features.warnings)
    if features.rate_hz not in model.rates_hz:
        warnings.append(
            f"{path.name} is at {features.rate_hz:g} Hz, unlike the model's recordings. On other "
            "equipment or with another reference, the model's accuracy may not hold."
        )
    epoch_count = len(features.locking) * (TRIALS_PER_VALUE if model.over == "trials" else 1)
    if epoch_count < _FEW_EPOCHS:
        warnings.append(f"{path.name} is short, which makes its probability less certain.")
    probability = float(expit(model.slope * fitted.scores([features.locking])[0]))
    return Prediction(path, probability, epoch_count, warnings)
