"""Draw docs/images/console.png again: python -m scripts.console_picture"""

import asyncio
import os
import tempfile
from pathlib import Path

import matplotlib
from PIL import Image, ImageDraw, ImageFont
from textual.strip import Strip

from nfb_tui.session.request import SessionRequest
from tests.console.bench import Bench

PICTURE = Path(__file__).parent.parent / "docs" / "images" / "console.png"
SIZE, CELL = (140, 38), (9, 18)
FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
BRAILLE_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))


def paint(lines: list[Strip]) -> Image.Image:
    """Paint the lines as a terminal would.

    Dots and blocks are drawn as shapes, since the font lacks some and leaves seams in others.
    """
    plain, bold = (ImageFont.truetype(FONTS / f"DejaVuSansMono{w}.ttf", 15) for w in ("", "-Bold"))
    (width, height), picture = CELL, Image.new("RGB", (SIZE[0] * CELL[0], SIZE[1] * CELL[1]))
    draw = ImageDraw.Draw(picture)
    for row, line in enumerate(lines):
        cells = [(character, segment.style) for segment in line for character in segment.text]
        for column, (character, style) in enumerate(cells):
            x, y, code = column * width, row * height, ord(character)
            ink = tuple(style.color.get_truecolor()) if style.color else "white"
            draw.rectangle((x, y, x + width, y + height), tuple(style.bgcolor.get_truecolor()))
            if 0x2800 <= code <= 0x28FF:
                for bit, (across, down) in enumerate(BRAILLE_DOTS):
                    if code >> bit & 1:
                        left, top = x + 1 + 4.5 * across, y + 1 + 4.5 * down
                        draw.ellipse((left, top, left + 2.5, top + 2.5), ink)
            elif 0x2581 <= code <= 0x2588:
                draw.rectangle((x, y + height * (0x2588 - code) / 8, x + width, y + height), ink)
            else:
                draw.text((x, y), character, ink, bold if style.bold else plain)
    return picture


async def take_picture(bench: Bench) -> None:
    """Play a session into its first trial, and save a picture of the screen."""
    await bench.sees("Baseline")
    await bench.flow(200)
    await bench.press("right")
    await bench.answer("n", "Sitting well today")
    await bench.flow(49)
    bench.app.clear_notifications()
    await asyncio.sleep(1.5)
    paint(bench.app.screen._compositor.render_strips()).save(PICTURE, optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["NFB_HOME"] = home
        request = SessionRequest(source="sim", trainee="Trainee A", baseline_s=60, duration_s=300)
        Bench(request, ratio=((130, 0.75),)).drive(take_picture, SIZE)
