"""FIF, GDF, BrainVision and EEGLAB, which MNE reads."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import mne
import numpy as np

from sources.files import limits
from sources.files.contents import (
    EPOCHS_JOINED,
    MICROVOLTS,
    Contents,
    Signal,
    UnusableError,
    library_errors,
    stored_epochs,
    unit_from_text,
)
from sources.interface import ChannelKind, Samples
from sources.recording import Annotation

# None lets the label decide, as MNE calls every channel EEG if a format has no types.
_KINDS: dict[str, ChannelKind | None] = {"eeg": None, "eog": "eog"}
_IN_VOLTS = ("eeg", "eog", "ecg", "emg", "seeg", "ecog", "dbs", "bio")


def read_through_mne(path: Path, format_name: str) -> Contents:
    with library_errors(format_name), mne.use_log_level("critical"):
        opened = _open(path, format_name)
        limits.check_channels(len(opened.ch_names))
        signals, scales = _signals(opened, format_name)
        rate_hz = float(opened.info["sfreq"])
        length = len(opened.times) if isinstance(opened, mne.BaseEpochs) else int(opened.n_times)
        if isinstance(opened, mne.BaseEpochs):
            limits.check_loadable(len(opened.events) * length * len(signals) * 8)
            joined = np.concatenate(opened.get_data(), axis=1)
            annotations = stored_epochs(joined.shape[1] // length, length, rate_hz)
            warnings = [f"holds {len(annotations):,} {EPOCHS_JOINED}"]
            opened = mne.io.RawArray(joined, opened.info)
        else:
            annotations = [
                Annotation(
                    float(note["onset"] - opened.first_time),
                    float(note["duration"]),
                    str(note["description"]),
                )
                for note in opened.annotations
            ]
            warnings = []
    skips = [note for note in annotations if note.text == "BAD_ACQ_SKIP"]

    def load(channels: Sequence[int], start: int, stop: int) -> Samples:
        distinct, order = np.unique(list(channels), return_inverse=True)
        with library_errors(format_name):
            volts = opened.get_data(distinct, start, stop, verbose="critical")
        samples: Samples = (volts.T * scales[distinct])[:, order]
        for skip in skips:
            first = round(skip.onset_s * rate_hz) - start
            samples[max(first, 0) : max(first + round(skip.duration_s * rate_hz), 0)] = np.nan
        return samples

    return Contents(
        format=format_name,
        signals=signals,
        rate_hz=rate_hz,
        sample_count=int(opened.n_times),
        load=load,
        annotations=annotations,
        warnings=warnings,
        started=opened.info["meas_date"],
    )


def _open(path: Path, format_name: str) -> Any:
    if format_name == "BrainVision":
        if path.suffix != ".vhdr":
            raise UnusableError("is a BrainVision header. Rename it to end in .vhdr.")
        return mne.io.read_raw_brainvision(path)
    if format_name == "EEGLAB":
        try:
            return mne.io.read_raw_eeglab(path)
        except TypeError:
            return mne.read_epochs_eeglab(path)
    if not path.suffix or (format_name == "GDF" and path.suffix.lower() != ".gdf"):
        # Under a name that it does not expect, MNE reads only from an open file, and all at once.
        limits.check_loadable(path.stat().st_size)
        read = mne.io.read_raw_gdf if format_name == "GDF" else mne.io.read_raw_fif
        with path.open("rb") as file:
            return read(file, preload=True)
    if format_name == "GDF":
        return mne.io.read_raw_gdf(path)
    try:
        return mne.io.read_raw_fif(path, allow_maxshield="yes", on_split_missing="ignore")
    except ValueError as not_continuous:
        limits.check_loadable(path.stat().st_size)
        try:
            return mne.read_epochs(path, proj=False)
        except ValueError:
            raise not_continuous from None


def _signals(opened: Any, format_name: str) -> tuple[list[Signal], Samples]:
    """Return the signals, and factors that turn MNE's volts back into the file's own unit."""
    stated = getattr(opened, "_orig_units", None) or {}
    usual = "V" if format_name == "FIF" else "uV"
    signals, scales = [], []
    for label, kind in zip(opened.ch_names, opened.get_channel_types(), strict=True):
        unit = (unit_from_text(stated.get(label, "")) or usual) if kind in _IN_VOLTS else None
        signals.append(Signal(label, unit, _KINDS.get(kind, "other")))
        scales.append(1e6 / MICROVOLTS[unit] if unit else 1.0)
    return signals, np.array(scales)
