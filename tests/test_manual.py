"""The manual's commands and examples run, and its links lead somewhere."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from nfb_tui.cli.app import app

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text_of(page), re.DOTALL)


@pytest.mark.parametrize("page", ["first-session.md", "protocols.md"])
def test_the_commands_run(page, nfb, tmp_path):
    for name, content in re.findall(
        r"aved as `(.+?)`:\n\n```toml\n(.*?)```", text_of(page), re.DOTALL
    ):
        (tmp_path / name).write_text(content, encoding="utf-8")
    lines = [line for block in blocks(page, "sh") for line in block.splitlines()]
    printed = "".join(nfb(*shlex.split(line)[1:]).stdout for line in lines)
    assert printed.count("sessions") >= sum(line.startswith("nfb run") for line in lines) > 0


def test_the_source_of_ones_own_runs():
    (code,) = blocks("architecture.md", "python")
    folder = Path(subprocess.check_output([sys.executable, "-c", code], text=True).strip())
    assert '"ended": "completed"' in (folder / "session.json").read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_command_and_option_that_is_named_exists(page):
    content = page.read_text(encoding="utf-8")
    for line in re.findall(r"(?m)(?<=`)nfb [a-z]+[^`\n]*|^nfb (?:[a-z]+ .*--|example).*", content):
        command = typer.main.get_command(app)
        words = line.split()[1:]
        command = command.commands[words[0]]
        command = getattr(command, "commands", {}).get(words[1], command) if words[1:] else command
        known = {"--help", *(name for option in command.params for name in option.opts)}
        assert {word for word in words if word.startswith("--")} <= known, line


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_ci_runs_the_readmes_test_command():
    (command,) = [block for block in blocks("../README.md", "sh") if "pytest" in block]
    assert command.strip() in (ROOT / ".ci/run").read_text(encoding="utf-8")
