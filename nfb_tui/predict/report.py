"""The HTML report of an evaluation."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure as Canvas
from sklearn.metrics import roc_curve

from nfb_tui.dsp.arrays import Floats
from nfb_tui.predict import method, results
from nfb_tui.predict.channels import LEAST_CHANNELS, pair_t_tests
from nfb_tui.predict.evaluation import Evaluation
from nfb_tui.reporting.drawing import COLOURS, GREY, INK, draw_figure, draw_head
from nfb_tui.reporting.page import Figure, Page, Section, words_section
from nfb_tui.wording import count
from sources.scalp import site_position

_MOST_LINES = 30
_WORDS = {
    "Phase locking": "How steadily the waves at two places keep in step, from 0 to 1.",
    "Classifier": "A rule, learned from examples, that sorts people into two groups.",
    "Fold": "A share of the people, who are held out while the rule is learned and then test it.",
    "Accuracy": "The share of held-out people whom the rule sorted rightly.",
    "Sensitivity, specificity": "The same share within each of the two groups.",
    "ROC curve, AUC": "Hits against false alarms, and the area under that curve. Chance gives 0.5.",
    "p": "How often chance alone would give so large a difference.",
}


def evaluation_page(evaluation: Evaluation) -> Page:
    people = evaluation.people
    return Page(
        title="Prediction from phase locking",
        subtitle=f"{people.labels[1]} against {people.labels[0]}: {len(people.names)} people, "
        f"{count(len(people.channels), 'channel')}",
        summary=results.accuracy_sentence(evaluation.accuracy),
        cautions=[results.NO_ADVICE, *people.cautions],
        sections=[
            Section("Accuracy", [*results.accuracy_blocks(evaluation), _people_figure(evaluation)]),
            Section(
                "Connectivity",
                [
                    results.selection_sentence(evaluation),
                    _heads_figure(evaluation),
                    results.channel_table(evaluation),
                ],
            ),
            Section("Classifiers", [results.classifier_table(evaluation)]),
            words_section(_WORDS),
        ],
        methods=_methods(evaluation),
    )


def _people_figure(evaluation: Evaluation) -> Figure:
    people, probabilities = evaluation.people, evaluation.probabilities

    def paint(canvas: Canvas) -> None:
        dots, curve = canvas.subplots(1, 2, width_ratios=(2, 1))
        for row in (0, 1):
            values = probabilities[people.is_positive == row]
            scatter = (np.arange(len(values)) * 0.618 + 0.5) % 1 - 0.5
            dots.plot(values, row + 0.5 * scatter, "o", markersize=4.5, alpha=0.75)
        dots.axvline(0.5, color=GREY, linestyle="--", linewidth=0.9)
        dots.set_yticks((0, 1), [label[:20] for label in people.labels])
        dots.set(
            xlim=(0, 1),
            ylim=(-0.6, 1.6),
            xlabel=f"Probability of the label {people.labels[1][:40]}",
        )
        false_alarms, hits, _ = roc_curve(people.is_positive, probabilities)
        curve.plot((0, 1), (0, 1), color=GREY, linestyle="--", linewidth=0.9)
        curve.plot(false_alarms, hits, color=COLOURS[0])
        curve.set(xlabel="1 − specificity", ylabel="Sensitivity", aspect="equal")

    caption = "Each person's probability from the fold that held them out, and the ROC curve."
    return draw_figure(caption, paint, height_in=2.9)


def _heads_figure(evaluation: Evaluation) -> Figure:
    people = evaluation.people
    means = np.array([person.mean(axis=0) for person in people.locking], float)
    difference = means[people.is_positive].mean(axis=0) - means[~people.is_positive].mean(axis=0)
    _, p = pair_t_tests(means, people.is_positive)
    reach = float(np.abs(difference).max()) or 1.0
    scale = ScalarMappable(Normalize(-reach, reach), "RdBu_r")
    places = _places(people.channels)
    ends = np.stack([places[side] for side in np.triu_indices(len(places), 1)], axis=1)

    def paint(canvas: Canvas) -> None:
        heads = canvas.subplots(1, 2)
        for band, (axes, name) in enumerate(zip(heads, method.BANDS_HZ, strict=True)):
            shown = [pair for pair in np.argsort(p[band])[:_MOST_LINES] if p[band, pair] < 0.05]
            shown.reverse()  # the clearest are drawn last, on top
            colours = scale.to_rgba(difference[band, shown])
            axes.add_collection(LineCollection(list(ends[shown]), colors=colours, linewidths=2.2))
            _paint_sites(axes, evaluation, places)
            axes.set_title("{}, {:g}–{:g} Hz".format(name.capitalize(), *method.BANDS_HZ[name]))
        label = f"Phase locking, {people.labels[1][:20]} − {people.labels[0][:20]}"
        canvas.colorbar(scale, ax=heads, shrink=0.8, label=label)

    unplaced = not all(map(site_position, people.channels))
    return draw_figure(
        f"The clearest differences between the groups: up to {_MOST_LINES} pairs with an "
        "uncorrected p below 0.05, which one pair in twenty reaches by chance. Dark channels are "
        "the chosen ones. "
        + ("Labels that name no site stand on the outline." if unplaced else "The nose is up."),
        paint,
        height_in=4.0,
    )


def _places(channels: list[str]) -> Floats:
    angles = 2 * np.pi * (np.arange(len(channels)) + 0.5) / len(channels)
    rim = zip(np.sin(angles), np.cos(angles), strict=True)
    return np.array([site_position(name) or at for name, at in zip(channels, rim, strict=True)])


def _paint_sites(axes: Axes, evaluation: Evaluation, places: Floats) -> None:
    draw_head(axes)
    names = evaluation.people.channels
    for channel, (name, (x, y)) in enumerate(zip(names, places, strict=True)):
        face, ink = (INK, "white") if channel in evaluation.selection.chosen else ("white", INK)
        box = {"boxstyle": "round,pad=0.25", "facecolor": face, "edgecolor": GREY, "lw": 0.6}
        size = 7.5 if len(names) <= 40 else 5.5
        axes.text(x, y, name[:14], size=size, c=ink, ha="center", va="center", bbox=box, zorder=4)


def _methods(evaluation: Evaluation) -> list[str]:
    over = (
        "over the time of each epoch"
        if evaluation.settings.over == "time"
        else f"across each run of {method.TRIALS_PER_VALUE} epochs"
    )
    return [
        "The method follows Yousefi, Khanahmadi and Dehghani (2024). Epochs of "
        f"{evaluation.people.epoch_s:.3g} s were cleaned by mains notches, a 0.1–45 Hz Butterworth "
        "filter, a db10 wavelet and a 20 ms moving average. The phase locking value of every pair "
        f"of channels was taken from the Hilbert phase, {over}.",
        "A channel was chosen if a t-test between people found it in both bands and a genetic "
        f"algorithm kept it. Where fewer than {LEAST_CHANNELS} met both, the genetic algorithm "
        "decided alone.",
        f"People were divided into {len(evaluation.folds)} folds (seed {evaluation.settings.seed})."
        " Scaling, channels, classifier and band were all settled within the training people of a "
        "fold. A held-out person's score is the mean over their epochs. The interval is the "
        "exact binomial one, "
        "which treats people as independent and so may be too narrow. Chance is the share of "
        "the larger group.",
    ]
