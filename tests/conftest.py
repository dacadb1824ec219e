import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

ROOT = Path(__file__).parent.parent

# Set before anything can import liblsl or SDL, and inherited by every child process.
os.environ["LSLAPICFG"] = str(ROOT / "tests" / "lsl_api.cfg")
os.environ["SDL_VIDEODRIVER"] = "dummy"
os.environ["SDL_AUDIODRIVER"] = "dummy"
os.environ["OPENBLAS_NUM_THREADS"] = "1"

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """An empty data folder, so that no test touches the user's own."""
    monkeypatch.setenv("NFB_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(scope="session")
def data():
    folder = os.environ.get("NFB_TEST_DATA")
    if not folder:
        pytest.skip("NFB_TEST_DATA does not name the folder of real recordings")
    return Path(folder).resolve()


@pytest.fixture
def nfb(tmp_path):
    """Run the command as a user does. It never shows a traceback."""

    def run(*arguments, fails=False):
        done = subprocess.run(
            [sys.executable, "-m", "nfb_tui", *map(str, arguments)],
            capture_output=True,
            encoding="utf-8",
            cwd=tmp_path,
            stdin=subprocess.DEVNULL,
            timeout=240,
        )
        assert "Traceback" not in done.stderr, done.stderr
        assert (done.returncode != 0) == fails, done.stderr
        return done

    return run
