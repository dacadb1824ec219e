"""The game's window. It runs in a process of its own, so nothing here can end a session."""

import math
import os
import time
from collections.abc import Callable

from games import system  # isort: skip  (it must come first, to hush pygame's greeting)

import pygame

from games.art import icons, screens
from games.art.canvas import HEIGHT, WIDTH, Canvas, forget_sprites
from games.blend import clamp
from games.catalogue import load_game
from games.director import Director
from games.feedback import Feedback, GameError, GameSetup, SessionConnection
from games.playthrough import Playthrough
from games.requests import GoOn, KeepSound, Request, SetPaused
from games.sound import Speaker

_SHORTEST_FRAME_S = 1 / 105
"""This is just shorter than the fastest feedback interval, so feedback never has to queue."""
_LONGEST_FRAME_S = 1 / 48
"""This is just longer than the slowest feedback interval, so frames keep in step with it."""
_TALLEST_PICTURE = 1440
_SETTLES_S = 0.25
_QUIET_VOLUME = 0.3
"""M turns the sound on at this volume if it was 0."""
_KEYS = "F  full screen     M  mute     + / -  volume     R  reduced motion"
_MUTED = "The sound is off. Press M to turn it on"


def play(name: str, setup: GameSetup, connection: SessionConnection) -> None:
    """Show a game until its window is closed or the session is over."""
    game = load_game(name)
    playthrough = Playthrough(game, setup, connection.report)
    try:
        window = _Window(f"nfb: {game.title}", setup, connection.request)
        director = Director(playthrough, window.speaker)
        try:
            _run(window, director, playthrough, connection)
        except EOFError:
            pass
        finally:
            playthrough.finish()
            director.close()
            window.close()
    finally:
        pygame.quit()


def _run(
    window: "_Window", director: Director, playthrough: Playthrough, connection: SessionConnection
) -> None:
    drawn_at = time.perf_counter()
    while window.handle_events(playthrough.feedback):
        feedback = _wait(connection, drawn_at)
        now = time.perf_counter()
        dt_s, drawn_at = now - drawn_at, now
        if feedback:
            playthrough.receive(feedback)
        playthrough.advance(dt_s)
        director.draw(window.picture, min(dt_s, 0.1))
        window.show(dt_s)
        if feedback:
            connection.shown(feedback)


def _wait(connection: SessionConnection, drawn_at: float) -> Feedback | None:
    """Wait until the next frame is due, and return any feedback that has arrived."""
    time.sleep(max(0.0, drawn_at + _SHORTEST_FRAME_S - time.perf_counter()))
    return connection.receive(max(0.0, drawn_at + _LONGEST_FRAME_S - time.perf_counter()))


