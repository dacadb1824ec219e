"""The sounds that go on without end, synthesised so that each runs seamlessly into its start."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from games.system import RATE_HZ

Stereo = NDArray[np.float32]
"""Samples from -1 to 1, with a row for each ear."""

_OCEAN_SAMPLES = 5 * 2**18
_BROOK_SAMPLES = 3 * 2**18
"""The lengths are quick to transform, and differ so that the two together seldom repeat."""
_WAVES = ((0.0, 1.0), (0.27, 0.8), (0.5, 0.95), (0.76, 0.7))
"""Where in the loop each wave breaks, and its height."""
_BUBBLES_PER_S = 170
_BUBBLE_SAMPLES = 2048


def synthesise_loop(name: str) -> Stereo:
    """Return one turn of a loop. It is the same every time."""
    return LOOPS[name](np.random.default_rng(0))


def _ocean(chance: np.random.Generator) -> Stereo:
    """Low surf. Its waves swell only a little, since loudness is what carries the feedback."""
    surf = _noise(chance, _OCEAN_SAMPLES, 90, 420)
    foam = _noise(chance, _OCEAN_SAMPLES, 300, 950)
    for ear, delay_s in enumerate((0.0, 0.35)):  # Each wave runs along the shore.
        surf[ear] *= 0.7 + 0.45 * _swell(delay_s)
        foam[ear] *= 0.16 + 0.6 * _swell(delay_s + 0.7)
    return _at_rms(surf + foam, 0.125)


def _swell(delay_s: float) -> NDArray[np.float32]:
    """Return the height of the waves at each sample. They rise quickly and draw back slowly."""
    length_s = _OCEAN_SAMPLES / RATE_HZ
    places = np.linspace(0, 1, 2049)
    heights = np.zeros(len(places))
    for breaks_at, height in _WAVES:
        after_s = ((places - breaks_at + 0.5) % 1 - 0.5) * length_s - delay_s
        heights += height * np.exp(-((after_s / np.where(after_s < 0, 1.5, 3.0)) ** 2))
    return np.interp(np.arange(_OCEAN_SAMPLES) / _OCEAN_SAMPLES, places, heights).astype(np.float32)


def _brook(chance: np.random.Generator) -> Stereo:
    """High babbling: clusters of bubbles over a faint rush of water."""
    bubbles = [_bubble(pitch_hz) for pitch_hz in np.geomspace(950, 3800, 96)]
    count = _BUBBLES_PER_S * _BROOK_SAMPLES // RATE_HZ
    # The bubbles of a cluster are close in time, pitch and place, which makes a gurgle.
    cluster = chance.integers(count // 6, size=count)
    starts = chance.integers(_BROOK_SAMPLES, size=count)[cluster]
    starts = (starts + chance.integers(RATE_HZ // 6, size=count)) % _BROOK_SAMPLES
    kinds = chance.triangular(0, 0, 76, count)[cluster] + chance.uniform(0, 20, count)
    sides = chance.uniform(0.1, 0.4, count)[cluster] * math.pi
    sizes = 0.15 + 0.85 * chance.random(count) ** 3
    ears = (sizes * [np.cos(sides), np.sin(sides)]).T[:, :, None].astype(np.float32)
    samples = np.zeros((2, _BROOK_SAMPLES + _BUBBLE_SAMPLES), dtype=np.float32)
    for start, kind, gains in zip(starts, kinds.astype(int), ears, strict=True):
        samples[:, start : start + _BUBBLE_SAMPLES] += gains * bubbles[kind]
    samples[:, :_BUBBLE_SAMPLES] += samples[:, _BROOK_SAMPLES:]  # The last ones ring on.
    rush = _noise(chance, _BROOK_SAMPLES, 1400, 4200)
    return _at_rms(_at_rms(samples[:, :_BROOK_SAMPLES], 1.0) + 0.35 * rush, 0.07)


def _bubble(pitch_hz: float) -> NDArray[np.float32]:
    """A bubble rings briefly, and its pitch climbs as it nears the surface."""
    t = np.arange(_BUBBLE_SAMPLES) / RATE_HZ
    decay_per_s = 0.085 * pitch_hz
    envelope = np.minimum(1, t / 0.0015) * np.exp(-decay_per_s * t) * (1 - t / t[-1])
    ring = np.sin(math.tau * pitch_hz * t * (1 + 0.05 * decay_per_s * t))
    bubble: NDArray[np.float32] = (envelope * ring).astype(np.float32)
    return bubble


def _noise(chance: np.random.Generator, length: int, low_hz: float, high_hz: float) -> Stereo:
    """Return noise in a band. It is made of whole cycles, so its end joins its start."""
    hz = np.arange(1, length // 2 + 1, dtype=np.float32) * (RATE_HZ / length)
    gains = 1 / np.sqrt((1 + (low_hz / hz) ** 4) * (1 + (hz / high_hz) ** 4))
    spectrum = np.zeros((2, len(hz) + 1), dtype=np.complex64)
    draws = chance.standard_normal((2, 2 * len(hz)), dtype=np.float32)
    spectrum[:, 1:] = gains * draws.view(np.complex64)
    return _at_rms(np.fft.irfft(spectrum, length).astype(np.float32, copy=False), 1.0)


def _at_rms(samples: Stereo, rms: float) -> Stereo:
    return samples * np.float32(rms / samples.std())


LOOPS: dict[str, Callable[[np.random.Generator], Stereo]] = {"ocean": _ocean, "brook": _brook}
