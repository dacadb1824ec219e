"""Choosing recordings, and reading their assessment."""

import glob
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from rich.text import Text
from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import HorizontalGroup
from textual.widgets import (
    Button,
    Footer,
    Input,
    Label,
    SelectionList,
    Static,
    TabbedContent,
    TabPane,
)

from nfb_tui.console.review.base import BACK, REPORT, TABS_HELP, ReviewScreen
from nfb_tui.console.review.blocks import BlocksView
from nfb_tui.console.review.dialogs import typed_path
from nfb_tui.errors import NfbError
from nfb_tui.reporting.page import Block, Page
from nfb_tui.wording import printable
from sources import InputOptions

if TYPE_CHECKING:
    from nfb_tui.assessment.assess import Assessment

_MOST_LISTED = 500
_FIELDS = {
    "rate": "samples a second (Hz), only if the file does not say",
    "unit": "uV, nV, mV, V or counts, only if the file does not say",
    "channels": "places on the head, such as Fz,Cz, only if the file names none",
}
_PURPOSE = (
    "This measures the brain rhythms in EEG files. Training does not need it: a trainee's "
    "sessions are under Review."
)
_WORDS = (
    "A site is a place on the head. From slow to fast, the rhythms are delta, theta, alpha, beta "
    "and gamma. Power is a rhythm's strength, and relative power is its share of the whole. A "
    "ratio such as theta/alpha is one power divided by another. The alpha peak is the speed at "
    "which alpha is strongest, in waves a second (Hz). An epoch is one stretch of a recording, "
    "and the number after ± says how much the stretches differ."
)


class AssessScreen(ReviewScreen):
    """A screen for choosing recordings and reading their assessment."""

    HELP = (
        "This measures how strong each brain rhythm is in EEG files, at each place on the head. "
        "It diagnoses nothing, and training does not need it. To compare groups, tick a CSV file "
        "with the columns file, person and label. Rate, unit and channels are only for files "
        "that do not state them. The report adds maps of the head and charts of the rhythms. "
        f"{TABS_HELP}\n\n{_WORDS}"
    )
    AUTO_FOCUS = "#place"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "leave_text_field", "Leave field", tooltip="Leave a text field"),
        BACK,
        Binding("ctrl+r", "assess", "Assess", tooltip="Measure the ticked recordings"),
        Binding("a", "tick_all", "Tick all", tooltip="Tick every file, or none"),
        REPORT,
    ]

    def __init__(self) -> None:
        super().__init__()
        self._assessment: Assessment | None = None
        self._assessing = False

    def compose(self) -> ComposeResult:
        yield from self.compose_head("Assess · the brain rhythms in recordings")
        with TabbedContent():
            with TabPane("1 Recordings"):
                yield Static(_PURPOSE, classes="hint")
                with HorizontalGroup(classes="field"):
                    yield Label("Look in")
                    yield Input(
                        placeholder="type a folder, a file or a pattern such as *.edf, then Enter",
                        id="place",
                        compact=True,
                    )
                yield SelectionList[Path](compact=True)
                yield Static(id="found", classes="hint", markup=False)
                for name, placeholder in _FIELDS.items():
                    with HorizontalGroup(classes="field"):
                        yield Label(name.capitalize())
                        yield Input(placeholder=placeholder, id=name, compact=True)
                yield Button("Assess (Ctrl+R)", "primary", action="screen.assess", compact=True)
            with TabPane("2 Result"):
                yield BlocksView()
        yield Footer()

    async def on_mount(self) -> None:
        await self.query_one(BlocksView).show(["Nothing yet. Tick recordings, and press Ctrl+R."])
        self._list("")

    @on(Input.Submitted)
    def _submitted(self, event: Input.Submitted) -> None:
        if event.input.id == "place":
            self._list(event.value, then_focus=True)
        else:
            self.action_assess()

    @work(exclusive=True, group="list")
    async def _list(self, text: str, *, then_focus: bool = False) -> None:
        place = typed_path(text)
        paths, ticked = await self.attempt(lambda: _candidates(place)) or ([], False)
        files = self.query_one(SelectionList)
        files.clear_options()
        for path in paths:
            shown = path.relative_to(place) if place in path.parents else path
            files.add_option((Text(printable(shown.as_posix())), path, ticked))
        self.tell(
            "#found",
            "Tab goes to the list, Space ticks a file, and Ctrl+R measures what is ticked."
            if paths
            else "No recordings there. Type where they are, and press Enter.",
        )
        if paths:
            files.highlighted = 0
            if then_focus:
                files.focus()

    def action_leave_text_field(self) -> None:
        self.set_focus(self.query_one(SelectionList))

    def action_tick_all(self) -> None:
        files = self.query_one(SelectionList)
        if len(files.selected) == files.option_count:
            files.deselect_all()
        else:
            files.select_all()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "leave_text_field":
            return isinstance(self.focused, Input)
        if action == "assess" and self._assessing:
            return None
        return action != "report" or self._assessment is not None

    @work
    async def action_assess(self) -> None:
        paths = sorted(self.query_one(SelectionList).selected)
        if not paths:
            self.notify("Tick at least one recording first.")
        if not paths or self._assessing:
            return
        typed = {name: self.query_one(f"#{name}", Input).value.strip() for name in _FIELDS}
        self._assessing = True
        self.refresh_bindings()
        result = await self.attempt(lambda: self._assess(paths, **typed), "Assessing")
        self._assessing = False
        if result:
            self._assessment, sentence, cautions, blocks = result
            self.show_answer(sentence, cautions)
            await self.query_one(BlocksView).show(blocks)
            self.action_tab(1)
        self.refresh_bindings()

    def _assess(
        self, paths: list[Path], rate: str, unit: str, channels: str
    ) -> tuple["Assessment", str, list[str], list[Block]]:
        from nfb_tui.assessment import tables
        from nfb_tui.assessment.assess import assess
        from nfb_tui.assessment.method import AssessmentSettings

        try:
            rate_hz = float(rate.replace(",", ".")) if rate else None
        except ValueError:
            raise NfbError(f"{rate!r} is no sampling rate. Give hertz, such as 256.") from None
        options = InputOptions.parse(rate=rate_hz, unit=unit, channels=channels)
        assessment = assess(paths, AssessmentSettings(options=options), self.progress)
        blocks = [
            *assessment.left_out,
            "Press ? for what the words and numbers mean.",
            *tables.assessment_blocks(assessment),
            tables.remarks_table(assessment),
        ]
        cautions = tables.assessment_cautions(assessment)
        return assessment, tables.assessment_sentence(assessment), cautions, blocks

    @work
    async def action_report(self) -> None:
        if assessment := self._assessment:

            def build(_: bool) -> Page:
                from nfb_tui.assessment.report import assessment_page

                return assessment_page(assessment)

            await self.save_report("assessment", build, named=False)


def _candidates(place: Path) -> tuple[list[Path], bool]:
    """Return the files at a place, and whether they were asked for by name or pattern."""
    from sources.files import find_recordings

    if place.is_dir():
        found = find_recordings(place, _MOST_LISTED)
        return sorted(found, key=lambda path: (len(path.parts), path)), False
    if place.exists():
        return [place], True
    return sorted(map(Path, glob.glob(str(place)))), True  # noqa: PTH207 - may be absolute
