import pygame

from games.art import screens
from games.art.canvas import Canvas
from games.art.score import note_of
from games.feedback import Feedback
from games.interface import POINTS_PER_STAR, Stage, View
from games.playthrough import is_live
from games.tones.model import Tones

_SHORTEST_NOTE_S = 0.22
_LONGEST_NOTE_S = 0.8
_CHORD_EVERY_S = 0.9


class TonesView(View[Tones]):
    """Plays the level as a melody and reward as a chord. An artifact silences both."""

    def __init__(self, model: Tones, stage: Stage) -> None:
        super().__init__(model, stage)
        self._pitch = -1
        self._note_age_s = self._chord_age_s = 9.0
        self._stars: int | None = None

    def draw(self, screen: pygame.Surface, feedback: Feedback, dt_s: float) -> None:
        canvas = Canvas(screen)
        screens.backdrop(canvas)
        if is_live(feedback):
            audible = self.stage.loudness > 0
            words = screens.listening_words(feedback, "Make the music climb", audible=audible)
            screens.portrait(canvas, "listening" if feedback.eyes_closed else "ready", *words)
            screens.time_bar(canvas, feedback)
            self._sound(feedback, dt_s)

    def _sound(self, feedback: Feedback, dt_s: float) -> None:
        self._note_age_s += dt_s
        self._chord_age_s += dt_s
        if feedback.artifact:
            return
        pitch = self.model.pitch
        if self._note_age_s >= (_LONGEST_NOTE_S if pitch == self._pitch else _SHORTEST_NOTE_S):
            self._pitch, self._note_age_s = pitch, 0.0
            self.stage.play("note", note_of(pitch) - 12)
        if self.model.glow > 0.6 and self._chord_age_s >= _CHORD_EVERY_S:
            self._chord_age_s = 0.0
            self.stage.play("pad")
        stars = feedback.points // POINTS_PER_STAR
        if self._stars is not None and stars > self._stars:
            self.stage.play("star")
        self._stars = stars
