"""A stored session's replay on a console: seek, speed and pause."""

import time
from dataclasses import replace

import numpy as np
import pytest

from nfb_tui.console.live.client import LiveClient
from nfb_tui.engine import commands
from nfb_tui.engine.engine import Engine
from nfb_tui.engine.thresholds import threshold_names
from nfb_tui.records.events import PhaseEvent
from nfb_tui.records.sessions import every_session_folder
from nfb_tui.session.ipc import messages
from nfb_tui.session.new_summary import new_summary
from nfb_tui.session.replay import resolve_replay
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.start import Inbox, run_request
from profiles.loader import load
from profiles.protocol import Protocol
from sources import Source
from sources import replay as playback
from sources.files import open_recording
from sources.signals import Site
from sources.simulator import Simulator
from tests.console.bench import InThread


class Operated(Source):
    """Gives a second of simulated signal at each read, and an operator's commands on time."""

    def __init__(self, inbox, script):
        self._simulator, self._inbox, self._script = Simulator(3), inbox, script
        self.info, self._second = self._simulator.info, 0

    def read(self, timeout_s):
        self._second += 1
        if self._second in self._script:
            self._inbox.put(self._script[self._second])
        return playback.Chunk(self._simulator.generate(250))


@pytest.fixture
def stored(request):
    protocol = load(Protocol, getattr(request, "param", "theta-beta"))
    inbox = Inbox()
    script = {
        19: commands.MoveBand(next(iter(protocol.bands)), 0.5, 0.5),
        22: commands.Nudge(threshold_names(protocol)[0], 4),
        25: commands.Pause(True),
        28: commands.Pause(False),
    }
    site = "F3,F4" if protocol.signals else "Fz"
    asked = SessionRequest(
        source="sim", plan="short", protocol=protocol.name, site=site, baseline_s=12, duration_s=8
    )
    return run_request(asked, inbox, lambda _: None, None, Operated(inbox, script))


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


@pytest.fixture
def client(stored):
    request = SessionRequest(source=f"replay:{stored.folder}", replay_of=stored.folder)
    client = LiveClient(request, lambda request, deliver: InThread(request, deliver, None))
    client.send(commands.Pause(True))
    until(lambda: client.playback and client.playback.paused and client.snapshot)
    yield client
    client.close()
    assert not client.problem


def go(client, message):
    """Send a seek, and give the first snapshot after it."""
    samples = client.samples
    client.send(message)
    until(lambda: client.samples is not samples)
    snapshot = client.snapshot
    until(lambda: client.snapshot is not snapshot)
    return client.snapshot


def unbroken(stored, samples):
    resolved = resolve_replay(SessionRequest(source="sim"), stored.folder)
    info = open_recording(stored.folder).info
    config = resolved.config(info, resolved.sites(info), stored.summary.seconds, attended=True)
    engine = Engine(config, new_summary(config))
    engine.feed(samples)
    return engine, engine.take_output()


@pytest.mark.parametrize("stored", ["alpha-theta", "alpha-coherence"], indirect=True)
def test_after_any_seek_the_console_has_what_an_unbroken_replay_gives(stored, client):
    files = {path: path.read_bytes() for path in stored.folder.iterdir()}
    assert {"threshold", "band"} <= {event.type for event in stored.events}
    raw = open_recording(stored.folder).read(None, 0, 250 * 200)
    go(client, messages.Seek(-10))
    place_s = 0
    for seconds in (52, -26, 26, -29, -20):
        snapshot = go(client, messages.Seek(seconds))
        place_s += seconds
        engine, output = unbroken(stored, raw[: 250 * place_s])
        assert snapshot.sample_count == 250 * place_s
        assert replace(snapshot.feedback, duration_s=0) == replace(engine.feedback(), duration_s=0)
        assert repr(snapshot.status) == repr(engine.status())
        assert snapshot.rates == engine.recent_rates()
        assert (client.events, client.minutes) == (output.events, output.minutes)
        assert client.summary.trials == engine.summary.trials
        shown = client.samples._newest(Site((1,)), 3)
        np.testing.assert_array_equal(shown, raw[250 * (place_s - 3) : 250 * place_s, 1])
    client.close()
    assert {path: path.read_bytes() for path in stored.folder.iterdir()} == files
    assert every_session_folder() == [stored.folder]


def test_steps_are_visited_in_turn_and_the_end_can_be_left_again(stored, client):
    begun = [one for one in stored.events if isinstance(one, PhaseEvent) and one.begins]
    for event in begun[1:]:
        snapshot = go(client, messages.SeekStep(forward=True))
        assert (snapshot.status.step, snapshot.feedback.t_s) == (event.step, pytest.approx(event.t))
    assert go(client, messages.SeekStep(forward=True)).status.step == "ended"
    assert not client.is_over
    for event in (begun[-1], begun[-2]):
        assert go(client, messages.SeekStep(forward=False)).feedback.t_s == pytest.approx(event.t)
    until(lambda: client.playback.still_picture.trial)
    assert client.playback.still_picture.phase == "paused"


def test_a_playback_keeps_its_speed_and_makes_up_for_no_pause(stored, monkeypatch):
    class Clock:
        now_s = 0.0

        def monotonic(self):
            return self.now_s

        def sleep(self, seconds):
            self.now_s += max(seconds, 1e-4)

    clock = Clock()
    monkeypatch.setattr(playback, "time", clock)
    source = playback.RecordingPlayback(open_recording(stored.folder), fast=False)
    given = []
    for steps, speed in ((0, 1), (3, 8), (9, 16), (-9, 0.5)):
        clock.now_s += 100
        source.change_speed(steps)
        end_s, before = clock.now_s + 2, len(given)
        while clock.now_s < end_s:
            given.extend(source.read(0.03).samples)
        assert len(given) - before == pytest.approx(2 * 250 * speed, rel=0.01)
    np.testing.assert_array_equal(given, source.recording.read(None, 0, len(given)))
