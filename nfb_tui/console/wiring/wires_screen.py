"""The guide's second step: where each wire goes, on a drawn head and in a list to change."""

from collections.abc import Iterator
from typing import ClassVar

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.content import Content
from textual.screen import Screen
from textual.widgets import Footer, OptionList, Static
from textual.widgets.option_list import Option

from nfb_tui.console.dialogs import Ask, Choose
from nfb_tui.console.user_input import showing_errors
from nfb_tui.console.wiring.amplifiers import Amplifier
from nfb_tui.console.wiring.head import Mark, draw_head
from nfb_tui.console.wiring.places import COMMON_SITES, EAR_PLACES, directions, region
from nfb_tui.console.wiring.proposal import Need
from nfb_tui.errors import NfbError
from nfb_tui.records.summary import Wiring
from nfb_tui.wording import listing, printable
from sources.naming import UNUSED
from sources.scalp import site_name

_ELECTRODE, _EAR = "bold $background on $accent", "bold $background on $primary"
_PURPOSES = {
    "reference": "The reference: a quiet spot to compare with.",
    "ground": "The ground: it keeps electrical noise down.",
}


class WiresScreen(Screen[Wiring | None]):
    """Returns the wiring that the user confirms, or None to go back."""

    CSS_PATH = "wiring.tcss"
    DEFAULT_CLASSES = "wiring-step"
    HELP = (
        "An electrode is a small metal cup or clip on a wire. It only listens. Places on the head "
        "have short names such as Fz; left and right are the wearer's own. If a wire of yours is "
        "on another pin or place, choose its line and press Enter. Put no electrode on broken "
        "skin, and join no wire to anything but the amplifier. Ask a doctor first if the wearer "
        "has epilepsy or an implanted electrical device."
    )
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "dismiss(None)", "Back")]

    def __init__(self, amplifier: Amplifier, need: Need, wiring: Wiring) -> None:
        super().__init__()
        self._amplifier, self._need = amplifier, need
        self._wiring = wiring.model_copy(deep=True)

    def compose(self) -> ComposeResult:
        yield Static("nfb · Wiring, step 2 of 3: put the wires on", classes="title")
        yield Static(classes="lead", markup=False)
        with Horizontal(id="wires-and-head"):
            yield Static(id="head")
            yield OptionList(compact=True)
        yield Static(self._amplifier.advice, classes="closing", markup=False)
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self._show()

    def _show(self) -> None:
        self.query_one(".lead", Static).update(self._lead())
        self.query_one("#head", Static).update(draw_head(self._marks()))
        options = self.query_one(OptionList).set_options(self._options())
        options.highlighted = 0

    def _lead(self) -> str:
        inputs, sites = self._wiring.inputs, listing(self._need.electrodes)
        if other := self._need.stand_in(inputs):
            return (
                f"This training is meant for the place called {sites}. "
                f"With these wires it will be done at {printable(other)} instead."
            )
        if not self._need.is_met_by(inputs):
            return f"This training needs an electrode at {sites}, and this wiring lacks that."
        if self._amplifier.fixed_site:
            return "Put the headset on as drawn, with no hair under its sensor or its clip."
        return (
            "Each wire ends in a small cup, the electrode. Part the hair, clean the skin and "
            "stick it on with electrode paste. To change a line, use ↑ ↓ and Enter."
        )

    def _wired(self) -> list[tuple[int, str]]:
        return [(index, site) for index, site in enumerate(self._wiring.inputs) if site != UNUSED]

    def _marks(self) -> Iterator[Mark]:
        for role in reversed(_PURPOSES):
            yield getattr(self._wiring, role) or "", f" {role[0].upper()} ", _EAR
        for index, site in self._wired():
            yield site, f"{index + 1:^3}", _ELECTRODE

    def _pin(self, index: int) -> str:
        pins = self._amplifier.input_pins
        return pins[index] if index < len(pins) else f"Input {index + 1}"

    def _options(self) -> Iterator[Option | None]:
        amplifier, wired = self._amplifier, self._wired()
        is_fixed = bool(amplifier.fixed_site)
        yield Option(Content.styled("The wires are on like this: go on (Enter)", "bold"), "done")
        yield None
        explained: set[str] = set()
        for index, site in wired:
            place = f"{site}: {region(site)}".removesuffix(": ")
            how = "" if is_fixed else directions(site)
            # The first electrode says how to measure, and the others only how far.
            how = how.partition(". ")[2] if explained else how
            explained.update([how] if how else [])
            line = _line(str(index + 1), _ELECTRODE, f"{self._pin(index)} → {place}", how)
            yield Option(line, f"input-{index}", disabled=is_fixed)
        if not wired:
            yield Option(f"The inputs, in order: {amplifier.usual_sites}.", "add-usual")
        for role, pin in (("reference", amplifier.reference_pin), ("ground", amplifier.ground_pin)):
            text = f"{pin} → {getattr(self._wiring, role)}"
            yield Option(_line(role[0].upper(), _EAR, text, _PURPOSES[role]), role, is_fixed)
        if not is_fixed:
            yield None
            yield Option("Use another pin, or add an electrode…", "add")
            if wired and amplifier.usual_sites:
                yield Option("Use the maker's usual places for all pins", "own")

    @on(OptionList.OptionSelected)
    @work
    async def _chosen(self, event: OptionList.OptionSelected) -> None:
        action, _, index = (event.option_id or "").partition("-")
        with showing_errors(self):
            if action == "done":
                self._finish()
                return
            if action == "input":
                await self._place_input(int(index))
            elif action == "add":
                await self._add_input()
            elif action == "own":
                self._wiring.inputs = []
            else:
                await self._place_ear_wire(action)
            self._show()

    def _finish(self) -> None:
        inputs = self._wiring.inputs
        if not (self._need.is_met_by(inputs) or self._need.stand_in(inputs)):
            raise NfbError(
                f"This training needs {listing(self._need.electrodes)}. Put an electrode there, "
                "or leave with Esc and choose another training."
            )
        self.dismiss(self._wiring)

    async def _add_input(self) -> None:
        used = dict(self._wired())
        free = [index for index in range(len(self._amplifier.input_pins)) if index not in used]
        if not free:
            raise NfbError("Every pin is in use. Choose a line to change it.")
        question = Choose("Which pin is the wire on?", [self._pin(index) for index in free])
        if (choice := await self.app.push_screen_wait(question)) is not None:
            await self._place_input(free[choice])

    async def _place_input(self, index: int) -> None:
        if (
            site := await self._ask_site(f"Where does the wire from {self._pin(index)} go?")
        ) is None:
            return
        # A site has one electrode, so naming it again moves it to this pin.
        inputs = [UNUSED if other == site else other for other in self._wiring.inputs]
        inputs += [UNUSED] * (index + 1 - len(inputs))
        inputs[index] = site
        while inputs and inputs[-1] == UNUSED:
            inputs.pop()
        if not inputs:
            raise NfbError("That is the only electrode. If it is on another pin, add it there.")
        self._wiring.inputs = inputs

    async def _ask_site(self, question: str) -> str | None:
        sites = list(dict.fromkeys((*self._need.electrodes, UNUSED, *COMMON_SITES)))
        titles = [
            "Nothing is on this pin" if site == UNUSED else f"{site}: {region(site)}"
            for site in sites
        ]
        choice = await self.app.push_screen_wait(Choose(question, [*titles, "Type a name…"]))
        if choice is None or choice < len(sites):
            return None if choice is None else sites[choice]
        text = await self.app.push_screen_wait(Ask("The place's short name, such as FCz:"))
        if text and not site_name(text):
            raise NfbError(f"{text!r} is no place on the head. Write a name like FCz or CP3.")
        return site_name(text) if text else None

    async def _place_ear_wire(self, role: str) -> None:
        places = list(EAR_PLACES)
        question = Choose(f"Where is the {role}?", [*places, "somewhere else…"])
        if (choice := await self.app.push_screen_wait(question)) is None:
            return
        if choice < len(places):
            setattr(self._wiring, role, places[choice])
        elif text := await self.app.push_screen_wait(Ask("Where? For example Cz, or both ears:")):
            setattr(self._wiring, role, printable(text)[:60])


def _line(mark: str, style: str, text: str, explanation: str) -> Content:
    below = f"\n{explanation}" if explanation else ""
    return Content.assemble((f"{mark:^3}", style), " ", (printable(text), "bold"), below)
