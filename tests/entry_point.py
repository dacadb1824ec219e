"""Two ways to run `nfb` that give the same. A new process costs seconds, mostly for scipy."""

import io
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from unittest.mock import patch

from nfb_tui.cli.app import main


def main_in_new_process(words, folder):
    return subprocess.run(
        [sys.executable, "-m", "nfb_tui", *words],
        capture_output=True,
        encoding="utf-8",
        cwd=folder,
        stdin=subprocess.DEVNULL,
        timeout=240,
    )


def main_here(words, folder):
    """An error that would end in a traceback is raised."""
    code = 0
    with (
        chdir(folder),
        patch.multiple(sys, argv=["nfb", *words], stdin=io.StringIO()),
        redirect_stdout(io.StringIO()) as stdout,
        redirect_stderr(io.StringIO()) as stderr,
    ):
        try:
            main()
        except SystemExit as leaving:
            code = leaving.code or 0
    if isinstance(code, str):  # Python prints such a message on its way out.
        print(code, file=stderr)
        code = 1
    return subprocess.CompletedProcess(words, code, stdout.getvalue(), stderr.getvalue())
