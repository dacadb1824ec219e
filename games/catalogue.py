"""The installed games, found through their entry points."""

from importlib.metadata import EntryPoint, entry_points

from games.feedback import GameError, GameSetup
from games.interface import Game

_GROUP = "nfb.games"
_FIRST = "flight"


def available_games() -> dict[str, Game]:
    """Return every game that loads, by name, with the flight first."""
    games = {}
    for name, entry in _entries().items():
        try:
            games[name] = _load(entry)
        except GameError:
            continue  # `load_game` gives the reason if the user asks for this game.
    return games


def load_game(name: str) -> Game:
    entry = _entries().get(name)
    if entry is None:
        raise GameError(f"There is no game {name!r}. Choose from {', '.join(available_games())}.")
    return _load(entry)


def check_setup(name: str, setup: GameSetup) -> None:
    """Raise GameError if this game could not be played with this set-up."""
    check = load_game(name).check
    if check:
        check(setup)


def _entries() -> dict[str, EntryPoint]:
    # Later entries win, so no plug-in can take the place of a built-in game.
    found = sorted(entry_points(group=_GROUP), key=lambda entry: entry.value.startswith("games."))
    entries = {entry.name: entry for entry in found}
    return {name: entries[name] for name in sorted(entries, key=lambda one: (one != _FIRST, one))}


def _load(entry: EntryPoint) -> Game:
    fix = "Mend or uninstall its package, or choose another game."
    try:
        game = entry.load()
    except (Exception, SystemExit) as error:
        cause = f"{type(error).__name__}: {error}"
        raise GameError(f"The game {entry.name!r} does not load ({cause}). {fix}") from error
    if not isinstance(game, Game):
        raise GameError(f"The game {entry.name!r} names {entry.value}, not a games.Game. {fix}")
    return game
