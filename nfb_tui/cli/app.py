"""The `nfb` command."""

import importlib
import io
import os
import sys
from typing import Annotated

import typer

from nfb_tui.cli.help import PlainHelpGroup
from nfb_tui.cli.options import has_terminal
from nfb_tui.errors import NfbError, explain, user_errors
from nfb_tui.version import __version__
from nfb_tui.wording import printable_lines

_COMMANDS = (
    *("demo", "run", "doctor", "emulate", "inspect", "analyze", "assess", "stats", "report"),
    *("export", "import_", "example", "protocols", "trainees", "sessions", "outcomes", "predict"),
    *("backup", "restore"),
)

app = typer.Typer(
    cls=PlainHelpGroup, add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False
)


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


for module in _COMMANDS:
    command = importlib.import_module(f"nfb_tui.cli.commands.{module}").command
    if isinstance(command, typer.Typer):
        app.add_typer(command, name=module)
    else:
        app.command(module.rstrip("_"))(command)


def main() -> None:
    # Our matrix products are too small to gain from threads, whose waiting would cost a core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A pipe on Windows cannot take every script that a name may be in.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="nfb")
    except Exception as error:
        if isinstance(error.__cause__, KeyboardInterrupt):  # wrapped by an import under way
            sys.exit(130)
        if not isinstance(error, user_errors()):
            raise
        sys.exit(printable_lines(f"nfb: {explain(error)}"))
