from dataclasses import replace

import numpy as np
import pytest

from nfb_tui.assessment import filtering, recording, site
from nfb_tui.assessment.method import AssessmentSettings
from nfb_tui.importing.cohort import Member
from sources.files import open_recording
from tests.made_inputs import rhythms, write_edf

BLOCK = 128 * 50


def use_small_blocks(monkeypatch):
    monkeypatch.setattr(filtering, "BLOCK_SAMPLES", BLOCK)
    monkeypatch.setattr(site, "BLOCK_SAMPLES", BLOCK)
    monkeypatch.setattr(recording, "_MOST_VALUES_AT_ONCE", BLOCK)


@pytest.fixture
def signal():
    """Five blocks, with a blink, a gap and a flat stretch across their borders."""
    samples = 5000 + rhythms({2: 10, 6: 12, 10: 8, 15: 6, 24: 4}, 250, noise=5)
    samples[BLOCK - 20 : BLOCK + 20] += 400 * np.hanning(40)
    samples[2 * BLOCK - 50 : 2 * BLOCK + 50] = np.nan
    samples[3 * BLOCK - 20 : 3 * BLOCK + 20] = 5000
    return samples


def test_blocks_give_the_results_of_the_whole_channel(signal, monkeypatch):
    whole = site.assess_site("Cz", signal, 128)
    use_small_blocks(monkeypatch)
    parts = site.assess_site("Cz", signal, 128)
    assert (parts.seconds_kept, parts.epochs) == (whole.seconds_kept, whole.epochs)
    assert parts.limit == pytest.approx(whole.limit)
    assert parts.means == pytest.approx(whole.means)
    assert parts.variances == pytest.approx(whole.variances)
    assert parts.iaf_hz == pytest.approx(whole.iaf_hz, abs=0.02)


def test_a_very_long_channels_limit_comes_from_a_sample(signal, monkeypatch):
    whole = site.assess_site("Cz", signal, 128)
    use_small_blocks(monkeypatch)
    monkeypatch.setattr(site, "_MOST_SIZES", 5000)
    assert site.assess_site("Cz", signal, 128).limit == pytest.approx(whole.limit, rel=0.03)


def test_a_long_recording_is_never_read_whole(tmp_path, monkeypatch):
    path = write_edf(tmp_path / "long.edf", seconds=250)
    opened, sizes = open_recording(path, AssessmentSettings().options), []

    def load(channels, start, stop):
        sizes.append(len(channels) * (stop - start))
        return opened.load(channels, start, stop)

    use_small_blocks(monkeypatch)
    monkeypatch.setattr(recording, "open_recording", lambda *_: replace(opened, load=load))
    result = recording.assess_recording(Member(path, "p"), AssessmentSettings())
    assert [one.epochs for one in result.sites.values()] == [16, 16]
    assert max(sizes) < 1.5 * BLOCK
