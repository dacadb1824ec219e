"""Easing of numbers and mixing of colours."""

import math

Colour = tuple[int, int, int]

WHITE: Colour = (255, 255, 255)
INK: Colour = (47, 50, 84)
CREAM: Colour = (255, 248, 234)
GOLD: Colour = (255, 200, 70)
CORAL: Colour = (240, 104, 88)
TEAL: Colour = (62, 178, 170)
SLATE: Colour = (38, 46, 72)
MIST: Colour = (176, 190, 214)


def rgb(code: int) -> Colour:
    return code >> 16, code >> 8 & 255, code & 255


def mix(start: Colour, end: Colour, share: float) -> Colour:
    """Return the colour that lies `share` of the way from `start` to `end`."""
    return (
        round(start[0] + (end[0] - start[0]) * share),
        round(start[1] + (end[1] - start[1]) * share),
        round(start[2] + (end[2] - start[2]) * share),
    )


def shade(colour: Colour, share: float) -> Colour:
    """Darken a colour towards blue or, with a negative share, lighten it towards cream."""
    return mix(colour, INK, share) if share > 0 else mix(colour, CREAM, -share)


def clamp(value: float, low: float = 0.0, high: float = 1.0) -> float:
    return min(high, max(low, value))


def smoothstep(start: float, end: float, value: float) -> float:
    """Ease from 0 to 1 as `value` goes from `start` to `end`."""
    share = clamp((value - start) / (end - start))
    return share * share * (3 - 2 * share)


def follow(value: float, target: float, dt_s: float, lag_s: float) -> float:
    """Move `value` towards `target` with a first-order lag, the same at any frame rate."""
    return target + (value - target) * math.exp(-dt_s / lag_s)


def glow_after(glow: float, lit: bool, dt_s: float) -> float:
    """Return the next glow. It rises fast and fades slowly, which steadies a flickering reward."""
    return follow(glow, float(lit), dt_s, 0.12 if lit else 0.7)


def level_to_height(level: float) -> float:
    """Map a smoothed level to a share of the screen's height, widening its narrow useful range."""
    return 0.5 + 0.5 * math.tanh(4.0 * (level - 0.5)) / math.tanh(2.0)
