"""The live screen's instruments, and keeping them up to date."""

import time

from textual.app import ComposeResult
from textual.containers import Container, Horizontal, Vertical
from textual.widgets import Static

from nfb_tui.console.live import panels
from nfb_tui.console.live.client import LiveClient
from nfb_tui.console.live.drawing import Drawing
from nfb_tui.console.live.gauges import Gauges, gauge_line
from nfb_tui.console.live.sample_buffer import SampleBuffer
from nfb_tui.console.live.scope import Scope
from nfb_tui.records.summary import SessionSummary
from nfb_tui.session.ipc.messages import Snapshot, Started

_OPERATORS_STEPS = ("check", "approval", "refusal")
_REDRAW_S, _CHECK_S = 0.09, 0.5


class Dashboard(Vertical):
    """The body of the live screen: status lines, signal views, gauges, tables and the game."""

    def __init__(self, client: LiveClient) -> None:
        super().__init__()
        self._client = client
        self.scope = Scope()
        self.gauges = Gauges()
        self.game_area = Container(id="arena")
        self.wants_game = True
        self._title = Drawing(id="title")
        self._signal = Drawing(id="signal")
        self._strip = Drawing(id="strip")
        self._guidance = Static(id="guidance", markup=False)
        self._check = Drawing(id="check", classes="panel")
        self._minutes = Drawing(id="minutes", classes="panel")
        self._log = Drawing(id="log", classes="panel")
        self._due = 0.0
        self._checked: tuple[float, ...] = ()

    def compose(self) -> ComposeResult:
        yield self._title
        yield self._signal
        yield self._guidance
        yield self.game_area
        yield self._strip
        with Vertical(id="instruments"):
            yield self.scope
            yield self._check
            yield self.gauges
            with Horizontal(id="history"):
                yield self._minutes
                yield self._log

    def on_mount(self) -> None:
        self._title.draw([[("nfb · Opening the source…", "strong")]])
        self._check.set_titles("Signal of each channel (▶ trained)")
        self._minutes.set_titles("Minutes · relative power")
        self._log.set_titles("Log")

    def update(self, *, force: bool = False) -> None:
        """Redraw from the newest snapshot. Unless forced, it skips calls that come too soon."""
        client = self._client
        started, snapshot, summary, samples = (
            client.started,
            client.snapshot,
            client.summary,
            client.samples,
        )
        if not (started and snapshot and summary and samples):
            return
        status = snapshot.status
        if time.monotonic() < self._due and not force:
            return
        self._due = time.monotonic() + _REDRAW_S
        playing = (
            bool(self.game_area.children)
            and self.wants_game
            and status.step not in _OPERATORS_STEPS
        )
        self.screen.set_class(playing, "-playing")
        self.set_class(not status.gauges or status.step == "refusal", "-checking")
        self.set_class(status.step == "approval", "-approving")
        self.add_class("-started")
        self.gauges.show(status, snapshot.rates)
        width = self._title.size.width
        replay = client.request.replay_of is not None
        self._title.draw([panels.title_line(started, snapshot, width, replay=replay)])
        if playing:
            self._guide("")
            self._update_strip(snapshot, summary, width)
        else:
            self._signal.draw([panels.signal_line(snapshot, summary, width)])
            self._update_instruments(started, snapshot, summary, samples)

    def _guide(self, text: str) -> None:
        if text != self._guidance.content:
            self._guidance.update(text)
            self._guidance.display = bool(text)

    def _update_strip(self, snapshot: Snapshot, summary: SessionSummary, width: int) -> None:
        """Draw the one status line that is shown while the game fills the screen."""
        gauge, feedback = self.gauges.selected, snapshot.feedback
        # In a transfer trial the trainee, who may be the operator too, must get no feedback.
        if snapshot.status.step == "transfer" and not snapshot.write_error:
            self._strip.draw([[("Transfer trial: the result comes at its end.", "dim")]])
        elif gauge is None or feedback.signal_lost or snapshot.write_error:
            self._strip.draw([panels.signal_line(snapshot, summary, width)])
        else:
            state = (" ✓ clean", "good")
            if feedback.artifact:
                state = (f" ✗ {panels.problem_name(feedback.artifact)}", "bad")
            elif feedback.tension or panels.may_not_be_eeg(summary):
                state = (" ! tension" if feedback.tension else " ! not EEG?", "mark")
            line = gauge_line(gauge, snapshot.rates, max(width - 59, 4), True)
            self._strip.draw([[*line, state]])

    def _update_instruments(
        self,
        started: Started,
        snapshot: Snapshot,
        summary: SessionSummary,
        samples: SampleBuffer,
    ) -> None:
        client, step = self._client, snapshot.status.step
        self._guide("" if client.request.replay_of else panels.guidance(snapshot, summary))
        finished = {"approval": "the baseline", "check": "eyes closed"}.get(step)
        self.scope.hold((finished, client.spectrum) if finished and client.spectrum else None)
        self.scope.redraw(samples, snapshot.status.artifact_spans)
        width, height = self._check.size
        if height and self._checked != (width, height, samples.t_s // _CHECK_S):
            self._checked = (width, height, samples.t_s // _CHECK_S)
            self._check.draw(panels.check_lines(samples, started.sites[0].plus[0], width, height))
        label = summary.trained.label
        self._minutes.draw(panels.minute_lines(client.minutes, label, self._minutes.size.height))
        if self._log.size.height:
            self._log.draw(
                panels.log_lines(client.events, snapshot.status.gauges, self._log.size.height)
            )
