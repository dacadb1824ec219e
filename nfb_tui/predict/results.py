"""An evaluation or a prediction as sentences, tables and JSON."""

from collections.abc import Sequence
from typing import Any

from nfb_tui.predict.evaluation import Evaluation
from nfb_tui.predict.method import CANDIDATES, CLASSIFIER_NAMES
from nfb_tui.predict.model import Prediction
from nfb_tui.predict.model_file import Accuracy, PredictionModel
from nfb_tui.reporting.page import Block, Table
from nfb_tui.wording import capital, count, fixed, listing, p_value

INFLATED = (
    "Accuracy by epoch is inflated: a person's epochs are in both training and test, so a "
    "classifier scores by recognising the person. It also uses channels chosen with everyone, and "
    "the best classifier in hindsight. It says nothing about new people."
)
NO_ADVICE = (
    "This is a statistical estimate for research. It diagnoses nothing and is no basis for any "
    "decision about a person's training or care."
)


def percent(share: float) -> str:
    return f"{100 * share:.0f} %"


def accuracy_sentence(found: Accuracy) -> str:
    verdict = "better than" if found.better_than_chance else "no better than"
    tested = f"; permutation p {p_value(found.permutation_p)}" if found.permutation_p else ""
    return (
        f"Cross-validated accuracy by person is {percent(found.accuracy)} (95 % interval "
        f"{100 * found.ci95[0]:.0f} to {percent(found.ci95[1])}, {found.people} people{tested}). "
        f"On this evidence that is {verdict} chance, which is {percent(found.chance)}."
    )


def selection_sentence(evaluation: Evaluation) -> str:
    selection = evaluation.selection
    names = listing(evaluation.people.channels[channel] for channel in selection.chosen)
    how = (
        "the genetic algorithm alone, as the t-test agreed on too few"
        if selection.fell_back
        else "both the t-test and the genetic algorithm"
    )
    return f"With everyone, {names} are chosen, by {how}."


def accuracy_blocks(evaluation: Evaluation) -> list[Block]:
    found, (negative, positive) = evaluation.accuracy, evaluation.people.labels
    positives = int(evaluation.people.is_positive.sum())
    rows = [
        ["Accuracy by person", percent(found.accuracy), "people held out who were labelled right"],
        ["Sensitivity", percent(found.sensitivity), f"of the {positives} labelled {positive}"],
        [
            "Specificity",
            percent(found.specificity),
            f"of the {found.people - positives} labelled {negative}",
        ],
        ["AUC", fixed(found.auc, 2), "0.5 is chance"],
    ]
    if found.permutation_p:
        shuffles = count(len(evaluation.shuffled), "shuffle")
        rows.append(["Permutation p", p_value(found.permutation_p), f"from {shuffles} of labels"])
    rows.append(["Accuracy by epoch", percent(evaluation.by_epoch.max()), "inflated: see below"])
    return [Table("", ["Figure", "Value", "Meaning"], rows, INFLATED)]


def classifier_table(evaluation: Evaluation) -> Table:
    rows = [
        [
            capital(CLASSIFIER_NAMES[row["classifier"]]),
            row["band"],
            percent(row["accuracy"]),
            percent(row["accuracy_by_epoch"]),
            str(row["folds_chosen"]),
        ]
        for row in _classifiers(evaluation)
    ]
    return Table(
        "Each classifier and band",
        ["Classifier", "Band", "By person", "By epoch (inflated)", "Chosen in folds"],
        rows,
        "The best row flatters, being picked in hindsight. The accuracy to quote is the one above, "
        "for which each fold chose a row from its training people alone.",
    )


def channel_table(evaluation: Evaluation) -> Table:
    rows = [
        [name, *(str(tally[key]) for key in ("chosen", "t_test", "genetic"))]
        for name, tally in sorted(_channels(evaluation).items(), key=lambda one: -one[1]["chosen"])
        if any(tally.values())
    ]
    fallbacks = sum(fold.selection.fell_back for fold in evaluation.folds)
    note = f"In {count(fallbacks, 'fold')} the genetic algorithm decided alone. " * bool(fallbacks)
    return Table(
        f"In how many of the {len(evaluation.folds)} folds each channel was chosen",
        ["Channel", "Chosen", "By t-test", "By genetic algorithm"],
        rows,
        note + "Channels that neither method ever chose are not listed.",
    )


def evaluation_json(evaluation: Evaluation) -> dict[str, Any]:
    people, selection, found = evaluation.people, evaluation.selection, evaluation.accuracy
    return {
        **found.model_dump(),
        "better_than_chance": found.better_than_chance,
        "permutations": len(evaluation.shuffled),
        "accuracy_by_epoch": float(evaluation.by_epoch.max()),
        "accuracy_by_epoch_note": INFLATED,
        "positive": people.labels[1],
        "negative": people.labels[0],
        "epochs": sum(map(len, people.locking)),
        "epoch_s": people.epoch_s,
        "folds": len(evaluation.folds),
        "seed": evaluation.settings.seed,
        "selected_channels": [people.channels[channel] for channel in selection.chosen],
        "selection_fell_back": selection.fell_back,
        "channels": _channels(evaluation),
        "classifiers": _classifiers(evaluation),
        "predictions": [
            {"person": name, "label": people.labels[int(truth)], "probability": float(probability)}
            for name, truth, probability in zip(
                people.names, people.is_positive, evaluation.probabilities, strict=True
            )
        ],
        "cautions": people.cautions,
        "summary": accuracy_sentence(found),
    }


def prediction_blocks(model: PredictionModel, prediction: Prediction) -> Sequence[Block]:
    found = model.cross_validation
    worthless = "" if found.better_than_chance else " This probability should be given no weight."
    return [
        f"{prediction.path.name}: the probability of the label {model.labels[1]}, as against "
        f"{model.labels[0]}, is {prediction.probability:.2f} (from "
        f"{count(prediction.epochs, 'epoch')}, taking both labels as equally common).",
        accuracy_sentence(found) + worthless,
        " ".join([*model.cautions, NO_ADVICE]),
    ]


def prediction_json(model: PredictionModel, prediction: Prediction) -> dict[str, Any]:
    return {
        "file": str(prediction.path),
        "probability": prediction.probability,
        "positive": model.labels[1],
        "negative": model.labels[0],
        "epochs": prediction.epochs,
        **model.cross_validation.model_dump(),
        "better_than_chance": model.cross_validation.better_than_chance,
        "summary": " ".join(map(str, prediction_blocks(model, prediction))),
    }


def _classifiers(evaluation: Evaluation) -> list[dict[str, Any]]:
    chosen = [fold.choice.candidate for fold in evaluation.folds]
    return [
        {
            "classifier": candidate[0],
            "band": candidate[1],
            "accuracy": float(by_person),
            "accuracy_by_epoch": float(by_epoch),
            "folds_chosen": chosen.count(candidate),
        }
        for candidate, by_person, by_epoch in zip(
            CANDIDATES, evaluation.by_person, evaluation.by_epoch, strict=True
        )
    ]


def _channels(evaluation: Evaluation) -> dict[str, dict[str, int]]:
    selections = [fold.selection for fold in evaluation.folds]
    return {
        name: {
            "chosen": evaluation.times_chosen(channel),
            "t_test": sum(channel in selection.by_t_test for selection in selections),
            "genetic": sum(channel in selection.by_genetic for selection in selections),
        }
        for channel, name in enumerate(evaluation.people.channels)
    }
