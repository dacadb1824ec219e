"""The live screen over a stored session, with the keys of a player."""

from typing import ClassVar

from textual.binding import BindingType

from nfb_tui.console.live.keys import REPLAY_HELP, REPLAY_KEYS
from nfb_tui.console.live.screen import LiveScreen
from nfb_tui.session.ipc import messages


class ReplayScreen(LiveScreen, inherit_bindings=False):
    """Shows a replay. It stays open at the end, so that the operator can go back."""

    HELP = REPLAY_HELP
    BINDINGS: ClassVar[list[BindingType]] = REPLAY_KEYS

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action == "pause" or super().check_action(action, parameters)

    def action_seek(self, seconds: float) -> None:
        self._client.send(messages.Seek(seconds))

    def action_seek_end(self, side: int) -> None:
        if playback := self._client.playback:
            self.action_seek(side * playback.duration_s)

    def action_seek_step(self, forward: bool) -> None:
        self._client.send(messages.SeekStep(forward))

    def action_leave(self) -> None:
        self._client.send(messages.Leave())
