import threading
import time

import numpy as np
import pytest

from sources import Channel, SourceError, SourceInfo
from sources.live import reconnecting
from sources.live.link import Delivery, Link
from sources.live.reconnecting import ReconnectingSource
from tests.sources.hardware import Listener


class Scripted(Link):
    """Gives so many rows, and then fails or falls silent."""

    info = SourceInfo(kind="serial", name="Box", channels=(Channel("Cz"),), sampling_rate_hz=100)
    silence_timeout_s = 0.3

    def __init__(self, rows, failure=None):
        self.rows, self.failure, self.closed = rows, failure, False

    def receive(self):
        time.sleep(0.01)
        if not self.rows and self.failure:
            raise self.failure
        count = min(self.rows, 1)
        self.rows -= count
        return Delivery(np.ones((count, 1)))

    def close(self):
        self.closed = True


def connecting(*steps):
    remaining = list(steps)

    def connect(cancelled):
        step = remaining.pop(0) if len(remaining) > 1 else remaining[0]
        if isinstance(step, Exception):
            raise step
        return step(cancelled) if callable(step) else step

    return connect


def test_the_first_failure_is_raised():
    with pytest.raises(SourceError, match="off"):
        ReconnectingSource(connecting(SourceError("It is off.")))


def test_a_link_that_never_sends_is_refused_and_closed(monkeypatch):
    monkeypatch.setattr(reconnecting, "FIRST_DATA_S", 0.1)
    link = Scripted(0)
    with pytest.raises(SourceError, match="sent no samples"):
        ReconnectingSource(connecting(link))
    assert link.closed


def test_reading_goes_on_during_a_handshake_and_any_failure_is_survived():
    answered = threading.Event()

    def slow_handshake(_):
        answered.wait(30)
        return Scripted(10_000)

    first = Scripted(5, RuntimeError("The driver tripped."))
    with ReconnectingSource(connecting(first, slow_handshake)) as source:
        listener = Listener(source).until_lost()
        assert listener.notices == "No data from Box; reconnecting. The driver tripped."
        assert first.closed
        answered.set()
        assert np.isnan(listener.until_data().samples).sum() > 80


def test_a_silent_link_is_replaced_and_each_reason_is_told_once():
    steps = Scripted(5), SourceError("Unplugged."), *[SourceError("Off.")] * 8, SourceError("Busy.")
    with ReconnectingSource(connecting(*steps)) as source:
        notices = Listener(source).until_told("Busy.").notices
    assert (notices.count("No data"), notices.count("Off.")) == (1, 1)


def test_closing_interrupts_a_handshake():
    begun, ended = threading.Event(), threading.Event()

    def endless_handshake(cancelled):
        begun.set()
        cancelled.wait()
        ended.set()
        raise SourceError("Cancelled.")

    with ReconnectingSource(connecting(Scripted(1), endless_handshake)):
        assert begun.wait(30)
    assert ended.is_set()
