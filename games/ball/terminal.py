import numpy as np

from games.ball.model import Ball
from games.blend import MIST, SLATE, mix
from games.feedback import Feedback
from games.terminal import Cells, time_bar


def draw_ball(cells: Cells, ball: Ball, feedback: Feedback) -> list[str]:
    """Draw the ball in the terminal. It adds no lines to the results card."""
    radius, middle = cells.height / 10, cells.width / 2
    bottom, reach = cells.height - radius - 4, cells.height - 2 * radius - 5
    cells.box(mix(SLATE, MIST, 0.07), middle - radius - 2, 0, 2 * radius + 4, cells.height - 3)
    cells.box(mix(SLATE, MIST, 0.6), middle - 4 * radius, bottom - reach * ball.goal, 8 * radius, 1)
    y, x = np.ogrid[: cells.height, : cells.width]
    away = np.hypot(x + 0.5 - middle, y - (bottom - reach * ball.height))
    # Shaded edges let the ball move by less than a pixel.
    cover = np.round(4 * np.clip(radius + 0.5 - away, 0, 1))[..., None] / 4
    colour = mix(ball.colour, (255, 255, 255), round(4 * ball.glow) / 24)
    cells.pixels[:] = cells.pixels * (1 - cover) + np.array(colour) * cover
    time_bar(cells, feedback)
    return []
