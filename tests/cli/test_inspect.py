import json

import numpy as np
import pytest


@pytest.fixture
def recording(tmp_path):
    wave = 100 + 20 * np.sqrt(2) * np.sin(2 * np.pi * 10 * np.arange(1000) / 250)
    np.savetxt(tmp_path / "two.csv", np.c_[wave, 0 * wave], delimiter=",")
    return "two.csv"


def test_json_goes_to_stdout_and_what_was_worked_out_to_stderr(nfb, recording):
    done = nfb("inspect", recording, "--rate", 250, "--channels", "Fz,EOG", "--json", spawn=True)
    facts = json.loads(done.stdout)
    assert (facts["sampling_rate"], facts["samples"], facts["unit"]) == (250, 1000, "uV")
    assert (facts["channels"], facts["kinds"]) == (["Fz", "EOG"], ["eeg", "eog"])
    assert "--unit" in done.stderr


def test_the_plain_form_shows_each_channel(nfb, recording):
    lines = nfb("inspect", recording, "--rate", 250, "--channels", "Fz,Cz").stdout.splitlines()
    assert lines[-2].split() == ["1", "Fz", "EEG", "100.0", "20.0"]
    assert lines[-1].endswith("flat")


def test_a_missing_rate_names_the_option(nfb, recording):
    assert "--rate" in nfb("inspect", recording, fails=True).stderr
