"""The results card."""

import pygame

from games.art import icons, screens
from games.art.canvas import WIDTH, Canvas, text_sprite
from games.art.sketch import Sketch
from games.blend import CREAM, INK, TEAL, mix, rgb, smoothstep
from games.interface import Stage
from games.playthrough import Playthrough

_MIDDLE = WIDTH / 2
_MOST_STARS = 10
PANEL_COLOUR = rgb(0xF6E9D0)
SOFT_INK = mix(INK, CREAM, 0.35)


def draw_card(
    canvas: Canvas, play: Playthrough, stage: Stage, age_s: float, dt_s: float, filled: bool
) -> None:
    """Draw the results card. If `filled` is true, the game draws the lower panel itself."""
    assert play.model is not None
    canvas.put(canvas.sprite(_paper), _MIDDLE, 350)
    title = canvas.sprite(text_sprite, play.model.headline(), 52, CREAM)
    canvas.put(title, _MIDDLE, 128, size=min(1.0, 560 * canvas.scale / max(1, title.width)))
    count = min(play.stars, _MOST_STARS)
    radius = 44 if count <= 5 else 27
    for n in range(count):
        due_s = 0.5 + 0.16 * n
        if age_s - dt_s < due_s <= age_s:
            stage.play("note", (0, 2, 4, 7, 9)[n % 5] + 12 * (n // 5))
        along = n - (count - 1) / 2
        grown = smoothstep(due_s, due_s + 0.25, age_s)
        x, y = _MIDDLE + along * radius * 2.2, 228 + along**2 * (4 if count <= 5 else 1)
        size = 1.0 if stage.reduced_motion else grown
        canvas.put(canvas.sprite(icons.star, radius), x, y, size=size, opacity=grown)
    if not count:
        canvas.put(canvas.sprite(icons.star, 44, PANEL_COLOUR), _MIDDLE, 228)
    stars = "Stars are on their way" if not count else _counted(play.stars, "star")
    canvas.text(stars, _MIDDLE, 308, 46, INK)
    canvas.text(_counted(play.points, "point"), _MIDDLE, 344, 28, SOFT_INK)
    if not filled:
        canvas.put(canvas.sprite(icons.mascot, "happy", 50), _MIDDLE - 170, 476)
        canvas.text("Time for a rest", _MIDDLE - 50, 462, 44, INK, anchor="midleft")
        canvas.text("Blink, stretch and wiggle", _MIDDLE - 50, 502, 28, SOFT_INK, anchor="midleft")
    screens.time_bar(canvas, play.feedback, 586, PANEL_COLOUR)


def _counted(number: int, noun: str) -> str:
    return f"{number} {noun}" + "s" * (number != 1)


def _paper(scale: float) -> pygame.Surface:
    sketch = Sketch((780, 540), scale, fineness=2)
    sketch.box((20, 22, 48, 70), -344, -212, 688, 470, 38)
    sketch.box(CREAM, -344, -222, 688, 470, 36)
    sketch.box(PANEL_COLOUR, -316, 28, 632, 194, 22)
    for side in (-1, 1):
        tail = [(290, -240), (378, -240), (356, -206), (378, -172), (290, -172)]
        sketch.polygon(mix(TEAL, INK, 0.28), [(side * x, y) for x, y in tail])
        sketch.polygon(
            mix(TEAL, INK, 0.55), [(side * 290, -172), (side * 316, -188), (side * 290, -188)]
        )
    sketch.box(mix(TEAL, INK, 0.12), -316, -262, 632, 76, 12)
    return sketch.finish()
