"""The console application: its look, its keys, and the way from screen to screen."""

import asyncio
import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from textual import events, work
from textual.app import App, ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Static

from nfb_tui.console import themes
from nfb_tui.console.help import HelpScreen
from nfb_tui.console.preferences import load_preferences, save_preferences
from nfb_tui.console.typing_order import act_in_order
from nfb_tui.errors import NfbError
from nfb_tui.records.sessions import Session, open_session

if TYPE_CHECKING:
    from nfb_tui.console.live.client import LiveClient
    from nfb_tui.console.review import ReplayRequested
    from nfb_tui.session.request import SessionRequest

ClientFactory = Callable[["SessionRequest"], "LiveClient"]


class ConsoleApp(App[None]):
    """The Textual application. It opens on the set-up screen, or runs one given session."""

    TITLE = "nfb"
    CSS_PATH: ClassVar = [
        "app.tcss",
        "dialogs.tcss",
        "setup/setup.tcss",
        "live/live.tcss",
        "protocols/protocols.tcss",
    ]
    ENABLE_COMMAND_PALETTE = False
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (120, "-wide")]  # noqa: RUF012 - Textual's type
    VERTICAL_BREAKPOINTS = [(0, "-short"), (34, "-tall")]  # noqa: RUF012
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("question_mark,f1", "help", "Help", key_display="?", tooltip="Explain this screen"),
        Binding("f2", "switch_theme", "Light/dark", show=False, tooltip="Switch the colours"),
        Binding(
            "ctrl+c,ctrl+q",
            "quit",
            "Quit now",
            show=False,
            priority=True,
            tooltip="End any session in good order, and leave",
        ),
    ]

    def __init__(
        self, request: "SessionRequest | None" = None, connect: ClientFactory | None = None
    ) -> None:
        """With a request, the console runs that one session and then closes."""
        super().__init__()
        self._request = request
        self._connect = connect
        self.client: LiveClient | None = None
        self.register_theme(themes.DARK)
        self.register_theme(themes.LIGHT)
        self.theme = (themes.DARK if load_preferences().dark else themes.LIGHT).name

    def compose(self) -> ComposeResult:
        yield Static("nfb · Starting…", classes="title")

    def on_mount(self) -> None:
        if sys.platform != "win32" and not self.is_headless:
            # After a freeze Textual would start a second key reader, and then hang at exit.
            signal.signal(signal.SIGCONT, signal.SIG_DFL)
            signal.signal(signal.SIGTSTP, signal.SIG_IGN)
        self.call_after_refresh(self._open_first_screen)

    async def on_event(self, event: events.Event) -> None:
        if not await act_in_order(self, event):
            await super().on_event(event)

    def _open_first_screen(self) -> None:
        if self._request:
            self.run_session(self._request)
        else:
            from nfb_tui.console.setup.screen import SetupScreen

            self.push_screen(SetupScreen(self.run_session))
        self.call_after_refresh(self._recover)

    def on_unmount(self) -> None:
        if self.client:
            self.client.close()

    @work(group="session")
    async def run_session(self, request: "SessionRequest") -> None:
        await self._show_session(request)

    async def _show_session(self, request: "SessionRequest") -> None:
        from nfb_tui.console.live.client import LiveClient
        from nfb_tui.console.live.sequence import show_session

        if (last := self.client) and last.is_cancelled:
            # The source must be free before it is opened again.
            await asyncio.to_thread(last.close)
        if self.client and not self.client.closed:
            return
        self.client = (self._connect or LiveClient)(request)
        await show_session(self, self.client, closes_itself=self._request is not None)
        if self._request:
            self.exit()

    def on_replay_requested(self, message: "ReplayRequested") -> None:
        self._replay(message.folder)

    @work(group="session")
    async def _replay(self, folder: Path) -> None:
        from games.system import has_display
        from nfb_tui.session.request import SessionRequest

        display = load_preferences().screens.display or ("window" if has_display() else "terminal")
        request = SessionRequest(source=f"replay:{folder}", replay_of=folder, display=display)
        await self._show_session(request)

    @work(thread=True)
    def _recover(self) -> None:
        from nfb_tui.importing.repair import repair_sessions
        from nfb_tui.records.sessions import every_session_folder
        from nfb_tui.session.recovery import recover_all

        for report in recover_all() + repair_sessions(every_session_folder()):
            self.notify(report, severity="warning", markup=False, timeout=10)

    def action_help(self) -> None:
        if not isinstance(self.screen, HelpScreen):
            self.push_screen(HelpScreen(self.screen))

    def action_switch_theme(self) -> None:
        dark = not self.current_theme.dark
        self.theme = (themes.DARK if dark else themes.LIGHT).name
        save_preferences(dark=dark)


def run_console(request: "SessionRequest | None" = None) -> Session | None:
    """Run the console, and return the record of the requested session if one was made."""
    app = ConsoleApp(request)
    try:
        app.run()
    finally:
        if app.client:
            app.client.close()
    if app.return_code:
        raise NfbError("The console broke; please report the text above. The record is kept.")
    if request is None or app.client is None:
        return None
    if app.client.problem:
        raise NfbError(app.client.problem)
    return open_session(app.client.started.folder) if app.client.started else None
