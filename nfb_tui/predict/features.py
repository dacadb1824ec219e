"""One recording as phase locking values."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.cleaning import clean
from nfb_tui.dsp.phase_locking import phase_locking
from nfb_tui.errors import NfbError
from nfb_tui.predict import method
from nfb_tui.predict.method import PredictionSettings
from nfb_tui.records.events import Event, PhaseEvent
from nfb_tui.records.sessions import SUMMARY, open_session
from nfb_tui.records.summary import Baseline
from nfb_tui.wording import listing
from sources.files import STORED_EPOCH, open_recording
from sources.files.contents import EPOCHS_JOINED
from sources.recording import Recording
from sources.scalp import site_name
from sources.sites import find_channel

Locking = NDArray[np.float32]
"""Epochs × bands × pairs, the pairs in the order of `numpy.triu_indices`."""


@dataclass(frozen=True, kw_only=True)
class Features:
    """One recording's phase locking values, and the channels and epochs they come from."""

    channels: list[str]
    locking: Locking
    epoch_s: float
    rate_hz: float
    warnings: list[str]


def pair_indices(channel_count: int, chosen: list[int]) -> NDArray[np.intp]:
    """Return the indices, among all pairs, of the pairs of the chosen channels in their order."""
    places = np.zeros((channel_count, channel_count), np.intp)
    places[np.triu_indices(channel_count, 1)] = range(channel_count * (channel_count - 1) // 2)
    return (places + places.T)[np.ix_(chosen, chosen)][np.triu_indices(len(chosen), 1)]


def spread_evenly(count: int, most: int) -> NDArray[np.intp]:
    """Return up to `most` indices, spread evenly over `count` items."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.intp)


def extract(path: Path, settings: PredictionSettings) -> Features:
    """Cut a recording into epochs and measure phase locking, leaving out dead channels."""
    recording = open_recording(path, settings.options)
    name, rate_hz = recording.info.name, recording.info.sampling_rate_hz
    if rate_hz < method.LEAST_RATE_HZ:
        raise NfbError(
            f"{name} has a rate of {rate_hz:g} Hz, and beta needs {method.LEAST_RATE_HZ} Hz or "
            "more. Use a recording at a higher rate."
        )
    channels = _channels(recording, settings.sites)
    starts, length = _epochs(recording, settings)
    places = list(channels.values())
    usable = np.array([_usable(recording, places, start, length) for start in starts])
    dead = [label for label, share in zip(channels, usable.mean(0), strict=True) if share < 0.25]
    alive = [label not in dead for label in channels]
    starts = starts[usable[:, alive].all(axis=1)]
    trouble = f"{name} is mostly flat, railed or lost at {listing(dead)}."
    if dead and (settings.sites or sum(alive) < 2):
        raise NfbError(f"{trouble} Use a recording with a signal there.")
    step = method.TRIALS_PER_VALUE
    if len(starts) < (step if settings.over == "trials" else 1):
        raise NfbError(f"{name} has too few whole epochs ({len(starts)}). Use a longer recording.")
    if settings.over == "trials":
        starts = starts[: len(starts) // step * step]
    places = [place for place, is_alive in zip(places, alive, strict=True) if is_alive]
    blocks = [
        _locking(
            np.array([recording.read(places, s, s + length).T for s in starts[at : at + step]]),
            rate_hz,
            settings,
        )
        for at in range(0, len(starts), step)
    ]
    return Features(
        channels=[label for label in channels if label not in dead],
        locking=np.concatenate(blocks),
        epoch_s=length / rate_hz,
        rate_hz=rate_hz,
        warnings=[*filter(_matters, recording.warnings), *[trouble] * bool(dead)],
    )


def _matters(warning: str) -> bool:
    """Whether a reader's warning applies here, where units and joined epochs do no harm."""
    return "--unit" not in warning and not warning.endswith(EPOCHS_JOINED)


def _locking(epochs: Floats, rate_hz: float, settings: PredictionSettings) -> Locking:
    cleaned = clean(epochs, rate_hz)
    first, second = np.triu_indices(epochs.shape[1], 1)
    by_band = [
        phase_locking(cleaned, rate_hz, band, settings.over)[:, first, second]
        for band in method.BANDS_HZ.values()
    ]
    return np.stack(by_band, axis=1).astype(np.float32)


def _channels(recording: Recording, sites: tuple[str, ...]) -> dict[str, int]:
    """Return channel indices by a name that all recordings share: the site, if it is unique."""
    info = recording.info
    found = [find_channel(info, site) for site in sites]
    if absent := [site for site, place in zip(sites, found, strict=True) if place is None]:
        raise NfbError(
            f"{info.name} lacks {listing(absent)}. It has {listing(info.labels)}. If it has "
            "them under other labels, name its channels with --channels."
        )
    places = [place for place in found if place is not None] or [
        place for place, channel in enumerate(info.channels) if channel.kind == "eeg"
    ]
    uses = Counter(map(site_name, info.labels))
    channels = {}
    for place in places:
        site = site_name(info.labels[place])
        channels[site if site and uses[site] == 1 else info.labels[place]] = place
    if not 2 <= len(channels) <= method.MOST_CHANNELS:
        raise NfbError(
            f"Phase locking needs 2 to {method.MOST_CHANNELS} EEG channels, and {info.name} gives "
            f"{len(channels)}. Choose them with --site, or use other recordings."
        )
    return channels


def _epochs(recording: Recording, settings: PredictionSettings) -> tuple[NDArray[np.intp], int]:
    """Return the first sample of each epoch, and the epochs' length in samples."""
    name, rate_hz = recording.info.name, recording.info.sampling_rate_hz
    stored = [(n.onset_s, n.duration_s) for n in recording.annotations if n.text == STORED_EPOCH]
    epoch_s = settings.epoch_s or (stored[0][1] if stored else method.EPOCH_S)
    if stored and abs(stored[0][1] / epoch_s - 1) < 0.02:
        epoch_s = stored[0][1]
    if epoch_s < method.EPOCH_RANGE_S[0]:
        raise NfbError(
            f"{name} has epochs of {epoch_s:.2g} s, too short for alpha. Save epochs of "
            f"{method.EPOCH_RANGE_S[0]:g} s or more."
        )
    length = round(epoch_s * rate_hz)
    starts: list[int] = []
    for onset_s, duration_s in stored or _baselines(recording) or [(0, recording.duration_s)]:
        first = max(round(onset_s * rate_hz), 0)
        stop = min(first + round(duration_s * rate_hz), recording.sample_count)
        starts += range(first, stop - length + 1, length)
    if not starts:
        raise NfbError(f"{name} holds no whole epoch of {epoch_s:g} s. Use a longer recording.")
    return np.array(starts)[spread_evenly(len(starts), method.MOST_EPOCHS_A_RECORDING)], length


def _baselines(recording: Recording) -> list[tuple[float, float]]:
    """Return the stretches of a session's last baseline before training, if it has one.

    Only that part of a session counts, because feedback shapes what follows.
    """
    if recording.path.name != "raw.bdf" or not recording.path.with_name(SUMMARY).is_file():
        return []
    session = open_session(recording.path.parent)
    summary = session.summary
    trained_from_s = summary.trials[0].t if summary.trials else math.inf
    accepted = [one for one in summary.baselines if not one.refused and one.t <= trained_from_s]
    return _stretches(accepted[-1], session.events) if accepted else []


def _stretches(baseline: Baseline, events: Sequence[Event]) -> list[tuple[float, float]]:
    """Return the start and length of each part of a baseline between its pauses."""
    phases: list[PhaseEvent] = []
    for event in events:
        if isinstance(event, PhaseEvent) and event.t < baseline.t:
            phases = [event] if event.begins else [*phases, event]
    if not phases or phases[0].step != "baseline":
        return [(baseline.t - baseline.seconds, baseline.seconds)]
    ends_s = [*(event.t for event in phases[1:]), baseline.t]
    return [
        (event.t, end_s - event.t)
        for event, end_s in zip(phases, ends_s, strict=True)
        if event.phase != "paused"
    ]


def _usable(recording: Recording, places: list[int], start: int, length: int) -> list[bool]:
    """For each channel, whether this epoch is whole, moving and off the rails."""
    samples = recording.read(places, start, start + length)
    rails = [recording.info.channels[place].rails_uv or (-np.inf, np.inf) for place in places]
    return [
        bool(low < column.min() < column.max() < high)
        for column, (low, high) in zip(samples.T, rails, strict=True)
    ]
