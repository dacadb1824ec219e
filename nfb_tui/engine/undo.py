"""The operator's changes to thresholds and bands, in the one order in which they are undone."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from nfb_tui.engine.commands import RefusedError
from nfb_tui.engine.thresholds import Threshold


class Change(NamedTuple):
    """One change by hand, and how to take it back."""

    threshold: Threshold | None
    """None for a band."""
    restore: Callable[[], None]


class UndoHistory:
    """The changes that have not been undone, oldest first."""

    def __init__(self) -> None:
        self.changes: list[Change] = []

    def newest(self, in_force: Sequence[Threshold]) -> Change:
        # The operator cannot see the other direction's thresholds now, so those are left alone.
        for change in reversed(self.changes):
            if change.threshold in (None, *in_force):
                return change
        raise RefusedError("There is no change to undo.")

    def take_thresholds(self) -> list[Threshold]:
        """Forget the changes to thresholds, and give each threshold that had one."""
        changed = [one.threshold for one in self.changes if one.threshold]
        self.changes = [one for one in self.changes if one.threshold is None]
        return list(dict.fromkeys(changed))
