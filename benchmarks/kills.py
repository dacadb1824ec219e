"""Fifty sessions, each killed at a random moment: does the folder open, and what is missing?"""

import random
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

import mne
import psutil

from benchmarks.machine import print_head, print_row, scratch_home
from benchmarks.terminal import Terminal, wait_until
from nfb_tui.records.sessions import open_session
from nfb_tui.session.recovery import recover

KILLS = 50
_VICTIMS = {
    "all": ("engine", "console", "window", "tracker"),
    "engine": ("engine",),
    "console": ("console",),
}


def kill_one(folder: Path, victims: tuple[str, ...], after_s: float) -> float:
    """The seconds of signal that are missing. Raises if anything fails to open or to end."""
    source = "sim:blinks=0,clenches=0"
    with Terminal("run", "--source", source, "--baseline", 3, "--out", folder) as terminal:
        # The simulator's clock starts right after this file is made.
        wait_until((folder / "events.jsonl").exists)
        began = time.monotonic()
        time.sleep(after_s)
        roles = terminal.roles()
        killed_s = time.monotonic() - began
        for victim in victims:
            with suppress(psutil.NoSuchProcess, KeyError):
                roles[victim].kill()
        wait_until(lambda: not terminal.survivors(), 20)
    raw_s = 0.0
    if (folder / "raw.bdf").stat().st_size:
        raw_s = mne.io.read_raw_bdf(folder / "raw.bdf", verbose="error").duration
    recover(folder)
    session = open_session(folder)
    if session.summary.ended == "running" or session.events[-1].type not in ("end", "game"):
        raise RuntimeError(f"{folder} was not completed.")
    return max(killed_s - min(raw_s, session.summary.seconds), 0)


def main() -> None:
    chance, missing = random.Random(0), defaultdict(list)
    with scratch_home() as home:
        for number in range(KILLS):
            kind = chance.choice(["all", *_VICTIMS])
            missing[kind].append(kill_one(home / str(number), _VICTIMS[kind], chance.uniform(0, 6)))
    print_head("Killed", "Sessions, all of which open and leave no process", "Most missing, s")
    for kind, seconds in sorted(missing.items()):
        print_row(kind, len(seconds), f"{max(seconds):.2f}")


if __name__ == "__main__":
    main()
