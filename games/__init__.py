"""What the trainee sees and hears. The names here are the supported game interface."""

from games.feedback import Feedback, GameError, GameEvent, GameSetup

__all__ = ["Feedback", "GameError", "GameEvent", "GameSetup"]
