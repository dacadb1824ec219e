"""How far the checks have come, and what to tell the user about it."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Outcome = Literal["passed", "skipped"]


class Wording(NamedTuple):
    """What the screen says about one check."""

    title: str
    passed: str
    task: str
    remedy: str = ""


WORDINGS = {
    "contact": Wording(
        "Sit still",
        "the signal looks like a brain's",
        "Sit still with open eyes and a loose jaw, until the bar is full.",
    ),
    "blink": Wording(
        "Blink",
        "blinks seen",
        "Blink hard five times, about once a second.",
        "No blinks seen yet. Squeeze the eyes shut each time, and check the ear clips. Blinks "
        "hardly reach the top and back of the head: if the electrode is there, skip this.",
    ),
    "clench": Wording(
        "Bite",
        "jaw muscles seen",
        "Press the back teeth together for two seconds, then let go.",
        "No jaw muscles seen yet. Bite a little harder. If the bar stays empty, add paste under "
        "the electrode, and check that the ear clips grip bare skin.",
    ),
    "eyes": Wording(
        "Close the eyes",
        "the brain's resting rhythm grew",
        "Close the eyes and relax for 20 seconds. Open them at the beep, or when someone says so.",
        "The brain's resting rhythm has not grown. That is common, above all at the front of the "
        "head, and training works without it. Try again with loose shoulders, or skip this.",
    ),
}
CHECKS = tuple(WORDINGS)

PROBLEMS = {
    "missing": "The signal breaks up. Bring the amplifier nearer, and check its battery.",
    "railed": "No contact. Check that this wire and both ear wires are on their pins and on skin.",
    "flat": "No signal. Check that this wire is on its pin and on the skin.",
    "mains": "Hum from the house's wiring. Add paste, check the ear clips, move away from cables.",
    "not_eeg": "Only noise. Check that this electrode and the ear clips touch the skin.",
    "large": "Large swings. Keep still, and fasten the wire so that it cannot pull.",
    "muscle": "Tense muscles. Loosen the jaw, forehead and neck.",
}
"""For each verdict of `judge_channel`."""


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The state of the checks at one moment."""

    outcomes: tuple[Outcome, ...] = ()
    strength: float = 0.0
    """How near the present check is to passing, from 0 to 1."""
    is_overdue: bool = False
    has_rest: bool = False
    """Whether the signal at rest is known, against which gestures are recognised."""
    problems: tuple[tuple[str, str | None], ...] = ()
    """Each electrode's label and problem: empty if it has none, and None if it is too early."""
    stray_input: int | None = None

    @property
    def check(self) -> str | None:
        return CHECKS[len(self.outcomes)] if len(self.outcomes) < len(CHECKS) else None
