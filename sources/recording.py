"""A recording on disk, whatever its format."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from sources.interface import Samples, SourceInfo, printable

NO_CONTACT = "no contact"
"""The text of an annotation that spans a stretch in which the headset reported no skin contact."""


@dataclass(frozen=True)
class Annotation:
    """A note on a moment or a stretch of a recording."""

    onset_s: float
    duration_s: float
    text: str

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", printable(self.text))


@dataclass(frozen=True, kw_only=True)
class Recording:
    """An opened recording, whose samples are read on demand."""

    path: Path
    format: str
    info: SourceInfo
    sample_count: int
    load: Callable[[Sequence[int], int, int], Samples]
    """This takes channel positions, the first sample and the sample after the last."""
    annotations: tuple[Annotation, ...] = ()
    warnings: tuple[str, ...] = ()
    """What was worked out or left out while opening; the user is shown these."""
    started: datetime | None = None
    """The start that the file itself states, as a clock time with no time zone."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "warnings", tuple(map(printable, self.warnings)))

    @property
    def duration_s(self) -> float:
        return self.sample_count / self.info.sampling_rate_hz

    def read(
        self, channels: Sequence[int] | None = None, start: int = 0, stop: int | None = None
    ) -> Samples:
        """Return the samples from `start` up to `stop`. By default it reads everything."""
        wanted = range(len(self.info.channels)) if channels is None else channels
        end = self.sample_count if stop is None else min(stop, self.sample_count)
        return self.load(wanted, min(start, end), end)
