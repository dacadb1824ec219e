from types import SimpleNamespace

import numpy as np
import pytest

from nfb_tui.console.live.controls.captions import Captions
from nfb_tui.console.live.sample_buffer import SampleBuffer
from nfb_tui.console.live.scope import views
from nfb_tui.console.live.scope.band_traces import traces_view
from nfb_tui.console.live.scope.crossover import crossover_view
from nfb_tui.console.live.scope.history import BandHistory, GaugeHistory
from nfb_tui.engine.status import BandStatus, Gauge
from nfb_tui.records.feedback import FeedbackColumns, Update
from profiles.loader import load
from profiles.protocol import Protocol
from sources import Channel, SourceInfo
from sources.signals import Site

T_S = np.arange(2500) / 250


def wave(hz, crest_uv):
    return crest_uv * np.sin(2 * np.pi * hz * T_S)


def buffer_of(*signals):
    channels = tuple(Channel(f"E{at}") for at in range(len(signals)))
    info = SourceInfo(kind="sim", name="test", channels=channels, sampling_rate_hz=250)
    samples = SampleBuffer(info)
    samples.add(np.column_stack(signals), len(T_S))
    return samples


def texts(lines):
    return ["".join(text for text, _ in line) for line in lines]


def test_a_bands_trace_of_a_difference_holds_only_that_band():
    shared = wave(14, 40) + wave(6, 30)
    samples = buffer_of(shared + wave(13, 5) + wave(20, 9), shared)
    trace = samples.trace(Site((0,), (1,)), 4, (12, 15))
    assert trace[:-125] == pytest.approx(wave(13, 5)[-1000:-125], abs=0.5)


def test_the_spectrums_peak_stands_over_its_bands_ruler():
    spectra = [buffer_of(wave(hz, 10)).spectrum(Site((0,))) for hz in (14, 26)]
    marks = [[views.BandMark("SMR", (12, 16), True)], [views.BandMark("Fast", (24, 28), False)]]
    *_, lowest, rulers, _ = texts(views.spectrum_view(spectra, marks, 120, 8))
    peaks = np.flatnonzero([character == "█" for character in lowest])
    in_first = (rulers.index("[") < peaks) & (peaks < rulers.index("]"))
    in_second = (rulers.index("└") < peaks) & (peaks < rulers.index("┘"))
    assert in_first.any()
    assert in_second.any()
    assert (in_first | in_second).all()


@pytest.mark.parametrize("size", [(26, 3), (55, 5), (76, 7), (200, 30)])
def test_every_view_stays_within_its_panel(size):
    samples, site = buffer_of(wave(10, 10)), Site((0,))
    count = 1 if size[0] < 52 else 2
    spectra = [samples.spectrum(site), None][:count]
    bands = [((0.5, 1), False), ((2, 45), False), ((41, 45), True)]
    marks = [[views.BandMark("Band", *band) for band in bands]] * count
    for lines in (
        views.trace_view([samples.trace(site, 4)] * count, 4, [(1, 2)], *size),
        views.spectrum_view(spectra, marks, *size),
        views.bars_view(spectra, *size),
        views.array_view([samples.spectra(site, 3)] * count, *size),
    ):
        assert len(lines) <= size[1]
        assert max(map(len, texts(lines))) <= size[0]


def test_a_wave_is_drawn_against_the_crests_that_its_threshold_stands_for():
    # The power is 2 µV² for two seconds and then 18, against a threshold of 8.
    samples = buffer_of(np.where(T_S < 8, wave(13.5, 2), wave(13.5, 6)))
    summary = SimpleNamespace(protocol=load(Protocol, "smr").model_dump())
    started = SimpleNamespace(summary=summary, sites=(Site((0,)),), info=samples.info)
    band = BandStatus(
        key="smr", band="smr", label="", signal=0, hz=(12, 15), wanted_hz=(12, 15), power_uv2=1
    )
    gauge = Gauge(
        name="smr_uv2_threshold",
        label="",
        side="above",
        is_limit=False,
        value=1,
        threshold=8,
        place=0,
        threshold_place=0,
    )
    status = SimpleNamespace(
        bands=[band], gauges=[gauge], reward_spans=[(8, 10)], artifact_spans=[(6, 7)]
    )
    captions = Captions(started, amplitude=True)
    lines, _ = traces_view(samples, status, GaugeHistory(), captions, "smr", (64, 21))
    *lane, rewards = [text[24:] for text in texts(lines)]
    assert rewards == "×" * 10 + "·" * 10 + "▀" * 20
    assert "≥ 2.83 µV" in "".join(texts(lines))
    upper_line = next(y for y, line in enumerate(lines) if any(role == "mark" for _, role in line))
    assert lane[upper_line + 1][:14].isspace()
    assert " " not in lane[upper_line - 1][25:36]


def test_a_replays_chart_has_the_clean_seconds_up_to_its_place(tmp_path):
    columns = FeedbackColumns(("theta_uv2", "alpha_uv2"), ("x_threshold",))
    states = [("baseline", ""), ("rest", ""), ("train", "sleep"), ("train", ""), ("train", "")]
    rows = [
        columns.format(Update(t_s, phase, [t_s, 9], (), 0.5, False, artifact, 0.5, 1, 0))
        for t_s, (phase, artifact) in enumerate(states)
    ]
    (tmp_path / "feedback.csv").write_text(columns.header + "".join(rows))
    history = BandHistory(("theta", "alpha"))
    history.read_record(tmp_path)
    assert history.until(3.5).tolist() == [[0, 0, 9, 0], [3, 3, 9, 1]]


def test_crossovers_are_marked_in_trials_where_they_were():
    seconds = np.arange(100.0)
    theta = np.where((seconds < 10) | ((seconds >= 60) & (seconds < 80)), 49.0, 9.0)
    rows = np.column_stack([seconds, theta, np.full(100, 25.0), seconds >= 20])
    legend, *_, marks, _ = texts(crossover_view(rows, ("Theta", "Alpha"), 100, 126, 10))
    assert legend.split()[:6] == ["━", "Theta", "3.00", "━", "Alpha", "5.00"]
    assert "in 25 % of training" in legend
    assert marks[views.MARGIN :].rstrip() == " " * 60 + "▲" * 20
