"""What the room, the muscles and the electrodes add to simulated EEG.

Each nuisance is called with the times of consecutive blocks of equal length, and returns the
microvolts to add, with a column for each channel.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.random import Generator

from sources.interface import Samples

Nuisance = Callable[[Samples], Samples]

_WANDER_PERIODS_S = (20.0, 120.0)
_SWELL_PERIODS_S = (8.0, 40.0)
_TENSION_CORNER_HZ = 17.0
"""This puts the density at 13-21 Hz at 0.6 of that at 33-45 Hz, as in real jaw muscle."""
_POP_UV = (200.0, 600.0)
_POP_DECAY_S = 0.4


class _SlowWaves:
    """Smooth curves between -1 and 1, each the sum of two sines with random periods."""

    _WEIGHTS = np.array([0.6, 0.4])
    RMS = math.sqrt((_WEIGHTS**2).sum() / 2)

    def __init__(self, random: Generator, count: int, periods_s: tuple[float, float]) -> None:
        self._speeds = 2 * np.pi / random.uniform(*periods_s, (count, 2))
        self._phases = random.uniform(0, 2 * np.pi, (count, 2))

    def at(self, times_s: Samples) -> Samples:
        return np.asarray(np.sin(self._angles(times_s)) @ self._WEIGHTS)

    def integral(self, times_s: Samples) -> Samples:
        """Return the area under each curve since second 0."""
        areas = (np.cos(self._phases) - np.cos(self._angles(times_s))) / self._speeds
        return np.asarray(areas @ self._WEIGHTS)

    def _angles(self, times_s: Samples) -> Samples:
        return times_s[:, None, None] * self._speeds + self._phases


class Hum:
    """Mains hum whose frequency wanders, and whose size swells and differs between channels."""

    def __init__(
        self,
        random: Generator,
        channel_count: int,
        *,
        hz: float,
        peak_uv: float,
        wander_hz: float,
        swell: float,
    ) -> None:
        self._hz, self._wander_hz, self._swell = hz, wander_hz, swell
        self._wandering = _SlowWaves(random, 1, _WANDER_PERIODS_S)
        self._swelling = _SlowWaves(random, channel_count, _SWELL_PERIODS_S)
        self._peaks_uv = peak_uv * (1 + swell * random.uniform(-1, 1, channel_count))

    def __call__(self, times_s: Samples) -> Samples:
        # The phase is the integral of the frequency, so it never jumps.
        cycles_ahead = self._wander_hz * self._wandering.integral(times_s)
        wave = np.sin(2 * np.pi * self._hz * times_s[:, None] + 2 * np.pi * cycles_ahead)
        return np.asarray(self._peaks_uv * (1 + self._swell * self._swelling.at(times_s)) * wave)


class Tension:
    """Steady muscle on every channel. `steps` are pairs of (second, RMS in µV from then on)."""

    def __init__(
        self,
        random: Generator,
        channel_count: int,
        *,
        rate_hz: float,
        block_length: int,
        steps: Sequence[tuple[float, float]],
    ) -> None:
        self._random, self._shape = random, (2 * block_length, channel_count)
        self._steps = sorted(steps, key=lambda step: step[0])
        hz = np.fft.rfftfreq(2 * block_length, 1 / rate_hz).astype(float)
        density = muscle_shape(hz, _TENSION_CORNER_HZ)
        self._gains = np.sqrt(density / density.mean())[:, None]
        self._window = overlap_window(block_length)
        self._tail = self._frame()[block_length:]

    def __call__(self, times_s: Samples) -> Samples:
        head, tail = np.split(self._frame(), 2)
        noise, self._tail = self._tail + head, tail
        rms_uv = np.zeros(len(times_s))
        for start_s, size_uv in self._steps:
            rms_uv[times_s >= start_s] = size_uv
        return np.asarray(noise * rms_uv[:, None])

    def _frame(self) -> Samples:
        white = np.fft.rfft(self._random.normal(size=self._shape), axis=0)
        return np.fft.irfft(white * self._gains, axis=0) * self._window


class Pops:
    """Electrode pops: sudden steps on one channel at a time, which decay."""

    def __init__(
        self, random: Generator, channel_count: int, *, rate_hz: float, per_minute: float
    ) -> None:
        self._random, self._rate_hz, self._per_minute = random, rate_hz, per_minute
        self._left_uv = np.zeros(channel_count)

    def __call__(self, times_s: Samples) -> Samples:
        count, random = len(times_s), self._random
        # The extra row is what the next block starts from.
        decay = np.exp(-np.arange(count + 1) / self._rate_hz / _POP_DECAY_S)
        block = np.outer(decay, self._left_uv)
        for _ in range(random.poisson(self._per_minute / 60 * count / self._rate_hz)):
            start, channel = random.integers(count), random.integers(len(self._left_uv))
            step_uv = random.uniform(*_POP_UV) * random.choice([-1, 1])
            block[start:, channel] += step_uv * decay[: count + 1 - start]
        self._left_uv = block[count]
        return block[:count]


class ElectrodeDrift:
    """The slow wander of each electrode's offset. `uv_per_s` is the RMS of its slope."""

    def __init__(self, random: Generator, channel_count: int, *, uv_per_s: float) -> None:
        self._slopes = _SlowWaves(random, channel_count, _WANDER_PERIODS_S)
        self._scale = uv_per_s / _SlowWaves.RMS

    def __call__(self, times_s: Samples) -> Samples:
        return self._scale * self._slopes.integral(times_s)


def muscle_shape(hz: Samples, corner_hz: float) -> Samples:
    """Return the relative density of muscle, which rises to a corner and falls above 130 Hz."""
    return np.asarray(hz**2 / (hz**2 + corner_hz**2) / (1 + (hz / 130) ** 4))


def overlap_window(block_length: int) -> Samples:
    """Return a window for frames that are two blocks long and overlap by one.

    Squared, neighbouring windows add up to one, so independent frames keep their power.
    """
    return np.sin(np.pi * (np.arange(2 * block_length) + 0.5) / (2 * block_length))[:, None]
