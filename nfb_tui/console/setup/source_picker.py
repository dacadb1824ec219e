"""Choosing a source, among those that are found in the background."""

import asyncio
from pathlib import Path

from textual import on, work
from textual.message import Message
from textual.widgets import Select

from nfb_tui.console.dialogs import Ask, Choose
from nfb_tui.console.setup.fields import Picker
from nfb_tui.console.user_input import showing_errors
from sources import discovery

_SIMULATOR = ("Simulator (no hardware needed)", "sim")
_ACTIONS = (
    ("Connect an amplifier, step by step…", "?wiring"),
    ("Search for streams from other programs (LSL)…", "?lsl"),
    ("Look for ports and files again", "?again"),
    ("Type a file's path…", "?file"),
    ("Type a source, such as serial:COM3…", "?other"),
)
_MOST_FILES = 12


class SourcePicker(Picker):
    """A drop-down list of sources, with actions to search for more or to type one."""

    class Picked(Message):
        """The user has chosen another source."""

        def __init__(self, likely_device: str | None) -> None:
            super().__init__()
            self.likely_device = likely_device

    def __init__(self) -> None:
        super().__init__("source", [_SIMULATOR, *_ACTIONS])
        self.spec = "sim"
        self._found: list[discovery.Found] = []

    def on_mount(self) -> None:
        self.call_after_refresh(self._look)

    def use(self, spec: str) -> None:
        """Select a source, without posting `Picked`."""
        self.spec = spec
        found = {one.spec: one.description for one in self._found}
        own = [] if spec in (*found, "sim") else [(_title(spec), spec)]
        offers = [(description, spec) for spec, description in found.items()]
        self.offer([_SIMULATOR, *own, *offers, *_ACTIONS], spec)

    @on(Select.Changed)
    def _changed(self, event: Select.Changed) -> None:
        event.stop()
        if self.chosen.startswith("?"):
            action = self.chosen
            self.use(self.spec)
            self._act(action)
        elif self.chosen != self.spec:
            self._take(self.chosen)

    def _take(self, spec: str) -> None:
        self.use(spec)
        device = next((one.device for one in self._found if one.spec == spec), None)
        self.post_message(self.Picked(device))

    @work(thread=True, exclusive=True, group="look")
    def _look(self) -> None:
        """Look for serial ports, and for recordings under the current folder."""
        from sources.files.finding import find_recordings

        with showing_errors(self):
            here = Path.cwd()
            ports = [
                discovery.Found(port.spec, f"{_title(port.spec)} ({port.description})", port.device)
                for port in discovery.list_ports()
            ]
            files = [
                discovery.Found(f"replay:{path}", f"File {path.relative_to(here)}")
                for path in find_recordings(here, _MOST_FILES)
            ]
            self.app.call_later(self._show_found, ports + files)

    def _show_found(self, found: list[discovery.Found]) -> None:
        self._found = found
        if self.is_attached:
            self.use(self.spec)

    @work(group="act")
    async def _act(self, action: str) -> None:
        if action == "?again":
            self._look()
        elif action == "?wiring":
            await self.screen.run_action("wiring")
        elif action == "?lsl":
            await self._choose_stream()
        elif action == "?file":
            if path := await self.app.push_screen_wait(Ask("The path of a recording:")):
                # Terminals put quotes round a file that is dropped on them.
                self._take("replay:" + path.strip("'\""))
        else:
            prompt = "The source: sim, replay:PATH, lsl:NAME, serial:PORT or brainflow:BOARD"
            if spec := await self.app.push_screen_wait(Ask(prompt)):
                self._take(spec.lstrip("?"))

    async def _choose_stream(self) -> None:
        self.notify("Searching for LSL streams…", timeout=2)
        with showing_errors(self):
            streams = await asyncio.to_thread(discovery.list_streams)
            if not streams:
                self.notify("No LSL stream was found. Start the sender, and search again.")
                return
            choice = Choose("Which stream?", [stream.description for stream in streams])
            if (index := await self.app.push_screen_wait(choice)) is not None:
                self._take(streams[index].spec)


def _title(spec: str) -> str:
    kind, _, detail = spec.partition(":")
    if kind == "replay":
        return f"File {Path(detail).name} in {Path(detail).parent}"
    return {"serial": f"Port {detail}", "lsl": f"LSL stream {detail}"}.get(kind, spec)
