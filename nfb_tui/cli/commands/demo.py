"""`nfb demo`: the console and the flight, on the simulator."""

from nfb_tui.cli.commands.run import DisplayOption, Game

# A trainee who finds the knack, loses it, and finds it again.
_SOURCE = "sim:seed=4,blinks=4,clenches=0,clench=52-53.5,ratio=0.5@18,ratio=1.5@62,ratio=0.5@80"


def command(game: Game = None, display: DisplayOption = None) -> None:
    """Try nfb with a simulated trainee: no hardware is needed."""
    from nfb_tui.cli.run_session import game_setup_with_sound, start
    from nfb_tui.session.request import SessionRequest

    request = SessionRequest(
        source=_SOURCE,
        profile="easy",
        baseline_s=8,
        duration_s=120,
        game=game,
        display=display and display.value,
        game_setup=game_setup_with_sound(),
    )
    start(request, headless=False)
