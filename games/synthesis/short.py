"""The short sounds: notes, fanfares and cues."""

import math

import numpy as np
from numpy.typing import NDArray

from games.system import RATE_HZ

_C5_HZ = 523.25
_WOOD = ((1, 1.0), (2, 0.12), (4, 0.1))
_GLASS = ((1, 1.0), (2, 0.3), (3, 0.12))
_HUM = ((1, 1.0), (1.004, 0.6), (2, 0.25), (3, 0.06))
_BOWL = ((1, 1.0), (1.006, 0.5), (2.71, 0.18))
_CHIME = ((1, 1.0), (2.76, 0.25), (5.4, 0.06))

# Overtones, attack and ring in seconds, loudness, and the notes as (start, semitones from C5).
_SOUNDS = {
    "note": (_WOOD, 0.006, 0.5, 0.17, ((0.0, 0),)),
    "star": (_GLASS, 0.006, 0.7, 0.15, ((0.0, 7), (0.08, 12), (0.16, 16), (0.24, 19))),
    "cheer": (_GLASS, 0.006, 0.6, 0.18, ((0.0, 4), (0.09, 7), (0.18, 12))),
    "bump": (_WOOD, 0.02, 0.3, 0.3, ((0.0, -17), (0.13, -20))),
    "fanfare": (
        _GLASS, 0.01, 1.1, 0.15,
        ((0.0, -5), (0.15, 0), (0.3, 4), (0.45, 7), (0.75, 4), (0.9, 12), (0.9, 7), (0.9, -12)),
    ),
    "low": (_HUM, 0.08, 0.8, 0.16, ((0.0, -12), (0.28, -17))),
    "range": (_WOOD, 0.03, 0.3, 0.13, ((0.0, 9), (0.14, 7), (0.28, 9), (0.42, 7))),
    "bell": (_GLASS, 0.005, 2.2, 0.25, ((0.0, 0), (0.0, 7))),
    "pad": (_HUM, 0.5, 3.0, 0.06, ((0.0, -12), (0.0, -5))),
    "bowl": (_BOWL, 0.3, 4.5, 0.13, ((0.0, -5),)),
    # These are the cues. Each has a rhythm or a direction of its own, to be known by ear.
    "close": (_HUM, 0.06, 1.0, 0.16, ((0.0, 7), (0.35, 0), (0.7, -5))),
    "begin": (_WOOD, 0.01, 0.9, 0.26, ((0.0, -5), (0.3, 0), (0.6, 7))),
    "inverse": (_WOOD, 0.01, 0.9, 0.26, ((0.0, -5), (0.3, 7), (0.6, -5))),
    "pause": (_WOOD, 0.01, 0.4, 0.3, ((0.0, -3), (0.45, -3))),
    "waiting": (_GLASS, 0.02, 0.8, 0.14, ((0.0, 2), (0.22, 2), (0.44, 9))),
    "lost": (_GLASS, 0.01, 0.3, 0.3, ((0.0, -2), (0.18, -8), (0.6, -2), (0.78, -8))),
    "wake": (_CHIME, 0.008, 1.4, 0.2, ((0.0, 16), (0.3, 12), (0.6, 16), (0.9, 12))),
}  # fmt: skip


def synthesise(name: str, semitones: int = 0) -> NDArray[np.float32]:
    """Return a sound as mono samples from -1 to 1 that start and end in silence."""
    if name not in _SOUNDS:
        raise ValueError(f"There is no sound {name!r}. Choose from {', '.join(_SOUNDS)}.")
    overtones, attack_s, ring_s, loudness, notes = _SOUNDS[name]
    t = np.arange(round(ring_s * RATE_HZ), dtype=np.float32) / RATE_HZ
    envelope = np.minimum(1, t / attack_s) * (1 - t / ring_s) ** 3
    samples = np.zeros(len(t) + round(notes[-1][0] * RATE_HZ), dtype=np.float32)
    for start_s, pitch in notes:
        turn = math.tau * _C5_HZ * 2 ** ((pitch + semitones) / 12) * t
        tone = sum(weight * np.sin(multiple * turn) for multiple, weight in overtones)
        start = round(start_s * RATE_HZ)
        samples[start : start + len(t)] += loudness * envelope * tone
    return samples
