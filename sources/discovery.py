"""Listing serial ports and LSL streams. Each search imports its library only when it runs."""

from dataclasses import dataclass

DEVICE_NAMES = ("cyton", "openeeg", "thinkgear", "chords", "five-channel", "lines")

_USB_DEVICES = {(0x0403, 0x6015): "cyton", (0x0403, 0x6001): "openeeg"}
"""FTDI's chips serve many products, so these are only likely."""
_BOARD_VENDORS = {0x2341, 0x2A03, 0x1A86, 0x2E8A, 0x303A, 0x0483}
"""Arduino (twice), the CH340 of its clones, Raspberry Pi, Espressif and ST."""
_CH340 = (0x1A86, 0x7523)
_MINDWAVE_DONGLE = "thinkgear,baud=115200"
"""The first MindWave's dongle has the same chip as many Arduino clones."""


@dataclass(frozen=True)
class Found:
    """A serial port or an LSL stream that the user could choose as the source."""

    spec: str
    """The text to give to --source."""
    description: str
    device: str | None = None
    """The likely --device, if this is a serial port."""
    other_device: str | None = None
    """Another --device that has the same USB chip."""


def list_ports() -> list[Found]:
    """List the serial ports without opening them, those with a likely device first."""
    from serial.tools.list_ports import comports

    found = [
        Found(
            f"serial:{port.device}",
            "serial port" if port.description in ("n/a", port.name) else port.description,
            _likely_device(port.vid, port.pid, f"{port.device} {port.description}"),
            _MINDWAVE_DONGLE if (port.vid, port.pid) == _CH340 else None,
        )
        for port in sorted(comports())
    ]
    return sorted(found, key=lambda port: port.device is None)


def list_streams(timeout_s: float = 1.5) -> list[Found]:
    """List the LSL streams that could be EEG. Raises SourceError if liblsl is missing."""
    from sources.lsl.search import find_streams, streams_by_spec

    return [
        Found(spec, it.description) for spec, it in streams_by_spec(find_streams(timeout_s)).items()
    ]


def _likely_device(vendor: int | None, product: int | None, text: str) -> str | None:
    if "mindwave" in text.casefold():
        return "thinkgear"
    if vendor in _BOARD_VENDORS:
        return "chords"
    return _USB_DEVICES.get((vendor or 0, product or 0))
