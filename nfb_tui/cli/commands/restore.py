"""`nfb restore`: merge a backup into this computer's data."""

from pathlib import Path
from typing import Annotated

import typer

from nfb_tui.cli import options, review_shared


def command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE.zip", help="A file that `nfb backup` wrote.")
    ],
) -> None:
    """Add what a backup has and this computer lacks. Nothing here is overwritten.

    Where the two differ, what is here stays, and nfb says so. Restoring the same file again adds
    nothing, so two people can pass a backup back and forth.
    """
    from nfb_tui.backup.restore import restore_backup
    from nfb_tui.wording import printable

    with review_shared.progress("Restoring") as progress:
        restored = restore_backup(file, progress)
    options.echo("\n".join(map(printable, restored.added)))
    review_shared.warn_of(restored.remarks)
