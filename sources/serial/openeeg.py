"""OpenEEG ModularEEG and Olimex EEG-SMT, with the P2 or the P3 firmware."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from sources.interface import Samples
from sources.live.link import numbered
from sources.serial.codec import Device, Format, best_fit
from sources.serial.frames import FrameCodec, Frames, Framing, PlainFraming

# The last byte holds the switches. A sync byte there means that the packet was cut short.
P2 = PlainFraming(
    sync=b"\xa5\x5a\x02",
    channel_count=6,
    bits=10,
    word_bytes=2,
    end=b"\x0f",
    end_pattern=rb"[^\xa5]",
)
P3_CHANNEL_COUNTS = (6, 4, 2)


@dataclass(frozen=True)
class P3(Framing):
    """The P3 packet: two header bytes, then three bytes for each pair of channels.

    Only a packet's last byte has its top bit set.
    """

    channel_count: int
    counter_modulus: int = 64

    @property
    def size(self) -> int:
        return 2 + 3 * self.channel_count // 2

    @property
    def pattern(self) -> bytes:
        return rb"[\x00-\x7f]{%d}[\x80-\xff]" % (self.size - 1)

    def counter(self, frame: bytes) -> int | None:
        return None if any(high & 0x08 for high in frame[4::3]) else frame[0] >> 1

    def unpack(self, frames: Frames) -> Samples:
        high = frames[:, 4::3].astype(np.int64)
        counts = np.empty((len(frames), self.channel_count))
        counts[:, 0::2] = (high >> 4 & 7) * 128 + frames[:, 2::3]
        counts[:, 1::2] = (high & 7) * 128 + frames[:, 3::3]
        return counts

    def pack(self, counts: list[int], counter: int) -> bytes:
        frame = bytearray([counter % self.counter_modulus << 1, 0])
        for first, second in zip(counts[::2], counts[1::2], strict=True):
            frame.extend([first & 0x7F, second & 0x7F, first >> 7 << 4 | second >> 7])
        frame[-1] |= 0x80
        return bytes(frame)


def openeeg_format(framing: Framing) -> Format:
    return Format(
        name="OpenEEG P2" if framing is P2 else "OpenEEG P3",
        labels=numbered(framing.channel_count),
        codec=partial(FrameCodec, framing),
        rate_hz=256.0,
        uv_per_count=0.5,
        zero_count=512,
        rail_counts=(0, 1023),
    )


class OpenEeg(Device):
    """An OpenEEG amplifier, whose firmware is recognised from its packets."""

    name = "openeeg"
    bauds = (57_600,)

    def recognise(self, data: bytes, channel_count: int | None = None) -> Format | None:
        framings = [P2, *map(P3, P3_CHANNEL_COUNTS)]
        return best_fit(map(openeeg_format, framings), data, channel_count)
