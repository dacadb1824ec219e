"""A journey by aeroplane, whose height is the brain's alone."""

from games.flight.model import Flight
from games.interface import Game

GAME = Game(
    title="Flight",
    description="Fly over hills, towers and balloons, and earn new routes and planes.",
    model=Flight,
    view="games.flight.view:FlightView",
    terminal_view="games.flight.terminal:draw_flight",
)
