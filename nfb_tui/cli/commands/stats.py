"""`nfb stats`: the session x minute analysis."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from nfb_tui.cli import options, review_shared
from nfb_tui.errors import NfbError


def command(
    table: Annotated[
        Path | None,
        typer.Argument(
            help="A CSV or .xlsx with session, minute, measures and optionally trainee."
        ),
    ] = None,
    trainees: review_shared.Trainees = None,
    label: review_shared.Label = None,
    everyone: review_shared.Everyone = False,
    as_json: options.Json = False,
    report: review_shared.Report = None,
) -> None:
    """Test for change over sessions and minutes, with ANOVA, fits and correlations."""
    if bool(table) == bool(trainees or label or everyone):
        raise NfbError("Give either a table, or trainees with --trainee NAME, --label or --all.")
    if table:
        _of_table(table, as_json, report)
    else:
        _of_trainees(trainees or [], label, everyone, as_json, report)


def _of_table(path: Path, as_json: bool, report: Path | None) -> None:
    from nfb_tui.importing.minute_table import read_minute_table

    if not path.exists():
        raise NfbError(f"There is no file {path}. For a trainee, use --trainee NAME.")
    grid, cautions = read_minute_table(path)
    review_shared.warn_of(cautions)

    from nfb_tui.review.present.analysis_tables import DEPENDENCE, analysis_blocks
    from nfb_tui.review.stats.analysis import analyse, analysis_json

    analysis = analyse(grid)
    if as_json:
        review_shared.show_json(analysis_json(analysis) | {"note": DEPENDENCE})
    else:
        review_shared.show(analysis_blocks(analysis))
    if report:
        from nfb_tui.review.present.pages import table_page

        review_shared.save_report(table_page(path, analysis, cautions), report)


def _of_trainees(
    names: list[str], label: str | None, everyone: bool, as_json: bool, report: Path | None
) -> None:
    from nfb_tui.review.present.analysis_tables import DEPENDENCE, analysis_blocks
    from nfb_tui.review.present.trainee_tables import paired_table
    from nfb_tui.review.progress.outcomes import paired_tests, score_cautions
    from nfb_tui.review.stats.analysis import analyse, analysis_json
    from nfb_tui.review.subjects import pooled_grid, subjects_cautions, subjects_sentence

    subjects = review_shared.subjects(names, label, everyone)
    grid, cautions = pooled_grid(subjects, by_name=True)
    review_shared.warn_of([*subjects_cautions(subjects), *cautions])
    if not grid.means:
        raise NfbError("There is no clean minute of training yet. Run or import a session first.")
    analysis, sentence = analyse(grid), subjects_sentence(subjects)
    trainees = [one.trainee for one in subjects if one.trainee]
    review_shared.warn_of(score_cautions(trainees))
    tests = paired_tests(trainees)
    if as_json:
        extra = {"summary": sentence, "outcomes": list(map(asdict, tests)), "note": DEPENDENCE}
        review_shared.show_json(analysis_json(analysis) | extra)
    else:
        outcomes = [paired_table(tests)] if tests and len(subjects) > 1 else []
        review_shared.show([sentence, *analysis_blocks(analysis), *outcomes])
    if report:
        from nfb_tui.review.present.pages import subjects_page

        review_shared.save_report(subjects_page(subjects), report)
