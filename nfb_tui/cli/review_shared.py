"""The options and output helpers that the review, assessment and prediction commands share."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from nfb_tui.cli.options import warn

if TYPE_CHECKING:
    from nfb_tui.records.sessions import Session
    from nfb_tui.reporting.page import Block, Page
    from nfb_tui.review.subjects import Subject

MEASURING = "Measuring sessions in today's bands"

Trainees = Annotated[
    list[str] | None,
    typer.Option("--trainee", metavar="NAME", help="A trainee's name or id. May be repeated."),
]
Everyone = Annotated[bool, typer.Option("--all", help="Every trainee who is not archived.")]
Label = Annotated[
    str | None, typer.Option("--label", metavar="LABEL", help="The trainees with this label.")
]
Names = Annotated[bool, typer.Option("--names", help="Show trainees by name, not only by id.")]
Report = Annotated[
    Path | None, typer.Option("--report", metavar="FILE", help="Also write an HTML report.")
]
Sites = Annotated[
    list[str] | None,
    typer.Option(
        "--site", metavar="A,B,...", help="The channels to assess. By default, all EEG channels."
    ),
]
Limit = Annotated[
    float | None,
    typer.Option(
        "--limit",
        metavar="UV",
        help="Cut where the signal passes this. By default, 5 robust deviations of each channel.",
    ),
]
Reference = Annotated[
    str | None,
    typer.Option("--reference", metavar="LABEL", help="The group that others are compared with."),
]


def subjects(wanted: Sequence[str], label: str | None, everyone: bool) -> "list[Subject]":
    """Load the chosen trainees with their histories, and warn of any who are left out."""
    from nfb_tui.review.subjects import choose_trainees, load_subject

    found, messages = choose_trainees(wanted, label=label, everyone=everyone)
    warn_of(messages)
    with progress(MEASURING) as tell:
        loaded = [load_subject(trainee.id, tell) for trainee in found]
    return repaired(loaded)


def repaired(loaded: "list[Subject]") -> "list[Subject]":
    """Rebuild the subjects' damaged tables where that is possible, and load those again."""
    from nfb_tui.importing.repair import repair_sessions
    from nfb_tui.records.sessions import session_folders
    from nfb_tui.review.progress.history import load_history

    result = []
    for subject in loaded:
        trainee_id = subject.history.trainee_id
        if subject.history.problems and (reports := repair_sessions(session_folders(trainee_id))):
            warn_of(reports)
            subject = replace(subject, history=load_history(trainee_id))
        result.append(subject)
    return result


def repaired_session(wanted: str) -> "Session | None":
    """The session with that id or folder, after any damaged table of its has been rebuilt."""
    from nfb_tui.importing.repair import repair_sessions
    from nfb_tui.review.subjects import named_session

    if session := named_session(wanted):
        warn_of(repair_sessions([session.folder], with_feedback=True))
    return session


def split_sites(sites: Sequence[str] | None) -> tuple[str, ...]:
    """Flatten repeated and comma-separated `--site` values."""
    return tuple(site.strip() for some in sites or () for site in some.split(",") if site.strip())


def warn_of(messages: Iterable[str]) -> None:
    from nfb_tui.wording import printable

    for message in messages:
        warn(printable(message))


def show(blocks: "Iterable[Block]") -> None:
    """Print paragraphs and tables as plain text."""
    from nfb_tui.reporting.text import render_text

    encoding = sys.stdout.encoding or "utf-8"  # a pipe on Windows cannot hold every sign
    typer.echo(render_text(blocks).encode(encoding, "replace").decode(encoding))


def show_json(result: object) -> None:
    typer.echo(json.dumps(result, indent=2, allow_nan=False))


def save_report(page: "Page", path: Path) -> None:
    from nfb_tui.reporting.page import write_page

    write_page(page, path)
    warn(f"Wrote {path}")


@contextmanager
def progress(doing: str) -> Iterator[Callable[[int, int], None]]:
    """Report progress on standard error: in place on a terminal, or a line per tenth in a log."""
    in_place, tenths = sys.stderr.isatty(), -1

    def tell(done: int, total: int) -> None:
        nonlocal tenths
        if total > 1 and (in_place or 10 * done // total > tenths):
            tenths = 10 * done // total
            line = f"{doing}: {done} of {total}"
            typer.echo(f"\r{line}" if in_place else line, err=True, nl=not in_place)

    try:
        yield tell
    finally:
        if in_place and tenths >= 0:
            typer.echo(err=True)
