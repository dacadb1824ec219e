"""The verdict on one channel's signal: for the signal check, `nfb doctor` and baselines."""

import math
from dataclasses import dataclass

import numpy as np

from nfb_tui.dsp.arrays import Flags, Floats
from nfb_tui.dsp.mains import detect_mains, welch_without_hum
from nfb_tui.dsp.spectra import Spectrum, bin_frequencies, periodograms, welch

ADVICE = {
    "eyes": "The eyes move or blink a lot: rest them on one spot.",
    "muscle": "Muscles are tense: loosen the jaw, forehead and neck.",
    "movement": "The electrode or its lead moves: sit still and fasten it.",
    "railed": "The signal is off the scale: stick on the electrode, reference and ground again.",
    "flat": "The signal is flat: check that the electrode is plugged in and on the skin.",
    "missing": "Samples are being lost: check the cable, the battery or the radio's distance.",
    "stale": "Samples arrive late: close other programs, or shorten the sender's buffer.",
    "mains": "Mains hum is strong: wet or press the electrodes, and move away from power leads.",
    "no_contact": "The headset reports no skin contact: seat its sensor and its ear clip.",
    "not_eeg": "This looks like noise, not EEG: check that the electrodes are on the skin.",
    "sleep": "Slow waves suggest sleep: speak to the trainee.",
    "large": "The signal is too large for EEG: press the electrode on and keep still.",
}
"""What to tell an operator about each problem of a channel, and each cause of the gate."""

_EEG_HZ = (2.0, 40.0)
MUSCLE_HZ = (33.0, 45.0)
"""Above the EEG's rhythms and below the mains, where power is mostly muscle."""
_FLAT_UV, _LARGE_UV, _MAINS_UV, _MUSCLE_UV = 0.3, 100.0, 30.0, 5.0
_USUAL_EEG_UV = 15.0
# The density of 2-7 Hz over that of 30-45 Hz is 1 for white noise, and under that for a clench.
# It is 3 or more even on a tense forehead.
_LEAST_FALL, _CLENCH_FALL = 2.0, 0.6
_TONE_SHARE = 0.98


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
    spectrum = Spectrum(bin_frequencies(size, rate_hz), density)
    return _judge_spectrum(spectrum, rate_hz, calibrated)


def signal_doubts(signal: Floats, rate_hz: float, clean: Flags, *, calibrated: bool) -> list[str]:
    """What is doubtful about the clean part of a stretch, or about all of it if none is clean."""
    for kept in (clean, None):
        humming, spectrum = welch(signal, rate_hz, kept), welch_without_hum(signal, rate_hz, kept)
        if humming and spectrum:
            break
    else:
        return []
    size = math.sqrt(spectrum.power(_EEG_HZ))
    seconds = (len(signal) if kept is None else int(kept.sum())) / rate_hz
    # Noise must not pass by chance, and the shorter the stretch, the more its spectrum scatters.
    if _is_flat(size, calibrated) or _lacks_eeg_shape(spectrum, 1.5 + 6 / seconds):
        return ["not_eeg"]
    shares = _shares_of_limits(spectrum, detect_mains(humming, rate_hz).rms_uv, calibrated)
    return [name for name in ("muscle", "mains") if shares[name] > 1]


def _judge_spectrum(spectrum: Spectrum, rate_hz: float, calibrated: bool) -> ChannelQuality:
    size = math.sqrt(spectrum.power(_EEG_HZ))
    if _is_flat(size, calibrated):
        return ChannelQuality("flat")
    mains = detect_mains(spectrum, rate_hz).rms_uv
    shares = _shares_of_limits(spectrum, mains, calibrated)
    worst = max(shares, key=shares.__getitem__)
    clenching = shares["muscle"] > 1 and _fall(spectrum) < _CLENCH_FALL
    if _lacks_eeg_shape(spectrum, _LEAST_FALL) and not clenching and shares["large"] <= 1:
        return ChannelQuality("not_eeg", size, mains)
    problem = worst if shares[worst] > 1 else ""
    return ChannelQuality(problem, size, mains, min(shares[worst] / 2, 1))


def _is_flat(size: float, calibrated: bool) -> bool:
    return size <= (_FLAT_UV if calibrated else 1e-12)


def _shares_of_limits(spectrum: Spectrum, mains: float, calibrated: bool) -> dict[str, float]:
    size, muscle = (math.sqrt(spectrum.power(band)) for band in (_EEG_HZ, MUSCLE_HZ))
    # Counts of unknown size are judged against the EEG itself.
    per_uv = 1.0 if calibrated else size / _USUAL_EEG_UV
    return {
        "large": size / per_uv / _LARGE_UV,
        "mains": mains / per_uv / _MAINS_UV,
        "muscle": muscle / per_uv / _MUSCLE_UV,
    }


def _lacks_eeg_shape(spectrum: Spectrum, least_fall: float) -> bool:
    """EEG falls with frequency and spreads over all bands. Noise is flat, and a tone is narrow."""
    hz = spectrum.frequencies_hz
    searched = (hz >= 4) & (hz <= _EEG_HZ[1])
    peak_hz = hz[searched][spectrum.density[searched].argmax()]
    near_peak = spectrum.power((peak_hz - 2 * hz[1], peak_hz + 2 * hz[1]))
    return _fall(spectrum) < least_fall or near_peak > _TONE_SHARE * spectrum.power(_EEG_HZ)


def _fall(spectrum: Spectrum) -> float:
    hz, density = spectrum.frequencies_hz, spectrum.density
    slow, fast = (density[(hz >= low) & (hz <= high)] for low, high in ((2, 7), (30, 45)))
    # Hum does not move the fast band's median. A source too slow to show that band passes.
    return float(slow.mean() / max(np.median(fast), 1e-300)) if len(fast) else math.inf
