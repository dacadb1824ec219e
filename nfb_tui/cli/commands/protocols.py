"""`nfb protocols`: list, show and copy."""

import json
from typing import Annotated

import typer

from nfb_tui.cli import options

command = typer.Typer(help="List the protocols, or show or copy one.", rich_markup_mode=None)
Name = Annotated[str, typer.Argument(metavar="NAME", help="A protocol's name, or a TOML file.")]


@command.callback(invoke_without_command=True)
def listing(context: typer.Context, as_json: options.Json = False) -> None:
    if context.invoked_subcommand:
        return
    from rich.cells import cell_len, set_cell_size

    from nfb_tui.records.home import data_home
    from nfb_tui.wording import printable
    from profiles.loader import catalogue, is_built_in, locate
    from profiles.protocol import Protocol
    from profiles.protocol_text import trained_text

    protocols, problems = catalogue(Protocol, data_home())
    for problem in problems:
        options.warn(problem)
    paths = [locate(Protocol, protocol.name, data_home()) for protocol in protocols]
    if as_json:
        rows = [
            one.model_dump(include={"name", "title", "description", "site", "signals", "eyes"})
            | {"trains": trained_text(one), "built_in": is_built_in(path), "path": str(path)}
            for one, path in zip(protocols, paths, strict=True)
        ]
        typer.echo(json.dumps(rows, indent=2))
        return
    table = [["Name", "Title", "Sites", "Origin", "Trains"]]
    for one, path in zip(protocols, paths, strict=True):
        origin = "built-in" if is_built_in(path) else "own"
        cells = (one.name, one.heading, one.site or "any", origin, trained_text(one))
        table.append([printable(cell) for cell in cells])
    widths = [max(map(cell_len, column)) for column in zip(*table, strict=True)]
    for row in table:
        options.echo("  ".join(map(set_cell_size, row, widths)).rstrip())


@command.command()
def show(
    name: Name,
    as_toml: Annotated[bool, typer.Option("--toml", help="Print it as TOML instead.")] = False,
) -> None:
    """Describe a protocol's signals, bands, measures and criteria."""
    from nfb_tui.records.home import data_home
    from profiles.loader import load, locate
    from profiles.protocol import Protocol
    from profiles.protocol_text import describe_protocol
    from profiles.toml_writer import to_toml

    protocol = load(Protocol, name, data_home())
    if as_toml:
        options.echo(to_toml(protocol).rstrip())
        return
    options.echo(f"{protocol.heading} ({protocol.name})\n{protocol.description}".rstrip() + "\n")
    sections = describe_protocol(protocol) | {"File": [str(locate(Protocol, name, data_home()))]}
    for heading, lines in sections.items():
        for number, line in enumerate(lines):
            options.echo(f"{'' if number else heading:<10}{line}")


@command.command()
def copy(
    name: Name,
    new: Annotated[str, typer.Argument(metavar="NEW", help="The copy's name and title.")],
) -> None:
    """Copy a protocol into the data folder, to change it there. Nothing is overwritten."""
    from nfb_tui.records.home import data_home, private_folder
    from profiles.loader import load, save
    from profiles.protocol import Protocol

    protocol, title = load(Protocol, name, data_home()), new.removesuffix(".toml")
    path = save(protocol, title, private_folder(), name=title)
    options.echo(f"Saved as {path}\nEdit that file, and train with --protocol {path.stem}.")
