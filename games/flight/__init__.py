"""A journey by aeroplane, whose height depends only on the feedback level."""

from games.flight.model import Flight
from games.interface import Game

GAME = Game(
    title="Flight",
    description="Fly over hills, towers and balloons, and earn new routes and planes.",
    model=Flight,
    view="games.flight.view:FlightView",
    terminal_view="games.flight.terminal:draw_flight",
)
