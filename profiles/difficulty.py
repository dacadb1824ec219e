"""A difficulty profile: thresholds relative to the baseline, and the course's obstacles."""

from typing import Annotated, ClassVar

from pydantic import Field

from profiles.settings import Name, Positive, SettingsFile, SettingsTable

Percent = Annotated[float, Field(ge=1, le=99, strict=True)]
Height = Annotated[float, Field(ge=0, le=1, strict=True)]


class PassRates(SettingsTable):
    """The percentage of the baseline that would have met a criterion, for each role."""

    reward: Percent = 70.0
    inhibit: Percent = 80.0
    guard: Percent = 90.0


class LimitFactors(SettingsTable):
    """Factors by which the artifact limits from the baseline are multiplied."""

    eyes: Positive = 1.0
    muscle: Positive = 1.0
    movement: Positive = 1.0


class Obstacles(SettingsTable):
    """The heights of a game's obstacles and the time between them."""

    heights: Annotated[tuple[Height, ...], Field(min_length=1)] = (0.44, 0.46, 0.49, 0.52, 0.54)
    interval_s: Annotated[float, Field(ge=3, le=120, strict=True)] = 10.0


class Profile(SettingsFile):
    """A difficulty profile: how hard the thresholds, artifact limits and obstacles are."""

    kind: ClassVar[str] = "profile"

    pass_percent: PassRates = Field(default_factory=PassRates)
    thresholds: dict[Name, Percent] = Field(default_factory=dict)
    """Pass rates for single thresholds, by their column in `feedback.csv`."""
    ease: Positive = 1.0
    """This loosens the criteria whose thresholds a protocol sets with `factor`."""
    adapt: bool = False
    """Whether thresholds slowly follow the signal."""
    limits: LimitFactors = Field(default_factory=LimitFactors)
    obstacles: Obstacles = Field(default_factory=Obstacles)
