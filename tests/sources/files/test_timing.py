import numpy as np
import pytest

from sources.files.timing import place_rows


def in_bursts(samples, rate_hz, burst):
    """Stamped on arrival, a burst at a time and a little late."""
    delays = np.random.default_rng(0).exponential(0.004, samples.max() // burst + 1)
    return 1.7e9 + (samples // burst + 1) * burst / rate_hz + delays[samples // burst]


@pytest.mark.parametrize("burst", [1, 12, 120])
@pytest.mark.parametrize("rate_hz", [250, 256])
def test_bursts_give_the_rate_and_no_gaps(rate_hz, burst):
    timing = place_rows(12_000, stamps=in_bursts(np.arange(12_000), rate_hz, burst))
    assert (timing.rate_hz, timing.sample_count) == (rate_hz, 12_000)


@pytest.mark.parametrize("lost", [120, 480, 12_000])
def test_a_dropout_shows_through_bursts(lost):
    samples = np.r_[0:6000, 6000 + lost : 12_000 + lost]
    timing = place_rows(12_000, stamps=in_bursts(samples, 256, 12))
    assert timing.rate_hz == 256
    assert timing.positions[5999] == 5999
    assert timing.positions[6000] == pytest.approx(6000 + lost, abs=3)


@pytest.mark.parametrize(("rate_hz", "decimals"), [(256, 3), (512, 3), (128, 2), (256, 0)])
def test_rounded_stamps_give_the_rate_and_no_gaps(rate_hz, decimals):
    timing = place_rows(20_000, stamps=np.round(np.arange(20_000) / rate_hz, decimals))
    assert (timing.rate_hz, timing.sample_count) == (rate_hz, 20_000)


def test_an_unusual_rate_is_not_rounded_to_a_usual_one():
    assert place_rows(5000, stamps=np.arange(5000) / 257.14).rate_hz == 257.14


def test_a_restart_is_one_lost_sample():
    samples = np.r_[0:600, 0:600]
    stamps = samples / 250 + 30 * (np.arange(1200) >= 600)
    timing = place_rows(1200, counter=samples % 256.0, stamps=stamps)
    assert (timing.rate_hz, timing.sample_count) == (250, 1201)
    assert "started again before data row 601" in timing.warnings[0]
