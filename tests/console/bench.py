"""The console over a real session whose samples come only when a test lets them."""

import asyncio
import threading
import time
from dataclasses import replace
from datetime import UTC, datetime
from types import SimpleNamespace

from textual.widgets import Input

from nfb_tui.console.app import ConsoleApp
from nfb_tui.console.live.client import LiveClient
from nfb_tui.errors import explain, user_errors
from nfb_tui.session.ipc import messages
from nfb_tui.session.ipc.pipe import Hangup
from nfb_tui.session.start import Inbox, run_for_console
from sources import Chunk, Source
from sources.simulator import Script, Simulator

STARTED = datetime(2026, 3, 2, 17, 30, tzinfo=UTC)


class MeteredSource(Source):
    """A simulated source that gives only as many samples as the test has allowed."""

    def __init__(self, simulator):
        self.info, self._simulator = simulator.info, simulator
        self.allowed = self._given = 0
        self.spoil = lambda samples: samples
        self.start = 0
        """The sample with which the record under way began."""

    def read(self, timeout_s):
        count, self._given = self.allowed - self._given, self.allowed
        if not count:
            time.sleep(timeout_s)
        return Chunk(self.spoil(self._simulator.generate(count)))


class InThread:
    """Stands in for the engine's process, and for its pipe to the console."""

    def __init__(self, request, deliver, source):
        self._inbox, self._deliver = Inbox(), deliver
        self._thread = threading.Thread(target=self._run, args=(request, source), daemon=True)
        self._thread.start()

    def _run(self, request, source):
        pipe = SimpleNamespace(
            send=self._deliver, send_latest=self._deliver, discard_latest=lambda: None
        )
        try:
            run_for_console(replace(request, display=None), self._inbox, pipe, source, STARTED)
        except user_errors() as error:
            self._deliver(messages.Failed(explain(error)))
        finally:
            self._deliver(Hangup())

    def send(self, message):
        self._inbox.put(message)

    def close(self):
        self.send(messages.Leave())
        self._thread.join()


class Bench:
    """Drives the console by key presses, over a real session that runs in a thread."""

    def __init__(self, request=None, **simulated):
        labels = simulated.pop("labels", ("Fz", "C3", "C4", "EOG"))
        self.source = MeteredSource(Simulator(5, labels=labels, script=Script(**simulated)))
        self.app = ConsoleApp(request, self._connect)
        self.app.animation_level = "none"
        self.pilot = None

    def _connect(self, request):
        return LiveClient(request, lambda request, deliver: InThread(request, deliver, self.source))

    @property
    def text(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    async def until(self, condition):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline, self.text
            await asyncio.sleep(0.02)
        await self.pilot.pause()

    async def sees(self, text):
        await self.until(lambda: text in self.text)

    async def press(self, *keys, then=None):
        await self.pilot.press(*keys)
        if then:
            await self.sees(then)

    async def answer(self, key, text, then=None):
        """Press a key that asks for a line of text, and give one."""
        before = self.app.screen
        await self.pilot.press(key)
        await self.until(
            lambda: self.app.screen is not before and isinstance(self.app.focused, Input)
        )
        self.app.focused.value = text
        await self.press("enter", then=then)

    async def flow(self, seconds, then=None):
        """Let so much signal through, in pieces that the console skips none of."""
        client = self.app.client

        def has_arrived():
            count = self.source.allowed - self.source.start
            return client.is_over or (client.snapshot and client.snapshot.sample_count == count)

        for start in range(0, seconds, 10):
            self.source.allowed += 250 * min(10, seconds - start)
            await self.until(has_arrived)
        if then:
            await self.sees(then)

    def drive(self, script, size=(80, 24)):
        async def run():
            async with self.app.run_test(size=size, notifications=True) as self.pilot:
                await script(self)

        asyncio.run(run())
