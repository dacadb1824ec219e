"""The operator's changes to thresholds and bands, in the one order in which they are undone."""

from collections.abc import Sequence
from typing import NamedTuple

from nfb_tui.dsp.arrays import Band
from nfb_tui.engine.commands import RefusedError
from nfb_tui.engine.thresholds import Threshold


class ThresholdChange(NamedTuple):
    """A threshold that was set by hand."""

    threshold: Threshold
    before: Threshold
    """A copy from before the change. It follows moved bands as the threshold does."""


class BandChange(NamedTuple):
    """A band that was moved."""

    band: str
    before: Band


class UndoHistory:
    """The changes that have not been undone, oldest first."""

    def __init__(self) -> None:
        self.changes: list[ThresholdChange | BandChange] = []

    @property
    def threshold_changes(self) -> list[ThresholdChange]:
        return [one for one in self.changes if isinstance(one, ThresholdChange)]

    def newest(self, in_force: Sequence[Threshold]) -> int:
        """The position of the change that is to be undone next."""
        # The operator cannot see the other direction's thresholds now, so those are left alone.
        for position, change in reversed(list(enumerate(self.changes))):
            if isinstance(change, BandChange) or change.threshold in in_force:
                return position
        raise RefusedError("There is no change to undo.")

    def take_thresholds(self) -> list[Threshold]:
        """Forget the changes to thresholds, and give each threshold that had one."""
        changed = [one.threshold for one in self.threshold_changes]
        self.changes = [one for one in self.changes if isinstance(one, BandChange)]
        return list(dict.fromkeys(changed))
