import numpy as np
import pytest

from tests.cli.commands import run
from tests.engine import rig


def test_a_recordings_minute_leaves_out_what_a_live_one_does(tmp_path):
    samples = rig.with_blink(rig.with_blink(rig.signal(120), 70), 90)
    np.savetxt(tmp_path / "eeg.csv", samples, "%.3f", ",", header="Fz,EOG", comments="")
    run("analyze", "eeg.csv", "--rate", 250, "--unit", "uV", "--csv", "table.csv")
    analysed = rig.table(tmp_path / "table.csv")[1]
    live = rig.run(samples, ("baseline", 60), ("train", 60)).output.minutes[1]
    assert float(analysed["clean_seconds"]) == pytest.approx(live.clean_seconds, abs=0.05)
    assert float(analysed["trained"]) == pytest.approx(live.trained, rel=0.01)
    assert live.clean_seconds < 58
