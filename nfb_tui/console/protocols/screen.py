"""The protocol maker's screen: an outline, the selected part's fields, and the spectrum."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import ClassVar

from textual import on, work
from textual.actions import SkipAction
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.content import Content
from textual.screen import Screen
from textual.widgets import Footer, OptionList, Static

from nfb_tui.console.dialogs import Choose, Confirm
from nfb_tui.console.protocols.building import Mistake, build
from nfb_tui.console.protocols.draft import Kind, Part
from nfb_tui.console.protocols.editing import STEP_HZ, Editor
from nfb_tui.console.protocols.fields import Games, fields_of, shown_value
from nfb_tui.console.protocols.opening import draft_of
from nfb_tui.console.protocols.outline import Outline, summary
from nfb_tui.console.protocols.part_form import PartForm
from nfb_tui.console.protocols.saving import own_file, save_asking
from nfb_tui.console.protocols.spectrum import BandSpectrum, edges_for
from nfb_tui.errors import explain, user_errors
from nfb_tui.wording import listing, printable
from profiles.loader import headings, name_for
from profiles.protocol import Protocol
from profiles.protocol_text import signals_text, trained_text

_ADDABLE: dict[Kind, str] = {
    "band": "A band: a range of frequencies",
    "measure": "A measure: a ratio, an asymmetry or another formula",
    "criterion": "A criterion: what must be up or down for reward",
}
_ABOUT: dict[Kind | None, str] = {
    "general": "Enter edits the fields of the selected line, and Esc comes back to the list.",
    "band": "← and → move the band by 0.5 Hz. + widens it, and - narrows it.",
    "measure": "A measure is a formula of bands. The level or a criterion can be about it.",
    "level": "The level is what the game follows.",
    "criterion": "Reward comes while all criteria are met.",
    "measuring": "How the strength (power) of each band is measured.",
    "points": "How reward becomes points.",
    None: "Enter adds a band, a measure or a criterion.",
}


def _at_once(keys: str, action: str, description: str = "") -> Binding:
    """A key that acts before the next is read, so that fast typing reaches the right field."""
    return Binding(keys, action, description, show=False, priority=True)


class ProtocolScreen(Screen[str | None]):
    """A screen for making a protocol from another. It returns the saved one's name, or None."""

    HELP = (
        "A protocol says which brain rhythms are trained. Each rhythm is a band of frequencies, "
        "and each criterion is a condition for reward.\n\n"
        "Change a copy of a protocol, and save it as a file of your own. Up and down select a "
        "line, Enter edits its fields, and Esc comes back. Left and right change a choice. The "
        "spectrum is a drawing, not a measurement: ↑ marks a band that is trained up, and ↓ one "
        "that is trained down."
    )
    AUTO_FOCUS = "Outline"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "escape",
            "back",
            "Back",
            priority=True,
            tooltip="From the fields to the list, or to set-up",
        ),
        Binding("ctrl+s,s", "save", "Save", tooltip="Save it, and select it in set-up"),
        Binding("a", "add", "Add", tooltip="Add a band, a measure or a criterion"),
        Binding("d,delete", "remove", "Remove", tooltip="Remove the selected line"),
        Binding("u,ctrl+z", "undo", "Undo", tooltip="Take back the last change"),
        Binding("o", "open", "Open another", tooltip="Start from another protocol"),
        _at_once("left", "move(-1, -1)", "Move the band down"),
        _at_once("right", "move(1, 1)", "Move the band up"),
        _at_once("plus,equals_sign", "move(-0.5, 0.5)", "Widen the band"),
        _at_once("minus", "move(0.5, -0.5)", "Narrow the band"),
        _at_once("up", "step(-1)"),
        _at_once("down", "step(1)"),
        _at_once("enter", "enter"),
    ]

    def __init__(
        self,
        start: Protocol,
        protocols: Mapping[str, Protocol],
        games: Games,
        iaf_hz: float | None = None,
    ) -> None:
        super().__init__()
        self._protocols, self._games, self._iaf_hz = protocols, games, iaf_hz
        self._outline, self._form = Outline(), PartForm(self._edited)
        self._spectrum = BandSpectrum(iaf_hz)
        self._open(start)

    def _open(self, start: Protocol) -> None:
        """A user's own protocol is edited under its name. Any other becomes a copy."""
        self._start = start
        self._is_own = self._protocols.get(start.name) == start and bool(own_file(start.name))
        if not self._is_own:
            description = f"Adapted from {start.heading}: {start.description}".removesuffix(": ")
            start = start.model_copy(
                update={"title": f"My {start.heading}", "description": description}
            )
        self._editor = Editor(
            draft_of(start.model_copy(update={"title": start.heading})), self._games
        )

    def compose(self) -> ComposeResult:
        yield Static(classes="title", markup=False)
        with Horizontal():
            yield self._outline
            with VerticalScroll(id="part", can_focus=False):
                yield self._form
                yield Static(id="about", markup=False)
        yield self._spectrum
        yield Static(id="verdict")
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self._outline.border_title = "Protocol"
        self._show(self._editor.draft.the("general"))

    @property
    def _part(self) -> Part | None:
        return self._editor.draft.find(self._outline.part_id)

    def _show(self, part: Part | None, news: str = "") -> None:
        """Draw everything anew, with the cursor on this part."""
        draft, mistake = self._editor.draft, None
        try:
            protocol = build(draft, self._games)
            verdict = f"Ready to save. {signals_text(protocol)}. Trains {trained_text(protocol)}."
        except Mistake as found:
            place = "" if found.part is part else "{} ({}): ".format(*summary(draft, found.part))
            mistake, verdict = found, f"{place}{found}"
        self._outline.show(draft, part.id if part else "", mistake.part if mistake else None)
        fields = fields_of(draft, part, self._games) if part else {}
        values = {key: shown_value(draft, part, key) for key in fields} if part else {}
        wrong = mistake.key if mistake and mistake.part is part else None
        self._form.show(part.kind if part else None, fields, values, wrong)
        self._spectrum.show(draft, part)
        self.query_one("#part").border_title = part.kind.capitalize() if part else "Add"
        style = "$accent" if news else "$error" if mistake else "$success"
        self.query_one("#verdict", Static).update(Content.styled(printable(news or verdict), style))
        origin = f"{'changing' if self._is_own else 'a copy of'} {self._start.name}"
        unsaved = " · not saved" if self._editor.is_changed else ""
        self.query_one(".title", Static).update(
            printable(f"nfb · Make a protocol · {origin}{unsaved}")
        )
        self._explain()

    def _explain(self) -> None:
        draft, part, key = self._editor.draft, self._part, self._form.focused_key
        text = _ABOUT[part.kind if part else None]
        if part and key:
            text = fields_of(draft, part, self._games)[key].hint
        if part and part.kind == "band" and part.band and key in (None, "low", "high"):
            hz = edges_for(draft, part, self._iaf_hz)
            if hz and hz != part.band.hz and not part.band.from_alpha:
                text = (
                    f"This trainee's alpha peak makes it {hz[0]:.1f}-{hz[1]:.1f} Hz. To train "
                    "it as typed, change Bands under Measuring."
                )
        self.query_one("#about", Static).update(text)

    def on_descendant_focus(self) -> None:
        self._explain()

    def _edited(self, key: str, value: str) -> None:
        if part := self._part:
            self._editor.set(part, key, value)
            self._show(part)

    @contextmanager
    def _saying_errors(self) -> Iterator[None]:
        try:
            yield
        except user_errors() as error:
            self._show(self._part, explain(error))

    @on(OptionList.OptionHighlighted)
    def _highlighted(self) -> None:
        self._show(self._part)

    def action_enter(self) -> None:
        if self._form.focused_key:
            self.action_step(1)
        elif part := self._part:
            self._edit(part)
        else:
            self.action_add()

    @on(OptionList.OptionSelected)
    def _clicked(self) -> None:
        if self._part is None:
            self.action_add()

    def _edit(self, part: Part, key: str = "") -> None:
        self._show(part)
        controls = self._form.controls
        self.set_focus(controls.get(key) or next(iter(controls.values())))

    def action_step(self, by: int) -> None:
        """Go to the next or the previous line or field. Beyond the fields lies the list."""
        if key := self._form.focused_key:
            ring = [*self._form.controls.values(), self._outline]
            self.set_focus(ring[list(self._form.controls).index(key) + by])
        else:
            lines = [*self._editor.draft.parts, None]
            self._show(lines[(lines.index(self._part) + by) % len(lines)])

    def action_move(self, low_steps: float, high_steps: float) -> None:
        if self._form.focused_key:
            raise SkipAction
        if (part := self._part) and part.kind == "band":
            self._editor.move_edges(part, low_steps * STEP_HZ, high_steps * STEP_HZ)
            self._show(part)

    @work(group="question")
    async def action_add(self) -> None:
        index = await self.app.push_screen_wait(Choose("Add what?", list(_ADDABLE.values())))
        if index is not None:
            with self._saying_errors():
                self._edit(self._editor.add(list(_ADDABLE)[index], self._part))

    def action_remove(self) -> None:
        if part := self._part:
            draft = self._editor.draft
            place, words = (
                draft.parts.index(part),
                {p.id: summary(draft, p)[1] for p in draft.parts},
            )
            with self._saying_errors():
                gone = listing(f"“{words[one.id]}”" for one in [part, *self._editor.remove(part)])
                self.set_focus(self._outline)
                self._show(draft.parts[place], f"Removed {gone}. Press u to undo.")

    def action_undo(self) -> None:
        if part := self._editor.undo():
            self.set_focus(self._outline)
            self._show(part)
        else:
            self._show(self._part, "There is nothing to undo.")

    async def _may_discard(self) -> bool:
        question = Confirm("Your changes are not saved. Discard them?", "Discard")
        return not self._editor.is_changed or await self.app.push_screen_wait(question)

    def action_back(self) -> None:
        if self._form.focused_key:
            self.set_focus(self._outline)
        else:
            self._leave()

    @work(group="question")
    async def _leave(self) -> None:
        if await self._may_discard():
            self.dismiss(None)

    @work(group="question")
    async def action_open(self) -> None:
        protocols = list(self._protocols.values())
        titles = [printable(title) for title in headings(protocols).values()]
        index = await self.app.push_screen_wait(Choose("Start from which protocol?", titles))
        if index is not None and await self._may_discard():
            self._open(protocols[index])
            self.set_focus(self._outline)
            self._show(self._editor.draft.the("general"))

    @work(group="question")
    async def action_save(self) -> None:
        try:
            protocol = build(self._editor.draft, self._games)
        except Mistake as mistake:
            self._edit(mistake.part, mistake.key)
            self._show(mistake.part, f"Not saved yet. {mistake}")
            return
        keeps_name = self._is_own and protocol.title == self._start.heading
        name = self._start.name if keeps_name else name_for(protocol.title)
        if path := await save_asking(self.app, protocol, name):
            self.app.notify(printable(f"Saved as {path}"), markup=False)
            self.dismiss(path.stem)
