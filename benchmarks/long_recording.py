"""The peak memory and the time of the commands that read a whole recording, on a day of EEG."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import edfio
import numpy as np
import psutil
from scipy.signal import lfilter

from benchmarks.machine import print_head, print_row, scratch_home

_RATE_HZ = 250
_HOURS = 24


def write_recording(path: Path, hours: float) -> None:
    """Write one channel of noise with an alpha rhythm, mains hum, and a blink every 20 s."""
    count = round(3600 * hours) * _RATE_HZ
    signal = lfilter([4.0], [1.0, -0.9], np.random.default_rng(0).standard_normal(count))
    t = np.arange(20 * _RATE_HZ) / _RATE_HZ
    repeated = 8 * np.sin(2 * np.pi * 10 * t) + 5 * np.sin(2 * np.pi * 50 * t)
    repeated[1000:1075] += 200 * np.hanning(75)
    signal += np.resize(repeated, count)
    channel = edfio.EdfSignal(
        signal, _RATE_HZ, label="Cz", physical_dimension="uV", physical_range=(-1000, 1000)
    )
    edfio.Edf([channel]).write(path)


def measure(*arguments: str) -> tuple[float, float]:
    """Run a command, and return its peak memory in megabytes and its seconds."""
    began, peak = time.monotonic(), 0
    command = [sys.executable, "-m", "nfb_tui", *arguments]
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return peak / 1e6, time.monotonic() - began


def main() -> None:
    with scratch_home() as home:
        path = home / "day.edf"
        write_recording(path, _HOURS)
        print(f"{_HOURS} hours at {_RATE_HZ} Hz in an EDF of {path.stat().st_size / 1e6:.0f} MB\n")
        print_head("Command", "Peak memory", "Time")
        for name, *options in (("analyze",), ("assess",), ("import", "--trainee", "A")):
            megabytes, seconds = measure(name, str(path), *options)
            print_row(f"`nfb {name}`", f"{megabytes:.0f} MB", f"{seconds:.0f} s")


if __name__ == "__main__":
    main()
