"""Reading a matrix from a .mat file of any version, with any rate and labels stored there."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from pymatreader import read_mat

from sources.files import limits
from sources.files.columns import classify_columns
from sources.files.contents import (
    EPOCHS_JOINED,
    Contents,
    Signal,
    UnusableError,
    library_errors,
    load_from,
    stored_epochs,
    unit_from_text,
)
from sources.files.timing import Timing, place_rows
from sources.interface import InputOptions, Samples

_RATE = re.compile(r"fs|sr|srate|sfreq|fsample|rate|(sampl(e|ing)?)(rate|freq(uency)?)(hz)?")
_LABELS = re.compile(r"(ch|chan|channel|electrode)?(labels?|names)|channels|electrodes|clab")
_UNIT = re.compile(r"units?")
_INTERVAL = re.compile(r"(dt|ts|(sampl(e|ing)|time)(interval|period|step)|sampl(e|ing)time)(s|ms)?")
_TIMES = re.compile(r"(t|times?)(stamps?|vec(tor)?|axis|s|secs?|ms)?")


def read_matlab(path: Path, options: InputOptions) -> Contents:
    limits.check_loadable(path.stat().st_size)
    with library_errors("a MATLAB file"):
        variables = list(_walk("", read_mat(path)))
    name, array, warnings = _choose_matrix(variables)
    rates = [float(v) for v in _named(variables, _RATE) if isinstance(v, int | float) and v > 0]
    rate_hz = rates[0] if rates else None
    units = [unit_from_text(v) for v in _named(variables, _UNIT) if isinstance(v, str)]
    label_lists = [
        [text.strip() for text in value]
        for value in _named(variables, _LABELS)
        if isinstance(value, list) and all(isinstance(text, str) for text in value)
    ]
    counts = [len(labels) for labels in [options.labels or (), *label_lists]]
    epochs = _orient(array, counts)
    limits.check_channels(epochs.shape[2])
    matrix = epochs.reshape(-1, epochs.shape[2])
    labels = next((found for found in label_lists if len(found) == matrix.shape[1]), None)
    columns = classify_columns(labels or [""] * matrix.shape[1], matrix)
    unit = units[0] if units else None
    signals = [Signal(s.label, s.unit or unit, s.kind) for s in columns.signals.values()]
    positions = None
    if not (rate_hz or options.rate_hz):
        clocks = [epochs[0, :, place] for place in columns.clocks]
        timing = _timing(variables, clocks, epochs.shape[1])
        if rate_hz := timing.rate_hz:
            warnings.append(
                f"states no rate; its times give {rate_hz:g} Hz. If that is wrong, pass --rate HZ."
            )
        if len(epochs) == 1:
            positions = timing.positions
            warnings += timing.warnings
    annotations = []
    if array.ndim == 3:
        annotations = stored_epochs(len(epochs), epochs.shape[1], rate_hz or options.rate_hz or 1.0)
        warnings.append(f"holds {len(epochs):,} {EPOCHS_JOINED}")
        if epochs.shape[2] not in counts or len(set(array.shape)) < 3:
            warnings.append(
                f"holds {name} of {' × '.join(map(str, array.shape))}, read as epochs of "
                f"{epochs.shape[1]:,} samples and {epochs.shape[2]} channels. If that is wrong, "
                "name the channels with --channels."
            )
    return Contents(
        format="MATLAB",
        signals=signals,
        rate_hz=rate_hz,
        sample_count=len(matrix) if positions is None else int(positions[-1]) + 1,
        load=load_from(matrix[:, list(columns.signals)], positions),
        annotations=annotations,
        warnings=[*warnings, *columns.warnings],
    )


def _walk(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Yield every variable, and every field of a structure, under its own name."""
    if isinstance(value, np.ndarray) and value.dtype.kind in "OU":
        value = value.tolist()
    if isinstance(value, dict):
        for key, field in value.items():
            if not key.startswith("__"):
                yield from _walk(key, field)
    elif isinstance(value, list) and not all(isinstance(item, str) for item in value):
        if all(isinstance(i, np.ndarray) and i.shape == np.shape(value[0]) for i in value):
            yield name, np.stack(value)  # There is a cell for each trial or channel.
        else:
            for item in value:
                yield from _walk(name, item)
    else:
        is_scalar = isinstance(value, np.ndarray | np.generic) and value.size == 1
        yield name, value.item() if is_scalar else value


