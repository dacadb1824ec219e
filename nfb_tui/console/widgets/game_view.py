"""A game played inside the console."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache

from rich.color import Color
from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from games import Feedback, GameEvent, GameSetup
from games.catalogue import load_game
from games.playthrough import Playthrough
from games.terminal import Run, TerminalDirector

_FRAMES_PER_S = 30


class GameView(Widget):
    """Steps a game's model by its own clock and draws it in half blocks.

    Raises GameError if the game needs a window.
    """

    DEFAULT_CSS = "GameView { width: 1fr; height: 1fr; }"
    ALLOW_SELECT = False

    def __init__(self, name: str, setup: GameSetup, report: Callable[[GameEvent], None]) -> None:
        super().__init__()
        self._playthrough = Playthrough(load_game(name), setup, report)
        self._director = TerminalDirector(self._playthrough)
        self._lines: list[list[Run]] = []
        self._stepped_at = time.monotonic()
        self._finished = self._crashed = self._eyes_closed = False
        self._muted = setup.muted

    def show(self, feedback: Feedback) -> None:
        if not self._crashed:
            with self._catching_crashes():
                self._playthrough.receive(feedback)
        if self._eyes_closed and not feedback.eyes_closed and not self._muted:
            self.app.bell()
        self._eyes_closed = feedback.eyes_closed

    def finish(self) -> None:
        """Report the trial under way, if there is one, and stop."""
        if not self._finished:
            with self._catching_crashes():
                self._step()
                self._playthrough.finish()
            self._finished = True

    def on_mount(self) -> None:
        self.set_interval(1 / _FRAMES_PER_S, self._next_frame)

    def render_line(self, y: int) -> Strip:
        if y >= len(self._lines):
            return Strip.blank(self.size.width)
        segments = [Segment(text, _style(ink, paper)) for text, ink, paper in self._lines[y]]
        return Strip(segments).adjust_cell_length(self.size.width)

    @contextmanager
    def _catching_crashes(self) -> Iterator[None]:
        """Catch a game's crash, which must not end the console or the session."""
        try:
            yield
        except Exception as error:
            self._finished = self._crashed = True
            problem = f"The game crashed ({type(error).__name__}: {error}). The session goes on."
            self.notify(problem, severity="error", markup=False, timeout=15)

    def _next_frame(self) -> None:
        if not self._crashed:
            with self._catching_crashes():
                self._draw_frame()

    def _step(self) -> None:
        now = time.monotonic()
        self._playthrough.advance(now - self._stepped_at)
        self._stepped_at = now

    def _draw_frame(self) -> None:
        if not self._finished:
            self._step()
        width, height = self.size
        if not width or not height:
            return
        before, self._lines = self._lines, self._director.draw(width, height).lines()
        # Only rows that have changed are sent, which matters over SSH.
        changed = [y for y, line in enumerate(self._lines) if before[y : y + 1] != [line]]
        if changed:
            self.refresh(*(Region(0, y, width, 1) for y in changed))


@lru_cache(maxsize=4096)
def _style(ink: int, paper: int) -> Style:
    return Style.from_color(Color.parse(f"#{ink:06x}"), Color.parse(f"#{paper:06x}"))
