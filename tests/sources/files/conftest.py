import numpy as np
import pytest


@pytest.fixture
def eeg():
    """Eight seconds of two channels at 250 Hz, in microvolts with two decimals."""
    wave = 20 * np.sin(2 * np.pi * 10 * np.arange(2000) / 250)
    return np.round(wave[:, None] + np.random.default_rng(1).normal(0, 5, (2000, 2)), 2)


@pytest.fixture
def save(tmp_path):
    def write(content, name="recording.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write
