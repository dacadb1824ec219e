import sys
import time

import numpy as np
import pytest

from sources import InputOptions, SourceError
from sources.brainflow_board import open_brainflow
from sources.live import reconnecting
from tests.sources.hardware import Listener

brainflow = pytest.importorskip("brainflow")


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


def stand_in(monkeypatch, numbers, release_s=0.0):
    """Replace the radio with a board that has sent these package numbers. Return its events."""
    events = []

    class Board(brainflow.BoardShim):
        waiting = len(numbers)

        def prepare_session(self):
            pass

        def start_stream(self):
            pass

        def get_board_data_count(self):
            return self.waiting

        def get_board_data(self):
            self.waiting, description = 0, self.get_board_descr(self.board_id)
            table = np.ones((description["num_rows"], len(numbers)))
            table[description["package_num_channel"]] = numbers
            return table

        def release_session(self):
            time.sleep(release_s)
            events.append("released")

    monkeypatch.setattr(brainflow, "BoardShim", Board)
    return events


@pytest.mark.parametrize(
    ("board", "numbers"),
    [
        ("muse-2", np.arange(65_486, 65_586).repeat(12) % 65_536),
        ("ganglion-native", (np.arange(600) % 100 + 100).repeat(2)),
        ("ganglion", np.tile([0, *np.arange(101, 201).repeat(2)], 6)),
    ],
)
def test_lost_packets_show_though_samples_share_a_number(monkeypatch, board, numbers):
    packets = np.cumsum(np.diff(numbers, prepend=-1) != 0)
    lost = np.flatnonzero(np.isin(packets, (30, 50, 51, 53, 99))).tolist()
    stand_in(monkeypatch, np.delete(numbers, lost))
    with open_brainflow(board, InputOptions()) as source:
        samples = Listener(source).until_data().samples
    assert np.flatnonzero(np.isnan(samples[:, 0])).tolist() == lost


def test_closing_waits_for_a_muse_to_disconnect(monkeypatch):
    scale = 0.1
    monkeypatch.setattr(reconnecting, "_CLOSING_S", reconnecting._CLOSING_S * scale)
    events = stand_in(monkeypatch, np.zeros(12), release_s=4 * scale)
    open_brainflow("muse-2", InputOptions()).close()
    assert events == ["released"]


def test_without_brainflow_one_line_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "brainflow", None)
    with pytest.raises(SourceError, match=r'pip install ".\[brainflow\]"'):
        open_brainflow("synthetic", InputOptions())
