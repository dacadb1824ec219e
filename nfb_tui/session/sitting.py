"""A sitting: one open source, and a record for each site and protocol that is trained with it."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from queue import SimpleQueue

from nfb_tui.engine import commands
from nfb_tui.records.sessions import (
    Session,
    new_session_folder,
)
from nfb_tui.records.trainees import Trainee
from nfb_tui.records.writer import require_unused
from nfb_tui.session import trainee_updates
from nfb_tui.session.change import next_part
from nfb_tui.session.displays import Displays
from nfb_tui.session.ipc import messages
from nfb_tui.session.ipc.pipe import Pipe
from nfb_tui.session.ipc.status_publisher import StatusPublisher
from nfb_tui.session.keep_awake import keeping_awake
from nfb_tui.session.loop import SessionLoop
from nfb_tui.session.part import Part
from nfb_tui.session.recorder import Recorder
from sources import Source


class Sitting:
    """Runs one part after another. The source and the displays stay open between them.

    The columns of a record depend on its protocol, so a change needs a new record.
    """

    def __init__(
        self,
        source: Source,
        displays: Displays,
        trainee: Trainee | None,
        inbox: "SimpleQueue[object]",
        notify: Callable[[object], None],
        console: Pipe | None,
    ) -> None:
        self._source = source
        self._displays = displays
        self._trainee = trainee
        self._inbox = inbox
        self._notify = notify
        self._console = console
        self._finished: list[Session] = []
        self._next: Part | None = None

    def run(self, part: Part) -> Session:
        """Run to the end of the sitting, and give its last record."""
        if part.resolved.request.display:
            self._inbox.put(messages.OpenGame(part.resolved.game))
        try:
            with nullcontext() if part.resolved.request.fast else keeping_awake():
                session = self._record(part)
                while self._next:
                    before, part, self._next = part, self._next, None
                    self._hand_over(before, session, part)
                    session = self._record(part)
        finally:
            self._displays.close()
        return session

    def _record(self, part: Part) -> Session:
        resolved, engine, trainee = part.resolved, part.engine, self._trainee
        summary, montage = engine.summary, engine.config.montage
        summary.trainee = trainee.id if trainee else None
        out = _out_folder(resolved.request.out, len(self._finished))
        folder = out or new_session_folder(summary.trainee, summary.id)
        recorder = Recorder(folder, engine.config, summary)
        if trainee:
            recorder.tasks.add(
                partial(trainee_updates.remember_choices, trainee.id, resolved, summary.site)
            )
        publisher = None
        if self._console:
            self._console.discard_latest()
            plays_game = self._displays.is_terminal
            publisher = StatusPublisher(engine, self._console, plays_game=plays_game)
        self._notify(
            messages.Started(
                folder=folder,
                info=montage.info,
                sites=montage.sites,
                summary=summary.model_copy(deep=True),
                trainee_name=trainee.name if trainee else None,
                questions=bool(resolved.plan and resolved.plan.questions),
                earlier_parts=tuple(one.summary for one in self._finished),
            )
        )
        SessionLoop(
            self._source,
            engine,
            recorder,
            self._displays,
            publisher,
            self._inbox,
            self._notify,
            partial(self._prepare, part),
            is_replay=bool(resolved.request.replay_of),
        ).run()
        recorder.require_whole()
        return Session(folder, summary)

    def _prepare(self, part: Part, change: messages.ChangeSetup) -> None:
        """Do all that can be refused, while the part under way can still go on."""
        following = next_part(part, change)
        request = part.resolved.request
        if out := _out_folder(request.out, len(self._finished) + 1):
            require_unused(out)
        if request.publish_lsl:
            self._displays.publish(following.engine.config, following.engine.summary.id)
        self._next = following

    def _hand_over(self, before: Part, record: Session, part: Part) -> None:
        """Give the next part what belongs to the whole sitting."""
        engine, ended = part.engine, record.summary
        self._finished.append(record)
        engine.summary.continues = ended.id
        trials = (trial for one in self._finished for trial in one.summary.trials)
        engine.summary.trained_before_s = round(sum(trial.seconds for trial in trials), 4)
        if ended.self_reports:
            engine.apply(commands.SelfReport(ended.self_reports))
        if ended.game == part.resolved.game:
            engine.apply(commands.GameOpened(part.resolved.game))
        elif part.resolved.request.display:
            self._inbox.put(messages.OpenGame(part.resolved.game))
        old, new = before.resolved.profile, part.resolved.profile
        if old.name != new.name:
            text = f"The difficulty {old.heading} sets no threshold of this protocol"
            engine.apply(commands.LogNotice(f"{text}, so {new.heading} is used."))


def _out_folder(out: Path | None, parts_before: int) -> Path | None:
    """With `--out` the first part is in that folder, and each later one in a folder within it."""
    return out / f"part-{parts_before + 1}" if out and parts_before else out
