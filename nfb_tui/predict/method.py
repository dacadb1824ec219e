"""The method's constants, and what the user may set."""

from dataclasses import dataclass, field
from importlib.util import find_spec
from typing import Literal, get_args

from nfb_tui.errors import NfbError
from sources import InputOptions

BANDS_HZ = {"alpha": (8.0, 13.0), "beta": (13.0, 30.0)}
BandChoice = Literal["alpha", "beta", "both"]
Classifier = Literal["svm", "neighbours", "tree", "bagging", "adaboost"]
Candidate = tuple[Classifier, BandChoice]
CANDIDATES: list[Candidate] = [
    (classifier, band) for classifier in get_args(Classifier) for band in get_args(BandChoice)
]
CLASSIFIER_NAMES = {
    "svm": "Gaussian SVM",
    "neighbours": "nearest neighbours",
    "tree": "tree",
    "bagging": "bagging",
    "adaboost": "AdaBoost",
}

EPOCH_S = 4.0
EPOCH_RANGE_S = (0.5, 60.0)
TRIALS_PER_VALUE = 10
MOST_EPOCHS_A_RECORDING = 150
TRAINING_EPOCHS_A_PERSON = 20
LEAST_RATE_HZ = 80
MOST_CHANNELS = 128
LEAST_PEOPLE_A_LABEL = 4
FOLDS, INNER_FOLDS = 5, 3


@dataclass(frozen=True, kw_only=True)
class PredictionSettings:
    """What the user may set for a prediction."""

    options: InputOptions = field(default_factory=InputOptions)
    sites: tuple[str, ...] = ()
    """The channels to choose among. If it is empty, every EEG channel is used."""
    epoch_s: float | None = None
    """None keeps stored epochs as they are and cuts other recordings into EPOCH_S."""
    over: Literal["time", "trials"] = "time"
    positive: str | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        low_s, high_s = EPOCH_RANGE_S
        if self.epoch_s is not None and not low_s <= self.epoch_s <= high_s:
            raise NfbError(f"--epoch is {self.epoch_s:g}. Give {low_s:g} to {high_s:g} seconds.")


def require_extra() -> None:
    """Raise an error that says what to install if the optional packages are missing."""
    if not (find_spec("sklearn") and find_spec("pywt")):
        raise NfbError(
            "Prediction needs the predict extra. In the project's folder, run: "
            'pip install ".[predict]"'
        )
