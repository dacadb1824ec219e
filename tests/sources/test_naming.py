"""Naming only some of a source's inputs."""

import numpy as np
import pytest

from sources import Channel, InputOptions, SourceError, SourceInfo
from sources.emulators.wiring import set_up
from sources.files import open_recording
from sources.live.link import relabel
from sources.signals import choose_sites
from tests.sources.hardware import needs_terminals

CYTON = tuple(map(Channel, ("Fp1", "Fp2", "C3", "C4")))


@pytest.mark.parametrize(
    ("given", "labels", "electrodes"),
    [
        ("C4", ["C4", "Ch2", "Ch3", "Ch4"], ["C4"]),
        ("-,Fz,EOG", ["Ch1", "Fz", "EOG", "Ch4"], ["Fz", "EOG"]),
        ("Ch2", ["Ch2", "Ch2x", "Ch3", "Ch4"], ["Ch2"]),
    ],
)
def test_unnamed_inputs_neither_collide_nor_pass_for_electrodes(given, labels, electrodes):
    named = relabel(CYTON, given.split(","))
    assert [channel.label for channel in named] == labels
    assert [channel.label for channel in named if channel.kind != "other"] == electrodes


def test_a_file_warns_when_its_own_channel_of_that_name_is_left_out(tmp_path):
    path, values = tmp_path / "eeg.csv", np.random.default_rng(0).normal(0, 20, (500, 3))
    np.savetxt(path, values, delimiter=",", header="Fp1,Fz,Cz", comments="")
    recording = open_recording(path, InputOptions(rate_hz=250, labels=("Cz",)))
    assert recording.info.labels == ("Cz", "Ch2", "Ch3")
    assert "use --site" in " ".join(recording.warnings)


@pytest.mark.parametrize(
    ("asked", "usual", "count", "advice"),
    [
        (None, "Fz", 1, "If input 1 is on Fz, say so with --channels Fz"),
        ("cz", "Fz", 1, "--channels Cz"),
        (None, "F3,F4", 2, "input 2 is on F4, say so with --channels F3,F4"),
    ],
)
def test_an_amplifier_without_the_site_says_how_to_name_its_inputs(asked, usual, count, advice):
    info = SourceInfo(kind="serial", name="Cyton", channels=CYTON, sampling_rate_hz=250)
    with pytest.raises(SourceError, match=advice):
        choose_sites(info, asked, usual, count)


@needs_terminals
def test_an_emulator_can_have_only_its_first_input_live():
    emulation = set_up("cyton", "sim", InputOptions(labels=("Fz",)))
    with emulation.emulator:
        spread = np.ptp(emulation.supply(250), axis=0)
    assert (spread > 0).tolist() == [True] + [False] * 7
