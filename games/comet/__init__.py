"""A comet that races between planets."""

from games.comet.model import Comet
from games.interface import Game

GAME = Game(
    title="Comet",
    description="A livelier game: speed through space, sweep up stardust and meet the planets.",
    model=Comet,
    view="games.comet.view:CometView",
)
