"""The first screen: choose, and start."""

import asyncio
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import ClassVar

from textual import on, work
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, HorizontalGroup, VerticalGroup
from textual.screen import Screen
from textual.widgets import Button, Footer, Input, Select, Static

from games import Game
from nfb_tui.console.dialogs import Ask
from nfb_tui.console.preferences import DisplayPreferences, load_preferences, save_preferences
from nfb_tui.console.setup.available import Available, find_available, options_of
from nfb_tui.console.setup.fields import FormRow
from nfb_tui.console.setup.form import OTHER_DEVICE, Form
from nfb_tui.console.setup.overview import Overview
from nfb_tui.console.setup.protocol_choice import GameChoice, eyes_conflict
from nfb_tui.console.setup.source_picker import SourcePicker
from nfb_tui.console.setup.wiring import wire, wire_if_needed
from nfb_tui.console.user_input import showing_errors
from nfb_tui.errors import NfbError
from nfb_tui.records.trainees import Trainee, create_trainee
from nfb_tui.review.progress.suggestion import Suggestion, suggest_profile
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.simulated import is_simulated
from nfb_tui.session.trainee_updates import choices_of, forget_emptied_choices
from nfb_tui.wording import printable_lines
from profiles.difficulty import Profile
from profiles.plan import Plan
from profiles.protocol import Protocol

_NEW_TRAINEE = "?new"
_MEANINGS = {
    "protocol": "Which brain rhythm is trained (theta is slow, beta fast).",
    "profile": "How easily rewards come.",
    "plan": "The steps of the session.",
    "game": "",
}
_OPTIONS_HINT = "Lengths, screen and sound, and details of the source. Most people need none."
_START_HINT = "Press s to start. Tab moves between the fields, and Enter opens a list."


