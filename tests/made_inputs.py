"""Tables and recordings with known content."""

import edfio
import numpy as np

PUBLISHED = {
    # Hillard (2012): sums of squares of session, minute and error; F of session and minute.
    "theta_low_beta": (36.5648, 18.7700, 97.2409, 9.02, 2.12),
    "theta_alpha": (8.78168, 1.98883, 10.67722, 19.74, 2.05),
    "focus": (285.243, 83.614, 211.370, 32.39, 4.35),
}


def with_sums_of_squares(session, minute, error, seed=0):
    noise = np.random.default_rng(seed).normal(size=(12, 25))
    noise -= noise.mean()
    rows = np.broadcast_to(noise.mean(axis=1, keepdims=True), noise.shape)
    columns = np.broadcast_to(noise.mean(axis=0), noise.shape)
    parts = zip((rows, columns, noise - rows - columns), (session, minute, error), strict=True)
    return 10 + sum(part * np.sqrt(wanted / np.sum(part**2)) for part, wanted in parts)


def published_csv():
    tables = [with_sums_of_squares(*row[:3], seed) for seed, row in enumerate(PUBLISHED.values())]
    lines = [
        f"{s + 1},{m + 1}," + ",".join(f"{table[s, m]:.8f}" for table in tables)
        for s, m in np.ndindex(12, 25)
    ]
    return "\n".join([f"session,minute,{','.join(PUBLISHED)}", *lines]) + "\n"


def rhythms(amplitudes_by_hz, seconds=30, rate_hz=128, seed=0, noise=0.3):
    t = np.arange(round(seconds * rate_hz)) / rate_hz
    waves = sum(size * np.sin(2 * np.pi * hz * t + hz) for hz, size in amplitudes_by_hz.items())
    return waves + np.random.default_rng(seed).normal(0, noise, len(t))


def write_edf(path, labels=("Fz", "Cz"), theta_uv=10.0, seed=0, seconds=30):
    sizes = {2: 10, 6: theta_uv, 10: 8, 15: 5, 24: 4, 40: 2}
    signals = [
        edfio.EdfSignal(
            rhythms(sizes, seconds, seed=100 * seed + at, noise=3),
            128,
            label=label,
            physical_dimension="uV",
            physical_range=(-500, 500),
        )
        for at, label in enumerate(labels)
    ]
    edfio.Edf(signals).write(path)
    return path
