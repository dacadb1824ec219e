"""The simulator or a recording, fitted to an emulated device's channels and rate."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np

from sources.emulators.firmware import Firmware, make_firmware
from sources.emulators.outputs import Emulator, LslEmulator, SerialEmulator
from sources.interface import InputOptions, Samples, Source, SourceError, SourceInfo
from sources.live.link import numbered
from sources.live.pace import lost_rows
from sources.naming import UNUSED
from sources.opening import open_source
from sources.simulator import DEFAULT_LABELS
from sources.sites import find_channel

Supply = Callable[[int], Samples]

_OFFSETS_UV = 20_000.0
_OFFSET_TIME_S = 2.0
_OPEN_INPUT_UV = -187_500.0


@dataclass(frozen=True)
class Emulation:
    """An emulator that is ready to play, with its signal and a description for the user."""

    emulator: Emulator
    supply: Supply
    description: str


def set_up(
    device: str,
    source: str,
    options: InputOptions,
    *,
    channel_count: int | None = None,
    model: str | None = None,
    link: Path | None = None,
    name: str = "nfb-emulator",
) -> Emulation:
    """Start an emulator of `device`, and adapt the simulator or a recording to it."""
    kind = source.partition(":")[0]
    if kind not in ("sim", "replay"):
        raise SourceError(f"An emulator plays sim or replay:PATH, not {source!r}.")
    simulated, asked_count = kind == "sim", channel_count
    if simulated and options.labels:
        channel_count = channel_count or len(options.labels)
    if device.casefold() == "lsl":
        if link or model:
            raise SourceError("--link and --model are for serial devices. Leave them out.")
        if simulated and channel_count and not options.labels:
            labels = DEFAULT_LABELS + numbered(channel_count)[len(DEFAULT_LABELS) :]
            options = replace(options, labels=labels[:channel_count])
        signal = open_source(source, options, fast=True)
        info = replace(signal.info, channels=signal.info.channels[:channel_count])
        supply = _supply(signal, range(len(info.channels)), info.sampling_rate_hz)
        return Emulation(LslEmulator(info, name), supply, _describe(info.labels, info))

    recording = None if simulated else open_source(source, options, fast=True)
    wish_hz = recording.info.sampling_rate_hz if recording else options.rate_hz
    make = partial(make_firmware, device, rate_hz=wish_hz, model=model)
    firmware = (
        _with_room_for(make, channel_count)
        if asked_count is None
        else make(channel_count=asked_count)
    )
    if simulated and wish_hz not in (None, firmware.rate_hz):
        raise SourceError(f"{firmware.name} samples at {firmware.rate_hz:g} Hz. Leave out --rate.")
    signal = recording or open_source(
        source,
        replace(options, rate_hz=firmware.rate_hz, labels=options.labels or firmware.labels),
        fast=True,
    )
    places = _map_channels(signal.info, firmware.labels, options.labels)
    supply = _supply(signal, [place or 0 for place in places], firmware.rate_hz)
    if firmware.has_high_pass:
        supply = _without_offsets(supply, firmware.rate_hz)
    elif simulated:
        supply = _with_offsets(supply, len(places))
    if None in places:
        supply = _with_open_inputs(supply, [place is None for place in places])
    played = ["nothing" if place is None else signal.info.labels[place] for place in places]
    wires = [
        label if label == own else f"{own} as {label}"
        for label, own in zip(firmware.labels, played, strict=True)
    ]
    if None in places:
        wires = [f"{own} on input {n}" for n, own in enumerate(played, 1) if own != "nothing"]
        wires.append("nothing on the others")
    sent = replace(signal.info, sampling_rate_hz=firmware.rate_hz)
    return Emulation(SerialEmulator(firmware, link), supply, _describe(wires, sent))


def _with_room_for(make: Callable[..., Firmware], wired: int | None) -> Firmware:
    """A device with so many inputs, or else its usual model if that has more."""
    try:
        return make(channel_count=wired)
    except SourceError:
        usual = make(channel_count=None)
        if len(usual.labels) < (wired or 0):
            raise
        return usual


def _describe(wires: Sequence[str], info: SourceInfo) -> str:
    return f"{info.name} at {info.sampling_rate_hz:g} Hz: {', '.join(wires)}"


def _map_channels(
    info: SourceInfo, labels: Sequence[str], named: Sequence[str] | None
) -> list[int | None]:
    """Choose a channel for each device input: the same site if there is one, else a spare.

    If the user has `named` only some of the inputs, the others have none.
    """
    if named and (len(named) < len(labels) or UNUSED in named):
        wired = [None if label == UNUSED else find_channel(info, label) for label in named]
        return (wired + [None] * len(labels))[: len(labels)]
    own = [find_channel(info, label) for label in labels]
    electrodes = [n for n, it in enumerate(info.channels) if it.kind != "other"] or [0]
    spare = iter([n for n in electrodes if n not in own] + electrodes * len(labels))
    return [next(spare) if place is None else place for place in own]


def _supply(signal: Source, places: Sequence[int], rate_hz: float) -> Supply:
    """Return a function that gives the chosen channels' next samples at `rate_hz`."""

    def next_block() -> Samples:
        chunk = signal.read(0.0)
        return chunk.samples[:, places] if chunk else np.empty((0, len(places)))

    ready = next_block()
    if rate_hz != signal.info.sampling_rate_hz:
        whole = np.concatenate([ready, *_until_empty(next_block)])
        ready = _resample(whole, rate_hz / signal.info.sampling_rate_hz)

    def supply(count: int) -> Samples:
        nonlocal ready
        if not len(ready):
            ready = next_block()
        samples, ready = ready[:count], ready[count:]
        return samples

    return supply


def _until_empty(next_block: Callable[[], Samples]) -> list[Samples]:
    blocks = []
    while len(block := next_block()):
        blocks.append(block)
    return blocks


def _resample(samples: Samples, ratio: float) -> Samples:
    from scipy.signal import resample_poly

    up, down = Fraction(ratio).limit_denominator(4096).as_integer_ratio()
    # The filter's ripple would turn an offset of many millivolts into a tone.
    offsets = np.nansum(samples, axis=0) / np.isfinite(samples).sum(axis=0).clip(1)
    return np.asarray(resample_poly(samples - offsets, up, down, padtype="edge") + offsets)


def _without_offsets(supply: Supply, rate_hz: float) -> Supply:
    """Remove slow offsets, as the high-pass filter of an AC-coupled amplifier does."""
    offsets: Samples | None = None

    def high_passed(count: int) -> Samples:
        nonlocal offsets
        samples = supply(count)
        present = samples[~lost_rows(samples)]
        if len(present):
            mean = np.nan_to_num(present).mean(axis=0)
            share = min(1.0, len(present) / rate_hz / _OFFSET_TIME_S)
            offsets = mean if offsets is None else offsets + share * (mean - offsets)
        return samples if offsets is None else samples - offsets

    return high_passed


def _with_open_inputs(supply: Supply, is_open: Sequence[bool]) -> Supply:
    """An input with nothing plugged in drifts to the end of the amplifier's range."""
    return lambda count: np.where(is_open, _OPEN_INPUT_UV, supply(count))


def _with_offsets(supply: Supply, channel_count: int) -> Supply:
    """Add the electrode offsets that a DC-coupled amplifier would see."""
    offsets_uv = np.random.default_rng(0).uniform(-_OFFSETS_UV, _OFFSETS_UV, channel_count)
    return lambda count: supply(count) + offsets_uv
