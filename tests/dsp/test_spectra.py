import numpy as np
import pytest
from scipy import signal

from nfb_tui.dsp.alpha_peak import find_alpha_peak
from nfb_tui.dsp.spectra import welch
from sources.files import open_recording
from sources.sites import require_channel
from tests.engine import rig


def alpha_of(samples, rate):
    spectrum = welch(samples, rate, segment_s=4)
    return find_alpha_peak(spectrum.frequencies_hz, spectrum.density)


@pytest.mark.parametrize("rate", [128, 250, 257.5])
def test_welch_equals_scipys(rate):
    samples = np.random.default_rng(0).normal(size=5000)
    hz, density = signal.welch(samples, rate, nperseg=round(2 * rate))
    spectrum = welch(samples, rate)
    assert spectrum.frequencies_hz == pytest.approx(hz)
    assert spectrum.density == pytest.approx(density)


def test_what_is_not_clean_does_not_count_and_short_stretches_do():
    samples = np.random.default_rng(0).normal(size=50_000)
    clean = np.arange(50_000) % 500 < 350
    samples[~clean] = 1e6
    assert welch(samples, 250, clean).power((5, 105)) == pytest.approx(0.8, rel=0.03)
    assert welch(samples, 250, np.arange(50_000) % 500 < 200) is None


@pytest.mark.parametrize("peak_hz", np.arange(8, 12.6, 0.5))
def test_a_simulated_alpha_peak_is_found(peak_hz):
    samples = rig.signal(120, seed=round(peak_hz * 2), alpha_hz=peak_hz, alpha_uv=4)[:, 0]
    assert alpha_of(samples, 250) == pytest.approx(peak_hz, abs=0.3)


@pytest.mark.parametrize("seconds", [20, 60, 180])
@pytest.mark.parametrize("exponent", [1, 2])
def test_pure_one_over_f_noise_has_no_alpha_peak(seconds, exponent):
    hz = np.fft.rfftfreq(seconds * 128, 1 / 128)
    for seed in range(30):
        white = np.fft.rfft(np.random.default_rng(seed).normal(size=seconds * 128))
        assert alpha_of(np.fft.irfft(white / np.maximum(hz, 0.5) ** (exponent / 2)), 128) is None


def test_real_alpha_is_at_the_welch_peak(data):
    recording = open_recording(data / "edf/eegmmidb/S001R02.edf")
    samples = recording.read([require_channel(recording.info, "O1")])[:, 0]
    hz, density = signal.welch(samples, 160, nperseg=640)
    searched = (hz >= 7) & (hz <= 14)
    assert alpha_of(samples, 160) == pytest.approx(
        hz[searched][density[searched].argmax()], abs=0.5
    )
