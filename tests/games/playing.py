"""Games played without a session."""

import pygame

from games import Feedback, GameSetup
from games.catalogue import load_game
from games.director import Director
from games.playthrough import Playthrough

GAMES = ("flight", "ball", "comet", "film", "tones", "soundscapes")


class Listener:
    """A stage that notes what it is asked to play."""

    loudness = 1.0

    def __init__(self, reduced_motion=False):
        self.reduced_motion = reduced_motion
        self.heard = []
        self.loops = {}
        """The gain of each loop that was asked for in the last frame."""

    def play(self, sound, semitones=0):
        self.heard.append((sound, semitones))

    def loop(self, sound, gain):
        self.loops[sound] = gain

    @property
    def sounds(self):
        return [sound for sound, _ in self.heard]


class Sitting:
    """With a size, every step is drawn too."""

    def __init__(self, game, size=None, rate_hz=30, **setup):
        self.events = []
        game = load_game(game) if isinstance(game, str) else game
        self.play = Playthrough(game, GameSetup(**setup), self.events.append)
        self.stage = Listener(setup.get("reduced_motion", False))
        self.director = Director(self.play, self.stage)
        self.screen = pygame.Surface(size) if size else None
        self.dt_s = 1 / rate_hz
        self.t_s = self.elapsed_s = 0.0

    def run(self, seconds, **feedback):
        for _ in range(max(1, round(seconds / self.dt_s))):
            self.t_s += self.dt_s
            self.elapsed_s += self.dt_s * (feedback.get("phase") != "paused")
            self.play.receive(Feedback(t_s=self.t_s, elapsed_s=self.elapsed_s, **feedback))
            self.play.advance(self.dt_s)
            self.stage.loops = {}
            if self.screen:
                self.director.draw(self.screen, self.dt_s)
        return self

    @property
    def model(self):
        return self.play.model

    @property
    def pixels(self):
        return pygame.surfarray.array3d(self.screen).astype(int)

    def reported(self, kind):
        return [event.data for event in self.events if event.kind == kind]


def replay(game, stream, seed):
    """The events of a game that is given this feedback."""
    events = []
    play = Playthrough(load_game(game), GameSetup(seed=seed), events.append)
    before_s = 0.0
    for feedback in stream:
        play.receive(feedback)
        play.advance(feedback.t_s - before_s)
        before_s = feedback.t_s
    play.finish()
    return events
