"""What the trainee sees and hears. The names here are the supported game interface."""

from games.feedback import Feedback, GameError, GameEvent, GameSetup
from games.interface import Game, Model, Stage, View

__all__ = ["Feedback", "Game", "GameError", "GameEvent", "GameSetup", "Model", "Stage", "View"]
