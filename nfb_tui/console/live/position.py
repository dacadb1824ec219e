"""The line that shows a playback's place and speed."""

from nfb_tui.console.live.drawing import Drawing, StyledLine
from nfb_tui.session.ipc.messages import PlaybackState, Snapshot
from nfb_tui.wording import clock

_STATE_WIDTH = 12


class PositionBar(Drawing):
    """It is hidden unless the session is played from a recording that the operator steers."""

    DEFAULT_CSS = "PositionBar { display: none; height: 1; padding: 0 1; }"

    def show(self, state: PlaybackState | None, snapshot: Snapshot | None) -> None:
        # After a change of site there is no state, and the last part's line must not stay.
        self.display = bool(state and snapshot)
        if state and snapshot:
            self.draw([position_line(state, snapshot, self.screen.size.width - 2)])


def position_line(state: PlaybackState, snapshot: Snapshot, width: int) -> StyledLine:
    """Draw the state, the speed, a bar with a tick where each step begins, and the time."""
    t_s = snapshot.feedback.t_s
    doing = f"{'Paused' if state.paused else 'Playing'} {state.speed:g}×"
    if state.seeking_s is not None:
        t_s, doing = state.seeking_s, f"Seeking {state.seek_percent} %"
    elif snapshot.status.step == "ended":
        t_s, doing = state.duration_s, "The end"
    total = clock(state.duration_s)
    time = f" {clock(t_s):>{len(total)}} of {total}"
    cells = max(width - _STATE_WIDTH - 1 - len(time), 1)

    def cell_of(at_s: float) -> int:
        return min(int(at_s / (state.duration_s or 1) * cells), cells - 1)

    here, ticks = cell_of(t_s), {cell_of(at_s) for at_s in state.step_starts_s if at_s}
    return [
        (f"{doing:<{_STATE_WIDTH}} ", "mark"),
        ("".join("┿" if cell in ticks else "━" for cell in range(here)), "signal"),
        ("●", "mark"),
        ("".join("┼" if cell in ticks else "─" for cell in range(here + 1, cells)), "dim"),
        (time, "plain"),
    ]
