import subprocess
import sys

import pytest

from nfb_tui.batch import run_batch
from tests.conftest import ROOT
from tests.jobs import square


def test_bad_inputs_cost_only_themselves():
    seen = []
    batch = run_batch(square, [2, "refused", None, "dies", 3], progress=lambda *at: seen.append(at))
    assert batch.done == [(2, 4), (3, 9)]
    assert batch.problems[0] == "refused is no number."
    assert batch.problems[1].startswith("None: It could not be processed (TypeError")
    assert batch.problems[2].startswith("dies: The process working on it died")
    assert seen == [(done, 5) for done in range(6)]


def test_progress_can_cancel():
    def stop(done, total):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_batch(square, range(50), progress=stop)


def test_runs_where_stderr_has_no_file_number():
    script = (
        "import io, sys\n"
        "from nfb_tui.batch import run_batch\n"
        "class Capture(io.StringIO):\n"
        "    def fileno(self): return -1\n"
        "sys.stderr = Capture()\n"
        "print(run_batch(abs, [-1, -2]).done)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert done.stdout.strip() == "[(-1, 1), (-2, 2)]"
