"""A plan: the steps of a guided session, and how they change over a course."""

from itertools import accumulate
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from profiles.settings import Seconds, SettingsFile, SettingsTable

TrialKind = Literal["train", "inverse", "transfer"]


class CourseStage(SettingsTable):
    """A run of consecutive sessions in a course that have the same trials."""

    title: str = ""
    sessions: Annotated[int, Field(ge=1, strict=True)] = 1
    trials: Annotated[tuple[TrialKind, ...], Field(min_length=1)]
    trial_s: Annotated[float, Field(ge=1, le=86_400, strict=True)]
    profile: str | None = None


class Plan(SettingsFile):
    """A course of guided sessions: the steps that all share, and the stages in order."""

    kind: ClassVar[str] = "plan"

    protocol: str | None = None
    game: str | None = None
    questions: bool = True
    check_s: Seconds = 5.0
    """The signal check's length without an operator. With one, it lasts until they go on."""
    calibration_s: Seconds = 0.0
    """The eyes-closed time in the course's first session, if the alpha frequency is unknown."""
    baseline_s: Annotated[float, Field(ge=3, le=600, strict=True)] = 60.0
    rest_s: Seconds = 20.0
    stages: Annotated[tuple[CourseStage, ...], Field(min_length=1)]

    @property
    def session_count(self) -> int:
        return sum(stage.sessions for stage in self.stages)

    def stage_of(self, session: int) -> CourseStage:
        """Return the stage of a session, counted from 1. After the course ends, it is the last."""
        ends = accumulate(stage.sessions for stage in self.stages)
        reached = (stage for stage, end in zip(self.stages, ends, strict=True) if session <= end)
        return next(reached, self.stages[-1])
