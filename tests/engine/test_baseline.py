"""What is doubtful about a baseline."""

import numpy as np
import pytest

from benchmarks.made_nuisances import made_hum, made_muscle
from benchmarks.real_recordings import real_signals
from nfb_tui.engine import commands
from tests.engine import rig

RATE = rig.RATE
STEPS = ("baseline", 10), ("train",)
COUNT = 25 * RATE
EEG = rig.signal(25)[:, 0]
NOISE = np.random.default_rng(0).normal(0, 10, COUNT)


@pytest.mark.parametrize(
    ("samples", "doubts"),
    [
        (EEG, []),
        (NOISE, ["not_eeg"]),
        (NOISE + made_hum(COUNT, RATE, 59.9, 500, swelling=True), ["not_eeg"]),
        (EEG / 50 + made_hum(COUNT, RATE, 10, 30), ["not_eeg"]),
        (EEG + made_hum(COUNT, RATE, 50.1, 200), ["mains"]),
        (2 * EEG + made_muscle(COUNT, RATE, 14, 0.55), ["muscle"]),
    ],
    ids=["EEG", "noise", "noise and hum", "a tone", "hum", "tension"],
)
def test_a_doubt_is_recorded_and_told_and_training_goes_on(samples, doubts):
    one = rig.run(samples, *STEPS)
    assert one.summary.doubts == one.summary.baselines[0].doubts == doubts
    assert len(rig.events(one, "notice")) == len(doubts)
    assert rig.reward_percent(one, 10) > 10


def test_a_refused_baseline_is_judged_too():
    summary = rig.run(20 * NOISE, *STEPS).summary
    assert (summary.ended, summary.doubts) == ("baseline_refused", ["not_eeg"])


@pytest.mark.parametrize(("approve", "doubts"), [(True, []), (False, ["not_eeg"])])
def test_a_doubt_outlasts_a_new_baseline_only_if_it_was_trained_with(approve, doubts):
    samples = np.concatenate([NOISE[: 11 * RATE], EEG])[:, None]
    script = [(12, commands.RepeatBaseline())]
    one = rig.play(samples, script, *STEPS, eog=None, attended=True, approve_baseline=approve)
    assert [baseline.doubts for baseline in one.summary.baselines] == [["not_eeg"], []]
    assert one.summary.doubts == doubts


@pytest.mark.usefixtures("data")
@pytest.mark.parametrize(("group", "only"), [("children", "v1?p.mat"), ("muse", "*")])
def test_real_eeg_is_not_doubted(group, only):
    signals = list(real_signals(group, only=only))
    for real in signals:
        start = real.samples[: round(15 * real.rate_hz)]
        summary = rig.run(start, ("baseline", 14), ("train",), **real.settings).summary
        assert "not_eeg" not in summary.baselines[0].doubts
    assert len(signals) >= 2
