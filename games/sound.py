"""The speaker, which plays the short sounds and the loops."""

import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pygame
from numpy.typing import NDArray

from games.blend import clamp, follow
from games.feedback import GameSetup
from games.synthesis.loops import LOOPS, synthesise_loop
from games.synthesis.short import synthesise
from games.system import start_sound

_LOOP_LAG_S = 0.2
_LONGEST_STEP_S = 1 / 30
"""After a slow frame a loop moves no further than this allows, since a jump would click."""
_RING_OUT_S = 1.6
"""This is well within the time that a session gives its window to close."""
_RING_OUT_STEP_S = 0.02


class Speaker:
    """The window's `Stage`, which plays the sounds. Without a sound device it is silent."""

    def __init__(self, setup: GameSetup) -> None:
        self.reduced_motion = setup.reduced_motion
        self.volume = clamp(setup.volume)
        self.muted = setup.muted
        self.has_device = start_sound()
        self._sounds: dict[tuple[str, int], pygame.Sound] = {}
        self._loops: dict[str, _Loop] = {}
        if self.has_device:
            pygame.mixer.set_num_channels(16)
            pygame.mixer.set_reserved(1)  # This channel is for a film's soundtrack.

    @property
    def loudness(self) -> float:
        return self.volume if self.has_device and not self.muted else 0.0

    def play(self, sound: str, semitones: int = 0) -> None:
        if not self.loudness:
            return
        key = sound, semitones
        if key not in self._sounds:
            self._sounds[key] = pygame.Sound(buffer=_for_mixer(synthesise(*key)))
        self._sounds[key].set_volume(self.loudness)
        self._sounds[key].play()

    def loop(self, sound: str, gain: float) -> None:
        if sound not in LOOPS:
            raise ValueError(f"There is no loop {sound!r}. Choose from {', '.join(LOOPS)}.")
        if not self.loudness:
            return
        if sound not in self._loops:
            self._loops[sound] = _Loop(sound)
        self._loops[sound].wanted = clamp(gain) * self.loudness

    def advance(self, dt_s: float) -> None:
        """End a frame: each loop moves towards the gain that was asked for in it, or to silence."""
        for loop in self._loops.values():
            loop.advance(min(dt_s, _LONGEST_STEP_S))

    def adjust(self, *, volume: float, muted: bool) -> None:
        self.volume, self.muted = clamp(round(volume, 2)), muted
        for sound in self._sounds.values():
            sound.set_volume(self.loudness)

    def ring_out(self) -> None:
        """Wait while the loops fade and the bell rings, which may be all that tells of the end."""
        bell = self._sounds.get(("bell", 0))
        until = time.monotonic() + _RING_OUT_S
        while time.monotonic() < until:
            ringing = bell and bell.get_num_channels()
            if not ringing and not any(loop.is_audible for loop in self._loops.values()):
                return
            self.advance(_RING_OUT_STEP_S)
            time.sleep(_RING_OUT_STEP_S)


class _Loop:
    """One endless sound. The mixer repeats it by itself, so a slow frame leaves no gap."""

    def __init__(self, name: str) -> None:
        self.wanted = self._gain = 0.0
        self._sound: pygame.Sound | None = None
        # Synthesis takes as long as many frames, so it is done in a thread.
        worker = ThreadPoolExecutor(1)
        self._samples = worker.submit(lambda: _for_mixer(synthesise_loop(name)))
        worker.shutdown(wait=False)

    @property
    def is_audible(self) -> bool:
        return self._sound is not None and self._sound.get_volume() > 0

    def advance(self, dt_s: float) -> None:
        wanted, self.wanted = self.wanted, 0.0
        if not self._samples.done():
            return
        self._sound = self._sound or pygame.Sound(buffer=self._samples.result())
        self._gain = follow(self._gain, wanted, dt_s, _LOOP_LAG_S)
        self._sound.set_volume(self._gain)
        if not self._sound.get_num_channels():
            self._sound.play(loops=-1)


def _for_mixer(samples: NDArray[np.float32]) -> bytes:
    """Convert mono samples, or a row for each ear, to the mixer's 16-bit stereo."""
    stereo = np.broadcast_to(samples, (2, samples.shape[-1]))
    return (stereo * 32767).astype(np.int16).T.tobytes()
