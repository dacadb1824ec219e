"""How well the whole procedure does on people that it has not seen."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from scipy import stats
from scipy.special import expit
from sklearn.metrics import roc_auc_score

from nfb_tui.batch import Progress, run_batch
from nfb_tui.dsp.arrays import Floats
from nfb_tui.errors import NfbError
from nfb_tui.predict.channels import Selection
from nfb_tui.predict.learning import (
    ChosenClassifier,
    Indices,
    Sample,
    choose,
    fit,
    score_unseen,
    split,
)
from nfb_tui.predict.method import CANDIDATES, FOLDS, PredictionSettings
from nfb_tui.predict.model_file import Accuracy
from nfb_tui.predict.people import People


@dataclass(frozen=True)
class Fold:
    """One cross-validation fold: who was held out, what was chosen without them, their scores."""

    test: Indices
    selection: Selection
    choice: ChosenClassifier
    scores: Floats
    """The scores, with a row per candidate and a column per person held out."""


@dataclass(frozen=True, kw_only=True)
class Evaluation:
    """The results of cross-validating the whole procedure on a cohort."""

    people: People
    settings: PredictionSettings
    folds: list[Fold]
    selection: Selection
    """The channels chosen with everyone. They play no part in the accuracy by person."""
    by_epoch: Floats
    """Each candidate's accuracy with folds by epoch."""
    shuffled: list[float]
    """The accuracy by person of each permutation of the labels."""

    @property
    def probabilities(self) -> Floats:
        """Each person's probability of the positive label, from the fold that held them out."""
        log_odds = np.zeros(len(self.people.names))
        for fold in self.folds:
            scores = fold.scores[CANDIDATES.index(fold.choice.candidate)]
            log_odds[fold.test] = fold.choice.slope * scores
        return np.asarray(expit(log_odds))

    @property
    def by_person(self) -> Floats:
        """Each candidate's accuracy, had it been fixed beforehand."""
        truth = self.people.is_positive
        right = [(fold.scores > 0) == truth[fold.test] for fold in self.folds]
        return np.asarray(np.concatenate(right, axis=1).mean(axis=1))

    @property
    def accuracy(self) -> Accuracy:
        truth, probabilities = self.people.is_positive, self.probabilities
        right = (probabilities > 0.5) == truth
        interval = stats.binomtest(int(right.sum()), len(right)).proportion_ci(method="exact")
        as_good = sum(shuffled >= right.mean() for shuffled in self.shuffled)
        return Accuracy(
            accuracy=right.mean(),
            ci95=(interval.low, interval.high),
            chance=max(truth.mean(), 1 - truth.mean()),
            sensitivity=right[truth].mean(),
            specificity=right[~truth].mean(),
            auc=roc_auc_score(truth, probabilities),
            people=len(truth),
            permutation_p=(as_good + 1) / (len(self.shuffled) + 1) if self.shuffled else None,
        )

    def times_chosen(self, channel: int) -> int:
        return sum(channel in fold.selection.chosen for fold in self.folds)


def sample_of(people: People) -> Sample:
    return Sample(people.locking, people.is_positive, len(people.channels))


def evaluate(
    people: People,
    settings: PredictionSettings,
    permutations: int = 0,
    progress: Progress | None = None,
) -> Evaluation:
    """Cross-validate by person, by epoch for comparison, and with any shuffles of the labels."""
    sample, seed = sample_of(people), settings.seed
    selection = sample.select(seed)
    splits = split(sample.is_positive, FOLDS, seed)
    random = np.random.default_rng(seed)
    jobs: list[Callable[[], Any]] = [partial(run_fold, sample, *one, seed) for one in splits]
    jobs.append(partial(_by_epoch, sample.on(selection.chosen), seed))
    jobs += [
        partial(
            _accuracy, replace(sample, is_positive=random.permutation(sample.is_positive)), seed
        )
        for _ in range(permutations)
    ]
    batch = run_batch(_call, jobs, progress=progress, name=lambda _: "A fold")
    if batch.problems:
        raise NfbError(batch.problems[0])
    results = [result for _, result in batch.done]
    return Evaluation(
        people=people,
        settings=settings,
        folds=results[: len(splits)],
        selection=selection,
        by_epoch=results[len(splits)],
        shuffled=results[len(splits) + 1 :],
    )


def run_fold(sample: Sample, training: Indices, test: Indices, seed: int) -> Fold:
    """Select channels and a classifier on the training people, and score the test people."""
    selection, scores = score_unseen(sample.take(training), sample.take(test), CANDIDATES, seed)
    return Fold(test, selection, choose(sample.take(training), seed), scores)


def _call(job: Callable[[], Any]) -> Any:
    return job()


def _accuracy(sample: Sample, seed: int) -> float:
    """Return the cross-validated accuracy by person alone, as a permutation needs it."""
    right = 0
    for training, test in split(sample.is_positive, FOLDS, seed):
        candidate = choose(sample.take(training), seed).candidate
        _, scores = score_unseen(sample.take(training), sample.take(test), [candidate], seed)
        right += int(((scores[0] > 0) == sample.is_positive[test]).sum())
    return right / len(sample.is_positive)


def _by_epoch(sample: Sample, seed: int) -> Floats:
    """Return each candidate's accuracy with folds that ignore whose epoch is whose."""
    epochs, truth = sample.training_epochs()
    right = np.zeros(len(CANDIDATES))
    for training, test in split(truth, FOLDS, seed):
        for place, candidate in enumerate(CANDIDATES):
            fitted = fit(candidate, epochs[training], truth[training], seed)
            right[place] += ((fitted.epoch_scores(epochs[test]) > 0) == truth[test]).sum()
    return right / len(truth)