class SetupScreen(Screen[None]):
    """The screen for choosing a trainee, a source and a protocol, and starting a session."""

    HELP = (
        "In neurofeedback a game responds to a rhythm of the brain, which is measured by "
        "electrodes on the head (EEG). Choose who trains, where the signal comes from and what "
        "is trained, then start. The simulator needs no hardware.\n\n"
        "Tab moves between fields, Enter opens a list, and Esc leaves a text field. The lines at "
        "the bottom explain the field that you are on."
    )
    AUTO_FOCUS = "#trainee"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("s", "start", "Start", tooltip="Start the session"),
        Binding("f5", "start", "Start", show=False, tooltip="Start, also from a text field"),
        Binding("escape", "leave_text_field", "Leave field", tooltip="Leave a text field"),
        Binding("o", "options", "Options", show=False, tooltip="Show more options, or fewer"),
        Binding("w", "wiring", "Wire", tooltip="Connect an amplifier, step by step"),
        Binding("n", "new_trainee", "New trainee", tooltip="Add a trainee"),
        Binding("t", "trainees", "Trainees", tooltip="Rename, archive or delete trainees"),
        Binding(
            "p",
            "make_protocol",
            "Protocol",
            show=False,
            tooltip="Make a protocol from the chosen one",
        ),
        Binding("r", "review", "Review", tooltip="See this trainee's sessions and progress"),
        Binding("a", "assess", "Assess", tooltip="Measure the brain rhythms in recordings"),
        Binding("b", "backup", "Backup", tooltip="Save trainees in a file, or restore such a file"),
        Binding("q", "app.quit", "Quit", tooltip="Leave nfb"),
    ]

    def __init__(self, start: Callable[[SessionRequest], object]) -> None:
        super().__init__()
        self._start = start
        self._available = Available()
        self._suggestion = Suggestion("normal", "")
        self._seen: dict[str, str | None] = {}
        self._game_choice = GameChoice()
        self._made_protocol: str | None = None
        self._screens: DisplayPreferences | None = None
        self._has_started = False
        self._loaded = asyncio.Event()
        self._form = Form()

    def compose(self) -> ComposeResult:
        yield Static("nfb · New session", classes="title")
        with Container(id="choices"):
            yield self._form
            with VerticalGroup(id="overview", classes="panel"):
                yield Static(id="summary", markup=False)
                yield Static(id="details")
        with VerticalGroup(id="bottom"):
            yield Static(id="hint", markup=False)
            with HorizontalGroup(classes="buttons"):
                yield Button("Make a protocol (p)", id="make", compact=True)
                yield Button("Start session (F5)", variant="primary", id="start", compact=True)
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self.query_one("#overview").border_title = "This session"

    @property
    def _trainee(self) -> Trainee | None:
        return self._available.trainees.get(self._form.get("trainee") or "")

    @property
    def _protocol(self) -> Protocol | None:
        return self._available.protocol(self._form.get("protocol"))

    @property
    def _game(self) -> Game | None:
        return self._available.games.get(self._form.get("game") or "")

    @property
    def _eyes_conflict(self) -> str:
        return eyes_conflict(self._protocol, self._game, self._available.games)

    def on_screen_resume(self) -> None:
        # In a text field, the screen's keys would be typed.
        self.action_leave_text_field()
        self._loaded.clear()
        self.call_after_refresh(self._reload_available)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "leave_text_field" or isinstance(self.focused, Input)

    @on(Input.Submitted)
    def _next_field(self) -> None:
        self.focus_next()

    def action_leave_text_field(self) -> None:
        if isinstance(self.focused, Input):
            self.set_focus(self.query_one("#start"))

    def action_options(self) -> None:
        self._form.toggle_options()

    @work(exclusive=True, group="offers")
    async def _reload_available(self) -> None:
        """Reload the lists, since trainees, courses and files may have changed meanwhile."""
        known_problems = self._available.problems
        available = self._available = await asyncio.to_thread(find_available)
        form, preferences = self._form, load_preferences()
        chosen = preferences.trainee if preferences.trainee in available.trainees else ""
        names = [(trainee.name, trainee.id) for trainee in available.trainees.values()]
        people = [*names, ("No trainee (just trying)", ""), ("New trainee…", _NEW_TRAINEE)]
        form.picker("trainee").offer(people, chosen or "")
        lists = {
            "protocol": options_of(available.protocols),
            "plan": options_of(available.plans),
            "game": [(game.title, name) for name, game in available.games.items()],
        }
        lists["plan"].append(("None: just a baseline and one trial", ""))
        for name, options in lists.items():
            form.picker(name).offer(options, form.get(name) or options[-(name == "plan")][1])
        if self._made_protocol:
            form.put(protocol=self._made_protocol)
            # Even under its old name, it may now have other sites and another game.
            self._made_protocol = self._seen["protocol"] = None
        if preferences.screens != self._screens:
            self._screens = preferences.screens
            form.fill_display(preferences.screens)
        for problem in available.problems:
            if problem not in known_problems:
                self.notify(problem, severity="error", markup=False, timeout=15)
        if self._has_started:
            self._has_started = False
            form.fold_options()
            self._show_last_site()
        self._follow_choices()
        self._loaded.set()

    def _show_last_site(self) -> None:
        """A site that was chosen during the session is offered for the next."""
        trainee, protocol = self._trainee, self._protocol
        if trainee and protocol and not self._form.get("site"):
            last = trainee.choices
            if Path(last.protocol or "").stem == protocol.name and last.site != protocol.site:
                self._form.put(site=last.site)

    def _changed(self, name: str) -> bool:
        """Whether a field has changed since this was last asked about it."""
        value = self._form.get(name)
        changed, self._seen[name] = self._seen.get(name, "?") != value, value
        return changed

    @on(Select.Changed)
    def _select_changed(self) -> None:
        if self._form.get("trainee") == _NEW_TRAINEE:
            self._form.put(trainee=self._seen.get("trainee"))
            self.action_new_trainee()
        elif self._form.get("device") == OTHER_DEVICE:
            self._form.put(device=None)
            self._ask_device()
        elif self._available.protocols:
            self._follow_choices()

    @work
    async def _ask_device(self) -> None:
        prompt = "A frame description's path, or a device with settings like openeeg,scale=0.61:"
        if device := await self.app.push_screen_wait(Ask(prompt)):
            self._form.put(device=device.lstrip("?"))

    def _follow_choices(self) -> None:
        """Update the fields that depend on the trainee, the plan or the protocol."""
        form, trainee = self._form, self._trainee
        if game_is_new := self._changed("trainee"):
            save_preferences(trainee=trainee and trainee.id)
            has_own = trainee and trainee.choices.source
            form.fill(trainee.choices if trainee and has_own else load_preferences().choices)
            self._changed("protocol")
            self._changed("plan")
        plan = self._plan
        if self._changed("plan") and plan:
            form.put(
                protocol=plan.protocol or form.get("protocol"), game=plan.game or form.get("game")
            )
            game_is_new = game_is_new or bool(plan.game)
        if game_is_new:
            self._game_choice.forget()
        if protocol_is_new := self._changed("protocol"):
            form.put(site=None)
        if protocol_is_new or game_is_new:
            wanted = protocol.game if (protocol := self._protocol) else None
            installed = wanted if wanted in self._available.games else None
            form.put(game=self._game_choice.follow(installed, form.get("game")))
        self._describe()

    @property
    def _plan(self) -> Plan | None:
        return self._available.plan(self._form.get("plan"))

    @property
    def _course_session(self) -> int:
        trainee, plan = self._trainee, self._plan
        simulated = is_simulated(self._form.source.spec)
        return trainee.next_session(plan.name, simulated=simulated) if trainee and plan else 1

    @property
    def _suggested_title(self) -> str:
        suggested = self._available.profile(self._suggestion.profile)
        return f"Suggested: {suggested.heading if suggested else self._suggestion.profile}"

    def _describe(self) -> None:
        """Update the suggested difficulty, the hints, and which rows are shown."""
        form, trainee, plan, protocol = self._form, self._trainee, self._plan, self._protocol
        staged = plan.stage_of(self._course_session).profile if plan else None
        self._suggestion = (
            Suggestion(staged, "This stage of the plan asks for it.")
            if staged
            else suggest_profile(
                trainee.id if trainee else None,
                protocol.name if protocol else "",
                simulated=is_simulated(form.source.spec),
            )
        )
        profiles = [(self._suggested_title, ""), *options_of(self._available.profiles)]
        with self.prevent(Select.Changed):
            form.picker("profile").offer(profiles, form.get("profile") or "")
        form.row("video").display = form.get("game") == "film"
        form.row("device").display = form.source.spec.startswith(("serial:", "replay:"))
        form.text_field("site").placeholder = (
            f"{protocol.site} (the protocol's)" if protocol and protocol.site else ""
        )
        difficulty = self._difficulty
        unasked = "Yes: this difficulty always does" if difficulty and difficulty.adapt else "No"
        form.picker("adapt").offer([(unasked, ""), ("Yes", "yes")], form.get("adapt") or "")
        self._show_overview()

    @property
    def _difficulty(self) -> Profile | None:
        return self._available.profile(self._form.get("profile") or self._suggestion.profile)

    @on(Input.Changed)
    def _show_overview(self) -> None:
        if not self._available.protocols:
            return
        form, trainee = self._form, self._trainee
        overview = Overview(
            trainee=trainee.name if trainee else None,
            source=form.source.chosen_title,
            is_recording=form.source.spec.startswith("replay:"),
            is_simulated=is_simulated(form.source.spec),
            protocol=self._protocol,
            site=form.get("site"),
            difficulty=self._difficulty,
            suggestion=f"{self._suggested_title}. {self._suggestion.reason}",
            plan=self._plan,
            course_session=self._course_session,
            game=self._game,
            baseline_s=form.valid_number("baseline"),
            trial_s=form.valid_number("duration"),
        )
        for name, text in overview.explanations().items():
            form.row(name).hint = f"{_MEANINGS[name]} {text}".strip()
        form.text_field("baseline").placeholder = overview.usual_baseline
        form.text_field("duration").placeholder = overview.usual_trial
        self.query_one("#summary", Static).update(printable_lines(overview.summary()))
        self.query_one("#details", Static).update(overview.details(self._eyes_conflict))
        self._show_hint()

    def _show_hint(self) -> None:
        focused, text = self.focused, _START_HINT
        if focused and focused.id == "more":
            text = _OPTIONS_HINT
        elif focused:
            text = next((one.hint for one in focused.ancestors if isinstance(one, FormRow)), text)
        conflict, hint = self._eyes_conflict, self.query_one("#hint", Static)
        hint.update(printable_lines(conflict or text))
        hint.set_class(bool(conflict), "conflict")

    def on_descendant_focus(self) -> None:
        self._show_hint()

    @on(SourcePicker.Picked)
    def _source_picked(self, event: SourcePicker.Picked) -> None:
        self._form.forget_source_details()
        self._form.put(device=event.likely_device)
        self._describe()

    @on(Button.Pressed, "#start")
    def _start_pressed(self) -> None:
        self.action_start()

    @work(exclusive=True, group="start")
    async def action_start(self) -> None:
        # A trainee who has just been added must be in the form first.
        await self._loaded.wait()
        with showing_errors(self):
            if self._eyes_conflict:
                self._form.picker("game").focus()
                raise NfbError(self._eyes_conflict)
            if not await wire_if_needed(self._form, self._protocol):
                return
            request = self._form.request()
            choices = choices_of(replace(request, game=self._game_choice.to_remember(request.game)))
            save_preferences(choices=choices, screens=self._form.display_preferences())
            if request.trainee:
                forget_emptied_choices(request.trainee, request)
            self._has_started = True
            self._start(replace(request, suggested_profile=self._suggestion.profile))

    @work(exclusive=True, group="start")
    async def action_wiring(self) -> None:
        await self._loaded.wait()
        with showing_errors(self):
            if await wire(self._form, self._protocol):
                self._describe()
                self.set_focus(self.query_one("#start"))

    @work
    async def action_new_trainee(self) -> None:
        if name := await self.app.push_screen_wait(Ask("The new trainee's name or nickname:")):
            with showing_errors(self):
                self._switch_to(create_trainee(name, surely_new=True).id)

    def _switch_to(self, trainee_id: str | None) -> None:
        if trainee_id:
            save_preferences(trainee=trainee_id)
            self._loaded.clear()
            self._reload_available()

    def action_trainees(self) -> None:
        from nfb_tui.console.trainees import TraineesScreen

        self.app.push_screen(TraineesScreen(), self._switch_to)

    @on(Button.Pressed, "#make")
    def action_make_protocol(self) -> None:
        from nfb_tui.console.protocols.screen import ProtocolScreen

        available, trainee = self._available, self._trainee
        if start := self._protocol or next(iter(available.protocols.values()), None):
            simulated = is_simulated(self._form.source.spec)
            iaf_hz = trainee.alpha_hz(simulated=simulated) if trainee else None
            maker = ProtocolScreen(start, available.protocols, available.games, iaf_hz)
            self.app.push_screen(maker, self._select_made)

    def _select_made(self, name: str | None) -> None:
        if name:
            self._made_protocol = name
            self._reload_available()

    def action_review(self) -> None:
        from nfb_tui.console.review import TraineeReviewScreen

        self.app.push_screen(TraineeReviewScreen(self._form.get("trainee")))

    def action_backup(self) -> None:
        from nfb_tui.console.backup import BackupScreen

        self.app.push_screen(BackupScreen(self._trainee), self._switch_to)

    def action_assess(self) -> None:
        from nfb_tui.console.review import AssessScreen

        self.app.push_screen(AssessScreen())
