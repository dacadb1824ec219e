"""Starting a session, in this process or as the engine's process of a console."""

import secrets
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime
from functools import partial
from queue import SimpleQueue

from nfb_tui.records.sessions import Session, new_session_folder
from nfb_tui.records.summary import SessionSummary
from nfb_tui.records.trainees import create_trainee
from nfb_tui.records.writer import require_unused
from nfb_tui.session import commands, memory, messages
from nfb_tui.session.engine import Engine
from nfb_tui.session.line import Line
from nfb_tui.session.preparation import Preparation, prepare
from nfb_tui.session.recorder import Recorder
from nfb_tui.session.reporter import Reporter
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.rerun import prepare_rerun
from nfb_tui.session.runner import Runner
from nfb_tui.session.setup import Setup
from nfb_tui.session.spawning import ENDING_SIGNALS
from nfb_tui.session.stage import Stage, check_game
from sources import Source, SourceError, SourceInfo
from sources.opening import open_source

Inbox = SimpleQueue[object]


def run_unattended(
    request: SessionRequest,
    tell: Callable[[object], None] = lambda message: None,
    *,
    source: Source | None = None,
    started: datetime | None = None,
) -> Session:
    """Run a session without a console, to its end. `source` stands in for the request's."""
    return conduct(request, Inbox(), tell, None, source, started)


def conduct(
    request: SessionRequest,
    inbox: Inbox,
    tell: Callable[[object], None],
    console: Line | None,
    source: Source | None = None,
    started: datetime | None = None,
) -> Session:
    preparation = prepare_rerun(request, request.rerun) if request.rerun else prepare(request)
    request = preparation.request
    if request.out:
        require_unused(request.out)
    if request.display:
        check_game(preparation.game, request.display, request.game_setup)
    with (
        source or open_source(request.source, request.options, fast=request.fast) as source,
        _stopping_on_signals(inbox),
    ):
        site = _site(preparation, source.info, inbox, console)
        setup = preparation.setup(source.info, site, source.duration_s, attended=bool(console))
        engine = Engine(setup, _summary(preparation, setup, started))
        summary, trainee = engine.journal.summary, preparation.trainee
        game_setup = replace(request.game_setup, seed=secrets.randbits(32))
        stage = Stage(request.display, game_setup, trainee.games if trainee else {}, inbox.put)
        if request.publish_lsl:
            stage.publish(setup.protocol.measure_names, 1 / setup.montage.hop_s, summary.id)
        # Nothing is created before every check has passed.
        if request.trainee and trainee is None:
            trainee = create_trainee(request.trainee)
            tell(messages.Notice(f"{trainee.name} is a new trainee.", is_warning=False))
        summary.trainee = trainee.id if trainee else None
        folder = request.out or new_session_folder(summary.trainee, summary.id)
        recorder = Recorder(folder, setup, summary)
        if trainee:
            recorder.writer.later(
                partial(memory.remember_choices, trainee.id, preparation, summary.site)
            )
        tell(
            messages.Started(
                folder=folder,
                info=source.info,
                site=site,
                summary=summary.model_copy(deep=True),
                trainee_name=trainee.name if trainee else None,
                questions=bool(preparation.plan and preparation.plan.questions),
            )
        )
        if request.display:
            inbox.put(messages.OpenGame(preparation.game))
        plays_game = request.display == "terminal"
        reporter = Reporter(engine, console, plays_game=plays_game) if console else None
        Runner(source, engine, recorder, stage, reporter, inbox, tell).run()
    recorder.require_whole()
    return Session(folder, summary)


def _site(preparation: Preparation, info: SourceInfo, inbox: Inbox, console: Line | None) -> int:
    try:
        return preparation.site(info)
    except SourceError:
        if console is None:
            raise
        console.send(
            messages.SiteNeeded(info, preparation.request.site or preparation.protocol.site)
        )
        answer = inbox.get()
        if isinstance(answer, messages.SiteChosen):
            return answer.index
        raise


def _summary(preparation: Preparation, setup: Setup, started: datetime | None) -> SessionSummary:
    summary = setup.new_summary(started)
    if preparation.plan:
        summary.plan = preparation.plan.model_dump(mode="json")
        summary.course_session = preparation.course_session
        summary.planned_s = sum(step.seconds for step in setup.steps if step.is_trial)
    return summary


@contextmanager
def _stopping_on_signals(inbox: Inbox) -> Iterator[None]:
    """Ctrl-C, a closed terminal and a polite kill all end the session in good order."""
    numbers = ENDING_SIGNALS if threading.current_thread() is threading.main_thread() else ()
    before = {
        number: signal.signal(number, lambda *_: inbox.put(commands.Stop("interrupted")))
        for number in numbers
        if signal.getsignal(number) != signal.SIG_IGN  # as under nohup
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
