"""`nfb assess`: band ratios by site."""

from pathlib import Path
from typing import Annotated

import typer

from nfb_tui.cli import options, review_shared


def command(
    files: Annotated[
        list[Path], typer.Argument(help="Recordings, or a CSV of file, person and label.")
    ],
    as_json: options.Json = False,
    report: review_shared.Report = None,
    sites: review_shared.Sites = None,
    limit: review_shared.Limit = None,
    reference: review_shared.Reference = None,
    rate: options.Rate = None,
    unit: options.Unit = None,
    channels: options.Channels = None,
    device: options.Device = None,
) -> None:
    """Describe recordings by band power, ratios and alpha frequency, and compare groups."""
    from nfb_tui.assessment import tables
    from nfb_tui.assessment.assess import assess, assessment_json
    from nfb_tui.assessment.method import AssessmentSettings

    settings = AssessmentSettings(
        options=options.input_options(rate, unit, channels, device),
        sites=review_shared.split_sites(sites),
        limit=limit,
        reference=reference,
    )
    with review_shared.progress("Assessing") as progress:
        assessment = assess(files, settings, progress)
    review_shared.warn_of(
        f"{what} ({where})" for what, where in tables.remarks_table(assessment).rows
    )
    review_shared.warn_of(assessment.left_out)
    sentence = tables.assessment_sentence(assessment)
    if as_json:
        review_shared.show_json(assessment_json(assessment) | {"summary": sentence})
    else:
        caution = " ".join(tables.assessment_cautions(assessment))
        review_shared.show([sentence, caution, *tables.assessment_blocks(assessment)])
    if report:
        from nfb_tui.assessment.report import assessment_page

        review_shared.save_report(assessment_page(assessment), report)
