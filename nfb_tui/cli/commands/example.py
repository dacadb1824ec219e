"""`nfb example`: something to review on the first day."""

from typing import Annotated

import typer

from nfb_tui.cli import review_shared
from nfb_tui.errors import NfbError


def command(
    name: Annotated[
        str, typer.Option("--name", metavar="NAME", help="The new trainee's name.")
    ] = "Simulated trainee",
) -> None:
    """Make a simulated trainee with twelve sessions, to see what the review shows."""
    from nfb_tui.importing.example import SESSIONS, create_example
    from nfb_tui.records.trainees import find_trainee
    from nfb_tui.review.progress.trend import trend_sentence

    if find_trainee(name):
        raise NfbError(f"{name!r} exists already. Review it in `nfb`, or give another --name.")
    with review_shared.progress("Simulating sessions") as progress:
        trainee = create_example(name, progress)
    review_shared.show(
        [
            f"Made {trainee.name} ({trainee.id}), with {SESSIONS} sessions from the simulator.",
            trend_sentence(trainee.id),
            f"Review it in the console (`nfb`), or run `nfb report {trainee.id}`.",
        ]
    )
