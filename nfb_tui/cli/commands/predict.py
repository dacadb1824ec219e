"""`nfb predict`: who belongs to which of two groups, from phase locking."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from nfb_tui.cli import options, review_shared
from nfb_tui.errors import NfbError

if TYPE_CHECKING:
    from nfb_tui.predict.evaluation import Evaluation
    from nfb_tui.predict.method import PredictionSettings

command = typer.Typer(
    help="Predict a label such as responder from phase locking, and see how well that works.",
    no_args_is_help=True,
    rich_markup_mode=None,
)

Cohort = Annotated[
    Path | None,
    typer.Argument(help="A CSV of file, person and label. By default, the labelled trainees."),
]
Sites = Annotated[
    list[str] | None,
    typer.Option(
        "--site", metavar="A,B,...", help="The channels to choose among. By default, all."
    ),
]
Epoch = Annotated[
    float | None,
    typer.Option(metavar="SECONDS", help="An epoch's length. By default 4, or as the file has it."),
]
Over = Annotated[
    Literal["time", "trials"],
    typer.Option(
        metavar="time|trials",
        help="Take the locking within each epoch, or across every ten epochs.",
    ),
]
Positive = Annotated[
    str | None, typer.Option(metavar="LABEL", help="The label whose probability is given.")
]
Permutations = Annotated[
    int,
    typer.Option(min=0, max=10_000, metavar="N", help="Shuffle the labels N times for a p-value."),
]
Seed = Annotated[
    int, typer.Option(min=0, max=2**32 - 1, metavar="N", help="Fixes every random choice.")
]


@command.command()
def evaluate(
    cohort: Cohort = None,
    as_json: options.Json = False,
    report: review_shared.Report = None,
    permutations: Permutations = 0,
    positive: Positive = None,
    sites: Sites = None,
    epoch: Epoch = None,
    over: Over = "time",
    seed: Seed = 0,
    rate: options.Rate = None,
    unit: options.Unit = None,
    channels: options.Channels = None,
) -> None:
    """Measure the accuracy on people whom the model has not seen."""
    settings = _settings(positive, sites, epoch, over, seed, rate, unit, channels)
    _check_target(report, cohort)
    evaluation = _evaluate(cohort, settings, permutations)
    from nfb_tui.predict import results

    if as_json:
        review_shared.show_json(results.evaluation_json(evaluation))
    else:
        review_shared.show(
            [
                results.accuracy_sentence(evaluation.accuracy),
                *results.accuracy_blocks(evaluation),
                results.classifier_table(evaluation),
                results.channel_table(evaluation),
                results.selection_sentence(evaluation),
                results.NO_ADVICE,
            ]
        )
    if report:
        from nfb_tui.predict.report import evaluation_page

        review_shared.save_report(evaluation_page(evaluation), report)


@command.command()
def train(
    out: Annotated[Path, typer.Option(metavar="MODEL", help="The model file to write.")],
    cohort: Cohort = None,
    as_json: options.Json = False,
    permutations: Permutations = 0,
    positive: Positive = None,
    sites: Sites = None,
    epoch: Epoch = None,
    over: Over = "time",
    seed: Seed = 0,
    rate: options.Rate = None,
    unit: options.Unit = None,
    channels: options.Channels = None,
) -> None:
    """Evaluate, then save a model of everyone together with that accuracy."""
    settings = _settings(positive, sites, epoch, over, seed, rate, unit, channels)
    _check_target(out, cohort)
    evaluation = _evaluate(cohort, settings, permutations)
    from nfb_tui.predict import model, results

    model.save_model(model.train(evaluation), out)
    options.warn(f"Wrote {out}")
    if as_json:
        review_shared.show_json(results.evaluation_json(evaluation) | {"model": str(out)})
    else:
        accuracy = results.accuracy_sentence(evaluation.accuracy)
        review_shared.show([accuracy, results.selection_sentence(evaluation)])


@command.command()
def apply(
    model: Annotated[Path, typer.Argument(help="A file that `nfb predict train` wrote.")],
    file: Annotated[Path, typer.Argument(help="A recording, or a session's folder.")],
    as_json: options.Json = False,
    rate: options.Rate = None,
    unit: options.Unit = None,
    channels: options.Channels = None,
) -> None:
    """Give a recording's probability, beside the model's accuracy."""
    from nfb_tui.predict.method import require_extra

    require_extra()
    from nfb_tui.predict import results
    from nfb_tui.predict.model import apply_model, load_model

    loaded = load_model(model)
    prediction = apply_model(loaded, file, options.input_options(rate, unit, channels))
    review_shared.warn_of(prediction.warnings)
    if as_json:
        review_shared.show_json(results.prediction_json(loaded, prediction))
    else:
        review_shared.show(results.prediction_blocks(loaded, prediction))


def _settings(
    positive: str | None,
    sites: list[str] | None,
    epoch: float | None,
    over: Literal["time", "trials"],
    seed: int,
    rate: float | None,
    unit: str | None,
    channels: str | None,
) -> "PredictionSettings":
    from nfb_tui.predict.method import PredictionSettings, require_extra

    require_extra()
    return PredictionSettings(
        options=options.input_options(rate, unit, channels),
        sites=review_shared.split_sites(sites),
        epoch_s=epoch,
        over=over,
        positive=positive,
        seed=seed,
    )


def _check_target(target: Path | None, cohort: Path | None) -> None:
    """Refuse a bad output path now, so that the long computation is not wasted."""
    if target and target.is_dir():
        raise NfbError(f"{target} is a folder. Give the name of a file to write.")
    if target and cohort and target.resolve() == cohort.resolve():
        raise NfbError(f"{target} is the cohort itself. Give another file to write.")


def _evaluate(
    cohort: Path | None, settings: "PredictionSettings", permutations: int
) -> "Evaluation":
    from nfb_tui.predict.people import gather_people

    if 0 < permutations < 19:
        options.warn("Fewer than 19 permutations cannot give a p of 0.05.")
    with review_shared.progress("Reading") as progress:
        people = gather_people(cohort, settings, progress)
    review_shared.warn_of([*people.warnings, *people.cautions])
    from nfb_tui.predict.evaluation import evaluate

    with review_shared.progress("Evaluating") as progress:
        return evaluate(people, settings, permutations, progress)
