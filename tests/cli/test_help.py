import re
import shlex

import pytest
import typer

from nfb_tui.cli.app import app
from nfb_tui.cli.examples import EXAMPLES
from nfb_tui.cli.help import all_commands

COMMANDS = dict(all_commands(typer.main.get_command(app)))


def help_of(path):
    command = COMMANDS[path]
    return command.get_help(command.context_class(command, info_name=path, terminal_width=80))


@pytest.mark.parametrize("path", COMMANDS)
def test_help_is_whole_and_plain(path):
    text = help_of(path)
    assert not re.search(r"<\w|[<>]=|[{}]|\[default|\[required|\bNone\b", text)
    assert max(map(len, text.splitlines())) <= 80
    if path != "nfb":
        summary = " ".join(COMMANDS[path].help.split("\n\n")[0].split())
        assert summary.endswith(".")
        assert summary in " ".join(help_of(path.rpartition(" ")[0]).split())


@pytest.mark.parametrize("path", COMMANDS)
def test_help_has_examples_that_the_command_accepts(path):
    assert path in EXAMPLES, "Add an example to nfb_tui/cli/examples.py."
    for example in EXAMPLES[path]:
        assert example.startswith(path)
        assert f"\n  {example}" in help_of(path)
        called = max((one for one in COMMANDS if f"{example} ".startswith(f"{one} ")), key=len)
        arguments = shlex.split(example.removeprefix(called))
        if arguments != ["--help"]:
            COMMANDS[called].make_context(called, arguments)


def test_ranges_and_defaults_are_in_words():
    assert "At least 1. By default, 1." in " ".join(help_of("nfb run").split())
