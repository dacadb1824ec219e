import numpy as np
import pytest
from scipy.special import j0

from nfb_tui.dsp.cleaning import clean
from nfb_tui.dsp.phase_locking import phase_locking

BETA = (13.0, 30.0)


def tone(frequency_hz, rate_hz, seconds=4.0, phase=0.0):
    return np.sin(2 * np.pi * frequency_hz * np.arange(round(seconds * rate_hz)) / rate_hz + phase)


@pytest.mark.parametrize(("rate_hz", "seconds"), [(128, 4), (500, 1.1)])
def test_a_fixed_lag_locks_fully_whatever_the_amplitude(rate_hz, seconds):
    epoch = [tone(20, rate_hz, seconds), 50 * tone(20, rate_hz, seconds, phase=1.0)]
    assert phase_locking(np.array([epoch]), rate_hz, BETA)[0] == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize("apart_hz", [0.1, 0.375, 1, 3])
def test_two_frequencies_lock_as_the_sinc_of_their_drift(apart_hz):
    epoch = [tone(19, 250), tone(19 + apart_hz, 250)]
    found = phase_locking(np.array([epoch]), 250, BETA)[0, 0, 1]
    assert found == pytest.approx(abs(np.sinc(4 * apart_hz)), abs=0.02)


@pytest.mark.parametrize("depth", [0.5, 1.0, 2.0])
def test_a_swaying_phase_locks_as_the_bessel_function_after_cleaning(depth):
    epoch = [tone(20, 500), tone(20, 500, phase=depth * tone(1, 500))]
    found = phase_locking(clean(np.array([epoch]), 500), 500, BETA)[0, 0, 1]
    assert found == pytest.approx(j0(depth), abs=0.02)


def test_over_trials_it_is_the_mean_unit_vector_of_the_lags():
    random = np.random.default_rng(0)
    starts, lags = random.uniform(0, 7, 40), random.vonmises(0, 2, 40)
    epochs = np.array(
        [
            [tone(10, 500, 1.1, s), tone(10, 500, 1.1, s + g)]
            for s, g in zip(starts, lags, strict=True)
        ]
    )
    found = phase_locking(epochs, 500, (8, 13), "trials")[0, 0, 1]
    assert found == pytest.approx(abs(np.exp(1j * lags).mean()), abs=0.02)


def test_a_flat_channel_locks_with_nothing():
    assert phase_locking(np.array([[tone(20, 250), np.zeros(1000)]]), 250, BETA)[0, 0, 1] == 0


@pytest.mark.parametrize("rate_hz", [128, 160, 250, 500, 1024])
def test_cleaning_spares_alpha_and_beta_and_removes_drift_and_mains(rate_hz):
    def gain(frequency_hz):
        wave = tone(frequency_hz, rate_hz)
        return clean(wave + 1000, rate_hz)[rate_hz:-rate_hz].std() / wave.std()

    assert min(gain(10), gain(20)) > 0.6
    assert max(gain(2), gain(50), gain(60)) < 0.03
