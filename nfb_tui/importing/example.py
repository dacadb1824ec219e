"""A simulated trainee who learns, made by the real engine, for a newcomer to look at."""

import random
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from nfb_tui.batch import Progress, run_batch
from nfb_tui.errors import NfbError
from nfb_tui.records.home import data_home
from nfb_tui.records.sessions import add_note, edit_summary, mark_trial
from nfb_tui.records.trainees import (
    Choices,
    Trainee,
    create_trainee,
    delete_trainee,
    edit_trainee,
)
from nfb_tui.review.progress.outcomes import make_outcome, store_outcomes
from nfb_tui.session.simulation import simulate_session
from profiles.loader import load
from profiles.plan import Plan
from sources.simulator import Script

SESSIONS = 12
_PLAN = str(Path(__file__).with_name("example.toml"))
_FINAL_RATIO = 0.65
_DAY_TO_DAY = 0.07
_CARRY_OVER = {"baseline": 0.4, "train": 1.0, "inverse": -0.3, "transfer": 0.7}
"""How much of what was learned shows in each phase."""


@dataclass(frozen=True)
class _Day:
    trainee_id: str
    number: int
    started: datetime


def create_example(name: str, progress: Progress | None = None) -> Trainee:
    """Create the trainee and simulate their sessions. A failure leaves nothing behind."""
    trainee = create_trainee(name, simulated=True)
    today = datetime.now().astimezone().replace(hour=16, minute=0, second=0, microsecond=0)
    days = [
        _Day(trainee.id, number, today - timedelta(days=1, weeks=SESSIONS - number))
        for number in range(1, SESSIONS + 1)
    ]
    try:
        batch = run_batch(
            _simulate, days, progress=progress, name=lambda day: f"Session {day.number}"
        )
        if batch.problems:
            raise NfbError(batch.problems[0])
        _, restless = batch.done[4]
        mark_trial(restless, 2, "only to show what that does")
        add_note(restless, "This note, the self-reports and the scores are made up.")
        scores = [
            make_outcome("Made-up score", "before", 21),
            make_outcome("Made-up score", "after", 18),
        ]
        store_outcomes(trainee.id, scores)
        with edit_trainee(trainee.id) as stored:
            stored.choices, stored.courses = Choices(source="sim"), {}
    except BaseException:
        delete_trainee(trainee.id)
        raise
    return trainee


def _simulate(day: _Day) -> Path:
    chance = random.Random(day.number)
    learned = _FINAL_RATIO ** ((day.number - 1) / (SESSIONS - 1))
    form = chance.lognormvariate(0, _DAY_TO_DAY)
    plan = load(Plan, _PLAN, data_home())
    stage, first_trial_s = plan.stages[0], plan.check_s + plan.baseline_s
    phases = [(0.0, "baseline")]
    phases += [(first_trial_s + at * stage.trial_s, kind) for at, kind in enumerate(stage.trials)]
    ratio = tuple((start_s, form * learned ** _CARRY_OVER[phase]) for start_s, phase in phases)
    folder = simulate_session(
        trainee_id=day.trainee_id,
        started=day.started,
        seed=day.number,
        script=Script(ratio=ratio, drift=0.08),
        plan=_PLAN,
        baseline_s=None,
        duration_s=None,
    )
    with edit_summary(folder) as summary:
        summary.course_session = day.number  # the days ran side by side, not in turn
        summary.self_reports = {name: chance.randint(2, 5) for name in ("mood", "motivation")}
        summary.self_reports["hours_slept"] = chance.randint(14, 19) / 2
    return folder
