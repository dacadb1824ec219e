"""What the chosen protocol means for the rest of set-up: its game and the eyes."""

from collections.abc import Mapping

from games import Game
from profiles.protocol import Protocol


class GameChoice:
    """Lets a protocol's own game stand in for the user's while that protocol is chosen."""

    def __init__(self) -> None:
        self._earlier: str | None = None

    def forget(self) -> None:
        """The game has been chosen anew, by a trainee or a plan, so none is to be restored."""
        self._earlier = None

    def follow(self, protocols_game: str | None, current: str | None) -> str | None:
        """Return the game to select, now that the protocol has changed."""
        earlier = self._earlier or current
        self._earlier = earlier if protocols_game else None
        return protocols_game or earlier

    def to_remember(self, current: str | None) -> str | None:
        """The game for next time. A protocol's own would be a surprise with another protocol."""
        return self._earlier or current


def eyes_conflict(protocol: Protocol | None, game: Game | None, games: Mapping[str, Game]) -> str:
    """Why a session would refuse this pair, or an empty string."""
    if not (protocol and game) or protocol.eyes == "open" or game.eyes_closed:
        return ""
    titles = " or ".join(one.title for one in games.values() if one.eyes_closed)
    return (
        f"{protocol.heading} is trained with closed eyes, and {game.title} is played with open "
        f"eyes. Under Game, choose {titles}."
    )


def eyes_note(protocol: Protocol | None, game: Game | None) -> str:
    is_closed = (protocol and protocol.eyes == "closed") or (game and game.eyes_closed)
    return "The eyes are closed, in the baseline too." if is_closed else ""
