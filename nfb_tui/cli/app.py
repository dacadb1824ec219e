"""The `nfb` command."""

import importlib
import pkgutil
import sys

import typer

from nfb_tui.cli import commands
from nfb_tui.errors import explain, user_errors

app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)


@app.callback()
def root() -> None:
    """A neurofeedback trainer for a home lab."""


for module in pkgutil.iter_modules(commands.__path__):
    command = importlib.import_module(f"{commands.__name__}.{module.name}").command
    if isinstance(command, typer.Typer):
        app.add_typer(command, name=module.name.rstrip("_"))
    else:
        app.command(module.name.rstrip("_"))(command)


def main() -> None:
    try:
        app(prog_name="nfb")
    except Exception as error:
        if not isinstance(error, user_errors()):
            raise
        sys.exit(f"nfb: {explain(error)}")
