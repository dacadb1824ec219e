"""OpenBCI Cyton, with or without the Daisy module."""

from dataclasses import replace
from functools import partial

import numpy as np

from sources.interface import Samples, SourceError
from sources.serial.codec import Codec, Device, Format, best_fit
from sources.serial.frames import FrameCodec, PlainFraming
from sources.serial.port import Port

FRAMING = PlainFraming(
    sync=b"\xa0",
    channel_count=8,
    bits=24,
    word_bytes=3,
    signed=True,
    bytes_after=6,
    end=b"\xc0",
    end_pattern=rb"[\xc0-\xcf]",
)
_FULL_SCALE = FRAMING.count_range[1]
_FULL_SCALE_UV = 4.5e6 / 24
"""The reference voltage over the default gain."""
_RAILED_SHARE = 0.9
"""OpenBCI's own software calls a channel railed beyond this share of full scale."""
CYTON_RAILS_UV = (-_RAILED_SHARE * _FULL_SCALE_UV, _RAILED_SHARE * _FULL_SCALE_UV)
_BANNER_S = 4.0
_ALTERNATION = 1.5
_MIRROR_PACKETS = 250
_MIRROR_PIECES = 16
_MIRROR_POWER = 2.5
_MIRROR_BANDS_HZ = ((105, 116), (79, 95))


class DaisyCodec(Codec):
    """Joins an odd packet (channels 1-8) to the even one after it (9-16).

    That pairing leaves out packet 0 after a start, which is invalid.
    """

    counts_losses = True

    def __init__(self) -> None:
        super().__init__()
        self._packets = FrameCodec(FRAMING)
        self._half: Samples | None = None

    def feed(self, data: bytes) -> Samples:
        return self._join(self._packets.feed(data))

    def finish(self) -> Samples:
        return self._join(self._packets.finish())

    def _join(self, halves: Samples) -> Samples:
        self.used_bytes = self._packets.used_bytes
        if self._packets.first_counter is None:
            return np.empty((0, 16))
        if self._half is None:
            halves = halves[1 - self._packets.first_counter % 2 :]
        else:
            halves = np.concatenate([self._half, halves])
        paired = len(halves) // 2 * 2
        samples, self._half = halves[:paired].reshape(-1, 16), halves[paired:]
        samples[np.isnan(samples).any(axis=1)] = np.nan
        return samples


CYTON = Format(
    name="Cyton",
    labels=("Fp1", "Fp2", "C3", "C4", "P7", "P8", "O1", "O2"),
    codec=partial(FrameCodec, FRAMING),
    rate_hz=250.0,
    uv_per_count=_FULL_SCALE_UV / _FULL_SCALE,
    rail_counts=(-_RAILED_SHARE * _FULL_SCALE, _RAILED_SHARE * _FULL_SCALE),
)
DAISY = replace(
    CYTON,
    name="Cyton with Daisy",
    labels=(*CYTON.labels, "F7", "F8", "F3", "F4", "T7", "T8", "P3", "P4"),
    codec=DaisyCodec,
    rate_hz=125.0,
)


class Cyton(Device):
    """An OpenBCI Cyton on its USB dongle. A Daisy is detected from the banner or the signal."""

    name = "cyton"
    bauds = (115_200,)
    silence_advice = "Check the choice of port, and that the dongle's switch is at GPIO6."
    needs_start = True
    stop_command = b"s"

    def start(self, port: Port, bauds: tuple[int, ...]) -> bytes:
        port.write(b"s")  # It may still be streaming for an earlier program.
        port.read_until_quiet(1.0)
        port.write(b"v")  # The reset also restores the gain that the scale relies on.
        banner = port.read_until(rb"(?s)\$\$\$|^.{2000}", _BANNER_S)
        if b"Failure" in banner:
            raise SourceError(
                f"The dongle on {port.path} answers, but the Cyton is switched off or out of "
                "reach. Set the board's switch to PC, and check its battery and radio channel."
            )
        port.write(b"b")
        return banner

    def recognise(self, data: bytes, channel_count: int | None = None) -> Format | None:
        if not best_fit([CYTON], data):
            return None
        if channel_count is not None:
            return {8: CYTON, 16: DAISY}.get(channel_count)
        if b"ADS1299" in data and b"daisy removed" not in data:
            return DAISY if b"On Daisy" in data else CYTON
        halves = CYTON.codec().decode_all(data)
        if not (_alternates(halves) or _mirrored(halves)):
            return CYTON
        note = (
            "Odd and even packets hold different electrodes, so this is read as a Cyton with "
            "Daisy. If it has none, use --device cyton,channels=8."
        )
        return replace(DAISY, notes=(note,))


def _alternates(halves: Samples) -> bool:
    """Whether packets alternate between two sets of electrodes, as they do with a Daisy.

    From one electrode, the next sample is nearer in value than the one after it.
    """
    next_step, second_step = np.abs(halves[1:-1] - halves[:-2]), np.abs(halves[2:] - halves[:-2])
    whole = ~np.isnan(next_step + second_step).any(axis=1)
    if not whole.any():
        return False
    typical_next, typical_second = (
        np.median(steps[whole], axis=0).sum() for steps in (next_step, second_step)
    )
    return bool(typical_next > _ALTERNATION * typical_second)


def _mirrored(halves: Samples) -> bool:
    """Whether slow waves are mirrored to the top of the spectrum, as alternating electrodes do.

    This finds a Daisy whose electrodes have the same offset and the same mains hum.
    """
    whole = len(halves) // _MIRROR_PACKETS * _MIRROR_PACKETS
    pieces = halves[:whole].T.reshape(-1, _MIRROR_PACKETS)
    pieces = pieces[~np.isnan(pieces).any(axis=1)]
    if len(pieces) < _MIRROR_PIECES:
        return False
    centred = pieces - pieces.mean(axis=1, keepdims=True)
    power = np.median(np.abs(np.fft.rfft(centred * np.blackman(_MIRROR_PACKETS))) ** 2, axis=0)
    hz = np.fft.rfftfreq(_MIRROR_PACKETS, 1 / 250)
    # Both bands are clear of the mains and its harmonics at 100 and 120 Hz.
    top, middle = (np.median(power[(hz >= low) & (hz <= high)]) for low, high in _MIRROR_BANDS_HZ)
    return bool(top > _MIRROR_POWER * middle)
