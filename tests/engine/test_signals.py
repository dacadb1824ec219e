"""Signals that are made of several channels, and protocols of two signals."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import signals
from benchmarks.made_nuisances import made_hum, made_muscle
from nfb_tui.engine import commands
from profiles.protocol import Protocol
from tests.engine import rig

RATE = rig.RATE
LABELS = ("C3", "C4", "Pz")
STEPS = ("baseline", 20), ("train",)


def channels(seconds, seed=0, **script):
    return rig.signal(seconds, seed, labels=LABELS, **script)


def run(samples, site, *steps, **settings):
    return rig.run(samples, *(steps or STEPS), labels=LABELS, site=site, eog=None, **settings)


def rows(one):
    return np.array([(*row.values, row.level, row.reward) for row in rig.updates(one)])


@pytest.mark.parametrize(
    ("site", "weights"),
    [("C3-C4", (1, -1, 0)), ("C3+C4+Pz", (1 / 3,) * 3), ("Pz-1+2", (-0.5, -0.5, 1))],
)
def test_a_made_signal_equals_a_recording_of_it(site, weights):
    samples = channels(35)
    made, recorded = run(samples, site), rig.run(samples @ weights, *STEPS)
    assert rows(made) == pytest.approx(rows(recorded), rel=1e-6)
    assert made.output.minutes[0].trained == pytest.approx(recorded.output.minutes[0].trained)


def spoiled(fault):
    samples, span = channels(32), slice(24 * RATE, 31 * RATE)
    if fault == "muscle":
        samples[span, 1] += made_muscle(7 * RATE, RATE, 40, 0.55)
    else:
        samples[span, 1] = {"flat": samples[24 * RATE, 1], "missing": np.nan}[fault]
    return samples


@pytest.mark.parametrize("fault", ["muscle", "flat", "missing"])
@pytest.mark.parametrize(("site", "protocol"), [("C3-C4", "smr"), ("C3,C4", "beta-smr")])
def test_the_gate_names_the_electrode_that_is_bad(site, protocol, fault):
    one = run(spoiled(fault)[: 30 * RATE], site, protocol=protocol)
    held = rig.updates(one, 24.5)
    assert {(row.artifact, row.artifact_channel, row.reward) for row in held} == {(fault, 2, False)}
    assert one.status().artifact_channel == 1
    assert [event.text for event in rig.events(one, "notice") if "because of C4" in event.text]


def test_an_artifact_that_cancels_in_the_difference_is_gated_too():
    samples = channels(26)
    samples[24 * RATE :, :2] += made_muscle(2 * RATE, RATE, 40, 0.55)[:, None]
    assert {row.artifact for row in rig.updates(run(samples, "C3-C4"), 24.3)} == {"muscle"}
    assert run(samples, "Pz").latest.artifact == ""


def test_electrodes_that_touch_leave_a_flat_difference():
    samples = channels(26)
    samples[24 * RATE :, 1] = samples[24 * RATE :, 0]
    assert run(samples, "C3-C4").latest.artifact == "flat"


def test_a_refused_or_doubtful_baseline_names_its_electrode():
    samples = channels(21)
    samples[:, 1] = 0
    assert "at C4. The signal is flat" in run(samples, "C3,C4", protocol="beta-smr").summary.problem
    samples[:, 1] = np.random.default_rng(0).normal(0, 5, len(samples))
    one = run(samples, "C3,C4", protocol="beta-smr")
    assert one.summary.doubts == ["not_eeg"]
    assert rig.events(one, "notice")[0].text.startswith("Doubtful signal at C4:")


def planted(coherence, gain, lag=0, seconds=90):
    """Two noises that share so much of their power. The second is larger and later."""
    shared, *own = np.random.default_rng(1).normal(0, 10, (3, seconds * RATE))
    left, right = (coherence**0.25 * shared + (1 - coherence**0.5) ** 0.5 * one for one in own)
    return np.column_stack([left, gain * np.roll(right, lag)])


@pytest.mark.parametrize(("coherence", "gain", "lag"), [(0, 1, 0), (0.5, 2, 6), (0.9, 0.6, 0)])
def test_planted_asymmetry_and_coherence_are_found(coherence, gain, lag):
    samples = planted(coherence, gain, lag)
    for protocol, wanted in (("alpha-asymmetry", 2 * np.log(gain)), ("alpha-coherence", coherence)):
        assert signals.live_median(samples, RATE, protocol) == pytest.approx(wanted, abs=0.07)
        # The first 0.8 s fill the filters, and are in no spectrum.
        by_scipy = signals.by_scipy(samples[200 : 60 * RATE], RATE, protocol)
        assert signals.stored(samples[: 61 * RATE], RATE, protocol) == pytest.approx(
            by_scipy, abs=1e-3
        )


@pytest.mark.usefixtures("data")
def test_asymmetry_and_coherence_of_real_eeg_agree_with_scipy():
    ((_, samples, rate_hz),) = signals.people("P3", "P4", only="Subject01_1.edf")
    samples = samples[: round(90 * rate_hz)]
    for protocol in ("alpha-asymmetry", "alpha-coherence"):
        wanted = signals.by_scipy(samples, rate_hz, protocol)
        assert signals.live_median(samples, rate_hz, protocol) == pytest.approx(wanted, abs=0.08)
    ((_, stranger, _),) = signals.people("P4", only="Subject02_1.edf")
    samples[:, 1] = stranger[: len(samples), 0]
    assert signals.live_median(samples, rate_hz, "alpha-coherence") < 0.25


def test_relative_power_is_a_share_on_a_scale_of_its_own():
    protocol = Protocol.model_validate(
        {
            "name": "relative",
            "bands": {"alpha": [8, 13], "all": [2, 32]},
            "measures": {"share": {"formula": "relative", "of": "alpha", "over": "all"}},
            "level": {"measure": "share"},
            "criteria": [{"measure": "share", "keep": "above"}],
        }
    )
    t_s = np.arange(25 * RATE) / RATE
    samples = 10 * np.sin(2 * np.pi * 10.5 * t_s) + 20 * np.sin(2 * np.pi * 17 * t_s)
    one = rig.run(samples, *STEPS, protocol=protocol, use_gate=False)
    assert rig.values(one, "share", 3).mean() == pytest.approx(0.2, abs=0.03)
    assert one.output.minutes[0].trained == pytest.approx(0.2, abs=0.005)
    with pytest.raises(commands.RefusedError, match="Give 0 to 1"):
        one.apply(commands.SetThreshold("share_threshold", 1.5))
    with pytest.raises(commands.RefusedError, match="needs alpha within all"):
        one.apply(commands.SetBand("all", 9, 30))


def test_each_criterion_goes_by_its_own_signal_and_two_signals_are_no_harder_than_one():
    samples = channels(100)
    one = run(samples, "C3,C4", ("baseline", 60), ("train",), protocol="beta-smr")
    single = run(samples, "C4", ("baseline", 60), ("train",), protocol="smr")
    rates = [each.summary.baselines[0].reward_percent for each in (one, single)]
    assert rates[0] == pytest.approx(rates[1], abs=6)
    assert rig.values(one, "smr_uv2") == pytest.approx(rig.values(single, "smr_uv2"), rel=1e-9)
    ((signal, right),) = one.output.other_minutes
    assert (signal, right.theta_uv2) == (1, pytest.approx(single.output.minutes[0].theta_uv2))
    assert one.output.minutes[0].theta_uv2 != right.theta_uv2


@pytest.mark.parametrize("kind", ["train", "inverse"])
@pytest.mark.parametrize("protocol", ["beta-smr", "alpha-asymmetry", "alpha-coherence"])
def test_neither_muscle_nor_hum_pays(protocol, kind):
    # Alpha is weak here, so that muscle is a large part of the band.
    person = signals.Person("", channels(55, alpha_uv=0, mains_uv=0)[:, :2], RATE)

    def played(samples):
        return signals.run_columns(samples, ("baseline", 30), (kind,), protocol=protocol)

    plain = played(person.samples)
    for place in ("left", "right", "reference"):
        tense = played(signals.with_muscle(person, place, 5, 30))
        assert signals.mean_level(tense) <= signals.mean_level(plain) + 0.02, place
    humming = played(person.samples + made_hum(55 * RATE, RATE, 49.9, 500)[:, None] * (1, 0.5))
    levels = [[row.level for row in rig.updates(one, 30)] for one in (plain, humming)]
    assert np.corrcoef(levels)[0, 1] > 0.99


def test_an_artifact_leaves_no_trace_in_an_average():
    samples = channels(30)
    blinking = samples.copy()
    blinking[25 * RATE : 25 * RATE + 80, 0] += 900 * np.hanning(80)
    plain, one = (run(x, "C3,C4", protocol="alpha-asymmetry") for x in (samples, blinking))
    before = rig.values(plain, "alpha_left_uv2", 24.5, 25.1)
    (held,) = {row.values[0] for row in rig.updates(one, 25) if row.artifact}
    assert held in before


@pytest.mark.parametrize(
    ("site", "protocol"), [("C3-Pz,C4+Pz", "alpha-coherence"), ("C3,C4", "beta-smr")]
)
@settings(max_examples=3)
@given(seed=st.integers(0, 999))
def test_any_chunking_gives_the_same_result_through_a_band_move(site, protocol, seed):
    samples = channels(13, blinks_per_minute=12)
    samples[2700:2740, 1] = np.nan
    cuts = np.random.default_rng(seed).integers(0, len(samples), 150)

    def played(cuts):
        one = rig.engine(
            ("baseline", 8), ("train",), protocol=protocol, labels=LABELS, site=site, eog=None
        )
        at = 0
        for cut in sorted({*cuts, 2301, len(samples)}):
            one.feed(samples[at : (at := cut)])
            if cut == 2301:
                one.apply(commands.MoveBand(next(iter(one.bands)), 0.5, 0.5))
        return one.output

    whole = played([])
    assert played(cuts) == whole
    assert [event.type for event in whole.events].count("band") == 1
