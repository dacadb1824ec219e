"""Running a command in this process, which spares each call the import of scipy."""

from contextlib import chdir

from typer.testing import CliRunner

from nfb_tui.cli.app import app
from nfb_tui.errors import NfbError
from nfb_tui.records.home import data_home


def run(*arguments):
    """Run a command in the test's own folder, and require that it succeeds."""
    with chdir(data_home().parent):
        result = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result


def refusal(*arguments):
    """Run a command that must be refused, and return all that it says."""
    with chdir(data_home().parent):
        result = CliRunner().invoke(app, list(map(str, arguments)))
    assert isinstance(result.exception, NfbError), result.output
    return f"{result.stderr}{result.exception}"
