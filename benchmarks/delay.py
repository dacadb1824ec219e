"""From a sample's arrival to the frame that shows it, and what each process costs meanwhile."""

import time

import numpy as np

from benchmarks.machine import print_head, print_row, spread_ms
from benchmarks.wired import ROLES, wired
from nfb_tui.records.sessions import open_session

SECONDS = 40


def measure(
    name: str,
    transport: str,
    *,
    frozen: bool = False,
    channel_count: int = 8,
    rate_hz: float = 250,
    size: tuple[int, int] = (140, 40),
    protocol: str = "theta-beta",
) -> None:
    with wired(
        transport, channel_count=channel_count, rate_hz=rate_hz, size=size, protocol=protocol
    ) as session:
        roles = session.terminal.roles()
        if frozen:
            roles["console"].suspend()
        for process in roles.values():
            process.cpu_percent()
        time.sleep(SECONDS)
        shares = " / ".join(f"{roles[role].cpu_percent():.0f}" for role in ROLES)
        megabytes = sum(process.memory_info().rss for process in roles.values()) / 1e6
        roles["console"].resume()
        session.finish()
        lost = int(np.isnan(session.recorded()[0]).sum())
        print_row(name, spread_ms(session.delays()[1].tolist()), shares, f"{megabytes:.0f}", lost)


def measure_keys() -> None:
    """From the key's byte on the terminal to the frame of the first update under the new value."""
    with wired("cyton") as session:
        pressed_at = []
        for key in "+-" * 30:
            pressed_at.append(time.monotonic())
            session.terminal.press(key)
            time.sleep(0.337)
        session.finish()
        frames = np.loadtxt(session.folder.parent / "frames.csv", delimiter=",")
        events = open_session(session.folder).events
        changes_s = [event.t + 1e-6 for event in events if event.type == "threshold"]
        delays_s = frames[np.searchsorted(frames[:, 0], changes_s), 1] - pressed_at
    print(f"\nA threshold key to its frame, median / worst of 60: {spread_ms(delays_s)} ms")


def main() -> None:
    print_head(
        "Session",
        "Arrival to frame, median / 99th percentile, ms",
        "% of a core: engine / console / window",
        "MB, all processes",
        "Samples lost",
    )
    measure("Cyton on a pseudo-terminal", "cyton")
    measure("The same, console at 80×24", "cyton", size=(80, 24))
    measure("The same, console frozen", "cyton", frozen=True)
    measure("The same, two signals (`beta-smr`)", "cyton", protocol="beta-smr")
    measure("LSL, 8 channels at 250 Hz", "lsl")
    measure("LSL, 32 channels at 1000 Hz", "lsl", channel_count=32, rate_hz=1000)
    measure_keys()


if __name__ == "__main__":
    main()
