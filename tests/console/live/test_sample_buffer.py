import numpy as np
import pytest

from nfb_tui.console.live.sample_buffer import SampleBuffer
from sources import Channel, SourceInfo
from sources.signals import Site
from tests.engine import rig

T_S = np.arange(2500) / 250
FZ = Site((0,))


def monitor_of(samples):
    channels = (Channel("Fz", rails_uv=(-9000, 9000)),)
    monitor = SampleBuffer(
        SourceInfo(kind="sim", name="test", channels=channels, sampling_rate_hz=250)
    )
    monitor.add(samples[:, None], len(samples))
    return monitor


@pytest.mark.parametrize(
    ("problem", "spoil"),
    [
        ("", lambda eeg: eeg),
        ("mains", lambda eeg: eeg + 200 * np.sin(2 * np.pi * 60 * T_S)),
        ("not_eeg", lambda eeg: np.random.default_rng(0).normal(0, 10, len(eeg))),
        ("flat", lambda eeg: eeg * 0 + 7),
        ("railed", lambda eeg: eeg + 9000),
        ("missing", lambda eeg: eeg * np.nan),
        ("large", lambda eeg: eeg + 400 * np.sin(2 * np.pi * 4 * T_S)),
        ("muscle", lambda eeg: rig.signal(10, clenches=((0, 10),))[:, 0]),
    ],
)
def test_the_signal_check_names_the_problem(problem, spoil):
    quality = monitor_of(spoil(rig.signal(10)[:, 0])).quality(0)
    assert (quality.problem, quality.noise > 0.5) == (problem, bool(problem))


def test_the_views_show_a_sine_without_offset_or_mains():
    wave = 20 * np.sin(2 * np.pi * 10.5 * T_S)
    monitor = monitor_of(wave + 5000 + 50 * np.sin(2 * np.pi * 50 * T_S))
    assert monitor.trace(FZ, 4)[:-50] == pytest.approx(wave[-1000:-50], abs=2)
    spectrum = monitor.spectrum(FZ).below(40)
    assert spectrum.frequencies_hz[1] == 0.5
    assert spectrum.frequencies_hz[spectrum.density.argmax()] == 10.5
    assert spectrum.power((8, 12)) == pytest.approx(200, rel=0.01)
    assert [one is not None for one in monitor.spectra(FZ, 7)] == [True] * 5 + [False] * 2


def test_samples_that_a_slow_console_skipped_show_as_a_gap():
    monitor = monitor_of(np.ones(500))
    monitor.add(np.ones((250, 1)), 1000)
    assert np.flatnonzero(np.isnan(monitor.trace(FZ, 4))).tolist() == list(range(500, 750))
