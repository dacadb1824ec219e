import numpy as np
import pytest
from scipy import signal as reference

from benchmarks import hindsight
from benchmarks.made_nuisances import made_hum
from nfb_tui.errors import NfbError
from profiles.loader import load
from profiles.protocol import Protocol
from sources.files import open_recording
from sources.sites import require_channel
from tests.cli.commands import run
from tests.engine import rig


def sine(hz, rate, seconds=8, amplitude=10):
    return amplitude * np.sin(2 * np.pi * hz * np.arange(round(seconds * rate)) / rate)


def power(samples, name, rate, **settings):
    return rig.values(rig.run(samples, rate=rate, use_gate=False, **settings), name, 4).mean()


@pytest.mark.parametrize("rate", [100, 128, 250, 257.14, 500, 2048])
def test_a_sine_in_mid_band_reads_its_power_over_an_offset(rate):
    assert power(sine(6, rate) + 60_000, "theta_uv2", rate) == pytest.approx(50, rel=0.02)
    assert power(sine(17, rate) - 60_000, "beta_uv2", rate) == pytest.approx(50, rel=0.02)


@pytest.mark.parametrize("rate", [100, 250, 2048])
def test_alpha_hardly_leaks_into_theta(rate):
    leak = np.sqrt(power(sine(10, rate), "theta_uv2", rate) / 50)
    assert leak <= 0.10


def test_the_bands_and_the_rejection_follow_the_alpha_frequency():
    settings = {"rate": 250, "iaf_hz": 8.5}
    assert power(sine(4.25, 250), "theta_uv2", **settings) == pytest.approx(50, rel=0.02)
    assert power(sine(8.5, 250), "theta_uv2", **settings) < 0.5


@pytest.mark.parametrize(("rate", "mains"), [(250, 50), (250, 60), (128, 60), (100, 60)])
def test_strong_mains_is_rejected_and_named(rate, mains):
    eeg = rig.signal(40, rate=rate, mains_uv=0)[:, 0]
    quiet = rig.run(eeg, rate=rate)
    humming = rig.run(eeg + sine(mains, rate, 40, 2000), rate=rate)
    assert rig.values(humming, "beta_theta", 31) == pytest.approx(
        rig.values(quiet, "beta_theta", 31), rel=0.01
    )
    assert (quiet.summary.mains_hz, humming.summary.mains_hz) == (None, mains)


def test_the_classic_fft_is_the_periodogram_of_the_newest_two_seconds():
    eeg = rig.signal(10, rate=128)[:, 0]
    live = rig.values(rig.run(eeg, rate=128, protocol="classic-fft", use_gate=False), "beta_uv2")
    hz, density = reference.periodogram(eeg[-256:], 128, "hann")
    assert live[-1] == pytest.approx(density[(hz >= 13) & (hz <= 21.75)].sum() / 2, rel=0.02)


def test_the_cent_estimator_holds_butterworth_power_for_half_a_second():
    eeg = sine(6, 256, 10) * np.linspace(1, 2, 2560)
    live = rig.values(
        rig.run(eeg, rate=256, protocol="classic-cent", use_gate=False), "theta_uv2", 5
    )
    band = reference.sosfilt(reference.butter(4, (4, 8), "band", fs=256, output="sos"), eeg)
    assert live[-1] == pytest.approx(np.mean(band[-128:] ** 2), rel=0.02)
    assert np.count_nonzero(np.diff(live)) == 10


def test_focus_and_alertness_follow_their_formulas():
    samples = sine(23.5, 256, amplitude=10 * np.sqrt(2))
    assert power(samples, "focus", 256, protocol="focus-alertness") == pytest.approx(50, abs=0.3)
    mixed = sine(21.5, 256) + sine(8, 256, amplitude=20)
    alertness = power(mixed, "alertness", 256, protocol="focus-alertness")
    assert alertness == pytest.approx(20, abs=3)


@pytest.mark.slow
def test_feedback_on_real_eeg_is_early_and_true(data, tmp_path):
    scores = []
    for path in sorted(data.glob("edf/eegmat/*_1.edf")):
        out = tmp_path / path.stem
        options = ["--site", "Cz", "--baseline", 30, "--no-gate", "--headless", "--fast"]
        run("run", "--source", f"replay:{path}", *options, "--out", out)
        rows = rig.table(out / "feedback.csv")
        trace = np.array([(row["t"], row["beta_theta"] or "nan") for row in rows], float)
        recording = open_recording(path)
        eeg = recording.read([require_channel(recording.info, "Cz")])[:, 0]
        rate_hz = recording.info.sampling_rate_hz
        scores.append(hindsight.score(eeg, rate_hz, *trace[trace[:, 1] > 0].T, longest_lag_s=0.6))
    assert len(scores) == 4
    assert np.median([score.lag_ms for score in scores]) <= 210
    assert np.median([score.fidelity for score in scores]) >= 0.80


def with_band(band):
    smr = load(Protocol, "smr-22-30")
    return smr.model_copy(update={"bands": {**smr.bands, "smr": band}})


@pytest.mark.parametrize(
    "protocol", ["theta-beta", "focus-alertness", "classic-fft", "classic-cent"]
)
@pytest.mark.parametrize(("rate", "hz"), [(128, 59.8), (250, 49.8), (1000, 60.2)])
def test_hum_that_is_off_nominal_and_swells_changes_nothing(protocol, rate, hz):
    eeg = rig.signal(32, rate=rate, mains_uv=0, clenches=((29, 29.5),))[:, 0]
    hum = made_hum(len(eeg), rate, hz, 500, swelling=True) + sine(
        3 * hz, rate, 32, 30 * (rate > 128)
    )
    steps = ("baseline", 15), ("train", 13), ("rest",)
    quiet, humming = (rig.run(x, *steps, rate=rate, protocol=protocol) for x in (eeg, eeg + hum))
    rows = [rig.updates(one, 15) for one in (quiet, humming)]
    assert np.corrcoef([[row.level for row in one] for one in rows])[0, 1] > 0.99
    assert np.mean([a.artifact == b.artifact for a, b in zip(*rows, strict=True)]) > 0.99
    for name in ("gamma_uv2", "trained"):
        expected = getattr(quiet.output.minutes[-1], name)
        assert getattr(humming.output.minutes[-1], name) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("estimator", ["least-squares", "fft", "butterworth"])
@pytest.mark.parametrize("band", [(35.0, 65.0), (30.0, 90.0)])
def test_a_band_that_spans_the_mains_reads_the_signal_beside_it(estimator, band):
    protocol = with_band(band).model_copy(update={"estimator": estimator})
    samples = sine(42, 250, 16) + rig.signal(16, mains_uv=0)[:, 0] / 10 + sine(49.9, 250, 16, 300)
    one = rig.run(samples, ("baseline", 15), ("train",), protocol=protocol, use_gate=False)
    assert rig.values(one, "smr_uv2", 4).mean() == pytest.approx(50, rel=0.15)
    assert one.output.minutes[0].trained == pytest.approx(50, rel=0.15)


def test_a_band_that_lies_within_the_hum_is_refused():
    with pytest.raises(NfbError, match=r"bands\.smr \(49-51 Hz\) lies where mains hum"):
        rig.engine(protocol=with_band((49.0, 51.0)))


@pytest.mark.parametrize("protocol", ["focus-alertness", "classic-fft"])
def test_fixed_bands_are_the_same_whatever_the_alpha_frequency(protocol):
    usual, slow = (rig.run(rig.signal(3), protocol=protocol, iaf_hz=hz) for hz in (None, 8))
    assert rig.updates(slow) == rig.updates(usual)
