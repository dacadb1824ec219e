"""`nfb report`: one HTML file to hand to someone."""

from pathlib import Path
from typing import Annotated

import typer

from nfb_tui.cli import options, review_shared
from nfb_tui.errors import NfbError


def command(
    about: Annotated[
        list[str] | None,
        typer.Argument(
            help="A session's id or folder; one or more trainees; or recordings or a cohort's "
            "CSV to assess."
        ),
    ] = None,
    trainees: review_shared.Trainees = None,
    label: review_shared.Label = None,
    everyone: review_shared.Everyone = False,
    out: Annotated[
        Path | None,
        typer.Option("--out", metavar="FILE", help="By default, report-ID.html in this folder."),
    ] = None,
    names: review_shared.Names = False,
    sites: review_shared.Sites = None,
    limit: review_shared.Limit = None,
    reference: review_shared.Reference = None,
    rate: options.Rate = None,
    unit: options.Unit = None,
    channels: options.Channels = None,
    device: options.Device = None,
) -> None:
    """Write a report for the browser, of a session, a trainee, a group or an assessment."""
    from nfb_tui.records.trainees import find_trainee
    from nfb_tui.reporting.page import write_page

    about = about or []
    as_group = bool(label or everyone)
    if not (about or trainees or as_group):
        raise NfbError("Say what to report: a trainee, a session, recordings, --label or --all.")
    strangers = [one for one in about if not find_trainee(one)]
    if (
        strangers
        and not (trainees or as_group)
        and (session := review_shared.repaired_session(strangers[0]))
    ):
        if len(about) > 1:
            raise NfbError("A report is of one session. For several, give their trainee's name.")
        from nfb_tui.review.present.pages import session_page

        page, name = session_page(session, by_name=names), session.folder.resolve().name
    elif strangers == about and not trainees and not as_group and any(map(_exists, about)):
        from nfb_tui.assessment.assess import assess
        from nfb_tui.assessment.method import AssessmentSettings
        from nfb_tui.assessment.report import assessment_page

        settings = AssessmentSettings(
            options=options.input_options(rate, unit, channels, device),
            sites=review_shared.split_sites(sites),
            limit=limit,
            reference=reference,
        )
        with review_shared.progress("Assessing") as progress:
            assessment = assess([Path(one) for one in about], settings, progress)
        page, name = assessment_page(assessment), "assessment"
    elif strangers:
        alone = len(about) == 1 and not (trainees or as_group)
        why = ", nor a session or a file" if alone else ", and only trainees form a group"
        raise NfbError(
            f"{strangers[0]!r} is no trainee here{why}. "
            "`nfb trainees` and `nfb sessions` list what there is."
        )
    else:
        from nfb_tui.review.present.pages import subjects_page

        subjects = review_shared.subjects([*about, *(trainees or [])], label, everyone)
        stored = (numbered.session for one in subjects for numbered in one.history.sessions)
        review_shared.warn_of(problem for session in stored for problem in session.events_damage)
        review_shared.warn_of(caution for one in subjects for caution in one.history.band_cautions)
        page = subjects_page(subjects, by_name=names)
        name = subjects[0].called(by_name=False) if len(subjects) == 1 else "group"
    review_shared.warn_of(one for one in page.cautions if one.startswith("Left out"))
    out = out or Path(f"report-{name}.html")
    write_page(page, out)
    typer.echo(out)


def _exists(path: str) -> bool:
    return Path(path).exists()
