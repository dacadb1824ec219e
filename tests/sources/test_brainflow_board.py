import sys

import numpy as np
import pytest

from sources import InputOptions, SourceError
from sources.brainflow_board import open_brainflow
from tests.sources.hardware import Listener

pytest.importorskip("brainflow")


@pytest.mark.parametrize("board", ["synthetic", "SYNTHETIC_BOARD", "-1"])
def test_the_synthetic_board_gives_its_known_tone(board):
    with open_brainflow(board, InputOptions()) as source:
        assert (source.info.labels[:3], source.info.sampling_rate_hz) == (("Fz", "C3", "Cz"), 250)
        second = Listener(source).until_rows(250).samples[:, 1]
    second = second[np.isfinite(second)]
    spectrum = np.abs(np.fft.rfft(second - second.mean(), 2500))
    assert spectrum.argmax() / 10 == pytest.approx(10, abs=0.5)


@pytest.mark.parametrize(
    ("board", "words"),
    [
        ("muse", "muse-2"),
        ("ganglon", "ganglion"),
        ("cyton", "serial_port=PORT"),
        ("cyton,port=3", "serial_port"),
        ("cyton,timeout=soon", "whole number"),
        ("emotibit", "no EEG"),
    ],
)
def test_a_board_that_cannot_be_used_is_explained(board, words):
    with pytest.raises(SourceError, match=words):
        open_brainflow(board, InputOptions())


def test_without_brainflow_one_line_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "brainflow", None)
    with pytest.raises(SourceError, match=r'pip install ".\[brainflow\]"'):
        open_brainflow("synthetic", InputOptions())
