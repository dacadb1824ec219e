"""Parsing --device, and converting a device's counts to channels in microvolts."""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from sources.discovery import DEVICE_NAMES
from sources.interface import (
    MICROVOLTS_PER_UNIT,
    Channel,
    InputOptions,
    Samples,
    SourceError,
    SourceInfo,
)
from sources.live.link import relabel, split_settings
from sources.serial.chords import Chords
from sources.serial.codec import Device, Format
from sources.serial.cyton import Cyton
from sources.serial.lines import Lines
from sources.serial.openeeg import OpenEeg
from sources.serial.thinkgear import ThinkGear
from sources.sites import kind_from_label

_CODED = {device.name: device for device in (Cyton(), OpenEeg(), ThinkGear(), Chords(), Lines())}
_CHOICES = f"{', '.join(DEVICE_NAMES)}, or a frame description in TOML"


@dataclass(frozen=True)
class ConfiguredDevice:
    """A device with the settings that the user gave it."""

    device: Device
    baud: int | None = None
    channel_count: int | None = None
    uv_per_count: float | None = None

    @property
    def bauds(self) -> tuple[int, ...]:
        return (self.baud,) if self.baud else self.device.bauds

    def recognise(self, data: bytes) -> Format | None:
        return self.device.recognise(data, self.channel_count)

    def suggest_other_device(self, data: bytes) -> str:
        """Return a sentence that names another device whose format fits, or an empty string."""
        for name in DEVICE_NAMES:
            with suppress(SourceError):
                if found := find_device(name).recognise(data):
                    return f"They look like {found.name}: try --device {name}."
        return ""


def find_device(name: str) -> Device:
    """Return a built-in device by its name, or a described one by its file's path."""
    if name.casefold() in _CODED:
        return _CODED[name.casefold()]
    from sources.serial.described import DescribedDevice  # pydantic is slow to import.

    if name.casefold() in DEVICE_NAMES:
        return DescribedDevice(Path(__file__).with_name(f"{name.casefold()}.toml"))
    with suppress(OSError, RuntimeError):
        if (path := Path(os.path.expanduser(name))).is_file():
            return DescribedDevice(path)
    raise SourceError(f"{name!r} is neither a known device nor a file. Use {_CHOICES}.")


def choose_device(text: str | None, place: str) -> ConfiguredDevice:
    """Parse the text of --device. `place` names the port or file in error messages."""
    if not text:
        raise SourceError(f"Say with --device what sends the bytes of {place}: {_CHOICES}.")
    name, settings = split_settings(text, ("baud", "channels", "scale"))
    numbers = {key: _positive(key, value) for key, value in settings.items()}
    return ConfiguredDevice(
        find_device(name),
        baud=int(numbers.get("baud", 0)) or None,
        channel_count=int(numbers.get("channels", 0)) or None,
        uv_per_count=numbers.get("scale"),
    )


def _positive(key: str, text: str) -> float:
    with suppress(ValueError):
        number = float(text) if key == "scale" else int(text)
        if 0 < number < 1e9:
            return number
    example = {"baud": 115200, "channels": 8, "scale": 0.5}[key]
    raise SourceError(f"{key}={text} in --device is out of range. Write it like {key}={example}.")


class CountConverter:
    """Converts a format's counts to microvolts and names its channels, as the options ask."""

    def __init__(self, layout: Format, configured: ConfiguredDevice, options: InputOptions) -> None:
        self._layout, self._options = layout, options
        self._scale = configured.uv_per_count or layout.uv_per_count
        if options.unit == "counts":
            self._scale = None
        elif options.unit and self._scale is None:
            self._scale = MICROVOLTS_PER_UNIT[options.unit]
        elif options.unit not in (None, "uV"):
            raise SourceError(
                f"{layout.name} sends counts of {self._scale:.4g} uV, not {options.unit}. Leave "
                "--unit out; another size of count goes after the device, as in "
                f"--device {configured.device.name},scale=0.5."
            )

    def convert(self, counts: Samples) -> Samples:
        return counts if self._scale is None else (counts - self._layout.zero_count) * self._scale

    def info(self, kind: str, name: str, rate_hz: float) -> SourceInfo:
        rails = self._layout.rail_counts
        if rails and self._scale is not None:
            low, high = ((rail - self._layout.zero_count) * self._scale for rail in rails)
            rails = (low, high)
        clocks = self._layout.clock_columns
        channels = [
            Channel(label, "other" if place in clocks else kind_from_label(label), rails)
            for place, label in enumerate(self._layout.labels)
        ]
        return SourceInfo(
            kind=kind,
            name=name,
            channels=relabel(channels, self._options.labels),
            sampling_rate_hz=rate_hz,
            calibrated=self._scale is not None,
        )