class _Window:
    """The pygame window, with its keys and a 16:9 picture that is fitted into it."""

    def __init__(self, title: str, setup: GameSetup, request: Callable[[Request], None]) -> None:
        # The operator's keys go to the console; a full screen must stay up without the focus.
        os.environ.setdefault("SDL_VIDEO_MINIMIZE_ON_FOCUS_LOSS", "0")
        os.environ.setdefault("SDL_WINDOWS_DPI_AWARENESS", "permonitorv2")
        self._request = request
        self._toast, self._toast_left_s = _MUTED if setup.muted or not setup.volume else _KEYS, 5.0
        try:
            system.start_display()
            self._window = self._open(title, setup.monitor)
        except pygame.error as error:
            raise GameError(
                f"No window can be opened ({error}). Use --display terminal."
            ) from error
        self._fullscreen = False
        if setup.fullscreen:
            self._toggle_fullscreen()
        self.speaker = Speaker(setup)
        self.picture = pygame.Surface((1, 1), depth=32)
        self._resized_at = -math.inf
        self._frame = pygame.Rect()
        self._fit()

    def handle_events(self, feedback: Feedback) -> bool:
        """Handle keys and resizing. Return False once the user has closed the window."""
        for event in pygame.event.get():
            if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
                return False
            if event.type == pygame.KEYDOWN:
                self._steer(event.key, feedback)
                self._press(event.key, feedback)
        self._fit()
        return True

    def show(self, dt_s: float) -> None:
        self.speaker.advance(dt_s)
        self._toast_left_s -= dt_s
        if self._toast_left_s > 0:
            screens.toast(Canvas(self.picture), self._toast, clamp(2 * self._toast_left_s))
        surface = self._window.get_surface()
        if surface.size != self._frame.size:
            surface.fill((14, 17, 30))
        if self.picture.size == self._frame.size:
            surface.blit(self.picture, self._frame)
        else:
            surface.blit(pygame.transform.scale(self.picture, self._frame.size), self._frame)
        self._window.flip()

    def close(self) -> None:
        self._window.hide()
        self.speaker.ring_out()

    def _open(self, title: str, monitor: int) -> pygame.Window:
        desktops = pygame.display.get_desktop_sizes()
        if not 1 <= monitor <= len(desktops):
            self._toast, monitor = f"There is no monitor {monitor}, so this is monitor 1", 1
        width, height = desktops[monitor - 1]
        fit = min(1.0, 0.9 * width / WIDTH, 0.9 * height / HEIGHT)
        centred = pygame.WINDOWPOS_CENTERED + monitor - 1  # SDL keeps the monitor in the low bits.
        size = round(WIDTH * fit), round(HEIGHT * fit)
        window = pygame.Window(title, size, (centred, centred), resizable=True)
        window.minimum_size = (320, 180)
        window.set_icon(icons.mascot(1.0, "ready", 18))
        return window

    def _fit(self) -> None:
        """Make the picture the largest of 16:9 that the window holds."""
        area, now = self._window.get_surface().get_rect(), time.perf_counter()
        unit = max(1, min(area.width // 16, area.height // 9))
        frame = pygame.Rect(0, 0, 16 * unit, 9 * unit).move_to(center=area.center)
        if self._frame and frame.size != self._frame.size:
            self._resized_at = now
        self._frame = frame
        # Software drawing is too slow for 4K, where doubled pixels are too small to see.
        coarseness = math.ceil(frame.height / _TALLEST_PICTURE)
        size = frame.width // coarseness, frame.height // coarseness
        # While an edge is being dragged the old picture is stretched, since new art takes a while.
        if size != self.picture.size and now - self._resized_at >= _SETTLES_S:
            self.picture = pygame.transform.scale(self.picture, size)
            forget_sprites()

    def _toggle_fullscreen(self) -> None:
        self._fullscreen = not self._fullscreen
        if self._fullscreen:
            self._window.set_fullscreen(desktop=True)
        else:
            self._window.set_windowed()
        pygame.mouse.set_visible(not self._fullscreen)

    def _steer(self, key: int, feedback: Feedback) -> None:
        """Ask the session for what the screen offers. The session checks that it still applies."""
        if key in (pygame.K_RETURN, pygame.K_KP_ENTER) and feedback.waiting not in ("", "pause"):
            self._request(GoOn(feedback.waiting))
        elif key == pygame.K_SPACE and (feedback.can_pause or feedback.waiting == "pause"):
            self._request(SetPaused(feedback.waiting != "pause"))

    def _press(self, key: int, feedback: Feedback) -> None:
        speaker = self.speaker
        louder = key in (pygame.K_PLUS, pygame.K_EQUALS, pygame.K_KP_PLUS)
        if key in (pygame.K_f, pygame.K_F11) or (key == pygame.K_ESCAPE and self._fullscreen):
            self._toggle_fullscreen()
        elif key == pygame.K_m:
            is_on = speaker.volume > 0 and not speaker.muted
            speaker.adjust(volume=speaker.volume or _QUIET_VOLUME, muted=is_on)
            self._sound_changed("Sound off" if speaker.muted else "Sound on")
        elif louder or key in (pygame.K_MINUS, pygame.K_KP_MINUS):
            speaker.adjust(volume=speaker.volume + (0.1 if louder else -0.1), muted=False)
            speaker.play("note")
            self._sound_changed(f"Volume {speaker.volume:.0%}")
        elif key == pygame.K_r:
            speaker.reduced_motion = not speaker.reduced_motion
            self._say("Reduced motion " + ("on" if speaker.reduced_motion else "off"))
        elif key in (pygame.K_h, pygame.K_F1):
            self._say(f"Space  pause     {_KEYS}" if feedback.can_pause else _KEYS, 5.0)

    def _sound_changed(self, words: str) -> None:
        self._request(KeepSound(self.speaker.volume, self.speaker.muted))
        self._say(words if self.speaker.has_device else "There is no sound device")

    def _say(self, words: str, seconds: float = 2.0) -> None:
        self._toast, self._toast_left_s = words, seconds
