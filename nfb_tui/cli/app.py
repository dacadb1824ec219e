"""The `nfb` command."""

import importlib
import os
import pkgutil
import sys
from typing import Annotated

import typer

from nfb_tui.cli import commands
from nfb_tui.cli.options import has_terminal
from nfb_tui.errors import NfbError, explain, user_errors
from nfb_tui.version import __version__

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


@app.callback(invoke_without_command=True)
def root(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """A neurofeedback trainer for a home lab. With no command, it opens the console."""
    if version:
        typer.echo(f"nfb {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        if not has_terminal():
            raise NfbError("The console needs a terminal. In a script, use `nfb run --headless`.")
        from nfb_tui.console.app import run_console

        run_console()


for module in pkgutil.iter_modules(commands.__path__):
    command = importlib.import_module(f"{commands.__name__}.{module.name}").command
    if isinstance(command, typer.Typer):
        app.add_typer(command, name=module.name.rstrip("_"))
    else:
        app.command(module.name.rstrip("_"))(command)


def main() -> None:
    # The products are too small to gain from threads, whose waiting would cost a core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        app(prog_name="nfb")
    except Exception as error:
        if not isinstance(error, user_errors()):
            raise
        sys.exit(f"nfb: {explain(error)}")
