import gc
import os
import pickle
from pathlib import Path

import pytest
from hypothesis import settings

from nfb_tui import batch
from tests.entry_point import main_here, main_in_new_process

ROOT = Path(__file__).parent.parent

# Set before anything can import liblsl or SDL, and inherited by every child process.
os.environ["LSLAPICFG"] = str(ROOT / "tests" / "lsl_api.cfg")
os.environ["SDL_VIDEODRIVER"] = "dummy"
os.environ["SDL_AUDIODRIVER"] = "dummy"
os.environ["WAKEPY_FAKE_SUCCESS"] = "1"
os.environ["OPENBLAS_NUM_THREADS"] = "1"
# The tests start nfb many times, and would compile it anew each time.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
# With every library loaded, the garbage collector's usual pace would take a tenth of the time.
gc.set_threshold(50_000)

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Start with the tests that wait longest on real time. At the end they would idle the cores."""
    waiting = ("tests/session/ipc/", "tests/sources/test_live_sessions.py")
    items.sort(key=lambda item: not item.nodeid.startswith(waiting))


def pytest_collection_finish():
    gc.freeze()  # What has been imported stays, so no collection needs to look at it.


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
def no_workers(monkeypatch):
    """Run batches in this process. Jobs and results are still pickled, as for a worker."""

    def sent(value):
        return pickle.loads(pickle.dumps(value))

    def in_turn(job, items):
        return ((at, sent(batch._attempt(*sent((job, item))))) for at, item in items.items())

    monkeypatch.setattr(batch, "_in_processes", in_turn)


@pytest.fixture
def nfb(tmp_path):
    """Run the command from its entry point, or with `spawn` in a new process as a user does.

    It never shows a traceback.
    """

    def run(*arguments, fails=False, spawn=False):
        words = list(map(str, arguments))
        done = (main_in_new_process if spawn else main_here)(words, tmp_path)
        assert "Traceback" not in done.stderr, done.stderr
        assert (done.returncode != 0) == fails, done.stderr
        return done

    return run
