"""Measures how much faster than real time each serial codec decodes, in processor time."""

import time

from sources.emulators import make_firmware
from sources.serial.codec import Format
from sources.serial.devices import find_device
from sources.simulator import Simulator

SECONDS = 60
REPEATS = 3
DEVICES: tuple[tuple[str, str | None, int | None], ...] = (
    ("cyton", None, 8),
    ("cyton", None, 16),
    ("openeeg", "p2", 6),
    ("openeeg", "p3", 6),
    ("thinkgear", None, 1),
    ("chords", "UNO-R3", 6),
    ("chords", "ESP32-S3", 16),
    ("five-channel", None, 5),
    ("lines", None, 8),
)


def speed(layout: Format, pieces: list[bytes]) -> float:
    """Return the best decoding speed of several runs, as a multiple of real time."""
    spent_s = []
    for _ in range(REPEATS):
        codec, began_s = layout.codec(), time.process_time()
        for piece in pieces:
            codec.feed(piece)
        spent_s.append(time.process_time() - began_s)
    return SECONDS / min(spent_s)


def main() -> None:
    print("| Codec | Channels | Hz | A sample at a time | In one piece |")
    print("|---|--:|--:|--:|--:|")
    for device, model, channel_count in DEVICES:
        firmware = make_firmware(device, model=model, channel_count=channel_count)
        simulator = Simulator(0, firmware.rate_hz, firmware.labels)
        samples = simulator.generate(round(SECONDS * firmware.rate_hz))
        packets = [firmware.encode(row[None]) for row in samples]
        whole = b"".join(packets)
        layout = find_device(device).recognise(whole[:20_000], channel_count)
        assert layout is not None
        assert len(layout.codec().decode_all(whole)) == len(samples)
        print(
            f"| {firmware.name} | {channel_count} | {firmware.rate_hz:g} "
            f"| {speed(layout, packets):,.0f}× | {speed(layout, [whole]):,.0f}× |"
        )


if __name__ == "__main__":
    main()
