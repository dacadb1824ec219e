"""Combining a file's contents with the user's options into a recording in microvolts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from sources.files import dates, limits, scale
from sources.files.contents import MICROVOLTS, Contents, Signal, UnusableError, listing
from sources.interface import Channel, InputOptions, Samples, SourceError, SourceInfo, printable
from sources.naming import name_inputs, renaming_notice
from sources.recording import Annotation, Recording
from sources.sites import kind_from_label


@contextmanager
def errors_with_file_name(path: Path) -> Iterator[None]:
    """Turn an UnusableError into a SourceError that begins with the file's name."""
    try:
        yield
    except UnusableError as reason:
        raise SourceError(printable(f"{path.name} {reason}")) from reason


def build_recording(path: Path, contents: Contents, options: InputOptions) -> Recording:
    """Apply the user's rate, labels and unit to a file's contents, and check the limits."""
    warnings = list(contents.warnings)
    if not contents.signals or not contents.sample_count:
        raise UnusableError("holds no EEG samples. Check that it is the recording itself.")
    limits.check_channels(len(contents.signals))
    rate_hz = options.rate_hz or contents.rate_hz
    if rate_hz is None:
        raise UnusableError("does not give its sampling rate. Pass --rate HZ.")
    limits.check_rate(rate_hz)
    limits.check_duration(contents.sample_count / rate_hz)
    signals = _label(contents.signals, options.labels, warnings)
    units, calibrated = _units(contents, signals, rate_hz, options.unit, warnings)
    factors = np.array([MICROVOLTS[unit] for unit in units])

    def load(channels: Sequence[int], start: int, stop: int) -> Samples:
        if stop <= start or not len(channels):
            return np.empty((max(stop - start, 0), len(channels)))
        with errors_with_file_name(path):
            samples = contents.load(channels, start, stop)
        samples[samples > 1e30] = np.nan
        samples[samples < -1e30] = np.nan
        samples *= factors[list(channels)]
        return samples

    channels = tuple(
        Channel(s.label, s.kind or "eeg", s.rails and (s.rails[0] * factor, s.rails[1] * factor))
        for s, factor in zip(signals, factors.tolist(), strict=True)
    )
    stretch = (contents.rate_hz or rate_hz) / rate_hz
    return Recording(
        path=path,
        format=contents.format,
        info=SourceInfo(
            kind="replay",
            name=path.name,
            channels=channels,
            sampling_rate_hz=float(rate_hz),
            calibrated=calibrated,
        ),
        sample_count=contents.sample_count,
        load=load,
        annotations=tuple(
            Annotation(note.onset_s * stretch, note.duration_s * stretch, note.text)
            for note in contents.annotations
        ),
        warnings=tuple(f"{path.name} {warning}" for warning in warnings),
        started=dates.plausible(contents.started),
    )


def _label(
    found: Sequence[Signal], given: tuple[str, ...] | None, warnings: list[str]
) -> list[Signal]:
    """Give every signal a kind and a unique label, applying any labels that the user gave."""
    signals = [replace(s, kind=s.kind or kind_from_label(s.label)) for s in found]
    if given is not None:
        own = [Channel(s.label, s.kind or "eeg") for s in signals]
        named = name_inputs(own, given)
        if named is None:
            names = listing([s.label or f"Ch{n}" for n, s in enumerate(signals, 1)])
            raise UnusableError(
                f"has {len(signals)} channels ({names}), but --channels names {len(given)}. "
                "Give a label for each, or for the first ones, in order."
            )
        left_out = sum(new.kind == "other" != old.kind for old, new in zip(own, named, strict=True))
        if notice := renaming_notice(own, named):
            warnings.append(notice)
        elif left_out and len(given) < sum(old.kind != "other" for old in own):
            warnings.append(
                f"has more electrodes than --channels names, so {left_out} of them are left out."
            )
        for place, channel in enumerate(named):
            # A label that is repeated keeps the kind that the file gives it.
            if channel.label != signals[place].label or channel.label not in given:
                signals[place] = replace(signals[place], label=channel.label, kind=channel.kind)
    seen: Counter[str] = Counter()
    for place, signal in enumerate(signals):
        label = printable(signal.label).strip() or f"Ch{place + 1}"
        seen[label] += 1
        if seen[label] > 1:
            warnings.append(f"repeats the label {label}; the next is {label} ({seen[label]}).")
            label = f"{label} ({seen[label]})"
        signals[place] = replace(signal, label=label)
    return signals


def _units(
    contents: Contents,
    signals: list[Signal],
    rate_hz: float,
    given: str | None,
    warnings: list[str],
) -> tuple[list[str], bool]:
    """Return each signal's unit, and whether the EEG is calibrated."""
    everything = range(len(signals))
    brain = [n for n in everything if signals[n].kind == "eeg"] or list(everything)
    stated = Counter(signals[n].unit for n in brain if signals[n].unit)
    own = stated.most_common(1)[0][0] if stated else None
    judged = [n for n in brain if signals[n].unit == own]
    spread, whole = scale.measure(contents, judged, rate_hz)
    if unit := given or own:
        if doubt := scale.unit_warning(unit, spread):
            warnings.append(doubt)
    else:
        unit, notice = scale.infer_unit(spread, whole)
        warnings.append(notice)

    def unit_of(signal: Signal) -> str:
        if signal.kind == "other" and signal.unit != own:
            return signal.unit or "counts"
        return given or signal.unit or unit

    return [unit_of(signal) for signal in signals], unit != "counts"
