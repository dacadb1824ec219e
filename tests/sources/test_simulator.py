import time

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

from sources import Channel, SourceError, SourceInfo
from sources.opening import open_source
from sources.simulator import Simulator
from sources.sites import choose_eog, choose_site, kind_from_label


def info_of(*labels):
    channels = tuple(Channel(label, kind_from_label(label)) for label in labels)
    return SourceInfo(kind="replay", name="test.edf", channels=channels, sampling_rate_hz=250)


@given(st.lists(st.integers(0, 900), min_size=1, max_size=6))
def test_a_seed_gives_the_same_samples_however_they_are_asked_for(counts):
    simulator = Simulator(7)
    pieces = np.concatenate([simulator.generate(count) for count in counts])
    assert np.array_equal(pieces, Simulator(7).generate(sum(counts)))


def test_a_script_changes_theta_beta_by_its_factor():
    with open_source("sim:drift=0,blinks=0,clenches=0,mains=60,ratio=0.6@400", fast=True) as source:
        samples = np.concatenate([source.read(0).samples[:, 1] for _ in range(80)])
    hz, (before, after) = signal.welch(samples.reshape(2, -1), 250, nperseg=500)
    theta, beta = (hz >= 4) & (hz < 8), (hz >= 13) & (hz < 21)
    change = after[theta].sum() / after[beta].sum() / (before[theta].sum() / before[beta].sum())
    assert change == pytest.approx(0.6, rel=0.12)
    assert hz[hz > 5][before[hz > 5].argmax()] in (10, 60)
    assert before[hz == 2] > 10 * before[hz == 30]


def test_a_paced_source_never_runs_ahead_of_the_clock():
    start, count = time.monotonic(), 0
    with open_source("sim") as source:
        while count < 50:
            count += len(source.read(0.05).samples)
    assert count <= (time.monotonic() - start) * 250


@pytest.mark.parametrize(
    "spec", ["", "simulator", "replay:", "serial", "sim:speed=2", "sim:seed=x", "sim:drift=nan"]
)
def test_a_bad_source_is_refused_with_the_forms(spec):
    with pytest.raises(SourceError, match=r"replay:PATH|seed=N"):
        open_source(spec)


@pytest.mark.parametrize(
    ("label", "wanted"),
    [
        ("Cz..", "Cz"),
        ("EEG Cz", "cz"),
        ("CZ-A2", "Cz"),
        ("EEG T3-Ref", "T7"),
        ("T8", "t4"),
        ("x", "2"),
    ],
)
def test_sites_match_whatever_the_spelling(label, wanted):
    assert choose_site(info_of("FCz", label, "Cz2"), wanted) == 1


def test_an_absent_site_is_answered_with_the_channels_there_are():
    with pytest.raises(SourceError, match=r"no channel at Fz.*--site.*1 C3, 2 C4"):
        choose_site(info_of("C3", "C4"), None, "Fz")


def test_one_eeg_channel_needs_no_choice_and_the_eye_channel_is_found():
    info = info_of("ECG", "HEOG", "VEOG", "Fp1")
    assert (choose_site(info, None, "Fz"), choose_eog(info, None)) == (3, 2)
    assert choose_eog(info, "none") is None


@pytest.mark.parametrize(
    "setting",
    [
        *(f"{key}=1e6" for key in ("drift", "blinks", "clenches", "alpha", "alpha_uv", "mains")),
        *("mains_uv=1e308", "ratio=1e308", "ratio=2@1e99", "clench=0-inf", "seed=1e99", "pops=-1"),
    ],
)
def test_an_absurd_setting_is_refused_with_its_range(setting):
    with pytest.raises(SourceError, match="goes from 0 to"):
        open_source(f"sim:{setting}")


def test_the_largest_settings_give_finite_samples():
    largest = "drift=2,blinks=60,clenches=60,alpha=40,alpha_uv=1000,mains=400,ratio=1000"
    with open_source(f"sim:{largest},mains_uv=100000", fast=True) as source:
        assert np.isfinite(source.read(1).samples).all()
