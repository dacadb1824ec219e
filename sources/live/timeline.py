"""Keeping the sample count true to the host's clock across silences, without threads or I/O."""

import math
from collections import deque
from itertools import pairwise

import numpy as np

from sources.contact import Mask
from sources.interface import Chunk, Samples
from sources.live.pace import Arrival, lost_rows

LOST_AFTER_S = 1.0
STALE_AFTER_S = 0.6
_SILENCE_S = 0.25
"""A longer pause between arrivals may hide lost samples."""
_JITTER_S = 0.2
"""A smaller shortfall against the clock is taken for uneven delivery."""
_SETTLE_S = 0.6
_CATCHING_UP_S = 0.1
"""A backlog is still coming while the shortfall shrinks this much in every `_SETTLE_S`."""
_MEMORY_S = 2.0
_MOST_GAP_ROWS = 4096


class Timeline:
    """Samples go in with their arrival times, and come out with the outages filled by NaN.

    Only time tells a late sample from a lost one. So what follows a silence is held until the
    stream has caught up with the clock, or has stopped catching up; the rest was lost.
    """

    def __init__(self, rate_hz: float, channel_count: int, now_s: float) -> None:
        self._rate_hz = rate_hz
        self._nothing = np.empty((0, channel_count))
        self._ready: deque[tuple[Samples | int, bool]] = deque()
        """Samples or the length of a gap, each with whether the headset reported no contact."""
        self._ready_rows = 0
        self._held: list[Samples] = []
        self._held_no_contact: list[Mask] = []
        self.count = 0
        """The number of samples so far, including lost ones."""
        self._arrived_s = self._newest_s = now_s
        self._recent: deque[Arrival] = deque()
        self._outage = False
        self._usual_lateness_s = self._shortfall_s = 0.0
        self._progress = (now_s, 0.0)

    @property
    def has_samples(self) -> bool:
        return bool(self._ready)

    def is_lost(self, now_s: float) -> bool:
        return self._outage or now_s - self._arrived_s >= LOST_AFTER_S

    def add(
        self, samples: Samples, now_s: float, age_s: float = 0.0, no_contact: Mask | None = None
    ) -> None:
        """Take samples that arrived at `now_s`, the newest of which was then `age_s` old."""
        if no_contact is None:
            no_contact = np.zeros(len(samples), bool)
        self._settle(now_s)
        after_silence = bool(self._recent) and now_s - self._arrived_s > _SILENCE_S
        if after_silence and not self._held:
            self._outage = self.is_lost(now_s)
            self._usual_lateness_s = min(t - n / self._rate_hz for t, n in self._recent)
            self._shortfall_s = math.inf
            self._progress = (now_s, math.inf)
        self._arrived_s, self._newest_s = now_s, now_s - age_s
        self.count += len(samples)
        if after_silence or self._held:
            self._held.append(samples)
            self._held_no_contact.append(no_contact)
            self._note_shortfall(now_s)
        else:
            self._queue(samples, no_contact)
            self._remember(now_s)

    def take(self, now_s: float) -> Chunk:
        """Return the samples that are ready, up to a change of contact.

        A long gap is returned over several calls.
        """
        self._settle(now_s)
        if not self._ready:
            return Chunk(self._nothing, lost=self.is_lost(now_s))
        parts = []
        no_contact = self._ready[0][1]
        while self._ready and self._ready[0][1] == no_contact:
            part, _ = self._ready.popleft()
            if isinstance(part, int):
                parts.append(np.full((min(part, _MOST_GAP_ROWS), self._nothing.shape[1]), np.nan))
                if part > _MOST_GAP_ROWS:
                    self._ready.appendleft((part - _MOST_GAP_ROWS, False))
                    break
            else:
                parts.append(part)
        samples = parts[0] if len(parts) == 1 else np.concatenate(parts)
        self._ready_rows -= len(samples)
        newer_rows = self._ready_rows + sum(map(len, self._held))
        fresh = round((STALE_AFTER_S - (now_s - self._newest_s)) * self._rate_hz) - newer_rows
        return Chunk(samples, stale=max(0, len(samples) - max(0, fresh)), no_contact=no_contact)

    def _settle(self, now_s: float) -> None:
        """Release the held samples if the stream has stopped catching up."""
        if self._held and now_s - self._progress[0] >= _SETTLE_S:
            self._release()

    def _note_shortfall(self, now_s: float) -> None:
        """Track how far the count lags the clock, and release the samples once it has caught up."""
        shortfall_s = now_s - self.count / self._rate_hz - self._usual_lateness_s
        self._shortfall_s = min(self._shortfall_s, shortfall_s)
        if shortfall_s <= self._progress[1] - _CATCHING_UP_S:
            self._progress = (now_s, shortfall_s)
        if shortfall_s <= _JITTER_S:
            self._release()

    def _release(self) -> None:
        """Queue the held samples, with a gap for the time that is still unaccounted for."""
        samples, self._held = np.concatenate(self._held), []
        no_contact, self._held_no_contact = np.concatenate(self._held_no_contact), []
        missing = round(self._shortfall_s * self._rate_hz)
        if abs(self._shortfall_s) <= _JITTER_S:
            missing = 0
        # If a packet counter jumped, the samples went missing at that place.
        marked = np.flatnonzero(lost_rows(samples))
        if missing > 0:
            place = int(marked[0]) if len(marked) else 0
            self._queue(samples[:place], no_contact[:place])
            self._ready.append((missing, False))
            self._ready_rows += missing
            self._queue(samples[place:], no_contact[place:])
            self.count += missing
        else:
            # A device that restarts its counter seems to have lost more than the clock allows.
            surplus = marked[1 : 1 - missing]
            self._queue(np.delete(samples, surplus, axis=0), np.delete(no_contact, surplus))
            self.count -= len(surplus)
        if missing:
            self._recent.clear()
        self._outage = False
        self._remember(self._arrived_s)

    def _queue(self, samples: Samples, no_contact: Mask) -> None:
        changes = np.flatnonzero(no_contact[1:] != no_contact[:-1]) + 1
        for start, stop in pairwise([0, *changes.tolist(), len(samples)]):
            if stop > start:
                self._ready.append((samples[start:stop], bool(no_contact[start])))
        self._ready_rows += len(samples)

    def _remember(self, now_s: float) -> None:
        self._recent.append((now_s, self.count))
        while now_s - self._recent[0][0] > _MEMORY_S:
            self._recent.popleft()
