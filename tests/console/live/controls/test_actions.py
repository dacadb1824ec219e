from dataclasses import replace

import numpy as np
import pytest

from nfb_tui.console.live.controls.actions import parse_edges
from nfb_tui.console.preferences import load_preferences, save_preferences
from nfb_tui.errors import NfbError
from nfb_tui.records.home import data_home
from nfb_tui.session.request import SessionRequest
from profiles.loader import load
from profiles.protocol import Protocol
from tests.console.bench import Bench


def bench_for(protocol, labels=("Fz", "C3", "C4", "EOG"), **request):
    return Bench(SessionRequest(source="sim", protocol=protocol, **request), labels=labels)


def gauge(bench, row=0):
    return bench.app.client.snapshot.status.gauges[row]


async def reach_check(bench):
    await bench.sees("How do you feel?")
    await bench.press("escape", then="Signal check")


async def reach_trial(bench):
    await bench.sees("Baseline")
    await bench.flow(13, then="All criteria")


async def move(bench, *keys, to):
    """Press keys, and let enough signal through for the band to arrive."""
    before = bench.app.client.snapshot.status.bands
    await bench.press(*keys)
    await bench.until(
        lambda: (
            [one.wanted_hz for one in bench.app.client.snapshot.status.bands]
            != [one.wanted_hz for one in before]
        )
    )
    await bench.flow(1, then=to)


@pytest.mark.parametrize("text", ["11.5-14", " 11,5 – 14 Hz", "11.5 14", "11.5, 14", "11.5 to 14"])
def test_edges_can_be_typed_in_the_usual_ways(text):
    assert parse_edges(text) == (11.5, 14)


@pytest.mark.parametrize("text", ["12", "12,15", "15-12", "12-12", "-3-4", "a-b", "1-2-3", "1-inf"])
def test_other_text_is_no_band(text):
    with pytest.raises(NfbError, match="is no band"):
        parse_edges(text)


def test_a_ratios_second_band_is_moved_undone_and_saved():
    async def script(bench):
        await reach_trial(bench)
        await bench.sees("[13-21]/4-8 Hz")
        await bench.press("tab", then="13-21/[4-8] Hz")
        await move(bench, "full_stop", to="✓ Theta 4-8 → 4.5-8.5 Hz")
        await move(bench, "greater_than_sign", to="Band [Theta 4-9 Hz]")
        await move(bench, "u", to="✓ Theta 4-9 → 4.5-8.5 Hz")
        await bench.answer("W", "Mine [b]", then="Saved as the protocol mine-b")

    bench_for("theta-beta", baseline_s=12).drive(script)
    saved = load(Protocol, "mine-b", data_home())
    assert saved.bands_for(9.0) == {"theta": (4.5, 8.5), "beta": (13, 21), "high_beta": (22, 35)}


def test_a_band_is_typed_in_the_signal_check():
    async def script(bench):
        await reach_check(bench)
        await bench.sees("Band [SMR 12-15 Hz]")
        await bench.answer("h", "11-14", then="Band [SMR 11-14 Hz]")
        await bench.flow(1, then="✓ SMR 12-15 → 11-14 Hz")

    bench_for("smr", plan="short").drive(script)


def test_two_signals_fit_the_least_screen_and_amplitudes_are_typed_as_shown():
    async def script(bench):
        await reach_trial(bench)
        bench.app.clear_notifications()
        for text in ("C3 above C4", "SMR C4", "High beta C4", "Movement limit", "µV²"):
            await bench.sees(text)
        await bench.press("x", then="RMS amplitude")
        await bench.answer("t", "-3", then="Beta C3 needs a number above 0, not -3")
        await bench.answer("t", "3", then="≥ 3.00 µV ")
        assert gauge(bench).threshold == 9
        bench.source.spoil = lambda samples: samples * np.array([1, 1, 0, 1])
        await bench.flow(3, then="C4 is flat: feedback paused")

    bench_for("beta-smr", baseline_s=12).drive(script)
    assert load_preferences().amplitude


def test_an_asymmetry_is_typed_with_its_sign_whatever_the_unit():
    async def script(bench):
        await reach_trial(bench)
        await bench.answer("t", "-0,25", then="≥ -0.250")
        assert gauge(bench).threshold == -0.25

    save_preferences(amplitude=True)
    bench_for("alpha-asymmetry", ("F3", "F4"), baseline_s=12).drive(script)


def test_counts_are_never_called_microvolts():
    async def script(bench):
        await reach_trial(bench)
        assert "counts²" in bench.text
        assert "µV" not in bench.text
        await bench.press("2")
        await bench.until(
            lambda: "Spectrum, counts" in bench.text and "Brain waves" not in bench.text
        )
        await bench.press("2", then="Brain waves, counts")

    bench = bench_for("smr", baseline_s=12)
    bench.source.info = replace(bench.source.info, calibrated=False)
    bench.drive(script, (140, 40))


def test_the_check_marks_every_trained_electrode_and_names_the_bad_one():
    async def script(bench):
        await reach_check(bench)
        await bench.flow(5, then="C4: The signal is flat")
        rows = [line.split()[1:5] for line in bench.text.splitlines() if line.startswith("│ ▶")]
        assert rows == [["▶", "C4", "✗", "flat"], ["▶", "C3", "✓", "good"]]
        assert "(× not clean) · C3-C4 " in bench.text
        await bench.press("c", then="(× not clean) · C3 ")

    bench = bench_for("smr", site="C3-C4", plan="short")
    bench.source.spoil = lambda samples: samples * np.array([1, 1, 0, 1])
    bench.drive(script)


def test_closed_eyes_are_asked_for_and_the_chart_comes_up_by_itself():
    async def script(bench):
        await bench.sees("sits still with closed eyes")
        await bench.flow(13, then="Theta above Alpha")

    bench_for("alpha-theta", ("Pz",), baseline_s=12).drive(script)
