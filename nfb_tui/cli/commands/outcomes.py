"""`nfb outcomes`: scores from tests and checklists."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from nfb_tui.cli import options, review_shared
from nfb_tui.errors import NfbError

command = typer.Typer(help="Keep scores from before and after training, and test their change.")

Trainee = Annotated[str, typer.Argument(help="A name or an id.")]
Measure = Annotated[str, typer.Argument(help="The name of the test or scale.")]


@command.callback(invoke_without_command=True)
def show(
    context: typer.Context,
    trainees: review_shared.Trainees = None,
    label: review_shared.Label = None,
    as_json: options.Json = False,
) -> None:
    if context.invoked_subcommand:
        return
    from nfb_tui.review.present.trainee_tables import paired_table, scores_table
    from nfb_tui.review.progress.outcomes import paired_tests, score_cautions, score_pairs
    from nfb_tui.review.subjects import choose_trainees

    chosen, messages = choose_trainees(trainees or [], label=label, everyone=not trainees)
    review_shared.warn_of([*messages, *score_cautions(chosen)])
    tests = paired_tests(chosen) if len(chosen) > 1 else []
    if as_json:
        scores = {trainee.id: score_pairs(trainee) for trainee in chosen}
        review_shared.show_json({"scores": scores, "tests": list(map(asdict, tests))})
    elif any(trainee.outcomes for trainee in chosen):
        review_shared.show([scores_table(chosen), *([paired_table(tests)] if tests else [])])
    else:
        options.warn("No scores yet. Add them with `nfb outcomes set` or `nfb outcomes import`.")


@command.command("set")
def set_scores(
    trainee: Trainee,
    measure: Measure,
    before: Annotated[float | None, typer.Option(metavar="SCORE", help="Before training.")] = None,
    after: Annotated[float | None, typer.Option(metavar="SCORE", help="After training.")] = None,
) -> None:
    """Enter or correct a trainee's scores on one measure."""
    from nfb_tui.records.trainees import require_trainee
    from nfb_tui.review.present.trainee_tables import scores_table
    from nfb_tui.review.progress.outcomes import WHENS, make_outcome, store_outcomes

    given = zip(WHENS, (before, after), strict=True)
    outcomes = [make_outcome(measure, when, score) for when, score in given if score is not None]
    if not outcomes:
        raise NfbError("There is no score to store. Give --before, --after or both.")
    store_outcomes(require_trainee(trainee).id, outcomes)
    review_shared.show([scores_table([require_trainee(trainee)])])


@command.command()
def remove(trainee: Trainee, measure: Measure) -> None:
    """Remove a trainee's scores on one measure."""
    from nfb_tui.records.trainees import require_trainee
    from nfb_tui.review.progress.outcomes import remove_outcomes

    remove_outcomes(require_trainee(trainee).id, measure)


@command.command("import")
def import_scores(
    table: Annotated[
        Path, typer.Argument(help="A CSV or .xlsx of trainee, measure, and before and after.")
    ],
) -> None:
    """Store the scores of a table. If a row is wrong, none is stored."""
    from nfb_tui.importing.outcome_table import import_outcomes
    from nfb_tui.wording import count

    notices: list[str] = []
    stored = import_outcomes(table, notices)
    review_shared.warn_of(notices)
    typer.echo(f"Stored {count(stored, 'score')}.")
