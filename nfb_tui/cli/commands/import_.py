"""`nfb import`: recordings made elsewhere become a trainee's sessions."""

from pathlib import Path
from typing import Annotated

import typer

from nfb_tui.cli import options, review_shared
from nfb_tui.errors import NfbError


def command(
    files: Annotated[list[Path], typer.Argument(help="Recordings: a session each.")],
    trainee: Annotated[
        str,
        typer.Option("--trainee", metavar="NAME", help="Whose they are. A new name is added."),
    ],
    dates: Annotated[
        list[str] | None,
        typer.Option(
            "--date",
            metavar="YYYY-MM-DD",
            help="Once for each file. By default, the date in its name, else in its header, "
            "else the file's time.",
        ),
    ] = None,
    protocol: Annotated[
        str | None,
        typer.Option(
            "--protocol",
            metavar="NAME|FILE",
            help="It gives the trained measure and the usual site. By default, theta-beta.",
        ),
    ] = None,
    site: options.Site = None,
    eog: options.Eog = None,
    rate: options.Rate = None,
    unit: options.Unit = None,
    channels: options.Channels = None,
    device: options.Device = None,
) -> None:
    """Add recordings that were made elsewhere to a trainee's sessions."""
    from nfb_tui.importing.recordings import ImportSettings, import_files, select_files
    from nfb_tui.records.sessions import open_session
    from nfb_tui.records.trainees import create_trainee, delete_trainee, find_trainee
    from nfb_tui.reporting.page import Table
    from nfb_tui.review.progress.history import session_value
    from nfb_tui.review.progress.trend import trend_sentence
    from nfb_tui.wording import number

    given = options.input_options(rate, unit, channels, device)
    settings = ImportSettings(options=given, site=site, eog=eog, protocol=protocol)
    known = find_trainee(trainee)
    with review_shared.progress("Reading") as progress:
        selection = select_files(files, dates or [], known.id if known else None, given, progress)
    review_shared.warn_of(f"Left out: {problem}" for problem in dict.fromkeys(selection.problems))
    if not selection.files:
        raise NfbError("Nothing was imported.")
    owner = known or create_trainee(trainee)
    with review_shared.progress("Importing") as progress:
        batch = import_files(selection.files, owner.id, settings, progress)
    review_shared.warn_of(warning for _, (_, warnings) in batch.done for warning in warnings)
    review_shared.warn_of(f"Left out: {problem}" for problem in dict.fromkeys(batch.problems))
    if not batch.done:
        if not known:
            delete_trainee(owner.id)
        raise NfbError("Nothing was imported.")
    if not known:
        options.warn(f"{owner.name} is a new trainee.")
    rows = [
        [
            file.path.name,
            f"{file.started:%Y-%m-%d}",
            file.date_from,
            folder.name,
            number(session_value(open_session(folder))),
        ]
        for (file, _), (folder, _) in batch.done
    ]
    table = Table("", ("File", "Date", "Date from", "Session", "Trained"), rows)
    with review_shared.progress(review_shared.MEASURING) as progress:
        trend = trend_sentence(owner.id, progress)
    review_shared.show([table, trend])
