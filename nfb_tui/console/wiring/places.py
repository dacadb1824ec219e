"""Places on the head, in words for someone who has never seen an electrode."""

from sources.scalp import site_position

EYE = "EOG"
COMMON_SITES = (
    *("Fz", "Cz", "Pz", "Fpz", "C3", "C4", "F3", "F4", "P3", "P4", "Fp1", "Fp2", "O1", "O2"),
    *("F7", "F8", "T7", "T8", "P7", "P8", EYE),
)
EAR_PLACES = {
    "left earlobe": (-1.13, 0.0),
    "right earlobe": (1.13, 0.0),
    "bone behind the left ear": (-1.07, -0.36),
    "bone behind the right ear": (1.07, -0.36),
}
"""Where a reference or a ground may go, with its position as `site_position` gives it."""

_EYE_POSITION = (-0.55, 1.08)
_ROWS = (
    (0.7, "forehead"),
    (0.25, "front of the head"),
    (-0.25, "top of the head"),
    (-0.7, "upper back of the head"),
    (-2.0, "back of the head"),
)


def position(place: str) -> tuple[float, float] | None:
    return _EYE_POSITION if place == EYE else EAR_PLACES.get(place) or site_position(place)


def region(site: str) -> str:
    """Roughly where a site is, such as `front of the head, left`. Empty if it is unknown."""
    if site == EYE:
        return "just above one eyebrow, to notice blinks"
    if (point := site_position(site)) is None:
        return ""
    x, y = point
    row = "side of the head" if abs(x) > 0.6 else next(name for low, name in _ROWS if y > low)
    return f"{row}, {'middle' if x == 0 else 'left' if x < 0 else 'right'}"


def directions(site: str) -> str:
    """How to find a site with a tape measure. The head's radius is half of either arc."""
    if (point := site_position(site)) is None:
        return ""
    x, y = point
    back = (
        f"Measure over the head, from the dip above the nose to the bump at the back. "
        f"Go {_percent((1 - y) / 2)} of the way"
    )
    if x == 0:
        return f"{back}."
    side = "left" if x < 0 else "right"
    return f"{back}, then {_percent(abs(x) / 2)} of the ear-to-ear distance to the {side}."


def _percent(share: float) -> str:
    return f"{5 * round(20 * share)} %"
