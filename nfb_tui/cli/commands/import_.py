"""`nfb import`: recordings made elsewhere become a trainee's sessions."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from nfb_tui.cli import options, review_shared
from nfb_tui.errors import NfbError, explain, user_errors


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
    """Add recordings that were made elsewhere to a trainee's sessions.

    The folder of an nfb session is brought in whole, unless an option asks for its signal to be
    read anew. To move a trainee with everything, use `nfb backup` and `nfb restore`.
    """
    from nfb_tui.importing.recordings import ImportSettings, import_files, select_files
    from nfb_tui.importing.session_folders import (
        flattening_warning,
        import_session_folder,
        is_session_folder,
        later_parts,
    )
    from nfb_tui.records.sessions import open_session
    from nfb_tui.records.trainees import create_trainee, delete_trainee, find_unless_new
    from nfb_tui.reporting.page import Table
    from nfb_tui.review.progress.history import session_value
    from nfb_tui.review.progress.trend import trend_sentence
    from nfb_tui.wording import number

    given = options.input_options(rate, unit, channels, device)
    settings = ImportSettings(options=given, site=site, eog=eog, protocol=protocol)
    # Each of these asks for the signal to be measured anew, which a copy would not do.
    as_recordings = any((dates, protocol, site, eog, rate, unit, channels, device))
    whole = [path for path in files if is_session_folder(path) and not as_recordings]
    files = [path for path in files if path not in whole]
    known = find_unless_new(trainee)
    with review_shared.progress("Reading") as progress:
        selection = select_files(files, dates or [], known.id if known else None, given, progress)
    review_shared.warn_of(f"Left out: {problem}" for problem in dict.fromkeys(selection.problems))
    if not (selection.files or whole):
        raise NfbError("Nothing was imported.")
    owner = known or create_trainee(trainee)
    with review_shared.progress("Importing") as progress:
        batch = import_files(selection.files, owner.id, settings, progress)
    review_shared.warn_of(warning for _, (_, warnings) in batch.done for warning in warnings)
    review_shared.warn_of(f"Left out: {problem}" for problem in dict.fromkeys(batch.problems))
    review_shared.warn_of(
        filter(None, (flattening_warning(one.path) for (one, _), _ in batch.done))
    )
    done = [(file.path, file.date_from, folder) for (file, _), (folder, _) in batch.done]
    for path in dict.fromkeys(one for first in whole for one in (first, *later_parts(first))):
        try:
            done.append((path, "its record", import_session_folder(path, owner.id)))
            review_shared.warn_of([f"{path} is an nfb session, and is brought in whole."])
        except user_errors() as error:
            review_shared.warn_of([f"Left out: {explain(error)}"])
    if not done:
        if not known:
            delete_trainee(owner.id)
        raise NfbError("Nothing was imported.")
    if not known:
        options.warn(f"{owner.name} is a new trainee.")
    rows = []
    for path, date_from, folder in done:
        session, value = open_session(folder), None
        # A damaged table in a copied session is rebuilt when it is reviewed.
        with suppress(NfbError):
            value = session_value(session)
        started = f"{session.summary.started:%Y-%m-%d}"
        rows.append([path.name, started, date_from, folder.name, number(value)])
    table = Table("", ("File", "Date", "Date from", "Session", "Trained"), rows)
    with review_shared.progress(review_shared.MEASURING) as progress:
        trend = trend_sentence(owner.id, progress)
    review_shared.show([table, trend])
