"""A source that outlives its links."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace

from sources.interface import Chunk, Source, SourceError, SourceInfo
from sources.live.link import WAIT_S, Batch, Link
from sources.live.pace import DeliveryWatch
from sources.live.timeline import Timeline

Connect = Callable[[threading.Event], Link]
"""Makes a link or raises SourceError. It should give up early once the event is set."""

FIRST_DATA_S = 5.0
_RETRY_S = 0.2
_SPARE_SAMPLES = 0.15
"""Waking a little late is cheaper than waking twice."""
_CLOSING_S = 3.0
_SAME_RATE = 0.015
"""Rates that were measured differ a little from one connection to the next."""


class ReconnectingSource(Source):
    """A thread drains the link and makes a new one when it breaks.

    So a busy reader never overflows the device's buffer, and a handshake never blocks `read`.
    """

    def __init__(self, connect: Connect) -> None:
        self._connect = connect
        self._closing = threading.Event()
        self._changed = threading.Condition()
        link = connect(self._closing)
        try:
            first = _first_batch(link)
        except BaseException:
            link.close()
            raise
        self.info = link.info
        rate_hz = self.info.sampling_rate_hz
        self._timeline = Timeline(rate_hz, len(self.info.channels), time.monotonic())
        self._watch = DeliveryWatch(self.info.name, rate_hz, link.burst_advice)
        self._notices: list[str] = []
        self._trouble = ""
        self._troubles_told: set[str] = set()
        self._accept(first)
        self._thread = threading.Thread(target=self._run, args=(link,), name="link", daemon=True)
        self._thread.start()

    def read(self, timeout_s: float) -> Chunk | None:
        deadline_s = time.monotonic() + timeout_s
        with self._changed:
            while not self._closing.is_set():
                now_s = time.monotonic()
                chunk = self._timeline.take(now_s)
                self._tell_of_trouble(chunk)
                if len(chunk.samples) or self._notices or now_s >= deadline_s:
                    notice, self._notices = " ".join(self._notices), []
                    return replace(chunk, notice=notice) if notice else chunk
                # Data ends the wait at once; the limit is for noticing that none comes.
                self._changed.wait(min(deadline_s - now_s, WAIT_S))
        return None

    def close(self) -> None:
        self._closing.set()
        self._thread.join(_CLOSING_S)

    def _tell_of_trouble(self, chunk: Chunk) -> None:
        if len(chunk.samples):
            self._troubles_told.clear()
        elif chunk.lost and self._trouble not in self._troubles_told:
            opening = "" if self._troubles_told else f"No data from {self.info.name}; reconnecting."
            self._notices.append(f"{opening} {self._trouble}".strip())
            self._troubles_told |= {"", self._trouble}

    def _run(self, link: Link | None) -> None:
        while True:
            try:
                link = link or self._connect(self._closing)
                try:
                    _require_same(self.info, link.info)
                    self._drain(link)
                finally:
                    link.close()
            except Exception as error:  # Whatever a driver raises, the session must go on.
                with self._changed:
                    self._trouble = str(error) or repr(error)
            link = None
            if self._closing.wait(_RETRY_S):
                return

    def _drain(self, link: Link) -> None:
        heard_s = time.monotonic()
        while not self._closing.is_set() and time.monotonic() - heard_s < link.patience_s:
            batch = link.receive()
            self._accept(batch)
            if len(batch.samples):
                heard_s = time.monotonic()
                self._rest()

    def _rest(self) -> None:
        """Until the reader's next stride is due, since waking for every sample is dear."""
        wanted = self.stride - self._timeline.count % self.stride
        if wanted > 1:
            time.sleep((wanted + _SPARE_SAMPLES) / self.info.sampling_rate_hz)

    def _accept(self, batch: Batch) -> None:
        with self._changed:
            self._notices += batch.notices
            if len(batch.samples):
                now_s = time.monotonic()
                self._trouble = ""
                self._timeline.add(batch.samples, now_s, batch.age_s)
                self._notices += self._watch.notices(len(batch.samples), now_s)
            if self._timeline.has_samples or self._notices:
                self._changed.notify()


def _first_batch(link: Link) -> Batch:
    deadline_s = time.monotonic() + FIRST_DATA_S
    notices: tuple[str, ...] = ()
    while time.monotonic() < deadline_s:
        batch = link.receive()
        notices += batch.notices
        if len(batch.samples):
            return replace(batch, notices=notices)
    raise silent(link.info.name)


def silent(name: str) -> SourceError:
    return SourceError(
        f"{name} is there, but sent no samples in {FIRST_DATA_S:g} s. "
        "Switch the amplifier on and start its streaming."
    )


def _require_same(before: SourceInfo, now: SourceInfo) -> None:
    same_rate = math.isclose(before.sampling_rate_hz, now.sampling_rate_hz, rel_tol=_SAME_RATE)
    if not (same_rate and before.labels == now.labels and before.unit == now.unit):
        raise SourceError(
            f"It came back with {_layout(now)}, but this session has {_layout(before)}. "
            "Set it up as it was, or start a new session."
        )


def _layout(info: SourceInfo) -> str:
    return f"{', '.join(info.labels)} at {info.sampling_rate_hz:g} Hz in {info.unit}"
