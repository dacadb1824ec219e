"""Lag, fidelity and leak of our estimators and their peers, on real EEG.

Needs NFB_TEST_DATA. With NFB_MNE_RT_PYTHON naming a Python that has `mne-rt[pyqt6]`, MNE-RT is
run too, in real time. Draws docs/images/lag.png.
"""

import os
import subprocess
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from scipy import signal

from benchmarks.hindsight import BETA_HZ, THETA_HZ, Score, score
from benchmarks.machine import print_head, print_row, scratch_home
from nfb_tui.dsp.arrays import Band, Floats
from nfb_tui.engine.config import Montage
from nfb_tui.engine.pipeline import Pipeline
from profiles.loader import load
from profiles.protocol import Protocol
from sources import Channel, SourceInfo
from sources.files import open_recording
from sources.signals import Site
from sources.sites import require_channel

Trace = tuple[Floats, Floats]
"""Seconds, and beta/theta."""
Estimator = Callable[[Floats], Trace]

RATE_HZ = 500.0
_PICTURE = Path(__file__).parent.parent / "docs" / "images" / "lag.png"
_FIR_S, _FIR_DELAY_S, _FIR_SMOOTHING_S = 0.5, 0.1, 0.1
_SINE_S = 20


def ours(protocol: str, eeg: Floats) -> Trace:
    info = SourceInfo(kind="replay", name="", channels=(Channel("Cz"),), sampling_rate_hz=RATE_HZ)
    montage = Montage(info=info, sites=(Site((0,)),))
    pipeline = Pipeline(montage, load(Protocol, protocol), None, use_gate=False)
    powers = pipeline.push(eeg[: len(eeg) // montage.hop * montage.hop, None]).powers
    values = np.array([pipeline.measures.values(row) for row in powers])
    times_s = np.arange(1, len(values) + 1) * montage.hop_s
    return times_s[pipeline.memory_hops :], values[pipeline.memory_hops :, -1]


def complex_fir(eeg: Floats) -> Trace:
    """Smetanin and colleagues' least-squares fit to an ideal analytic band, delayed."""

    def power(band: Band) -> Floats:
        hz = np.fft.fftfreq(2000, 1 / RATE_HZ)
        ideal = 2 * ((hz >= band[0]) & (hz <= band[1])) * np.exp(-2j * np.pi * hz * _FIR_DELAY_S)
        analytic = signal.lfilter(np.fft.ifft(ideal)[: round(_FIR_S * RATE_HZ)], 1, centred)
        keep = np.exp(-1 / (_FIR_SMOOTHING_S * RATE_HZ))
        return np.asarray(signal.lfilter([1 - keep], [1, -keep], np.abs(analytic) ** 2))

    centred = signal.sosfilt(signal.butter(1, 1, "highpass", fs=RATE_HZ, output="sos"), eeg)
    times_s = np.arange(1, len(eeg) + 1) / RATE_HZ
    return times_s[399::8], power(BETA_HZ)[399::8] / power(THETA_HZ)[399::8]


def mne_rt(python: str, tuning: tuple[str, ...], eeg: Floats) -> Trace:
    with tempfile.TemporaryDirectory() as folder:
        given, made = Path(folder, "eeg.npy"), Path(folder, "trace.npy")
        np.save(given, eeg)
        script = Path(__file__).with_name("mne_rt_trace.py")
        subprocess.run(
            [python, script, given, str(RATE_HZ), made, *tuning], check=True, capture_output=True
        )
        times_s, ratio = np.load(made).T
    return times_s[ratio > 0], ratio[ratio > 0]


def leak(estimate: Estimator) -> float:
    """How much of a 10 Hz sine's amplitude passes for theta, against one at 6 Hz.

    A steady sine in beta is added, so that the ratio alone tells theta's power. What that sine
    gives by itself is taken off.
    """
    t_s = np.arange(round(_SINE_S * RATE_HZ)) / RATE_HZ

    def theta(hz: float) -> float:
        times_s, ratio = estimate(
            10 * np.sin(2 * np.pi * hz * t_s) + 10 * np.sin(2 * np.pi * 17 * t_s)
        )
        return float(np.mean(1 / ratio[(times_s > _SINE_S / 2) & (times_s < _SINE_S - 1)]))

    floor = theta(0)
    return float(np.sqrt(max(theta(10) - floor, 0) / (theta(6) - floor)))


def draw(scores: dict[str, Score]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 4), layout="constrained")
    axes = figure.subplots()
    for name, one in scores.items():
        colour = "#1f6fb2" if name.startswith("nfb") else "#777777"
        axes.scatter(one.lag_ms, one.fidelity, color=colour, zorder=3)
        offset = (0, -16 if name.startswith("nfb") else 8)
        axes.annotate(name, one[:2], offset, textcoords="offset points", ha="center", color=colour)
    axes.set(xlabel="Lag, ms (less is better)", ylabel="Fidelity (more is better)")
    axes.set(xlim=(0, 1250), ylim=(0.4, 1))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.25)
    figure.savefig(_PICTURE, dpi=110)


def main() -> None:
    if "NFB_TEST_DATA" not in os.environ:
        print("Skipped: NFB_TEST_DATA does not name the folder of real recordings.")
        return
    recordings = map(
        open_recording, sorted(Path(os.environ["NFB_TEST_DATA"]).glob("edf/eegmat/*_1.edf"))
    )
    signals = [one.read([require_channel(one.info, "Cz")])[:, 0] for one in recordings]
    rows: dict[str, tuple[str, Estimator]] = {
        "nfb, default": ("run", partial(ours, "theta-beta")),
        "Complex FIR": ("re-implemented", complex_fir),
        "nfb, classic CENT": ("re-implemented", partial(ours, "classic-cent")),
        "nfb, classic 2 s FFT": ("re-implemented", partial(ours, "classic-fft")),
    }
    if python := os.environ.get("NFB_MNE_RT_PYTHON"):
        rows["MNE-RT, tuned"] = ("run", partial(mne_rt, python, ("0.5", "1")))
        rows["MNE-RT, defaults"] = ("run", partial(mne_rt, python, ()))
    print_head("Estimator", "How", "Lag, ms", "Fidelity", "r now", "Leak")
    scores = {}
    with scratch_home(), ThreadPoolExecutor(len(signals) + 1) as pool:
        for name, (how, estimate) in rows.items():
            leaking = pool.submit(leak, estimate)
            traces = list(pool.map(estimate, signals))
            each = [score(eeg, RATE_HZ, *trace) for eeg, trace in zip(signals, traces, strict=True)]
            one = scores[name] = Score(*np.median(each, axis=0))
            print_row(
                name,
                how,
                f"{one.lag_ms:.0f}",
                f"{one.fidelity:.3f}",
                f"{one.r_now:.2f}",
                f"{leaking.result():.2f}",
            )
    if python:
        draw(scores)


if __name__ == "__main__":
    main()
