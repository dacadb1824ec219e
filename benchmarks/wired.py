"""A whole session fed by an emulator, with the moment of every sample and frame known."""

import threading
import time
from array import array
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.machine import scratch_home
from benchmarks.terminal import Terminal, wait_until
from nfb_tui.dsp.arrays import Floats
from sources.emulators import LslEmulator, SerialEmulator, make_firmware, play
from sources.files import open_recording
from sources.simulator import DEFAULT_LABELS, Simulator

BASELINE_S = 10
ROLES = ("engine", "console", "window")
_MATCHED_SAMPLES = 50


@dataclass
class Wired:
    terminal: Terminal
    folder: Path
    rate_hz: float
    sent_at: "array[float]"
    sent: "array[float]"
    """The first channel of each sample."""

    def finish(self) -> None:
        self.terminal.roles()
        self.terminal.press("\x03")
        wait_until(lambda: not self.terminal.survivors())

    def recorded(self) -> tuple[Floats, int]:
        """The first channel in the record, and how many samples were sent before its first."""
        recorded = open_recording(self.folder).read([0])[:, 0]
        start = np.array(self.sent[: round(30 * self.rate_hz)])
        windows = np.lib.stride_tricks.sliding_window_view(start, _MATCHED_SAMPLES)
        return recorded, int(np.abs(windows - recorded[:_MATCHED_SAMPLES]).max(axis=1).argmin())

    def delays(self) -> tuple[Floats, Floats]:
        """For every sample of the trial: its second, and how long until a frame showed it."""
        frames = np.loadtxt(self.folder.parent / "frames.csv", delimiter=",")
        counts = np.rint(frames[:, 0] * self.rate_hz)
        samples = np.arange(round((BASELINE_S + 2) * self.rate_hz), int(counts[-1]))
        shown_at = frames[np.searchsorted(counts, samples + 1), 1]
        return samples / self.rate_hz, shown_at - np.array(self.sent_at[:])[
            samples + self.recorded()[1]
        ]


@contextmanager
def wired(
    transport: str,
    *,
    channel_count: int = 8,
    rate_hz: float = 250,
    size: tuple[int, int] = (140, 40),
    protocol: str = "theta-beta",
) -> Iterator[Wired]:
    """`transport` is cyton (on a pseudo-terminal) or lsl. It yields once the flight has begun."""
    labels = [*DEFAULT_LABELS, *(f"E{number}" for number in range(9, channel_count + 1))]
    simulator = Simulator(1, rate_hz, labels)
    sent_at, sent, stop = array("d"), array("d"), threading.Event()

    def supply(count: int) -> Floats:
        samples = simulator.generate(count)
        sent.extend(samples[:, 0])
        sent_at.extend([time.monotonic()] * count)
        return samples

    with scratch_home() as home:
        serial = transport == "cyton"
        emulator = (
            SerialEmulator(make_firmware("cyton"))
            if serial
            else LslEmulator(simulator.info, "bench")
        )
        source = (
            [f"serial:{emulator.address}", "--device", "cyton"] if serial else [emulator.address]
        )
        sender = threading.Thread(target=play, args=(emulator, supply), kwargs={"stop": stop})
        sender.start()
        options = ["--channels", ",".join(labels), "--baseline", BASELINE_S, "--duration", 86_400]
        environment = {"NFB_FRAME_LOG": str(home / "frames.csv")}
        try:
            with Terminal(
                "run",
                "--source",
                *source,
                *options,
                "--protocol",
                protocol,
                "--out",
                home / "out",
                size=size,
                environment=environment,
            ) as terminal:
                terminal.wait_for("All criteria")
                time.sleep(2)
                yield Wired(terminal, home / "out", rate_hz, sent_at, sent)
        finally:
            stop.set()
            sender.join()
            emulator.close()
