import numpy as np
import pytest
from scipy import signal

from sources import InputOptions, SourceError
from sources.opening import open_source
from sources.simulator import Script, Simulator

LABELS = ("Fz", "Cz", "Pz")


def simulated(settings, seconds, rate_hz=250):
    options = InputOptions(rate_hz=rate_hz, labels=LABELS)
    with open_source(f"sim:seed=5,clenches=6,{settings}", options, fast=True) as source:
        return np.concatenate([source.read(0).samples for _ in range(seconds // 10)])


def added_by(settings, seconds=60, rate_hz=250, without=""):
    """The difference is the nuisance alone only if all else stays as it was."""
    return simulated(settings, seconds, rate_hz) - simulated(without, seconds, rate_hz)


def hum_frequency_and_size(settings):
    hum = added_by(settings, 120, without="mains_uv=0")
    analytic = signal.hilbert(hum * signal.windows.tukey(len(hum), 0.05)[:, None], axis=0)
    analytic = analytic[1000:-1000]
    hz = np.diff(np.unwrap(np.angle(analytic), axis=0), axis=0) * 250 / (2 * np.pi)
    return hz, np.abs(analytic)


@pytest.mark.parametrize(
    ("settings", "nominal_hz", "wander_hz", "swell"),
    [("", 50, 0.1, 0.3), ("mains=60,mains_wander=0.5,mains_swell=0.6", 60, 0.5, 0.6)],
)
def test_hum_wanders_and_swells_slowly(settings, nominal_hz, wander_hz, swell):
    hz, size_uv = hum_frequency_and_size(settings)
    assert 0.5 * wander_hz < np.abs(hz - nominal_hz).max() < 1.01 * wander_hz
    assert np.abs(np.diff(hz, axis=0)).max() < 0.005
    middle_uv = size_uv.mean(axis=0)
    assert np.ptp(size_uv, axis=0) / middle_uv == pytest.approx(1.6 * swell, rel=0.35)
    assert np.ptp(middle_uv) > 0.4
    assert middle_uv == pytest.approx(8, rel=swell + 0.05)


def test_hum_can_be_a_steady_sine_or_absent():
    hum = added_by("mains_wander=0,mains_swell=0", 10, without="mains=0")
    sine = 8 * np.sin(2 * np.pi * 50 * np.arange(2500) / 250)
    np.testing.assert_allclose(hum, np.tile(sine[:, None], 3), atol=1e-9)


@pytest.mark.parametrize("rate_hz", [128, 250, 1000])
def test_tension_has_its_size_and_the_spectrum_of_muscle(rate_hz):
    muscle = added_by("tension=6", rate_hz=rate_hz)
    assert muscle.std(axis=0) == pytest.approx(6, rel=0.04)
    hz, density = signal.welch(muscle.T, rate_hz, nperseg=rate_hz)
    beta, gamma = density[:, (hz >= 13) & (hz <= 21)], density[:, (hz >= 33) & (hz <= 45)]
    assert beta.mean() / gamma.mean() == pytest.approx(0.6, abs=0.06)


def test_tension_changes_at_its_seconds():
    muscle = added_by("tension=0@30,tension=4@10,tension=40@20", 40)
    assert muscle.reshape(4, -1).std(axis=1) == pytest.approx([0, 4, 40, 0], rel=0.05)


def test_pops_are_steps_on_one_channel_that_decay():
    pops = added_by("pops=20", 180)
    steps = signal.lfilter([1, -np.exp(-1 / 250 / 0.4)], 1, pops, axis=0)
    rows, channels = np.nonzero(np.abs(steps) > 1e-6)
    assert 40 <= len(rows) == len(set(rows)) <= 80
    assert set(channels) == {0, 1, 2}
    assert np.abs(steps[rows, channels]) == pytest.approx(400, abs=200)


def test_electrodes_drift_apart_at_the_given_speed():
    drift = added_by("electrode_drift=20", 240)
    slopes = signal.savgol_filter(drift, 5, 1, deriv=1, delta=1 / 250, axis=0)
    assert np.sqrt(np.mean(slopes**2)) == pytest.approx(20, rel=0.25)
    assert np.abs(slopes).max() < 45
    assert np.abs(np.corrcoef(slopes.T)[0, 1:]).max() < 0.9


def test_nuisances_do_not_change_each_other():
    settings = ["tension=5", "pops=30", "electrode_drift=9"]
    apart = sum(added_by(setting, 10) for setting in settings)
    np.testing.assert_allclose(added_by(",".join(settings), 10), apart, atol=1e-9)


def test_nuisances_are_the_same_however_the_samples_are_asked_for():
    script = Script(tension=((1.5, 9),), pops_per_minute=90, electrode_drift_uv_per_s=30)
    simulator = Simulator(7, script=script)
    pieces = np.concatenate([simulator.generate(count) for count in (1, 0, 249, 613, 137)])
    assert np.array_equal(pieces, Simulator(7, script=script).generate(1000))


@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ("mains_wander=50", "0 to 2 Hz, not 50"),
        ("mains_swell=30", "0 to 1 as a share"),
        ("tension=1e9@3", "0 to 1000 µV, not 1e9"),
        ("pops=1e12", "0 to 600 a minute"),
        ("electrode_drift=1e300", "0 to 1000 µV a second"),
        ("tension=-1", "0 to 1000 µV, not -1"),
        ("tension=5@soon", "tension=UV@SECOND"),
        ("pops=nan", "from 0 up for .*pops"),
    ],
)
def test_absurd_settings_are_refused(setting, words):
    with pytest.raises(SourceError, match=words):
        open_source(f"sim:{setting}")
