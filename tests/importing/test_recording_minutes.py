import numpy as np
import pytest

from nfb_tui.dsp.bridge import GapBridge
from nfb_tui.dsp.gate import with_lead_in
from nfb_tui.engine.pipeline import Pipeline
from nfb_tui.importing import recording_minutes
from nfb_tui.importing.recording_minutes import analyse_recording, feature_row_type, montage_of
from profiles.loader import load
from profiles.protocol import Protocol
from sources import InputOptions
from sources.files import open_recording
from tests.cli.commands import run
from tests.engine import rig


def test_a_recordings_minute_leaves_out_what_a_live_one_does(tmp_path):
    samples = rig.with_blink(rig.with_blink(rig.signal(120), 70), 90)
    np.savetxt(tmp_path / "eeg.csv", samples, "%.3f", ",", header="Fz,EOG", comments="")
    run("analyze", "eeg.csv", "--rate", 250, "--unit", "uV", "--csv", "table.csv")
    analysed = rig.table(tmp_path / "table.csv")[1]
    live = rig.run(samples, ("baseline", 60), ("train", 60)).output.minutes[1]
    assert float(analysed["clean_seconds"]) == pytest.approx(live.clean_seconds, abs=0.05)
    assert float(analysed["trained"]) == pytest.approx(live.trained, rel=0.01)
    assert live.clean_seconds < 58


@pytest.fixture
def troubled(tmp_path):
    """A recording with blinks, a gap and a flat stretch, and its montage and protocol."""
    samples = rig.with_blink(rig.with_blink(rig.signal(130), 59.9), 90)
    samples[2000:2400], samples[5000:9000] = np.nan, 1.0
    np.savetxt(tmp_path / "eeg.csv", samples, "%.3f", ",", header="Fz,EOG", comments="")
    recording = open_recording(tmp_path / "eeg.csv", InputOptions(rate_hz=250, unit="uV"))
    protocol = load(Protocol, "theta-beta", tmp_path)
    return recording, montage_of(recording, protocol, None, None), protocol


@pytest.mark.parametrize("most_in_double", [0, 10**6])
def test_compact_features_gate_as_a_baselines_do(troubled, monkeypatch, most_in_double):
    monkeypatch.setattr(recording_minutes, "_MOST_HOPS_IN_DOUBLE_PRECISION", most_in_double)
    recording, montage, protocol = troubled
    pipeline = Pipeline(montage, protocol, None, use_gate=True)
    features = pipeline.push(GapBridge(250, 2).push(recording.read(montage.channels))).features
    causes = pipeline.gate_stretch(features, pipeline.limits_from(features))
    clean = ~with_lead_in([bool(cause) for cause, _ in causes], montage.hop_s)
    minutes = analyse_recording(*troubled).minutes
    assert sum(one.clean_seconds for one in minutes) == pytest.approx(clean.sum() * montage.hop_s)


def test_a_day_of_features_takes_under_150_megabytes(troubled):
    hops = troubled[1].hops(24 * 3600)
    assert hops * feature_row_type(hops).itemsize < 150e6
