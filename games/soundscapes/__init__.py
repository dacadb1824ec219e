"""An ocean and a brook, one for each band, as in alpha/theta training."""

from games.interface import Game
from games.soundscapes.model import Soundscapes

GAME = Game(
    title="Soundscapes",
    description="For closed eyes: an ocean swells with success, while a brook grows quiet.",
    model=Soundscapes,
    view="games.soundscapes.view:SoundscapesView",
    eyes_closed=True,
)
