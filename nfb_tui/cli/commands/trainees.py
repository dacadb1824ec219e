"""`nfb trainees`: list, add, rename, archive, label and delete."""

import json
from typing import Annotated

import typer

from nfb_tui.cli import options

command = typer.Typer(help="List the trainees, or change one.", rich_markup_mode=None)
Name = Annotated[str, typer.Argument(help="A trainee's name or id.")]
NewName = Annotated[str, typer.Argument(help="What the trainee is to be called.")]


@command.callback(invoke_without_command=True)
def show(
    context: typer.Context,
    archived: Annotated[bool, typer.Option("--all", help="Archived ones too.")] = False,
    as_json: options.Json = False,
) -> None:
    if context.invoked_subcommand:
        return
    from nfb_tui.records.counting import count_sessions
    from nfb_tui.records.trainees import list_trainees

    trainees, problems = list_trainees(archived=archived)
    for problem in problems:
        options.warn(problem)
    keys = {"id", "name", "archived", "simulated", "iaf_hz", "courses", "label"}
    rows = [
        trainee.model_dump(include=keys) | {"sessions": count_sessions(trainee.id)}
        for trainee in trainees
    ]
    if as_json:
        typer.echo(json.dumps(rows, indent=2))
        return
    if not rows:
        options.warn("There are no trainees yet. Add one with `nfb trainees add NAME`.")
    for row in rows:
        notes = [flag for flag in ("archived", "simulated") if row[flag]] + [row["label"]]
        noted = "".join(f" ({note})" for note in notes if note)
        options.echo(f"{row['id']}  sessions: {row['sessions']:<3} {row['name']}{noted}")


@command.command()
def add(name: NewName) -> None:
    """Add a trainee, and print their id."""
    from nfb_tui.records.trainees import create_trainee, read_trainees

    typer.echo(create_trainee(name, surely_new=True).id)
    for damaged in read_trainees()[1]:
        options.warn(damaged.problem)


@command.command()
def rename(name: Name, new_name: NewName) -> None:
    """Change a trainee's name."""
    from nfb_tui.records.trainees import rename_trainee, require_trainee_or_stand_in

    rename_trainee(require_trainee_or_stand_in(name).id, new_name)


@command.command()
def archive(
    name: Name, undo: Annotated[bool, typer.Option("--undo", help="Bring them back.")] = False
) -> None:
    """Hide a trainee from the lists, and keep their sessions."""
    from nfb_tui.records.trainees import edit_trainee, require_trainee

    with edit_trainee(require_trainee(name).id) as trainee:
        trainee.archived = not undo


@command.command()
def label(
    name: Name, text: Annotated[str, typer.Argument(help="Leave it out to remove the label.")] = ""
) -> None:
    """Put a trainee in a group, such as responder, for `nfb predict`."""
    from nfb_tui.records.trainees import edit_trainee, require_trainee

    with edit_trainee(require_trainee(name).id) as trainee:
        trainee.label = text.strip() or None


@command.command()
def delete(
    name: Name, yes: Annotated[bool, typer.Option("--yes", help="Do not ask.")] = False
) -> None:
    """Remove a trainee and all their sessions, for good."""
    from nfb_tui.records.trainees import delete_trainee, require_trainee_or_stand_in

    trainee = require_trainee_or_stand_in(name)
    if not yes:
        typer.confirm(
            f"Delete {trainee.name} with every session, deleted ones too, for good?",
            abort=True,
            err=True,
        )
    delete_trainee(trainee.id)
