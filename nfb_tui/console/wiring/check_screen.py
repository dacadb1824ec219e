"""The guide's third step: sit still, blink, bite and close the eyes, and see each recognised."""

import asyncio
from collections.abc import Iterator
from typing import ClassVar

from textual import work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.screen import Screen
from textual.widgets import Footer, Static

from nfb_tui.console.wiring.listener import Listener
from nfb_tui.console.wiring.progress import CHECKS, PROBLEMS, WORDINGS, Progress
from nfb_tui.wording import listing, printable_lines
from sources import InputOptions

_REFRESH_S = 0.1
_BAR_WIDTH = 40


class CheckScreen(Screen[bool]):
    """Returns True to go on and False to go back, in both cases only once the port is free."""

    CSS_PATH = "wiring.tcss"
    DEFAULT_CLASSES = "wiring-step"
    HELP = (
        "Blinks, jaw muscles and closed eyes each change the signal in a way of their own. Seeing "
        "them shows that the wires pick up the person, and not only noise. These are checks of "
        "the wires and say nothing about the person. Nothing is recorded, and any may be skipped."
    )
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding(
            "enter", "retry", "Try again", tooltip="If the amplifier did not answer, try again"
        ),
        Binding("enter", "finish", "Finish", tooltip="After the last check, go on"),
        Binding("enter", "skip", "Skip this check"),
        Binding("s", "leave(True)", "Skip all checks"),
        Binding("escape", "leave(False)", "Back"),
    ]

    def __init__(self, source: str, options: InputOptions, then: str) -> None:
        """`then` says what Enter does at the end."""
        super().__init__()
        self._source, self._options, self._then = source, options, then
        self._listener = Listener(source, options)
        self._is_leaving = self._has_beeped = False
        self._enter_action = ""

    def compose(self) -> ComposeResult:
        yield Static("nfb · Wiring, step 3 of 3: check the signal", classes="title")
        yield Static("\nFour quick checks show whether the wires pick you up.", classes="lead")
        yield Static(id="checks")
        yield Static(id="task", classes="panel")
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self._show()
        self.set_interval(_REFRESH_S, self._show)

    def on_unmount(self) -> None:
        self._listener.stop()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action == self._enter_action if action in ("retry", "finish", "skip") else True

    def action_skip(self) -> None:
        self._listener.skip()

    def action_retry(self) -> None:
        if not self._listener.holds_port:
            self._listener = Listener(self._source, self._options)

    def action_finish(self) -> None:
        self.action_leave(True)

    @work
    async def action_leave(self, goes_on: bool) -> None:
        if self._is_leaving:
            return
        self._is_leaving = True
        self._listener.stop()
        # A dialog on top, such as the help, has to close first.
        while self._listener.holds_port or not self.is_active:
            await asyncio.sleep(0.02)
        self.dismiss(goes_on)

    def _show(self) -> None:
        listener = self._listener
        progress = listener.progress or Progress()
        action = "skip" if progress.check else "finish"
        action = "retry" if listener.failure else action if listener.progress else ""
        if self._is_leaving:
            action = ""
        if action != self._enter_action:
            self._enter_action = action
            self.refresh_bindings()
        # Someone with closed eyes cannot see that the check is over.
        eyes_are_done = progress.is_overdue if progress.check == "eyes" else not progress.check
        if eyes_are_done and not self._has_beeped:
            self._has_beeped = True
            self.app.bell()
        self.query_one("#checks", Static).update(Content("\n").join(_checklist(progress)))
        self.query_one("#task", Static).update(Content("\n\n").join(self._paragraphs(progress)))

    def _paragraphs(self, progress: Progress) -> Iterator[Content]:
        listener = self._listener
        if self._is_leaving:
            yield Content("One moment: letting go of the amplifier…")
        elif listener.failure:
            yield Content.styled("The amplifier could not be used.", "bold $error")
            yield Content(printable_lines(listener.failure))
            yield Content("Enter tries again. Esc goes back, to the wires and then to the port.")
        elif listener.progress is None:
            yield Content("Calling the amplifier… Some take up to 15 seconds to answer.")
        elif listener.is_lost:
            advice = "The amplifier has gone silent. Check its switch, battery and cable."
            yield Content.styled(advice, "bold $warning")
        elif progress.check:
            yield from _task(progress, progress.check)
        else:
            passed = "passed" in progress.outcomes and "skipped" not in progress.outcomes
            verdict = "All four checks passed." if passed else "The checks are over."
            yield Content.styled(f"{verdict} Press Enter to {self._then}.", "bold")
            yield from _electrodes(progress)


def _checklist(progress: Progress) -> Iterator[Content]:
    outcomes = dict(zip(CHECKS, progress.outcomes, strict=False))
    for check, wording in WORDINGS.items():
        if outcomes.get(check) == "passed":
            yield Content.styled(f"✓ {wording.title}: {wording.passed}", "$success")
        elif check in outcomes:
            yield Content.styled(f"– {wording.title}: skipped", "$text-muted")
        elif check == progress.check:
            yield Content.styled(f"▶ {wording.title}", "bold $accent")
        else:
            yield Content.styled(f"· {wording.title}", "$text-muted")


def _task(progress: Progress, check: str) -> Iterator[Content]:
    wording, is_ready = WORDINGS[check], progress.has_rest or check == "contact"
    waiting = "First sit still for a moment: this check needs a calm signal to compare with."
    yield Content.styled(wording.task if is_ready else waiting, "bold")
    filled = round(_BAR_WIDTH * min(progress.strength, 1))
    yield Content.assemble(("█" * filled, "$success"), ("░" * (_BAR_WIDTH - filled), "$secondary"))
    if is_ready and progress.is_overdue and wording.remedy:
        yield Content.styled(wording.remedy, "$warning")
    yield from _electrodes(progress)


def _electrodes(progress: Progress) -> Iterator[Content]:
    """One line for each state that any electrode is in."""
    labels: dict[str, list[str]] = {}
    asked_for = ("large", "muscle") if progress.check in ("blink", "clench") else ()
    for label, problem in progress.problems:
        if problem is not None:
            labels.setdefault("" if problem in asked_for else problem, []).append(label)
    lines = [
        Content.styled(
            f"{listing(names)}: {PROBLEMS.get(problem, 'The signal is good.')}",
            "$warning" if problem else "$success",
        )
        for problem, names in labels.items()
    ]
    if progress.stray_input:
        stray = (
            f"Input {progress.stray_input} does have a signal. If the wire is on that pin, move "
            "it, or press Esc and say so."
        )
        lines.append(Content.styled(stray, "$warning"))
    yield Content("\n").join(lines)
