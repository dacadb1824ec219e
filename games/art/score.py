"""The star counter: points fill a star, and a full star is counted."""

import math

from games.art import icons
from games.art.canvas import Canvas, panel
from games.blend import CREAM, INK, follow
from games.interface import POINTS_PER_STAR, Stage

SCALE = (0, 2, 4, 7, 9)
"""A pentatonic scale, in semitones: any of its notes go well together."""
PILL = (*INK, 135)


def note_of(step: int) -> int:
    """Convert a step of the pentatonic scale to semitones."""
    octave, degree = divmod(step, len(SCALE))
    return 12 * octave + SCALE[degree]


class Score:
    """The on-screen star counter, with the sounds for new points and stars."""

    def __init__(self, stage: Stage) -> None:
        self._stage = stage
        self._points: int | None = None
        self._filled = 0.0
        self._pop_s = 1.0

    def count(self, points: int) -> int:
        """Play a note for any new point, higher as the star fills. Return how many are new."""
        before = points if self._points is None else self._points
        self._points = max(points, before)
        if points // POINTS_PER_STAR > before // POINTS_PER_STAR:
            self._stage.play("star")
            self._pop_s = 0.0
        elif points > before:
            self._stage.play("note", note_of(points % POINTS_PER_STAR - 3))
        return self._points - before

    def draw(self, canvas: Canvas, dt_s: float) -> None:
        stars, points = divmod(self._points or 0, POINTS_PER_STAR)
        self._pop_s += dt_s
        popping = self._pop_s < 0.6
        self._filled = follow(self._filled, 1 if popping else points / POINTS_PER_STAR, dt_s, 0.12)
        canvas.put(canvas.sprite(panel, 124, 52, PILL, 26), 86, 46)
        canvas.put(canvas.sprite(icons.star, 19, CREAM), 54, 46, opacity=0.6)
        full = canvas.sprite(icons.star, 19)
        if popping and not self._stage.reduced_motion:
            canvas.put(full, 54, 46, size=1 + 0.7 * math.sin(math.pi * self._pop_s / 0.6))
        else:
            top = round(full.height * (0.88 - 0.8 * self._filled))
            lower = full.subsurface(0, top, full.width, full.height - top)
            canvas.put(lower, 54, 46 + (top - full.height // 2) / canvas.scale, anchor="midtop")
        canvas.text(str(stars), 108, 48, 42, CREAM)
