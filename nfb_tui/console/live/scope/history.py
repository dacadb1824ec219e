"""What the measures were earlier in the session, for the views that chart them."""

from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.errors import user_errors
from nfb_tui.records.sessions import open_feedback
from nfb_tui.session.ipc.messages import Snapshot

_KEPT_S, _LONGEST_STEP_S = 8.0, 3.0
_CHARTED_PHASES = ("baseline", "train", "inverse", "transfer")


class GaugeHistory:
    """Where each gauge's value has stood on its bar in the last seconds."""

    def __init__(self) -> None:
        self._places: deque[tuple[float, dict[str, float]]] = deque()

    def add(self, snapshot: Snapshot) -> None:
        t_s, places = snapshot.feedback.t_s, self._places
        # A replay may have jumped, in either direction.
        while places and places[-1][0] >= t_s:
            places.pop()
        if places and t_s - places[-1][0] > _LONGEST_STEP_S:
            places.clear()
        places.append((t_s, {gauge.name: gauge.place for gauge in snapshot.status.gauges}))
        while places[0][0] < t_s - _KEPT_S:
            places.popleft()

    def places(self, name: str, times_s: Floats) -> Floats:
        """The places at these times, with NaN before the first that is known."""
        known = np.array([(t_s, places[name]) for t_s, places in self._places if name in places])
        if not len(known):
            return np.full(len(times_s), np.nan)
        return np.asarray(np.interp(times_s, known[:, 0], known[:, 1], left=np.nan))


class BandHistory:
    """The power of some bands in each clean second of the baselines and trials."""

    def __init__(self, keys: Sequence[str]) -> None:
        self.keys = tuple(keys)
        self._seconds: dict[int, list[float]] = {}

    def add(self, snapshot: Snapshot) -> None:
        feedback = snapshot.feedback
        known = {one.key: one.power_uv2 for one in snapshot.status.bands}
        powers = [power for key in self.keys if (power := known.get(key)) is not None]
        if len(powers) == len(self.keys) and _is_charted(feedback.phase, feedback.artifact):
            self._seconds.setdefault(int(feedback.t_s), [*powers, feedback.phase != "baseline"])

    def read_record(self, folder: Path) -> None:
        """Take a stored session's powers, since its replay may jump over any part of it."""
        seconds: dict[int, list[float]] = {}
        with suppress(ValueError, *user_errors()), open_feedback(folder) as (columns, updates):
            places = [columns.measures.index(f"{key}_uv2") for key in self.keys]
            for update in updates:
                if int(update.t_s) not in seconds and _is_charted(update.phase, update.artifact):
                    powers = [update.values[at] for at in places]
                    seconds[int(update.t_s)] = [*powers, update.phase != "baseline"]
        self._seconds = self._seconds | seconds

    def until(self, t_s: float) -> Floats:
        """A row for each second: its time, each band's power, and 1 if it is in a trial."""
        rows = [(second, *row) for second, row in sorted(self._seconds.items()) if second <= t_s]
        return np.array(rows, dtype=float).reshape(-1, len(self.keys) + 2)


def _is_charted(phase: str, artifact: str) -> bool:
    return phase in _CHARTED_PHASES and not artifact
