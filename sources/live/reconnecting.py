"""A live source that reconnects when its link to the device breaks."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace

from sources.interface import Chunk, Source, SourceError, SourceInfo
from sources.live.link import WAIT_S, Delivery, Link
from sources.live.pace import DeliveryMonitor
from sources.live.timeline import Timeline

Connect = Callable[[threading.Event], Link]
"""A function that makes a link or raises SourceError. It should give up once the event is set."""

FIRST_DATA_S = 5.0
_RETRY_S = 0.2
_SPARE_SAMPLES = 0.15
"""The thread sleeps this many samples longer, as waking late is cheaper than waking twice."""
_CLOSING_S = 10.0
"""Closing waits at most this long. BrainFlow sleeps 4 s before it disconnects from a Muse."""
_SAME_RATE = 0.015
"""Rates that were measured differ a little from one connection to the next."""


class ReconnectingSource(Source):
    """A source whose thread reads a link and makes a new one when it breaks.

    Thanks to the thread, a busy reader never overflows the device's buffer, and a handshake never
    blocks `read`.
    """

    def __init__(self, connect: Connect) -> None:
        self._connect = connect
        self._closing = threading.Event()
        self._changed = threading.Condition()
        link = connect(self._closing)
        try:
            first = _first_delivery(link)
        except BaseException:
            link.close()
            raise
        self.info, self.counts_losses = link.info, link.counts_losses
        rate_hz = self.info.sampling_rate_hz
        self._timeline = Timeline(rate_hz, len(self.info.channels), time.monotonic())
        self._monitor = DeliveryMonitor(
            self.info.name, rate_hz, link.burst_advice, counts_losses=link.counts_losses
        )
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
                self._report_outage(chunk)
                if len(chunk.samples) or self._notices or now_s >= deadline_s:
                    notice, self._notices = " ".join(self._notices), []
                    return replace(chunk, notice=notice) if notice else chunk
                # Data ends the wait at once; the limit is for noticing that none comes.
                self._changed.wait(min(deadline_s - now_s, WAIT_S))
        return None

    def close(self) -> None:
        self._closing.set()
        self._thread.join(_CLOSING_S)

    def _report_outage(self, chunk: Chunk) -> None:
        """Queue a notice for each new cause of an outage, once per outage."""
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
        """Read the link until it has been silent for too long or the source is closed."""
        heard_s = time.monotonic()
        while not self._closing.is_set() and time.monotonic() - heard_s < link.silence_timeout_s:
            delivery = link.receive()
            self._accept(delivery)
            if len(delivery.samples):
                heard_s = time.monotonic()
                self._sleep_until_stride()

    def _sleep_until_stride(self) -> None:
        """Sleep until the reader's next stride is due, since waking for every sample is costly."""
        wanted = self.stride - self._timeline.count % self.stride
        if wanted > 1:
            time.sleep((wanted + _SPARE_SAMPLES) / self.info.sampling_rate_hz)

    def _accept(self, delivery: Delivery) -> None:
        with self._changed:
            self._notices += delivery.notices
            if len(delivery.samples):
                now_s = time.monotonic()
                self._trouble = ""
                self._timeline.add(delivery.samples, now_s, delivery.age_s, delivery.no_contact)
                self._notices += self._monitor.notices(len(delivery.samples), now_s)
            if self._timeline.has_samples or self._notices:
                self._changed.notify()


def _first_delivery(link: Link) -> Delivery:
    deadline_s = time.monotonic() + FIRST_DATA_S
    notices: tuple[str, ...] = ()
    while time.monotonic() < deadline_s:
        delivery = link.receive()
        notices += delivery.notices
        if len(delivery.samples):
            return replace(delivery, notices=notices)
    raise no_samples_error(link.info.name)


def no_samples_error(name: str) -> SourceError:
    return SourceError(
        f"{name} is there, but sent no samples in {FIRST_DATA_S:g} s. "
        "Switch the amplifier on and start its streaming."
    )


def _require_same(before: SourceInfo, now: SourceInfo) -> None:
    """Raise SourceError if a device came back with other channels, another rate or unit."""
    same_rate = math.isclose(before.sampling_rate_hz, now.sampling_rate_hz, rel_tol=_SAME_RATE)
    if not (same_rate and before.labels == now.labels and before.unit == now.unit):
        raise SourceError(
            f"It came back with {_layout(now)}, but this session has {_layout(before)}. "
            "Set it up as it was, or start a new session."
        )


def _layout(info: SourceInfo) -> str:
    return f"{', '.join(info.labels)} at {info.sampling_rate_hz:g} Hz in {info.unit}"
