"""The verdict on one channel's signal, for the console's signal check and `nfb doctor` alike."""

import math
from dataclasses import dataclass

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.mains import detect_mains
from nfb_tui.dsp.spectra import Spectrum, bin_frequencies, periodograms

ADVICE = {
    "eyes": "The eyes move or blink a lot: rest them on one spot.",
    "muscle": "Muscles are tense: loosen the jaw, forehead and neck.",
    "movement": "The electrode or its lead moves: sit still and fasten it.",
    "railed": "The amplifier is saturated: reseat the electrode, the reference and the ground.",
    "flat": "The signal is flat: check that the electrode is plugged in and on the skin.",
    "missing": "Samples are being lost: check the cable, the battery or the radio's distance.",
    "stale": "Samples arrive late: close other programs, or shorten the sender's buffer.",
    "mains": "Mains hum is strong: wet or press the electrodes, and move away from power leads.",
    "large": "The signal is too large for EEG: reseat the electrode and keep still.",
}
"""What to tell an operator about each problem of a channel, and each cause of the gate."""

_EEG_HZ = (2.0, 40.0)
_MUSCLE_HZ = (33.0, 45.0)
_FLAT_UV, _LARGE_UV, _MAINS_UV, _MUSCLE_UV = 0.3, 100.0, 30.0, 5.0
_USUAL_EEG_UV = 15.0


@dataclass(frozen=True)
class ChannelQuality:
    """How good a channel's signal is, and its worst problem."""

    problem: str
    """A key of `ADVICE`, or empty if the channel is good."""
    size_uv: float = 0.0
    """The RMS of 2-40 Hz."""
    mains_uv: float = 0.0
    noise: float = 1.0
    """The worst of size, hum and muscle, from 0 to 1. Above a half it is a problem."""


def judge_channel(
    signal: Floats, rate_hz: float, *, calibrated: bool, rails_uv: tuple[float, float] | None
) -> ChannelQuality:
    """Judge a few seconds of one channel's unfiltered samples."""
    size = round(rate_hz)
    seconds = signal[: len(signal) // size * size].reshape(-1, size)
    whole = seconds[np.isfinite(seconds).all(axis=1)]
    if len(whole) <= len(seconds) / 2:
        return ChannelQuality("missing")
    low, high = rails_uv or (-np.inf, np.inf)
    if whole.min() <= low or whole.max() >= high:
        return ChannelQuality("railed")
    # The median of the seconds is used, so that one blink does not condemn an electrode.
    density = np.median(periodograms(whole, rate_hz), axis=0)
    return _judge_spectrum(Spectrum(bin_frequencies(size, rate_hz), density), rate_hz, calibrated)


def _judge_spectrum(spectrum: Spectrum, rate_hz: float, calibrated: bool) -> ChannelQuality:
    size = math.sqrt(spectrum.power(_EEG_HZ))
    if size <= (_FLAT_UV if calibrated else 1e-12):
        return ChannelQuality("flat")
    mains = detect_mains(spectrum, rate_hz).rms_uv
    muscle = math.sqrt(spectrum.power(_MUSCLE_HZ))
    # Counts of unknown size are judged against the EEG itself.
    per_uv = 1.0 if calibrated else size / _USUAL_EEG_UV
    shares = {
        "large": size / per_uv / _LARGE_UV,
        "mains": mains / per_uv / _MAINS_UV,
        "muscle": muscle / per_uv / _MUSCLE_UV,
    }
    worst = max(shares, key=shares.__getitem__)
    problem = worst if shares[worst] > 1 else ""
    return ChannelQuality(problem, size, mains, min(shares[worst] / 2, 1))
