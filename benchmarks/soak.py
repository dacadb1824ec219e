"""An hour in real time from an emulated Cyton, with console and flight up. Takes the minutes."""

import sys

import numpy as np
import psutil

from benchmarks.machine import print_head, print_row, spread_ms
from benchmarks.wired import ROLES, wired

_PARTS = 6


def main(minutes: float = 60) -> None:
    with wired("cyton") as session:
        roles, megabytes, stolen = session.terminal.roles(), [], []
        for _ in range(_PARTS):
            shares = psutil.cpu_times_percent(60 * minutes / _PARTS)
            # A virtual machine stands still while its host serves others. Only Linux counts that.
            stolen.append(getattr(shares, "steal", ""))
            megabytes.append([f"{roles[role].memory_info().rss / 1e6:.0f}" for role in ROLES])
        session.finish()
        recorded, skipped = session.recorded()
        sent = np.array(session.sent[skipped : skipped + len(recorded)])
        wrong = np.count_nonzero(~(np.abs(recorded - sent) < 0.05))
        delays_s = session.delays()[1]
    print_head(
        "Minutes",
        "Arrival to frame, median / 99th percentile, ms",
        "MB: engine / console / window",
        "% of processor time taken by the host",
    )
    for part, delays in enumerate(np.array_split(delays_s, _PARTS)):
        span = f"{part * minutes / _PARTS:g}–{(part + 1) * minutes / _PARTS:g}"
        print_row(span, spread_ms(delays.tolist()), " / ".join(megabytes[part]), stolen[part])
    print(f"\n{len(recorded):,} samples recorded; {wrong} lost or different from those sent.")


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
