"""`nfb backup`: trainees, whole, in one file."""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from nfb_tui.cli import options, review_shared


def command(
    trainees: Annotated[
        list[str] | None,
        typer.Option(
            "--trainee",
            metavar="NAME",
            help="Only this trainee, by name or id. May be repeated. By default, everyone.",
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            "--out",
            metavar="FILE.zip",
            help="The file to write. By default, nfb-backup-DATE.zip in this folder.",
        ),
    ] = None,
) -> None:
    """Save trainees and all their sessions in one file, to keep or to pass on.

    The file also holds their scores, their progress, and the protocols, difficulty profiles and
    plans that they use. It has their names in it, and no password.
    """
    from nfb_tui.backup.write import write_backup
    from nfb_tui.records.trainees import require_trainee_or_stand_in

    ids = dict.fromkeys(require_trainee_or_stand_in(one).id for one in trainees or ())
    with review_shared.progress("Saving files") as progress:
        written = write_backup(out or Path(f"nfb-backup-{date.today()}.zip"), list(ids), progress)
    review_shared.warn_of(written.remarks)
    options.echo(written.summary)
