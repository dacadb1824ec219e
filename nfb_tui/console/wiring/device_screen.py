"""The guide's first step: which port, and which amplifier is on it."""

import asyncio
from typing import ClassVar

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.widgets import Footer, OptionList, Static

from nfb_tui.console.dialogs import Ask, Choose
from nfb_tui.console.user_input import showing_errors
from nfb_tui.console.wiring.amplifiers import AMPLIFIERS
from nfb_tui.records.wiring import device_key
from nfb_tui.wording import printable
from sources import discovery
from sources.discovery import Found

_TYPE = Found("?type", "Type the port's name…")
_AGAIN = Found("?again", "Look again")


class DeviceScreen(Screen[Found | None]):
    """Returns the chosen source with its device, or None if the user leaves."""

    CSS_PATH = "wiring.tcss"
    DEFAULT_CLASSES = "wiring-step"
    HELP = (
        "The amplifier is the board or headset that the electrodes plug into. A port is the "
        "computer's name for its USB stick, cable or Bluetooth link. If you cannot tell which "
        "port it is, unplug it, look again, and see which one has gone."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "dismiss(None)", "Leave the guide"),
    ]

    def __init__(self, source: str, device: str | None) -> None:
        super().__init__()
        self._current = Found(source, "chosen before", device)
        self._offers: list[Found] = []

    def compose(self) -> ComposeResult:
        yield Static("nfb · Wiring, step 1 of 3: find the amplifier", classes="title")
        yield Static("\nLooking for amplifiers…", classes="lead", markup=False)
        yield OptionList(markup=False, compact=True)
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self._look()

    @work(exclusive=True, group="look")
    async def _look(self) -> None:
        ports: list[Found] = []
        with showing_errors(self):
            ports = await asyncio.to_thread(discovery.list_ports)
        current = self._current
        if current.spec.startswith("serial:") or device_key(current.spec, None):
            same = [port for port in ports if port.spec == current.spec]
            first = current if current.device or not same else same[0]
            ports = [first, *(port for port in ports if port not in same)]
        self._offers = [*ports, _TYPE, _AGAIN]
        finding = "Choose its port with ↑ ↓ and Enter." if ports else "No port was found yet."
        self.query_one(".lead", Static).update(
            "\nThe amplifier is the board or headset that the electrodes plug into. Plug its USB "
            f"stick or cable into this computer, and switch it on.\n\n{finding}"
        )
        options = self.query_one(OptionList)
        options.set_options(map(_title, self._offers)).highlighted = 0

    @on(OptionList.OptionSelected)
    @work(group="choose")
    async def _chosen(self, event: OptionList.OptionSelected) -> None:
        port = self._offers[event.option_index]
        if port is _AGAIN:
            self._look()
            return
        if port is _TYPE:
            prompt = "The port's name, such as COM3 or /dev/ttyUSB0:"
            if not (name := await self.app.push_screen_wait(Ask(prompt))):
                return
            port = Found(f"serial:{name.removeprefix('serial:')}", "")
        if not port.spec.startswith("serial:"):
            self.dismiss(port)
        elif device := await self._ask_device(port):
            self.dismiss(Found(port.spec, port.description, device))

    async def _ask_device(self, port: Found) -> str | None:
        """The likely devices come first, and keep their settings."""
        devices: dict[str, str] = {}
        for device in filter(None, (port.device, port.other_device, *AMPLIFIERS)):
            devices.setdefault(_device_title(port.spec, device), device)
        index = await self.app.push_screen_wait(Choose("Which amplifier is it?", list(devices)))
        return None if index is None else list(devices.values())[index]


def _device_title(source: str, device: str) -> str:
    known = AMPLIFIERS.get(device_key(source, device) or "")
    return known.title if known else printable(device)


def _title(port: Found) -> str:
    if port in (_TYPE, _AGAIN):
        return port.description
    guess = f": perhaps {_device_title(port.spec, port.device)}" if port.device else ""
    return printable(f"{port.spec.removeprefix('serial:')} ({port.description}){guess}")
