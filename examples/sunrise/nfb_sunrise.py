"""The sun rises with the level."""

import math

from games import Feedback, Game, GameEvent, GameSetup, Model, View


class Sunrise(Model):
    def __init__(self, setup: GameSetup) -> None:
        super().__init__(setup)
        self.height = 0.0
        self.place = self.random.uniform(0.3, 0.7)
        self.risen = False

    def step(self, feedback: Feedback, dt_s: float) -> None:
        if not feedback.artifact:
            self.height += (feedback.level - self.height) * (1 - math.exp(-dt_s / 2))
        if self.height > feedback.goal and not self.risen:
            self.risen = True
            self.events.append(GameEvent("sunrise", {"after_s": feedback.elapsed_s}))

    def result(self) -> dict[str, bool]:
        return {"risen": self.risen}


class SunriseView(View[Sunrise]):
    def draw(self, screen, feedback: Feedback, dt_s: float) -> None:
        import pygame  # Here, so that only the window pays for it.

        (width, height), up = screen.size, self.model.height
        screen.fill(pygame.Color("midnightblue").lerp("lightskyblue", up))
        sun = width * self.model.place, height * (1 - 0.85 * up)
        pygame.draw.aacircle(screen, "gold", sun, height / 10)
        screen.fill("seagreen", (0, 0.8 * height, width, height))


GAME = Game(title="Sunrise", description="Lift the sun.", model=Sunrise, view=SunriseView)