def _named(variables: list[tuple[str, Any]], pattern: re.Pattern[str]) -> list[Any]:
    return [value for name, value in variables if pattern.fullmatch(_spelled(name))]


def _spelled(name: str) -> str:
    return name.lower().replace("_", "")


def _timing(variables: list[tuple[str, Any]], clocks: list[Samples], count: int) -> Timing:
    """Time `count` rows by a vector of times, a column of them, or a sampling interval."""
    vectors = [
        (value.ravel(), 1e-3 if _spelled(name).endswith("ms") else None)
        for name, value in variables
        if _TIMES.fullmatch(_spelled(name))
        and isinstance(value, np.ndarray)
        and value.dtype.kind in "fiu"
        and value.size == count
    ]
    for stamps, unit_s in [*vectors, *((clock, None) for clock in clocks)]:
        timing = place_rows(count, stamps=stamps.astype(float), stamp_unit_s=unit_s)
        if timing.rate_hz:
            return timing
    timing = place_rows(count)
    for name, value in variables:
        if _INTERVAL.fullmatch(_spelled(name)) and isinstance(value, int | float):
            interval_s = value / 1000 if _spelled(name).endswith("ms") else value
            # A longer time under such a name is more likely the length of the recording.
            if 0 < interval_s <= 1 / limits.MIN_RATE_HZ:
                timing.rate_hz = float(f"{1 / interval_s:.6g}")
    return timing


def _choose_matrix(variables: list[tuple[str, Any]]) -> tuple[str, Samples, list[str]]:
    """Return the largest numeric array's name and values, and a warning if the choice is close."""
    arrays = [
        (name, value.squeeze())
        for name, value in variables
        if isinstance(value, np.ndarray)
        and value.dtype.kind in "fiu"
        and value.size > 1
        and value.squeeze().ndim <= 3
        and not _TIMES.fullmatch(_spelled(name))
        and name.lower() != "icaact"
    ]
    if not arrays:
        raise UnusableError(
            "holds no matrix of real numbers in up to three dimensions. Save the EEG as samples × "
            "channels or, if this is an EEGLAB header, rename it to end in .set."
        )
    arrays.sort(key=lambda pair: -pair[1].size)
    name, array = arrays[0]
    if len(arrays) > 1 and arrays[1][1].size > array.size / 2:
        notice = f"holds several matrices; {name} is read. To read another, save it by itself."
        return name, array, [notice]
    return name, array, []


def _orient(array: Samples, channel_counts: list[int]) -> Samples:
    """Arrange an array as epochs × samples × channels."""
    if array.ndim < 3:
        table = array.reshape(len(array), -1)
        return (table if len(table) >= table.shape[1] else table.T)[None]
    # EEGLAB puts the channels first; MNE and FieldTrip put them second, and time last.
    usual = [1, 0, 2] if _time_axis(array, [0, 1, 2]) != 1 else [0, 2, 1]
    if usual[0] == 0 and array.shape[0] > array.shape[2] and array.shape[0] > 128:
        usual = [2, 0, 1]
    named = [axis for count in channel_counts for axis in usual if array.shape[axis] == count]
    channel_axis = (named or usual)[0]
    others = [axis for axis in range(3) if axis != channel_axis]
    time_axis = _time_axis(array, others)
    others.remove(time_axis)
    return array.transpose(others[0], time_axis, channel_axis)


def _time_axis(array: Samples, axes: list[int]) -> int:
    """Return the longest axis, unless the values run much more smoothly along another long one."""
    corner = np.nan_to_num(array[:100, :100, :100].astype(float), posinf=0, neginf=0)
    longest = max(axes, key=lambda axis: array.shape[axis])
    roughness = {axis: np.abs(np.diff(corner, axis=axis)).mean() for axis in axes}
    long_axes = [axis for axis in axes if array.shape[axis] > 64] or [longest]
    smoothest = min(long_axes, key=lambda axis: roughness[axis])
    return smoothest if roughness[smoothest] < 0.8 * roughness[longest] else longest
