"""From people with labels to a classifier. Nothing here ever sees the people it is tested on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit
from sklearn import config_context
from sklearn.ensemble import AdaBoostClassifier, BaggingClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import StratifiedKFold
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC
from sklearn.tree import DecisionTreeClassifier

from nfb_tui.dsp.arrays import Flags, Floats
from nfb_tui.predict import method
from nfb_tui.predict.channels import Selection, select_channels
from nfb_tui.predict.features import Locking, pair_indices, spread_evenly
from nfb_tui.predict.method import CANDIDATES, BandChoice, Candidate

Indices = NDArray[np.intp]
_FEATURES_A_SPLIT = 24  # keeps the ensembles' cost the same for any number of channels


@dataclass(frozen=True)
class Sample:
    """The phase locking values and labels of some people."""

    locking: Sequence[Locking]
    is_positive: Flags
    channel_count: int

    def take(self, people: Indices) -> "Sample":
        """Keep only these people."""
        return Sample(
            [self.locking[p] for p in people], self.is_positive[people], self.channel_count
        )

    def on(self, channels: list[int]) -> "Sample":
        """Keep only the pairs among these channels."""
        pairs = pair_indices(self.channel_count, channels)
        return Sample([one[:, :, pairs] for one in self.locking], self.is_positive, len(channels))

    def select(self, seed: int) -> Selection:
        """Choose the channels that best tell the two labels apart."""
        return select_channels(self.locking, self.is_positive, self.channel_count, seed)

    def training_epochs(self) -> tuple[Locking, Flags]:
        """Return epochs and their labels, balanced between people and roughly between labels."""
        sizes = np.bincount(self.is_positive)
        typical = min(method.TRAINING_EPOCHS_A_PERSON, np.median([len(p) for p in self.locking]))
        most = np.ceil(typical * sizes.min() / sizes[self.is_positive.astype(int)]).astype(int)
        epochs = [p[spread_evenly(len(p), n)] for p, n in zip(self.locking, most, strict=True)]
        return np.concatenate(epochs), np.repeat(self.is_positive, [len(one) for one in epochs])


@dataclass(frozen=True)
class FittedClassifier:
    """A fitted scikit-learn pipeline, and the band that it reads."""

    band: BandChoice
    pipeline: Any

    def epoch_scores(self, epochs: Locking) -> Floats:
        """Score each epoch from -0.5 to 0.5. A score above 0 favours the positive label."""
        table = _table(epochs, self.band)
        if isinstance(self.pipeline[-1], SVC):
            return np.asarray(expit(self.pipeline.decision_function(table)) - 0.5)
        return np.asarray(self.pipeline.predict_proba(table)[:, 1] - 0.5)

    def scores(self, people: Sequence[Locking]) -> Floats:
        """Return each person's mean score over their epochs."""
        parts = np.split(self.epoch_scores(np.concatenate(people)), np.cumsum([*map(len, people)]))
        return np.array([part.mean() for part in parts[:-1]])


@dataclass(frozen=True)
class ChosenClassifier:
    """The classifier and band that did best, and how to turn their scores into probabilities."""

    candidate: Candidate
    slope: float
    """The factor that turns a person's score into log odds."""


def fit(candidate: Candidate, epochs: Locking, is_positive: Flags, seed: int) -> FittedClassifier:
    name, band = candidate
    table = _table(epochs, band)
    tried = min(table.shape[1], _FEATURES_A_SPLIT)
    classifier = {
        "svm": SVC(),
        "neighbours": KNeighborsClassifier(max(1, min(15, len(table) // 3))),
        "tree": DecisionTreeClassifier(max_depth=6, random_state=seed),
        "bagging": BaggingClassifier(
            DecisionTreeClassifier(max_depth=8, max_features=tried), 15, random_state=seed
        ),
        "adaboost": AdaBoostClassifier(
            DecisionTreeClassifier(max_depth=1, max_features=tried),
            n_estimators=30,
            random_state=seed,
        ),
    }[name]
    try:
        # Hundreds of small fits would spend much of their time checking these same arguments.
        with config_context(assume_finite=True, skip_parameter_validation=True):
            return FittedClassifier(
                band, make_pipeline(StandardScaler(), classifier).fit(table, is_positive)
            )
    except ValueError:
        if name != "adaboost":
            raise
        # AdaBoost gives up when not even its first stump beats a coin.
        return fit(("tree", band), epochs, is_positive, seed)


def split(is_positive: Flags, folds: int, seed: int) -> list[tuple[Indices, Indices]]:
    """Return (training, test) indices for each fold, with the labels in like shares."""
    folds = min(folds, np.bincount(is_positive).min())
    return list(
        StratifiedKFold(folds, shuffle=True, random_state=seed).split(is_positive, is_positive)
    )


def score_unseen(
    training: Sample, unseen: Sample, candidates: Sequence[Candidate], seed: int
) -> tuple[Selection, Floats]:
    """Select channels and fit on some people; give candidates × scores for the others."""
    selection = training.select(seed)
    epochs, labels = training.on(selection.chosen).training_epochs()
    people = unseen.on(selection.chosen).locking
    return selection, np.array([fit(c, epochs, labels, seed).scores(people) for c in candidates])


def choose(sample: Sample, seed: int) -> ChosenClassifier:
    """Choose the classifier and band that do best in folds by person within this sample."""
    truth = sample.is_positive
    scores = np.zeros((len(CANDIDATES), len(truth)))
    for training, test in split(truth, method.INNER_FOLDS, seed):
        scores[:, test] = score_unseen(sample.take(training), sample.take(test), CANDIDATES, seed)[
            1
        ]
    merits = [np.mean((row > 0) == truth) + roc_auc_score(truth, row) for row in scores]
    best = int(np.argmax(merits))
    size = np.sqrt(np.mean(scores[best] ** 2)) or 1.0
    odds = LogisticRegression(fit_intercept=False, class_weight="balanced")
    slope = odds.fit(scores[best, :, None] / size, truth).coef_.item()
    # Scores that run the wrong way are noise: they give even odds, not reversed ones.
    return ChosenClassifier(CANDIDATES[best], float(max(slope, 0.01) / size))


def _table(epochs: Locking, band: BandChoice) -> Locking:
    """Return the classifier's input: a row per epoch, with the pairs of one band or both."""
    if band == "both":
        return epochs.reshape(len(epochs), -1)
    return epochs[:, list(method.BANDS_HZ).index(band)]
