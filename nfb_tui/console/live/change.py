"""The dialog in which the operator changes the site or the protocol."""

import asyncio
from typing import Any, ClassVar

from textual import on
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup, VerticalGroup, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Button, Input, Label, Select, Static

from nfb_tui.console.live.client import LiveClient
from nfb_tui.console.setup.available import find_available
from nfb_tui.console.setup.fields import Picker
from nfb_tui.engine import commands
from nfb_tui.records.summary import SessionSummary
from nfb_tui.session.ipc.messages import ChangeSetup, Started
from profiles.loader import headings
from profiles.protocol import Protocol
from sources import SourceError
from sources.signals import choose_sites, find_sites

_IN_USE = ""
_SYNTAX = "C3-C4 is a difference, P3+P4 a mean, and F3,F4 two signals."
_THEN = "A signal check and a new baseline come next, then the trials that are left."


class ChangeDialog(ModalScreen[ChangeSetup | None]):
    """Asks for a site and a protocol, and stays open until they fit the source."""

    AUTO_FOCUS = "Input"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "dismiss(None)", "Cancel"),
        Binding("down", "app.focus_next", show=False),
    ]
    DEFAULT_CSS = """
    ChangeDialog {
        Label { width: 10; }
        Input, Select { width: 1fr; background: $panel; }
        #channels { height: auto; max-height: 20vh; margin-top: 1; scrollbar-size: 1 1; }
        #channels, #syntax { color: $text-muted; }
        #then, #mistake { margin-top: 1; }
        #mistake { display: none; color: $text-error; }
    }
    """

    def __init__(
        self, started: Started, summary: SessionSummary, protocols: dict[str, Protocol]
    ) -> None:
        super().__init__()
        self._started = started
        in_use = Protocol.model_validate(summary.protocol)
        self._protocols = {_IN_USE: in_use} | {
            name: one for name, one in protocols.items() if one != in_use
        }
        self._offered_site = summary.site
        self._site = Input(summary.site, compact=True, id="site")
        titles = headings(protocols.values()) | {_IN_USE: f"{in_use.heading} (in use)"}
        self._protocol = Picker("protocol", [(titles[name], name) for name in self._protocols])

    def compose(self) -> ComposeResult:
        channels = ", ".join(self._started.info.labels)
        kept = "What was recorded so far is kept as a session of its own."
        with VerticalGroup(classes="dialog") as box:
            box.border_title = "Change the site or the protocol"
            for name, field in (("Site", self._site), ("Protocol", self._protocol)):
                with HorizontalGroup():
                    yield Label(name)
                    yield field
            with VerticalScroll(id="channels"):
                yield Static(f"Channels: {channels}", markup=False)
            yield Static(_SYNTAX, id="syntax")
            yield Static(f"{kept} {_THEN}", id="then")
            yield Static(id="mistake", markup=False)
            with HorizontalGroup(classes="buttons"):
                yield Button("Change (Enter)", variant="primary", id="yes", compact=True)
                yield Button("Cancel (Esc)", id="no", compact=True)

    @on(Select.Changed)
    def _offer_site(self) -> None:
        """Fill in the chosen protocol's own site, unless the operator has typed one."""
        name = self._protocol.chosen
        protocol = self._protocols[name]
        self._site.placeholder = f"{protocol.site} (the protocol's)" if protocol.site else ""
        if self._site.value in ("", self._offered_site):
            has_own = name and find_sites(self._started.info, protocol.site, protocol.signal_count)
            self._offered_site = (has_own and protocol.site) or self._started.summary.site
            self._site.value = self._offered_site
        self._site.focus()

    @on(Input.Submitted)
    @on(Button.Pressed, "#yes")
    def _accept(self) -> None:
        name, site = self._protocol.chosen, self._site.value.strip()
        protocol = self._protocols[name]
        try:
            sites = choose_sites(self._started.info, site, protocol.site, protocol.signal_count)
        except SourceError as error:
            problem, offer, _ = str(error).partition(". Choose")
            self._say(f"{problem}. Use the channels above." if offer else problem)
            return
        if name == _IN_USE and sites == self._started.sites:
            self._say("That site and that protocol are in use already.")
        else:
            self.dismiss(ChangeSetup(site or None, name or None))

    def _say(self, mistake: str) -> None:
        label = self.query_one("#mistake", Static)
        label.update(mistake)
        label.display = True

    @on(Button.Pressed, "#no")
    def _cancel(self) -> None:
        self.dismiss(None)


async def ask_for_change(app: App[Any], client: LiveClient) -> None:
    started, summary, snapshot = client.started, client.summary, client.snapshot
    if not (started and summary and snapshot):
        return
    # A rest must not run out while the operator thinks.
    holds_rest = snapshot.status.step == "rest" and snapshot.feedback.phase != "paused"
    if holds_rest:
        client.send(commands.Pause(True))
    protocols = (await asyncio.to_thread(find_available)).protocols
    if change := await app.push_screen_wait(ChangeDialog(started, summary, protocols)):
        client.send(change)
    elif holds_rest:
        client.send(commands.Pause(False))
