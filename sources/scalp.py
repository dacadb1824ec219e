"""Where the sites of the 10-10 system lie on a head drawn from above, nose up."""

import math

from sources.sites import site_key

_RING = 0.8  # Fpz, T7 and Oz are four fifths of the way from Cz to the ears
_ROWS = ("Fp", "AF", "F", "FC", "C", "CP", "P", "PO", "O")
_TEMPORAL_ROWS = {"FC": "FT", "C": "T", "CP": "TP"}


def _layout() -> dict[str, tuple[float, float]]:
    places = {"Iz": (0.0, -1.0)}
    for index, row in enumerate(_ROWS):
        midline_y = _RING * (1 - index / 4)
        angle = math.radians(18 * (index + 1))
        places[f"{row}z"] = (0.0, midline_y)
        polar = row in ("Fp", "O")  # these have one site a side, on the ring
        for step in (1,) if polar else (1, 2, 3, 4, 5):
            share = 1.0 if polar else min(step / 4, 1.0)
            radius = 1.0 if step == 5 else _RING
            x = share * radius * math.sin(angle)
            y = midline_y + share**2 * (radius * math.cos(angle) - midline_y)
            prefix = _TEMPORAL_ROWS.get(row, row) if step >= 4 else row
            places[f"{prefix}{2 * step - 1}"] = (-x, y)
            places[f"{prefix}{2 * step}"] = (x, y)
    return places


_PLACES = _layout()
_NAMES = {name.casefold(): name for name in _PLACES}


def site_name(label: str) -> str | None:
    """Return the site's standard name, such as `Cz` for `EEG CZ-A2`, or None if there is none."""
    return _NAMES.get(site_key(label))


def site_position(label: str) -> tuple[float, float] | None:
    """Return (x to the right, y to the nose) on a head of radius 1, or None for no known site."""
    name = site_name(label)
    return _PLACES[name] if name else None
