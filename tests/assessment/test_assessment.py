import mne
import numpy as np
import pytest

from benchmarks.made_nuisances import made_hum
from nfb_tui.assessment.assess import assess
from nfb_tui.assessment.groups import Group, choose_reference, compare_groups
from nfb_tui.assessment.method import BANDS_HZ, AssessmentSettings
from nfb_tui.assessment.recording import assess_recording
from nfb_tui.assessment.site import assess_site
from nfb_tui.errors import NfbError
from nfb_tui.importing.cohort import Member
from tests.engine import rig
from tests.made_inputs import rhythms, write_edf

SIZES = {2: 10, 6: 12, 10: 8, 15: 6, 24: 4, 40: 2}


@pytest.mark.parametrize(
    ("values", "control", "grand_mean", "percent"),
    [
        ((4.75778, 9.96931, 2.15027), 4.68245, 5.62579, 20.15),
        ((1.31432, 0.50149, 1.57408), 0.50673, 1.12996, 122.99),
    ],
)
def test_published_grand_means_and_percentages(values, control, grand_mean, percent):
    place = ("Cz", "ratio")
    group = Group("ADHD", {str(at): {place: value} for at, value in enumerate(values)})
    controls = Group("control", {"all": {place: control}})
    [difference] = compare_groups([group, controls], controls)
    assert round(difference.mean, 5) == grand_mean
    assert round(difference.percent_difference, 2) == percent


@pytest.mark.parametrize("rate_hz", [100, 128, 199.8, 500])
def test_sines_read_their_true_size_despite_offset_and_mains(rate_hz):
    mains = {50: 300} if rate_hz > 100 else {}
    site = assess_site("Cz", 61_000 + rhythms(SIZES | mains, 60, rate_hz), rate_hz)
    magnitudes = [site.means[f"{band}_magnitude"] for band in BANDS_HZ]
    assert magnitudes == pytest.approx(np.array(list(SIZES.values())) / np.sqrt(2), rel=0.04)
    assert site.means["theta_low_beta"] == pytest.approx(4, rel=0.03)
    assert site.means["alpha_delta"] == pytest.approx(0.64, rel=0.05)


def test_blinks_gaps_and_flat_stretches_do_not_count():
    signal = rhythms(SIZES, 90)
    for second in range(3, 90, 9):
        signal[128 * second : 128 * second + 40] += 400 * np.hanning(40)
    signal[2000:2200], signal[6000:6600] = np.nan, 0
    site = assess_site("Fz", signal, 128)
    uncut = assess_site("Fz", signal, 128, limit=1e6)
    assert uncut.means["alpha_delta"] < 0.1
    assert site.means["alpha_delta"] == pytest.approx(0.64, rel=0.3)
    assert site.means["theta_low_beta"] == pytest.approx(4, rel=0.15)


def test_a_dead_channel_gives_nothing_and_a_slow_one_no_gamma():
    assert assess_site("Cz", np.full(5000, 3.0), 128) is None
    assert "gamma" not in assess_site("Cz", rhythms({6: 5}, 30, 64), 64).means


def test_real_band_powers_agree_with_mne(data):
    path = data / "edf/eegmat/Subject01_1.edf"
    ours = assess_recording(Member(path, "p"), AssessmentSettings(sites=("Cz",), limit=1e6)).sites[
        "Cz"
    ]
    raw = mne.io.read_raw_edf(path, preload=True, verbose="error").pick("EEG Cz").crop(0, 180)
    power = raw.filter(1, 47, verbose="error").compute_psd(
        n_fft=500, window="hann", verbose="error"
    )
    for band, (low, high) in BANDS_HZ.items():
        expected = 1e6 * np.sqrt(power.get_data()[0, low:high].sum())
        assert ours.means[f"{band}_magnitude"] == pytest.approx(expected, rel=0.04)


def test_real_alpha_with_the_eyes_closed(data):
    result = assess_recording(Member(data / "edf/eegmmidb/S001R02.edf", "p"), AssessmentSettings())
    assert result.iaf_hz == pytest.approx(10, abs=0.3)
    assert result.sites["O1"].means["alpha"] > 1.5 * result.sites["Fz"].means["alpha"]


def test_sites_get_their_usual_names_unless_two_share_one(tmp_path):
    path = write_edf(tmp_path / "a.edf", ("EEG CZ-A2", "Fp1-F7", "Fp1-F3", "EOG"))
    assert list(assess_recording(Member(path, "p"), AssessmentSettings()).sites) == [
        "Cz",
        "Fp1-F7",
        "Fp1-F3",
    ]


def test_fails_if_nothing_can_be_assessed(tmp_path):
    with pytest.raises(NfbError, match="5 s of usable signal"):
        assess([write_edf(tmp_path / "short.edf", seconds=3)], AssessmentSettings())


def test_the_reference_is_the_control_group_or_the_one_asked_for():
    assert choose_reference(["Controls", "ADHD"], None) == "Controls"
    assert choose_reference(["Controls", "ADHD"], "adhd") == "ADHD"
    with pytest.raises(NfbError, match="Use Controls and ADHD"):
        choose_reference(["Controls", "ADHD"], "other")


@pytest.mark.parametrize(("rate_hz", "hz"), [(128, 49.8), (250, 60.2), (1000, 49.9)])
def test_swelling_hum_changes_no_measure_even_around_a_gap(rate_hz, hz):
    eeg = rig.signal(45, rate=rate_hz, mains_uv=0)[:, 0]
    eeg[20 * rate_hz : 20 * rate_hz + 30] = np.nan
    hum = made_hum(len(eeg), rate_hz, hz, 500, swelling=True)
    quiet, humming = (assess_site("Fz", signal, rate_hz) for signal in (eeg, eeg + hum))
    assert humming.means == pytest.approx(quiet.means, rel=0.01)
