"""Choosing whom a command is about, and what to call them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.records.sessions import SUMMARY, Session, every_session_folder, open_session
from nfb_tui.records.trainees import Trainee, find_trainee, list_trainees, require_trainee
from nfb_tui.reporting.labels import ANALYSED
from nfb_tui.review.progress.history import (
    GATE_OFF,
    SIMULATED,
    Entry,
    History,
    Series,
    load_history,
    protocol_name,
    site_label,
)
from nfb_tui.review.progress.trend import group_sentence, history_sentence, setup_trend, verdict_of
from nfb_tui.review.stats.grid import Grid, build_grid, observe
from nfb_tui.wording import count, listing, spans


@dataclass(frozen=True)
class Subject:
    trainee: Trainee | None
    """None stands for the sessions that were run without a trainee."""
    history: History

    def called(self, *, by_name: bool) -> str:
        if self.trainee is None:
            return "no trainee"
        return self.trainee.name if by_name else self.trainee.id


def load_subject(trainee_id: str | None) -> Subject:
    return Subject(require_trainee(trainee_id) if trainee_id else None, load_history(trainee_id))


def every_subject() -> tuple[list[Subject], list[str]]:
    """Archived trainees and sessions without one too, and a message for each damaged trainee."""
    trainees, problems = list_trainees(archived=True)
    return [*(Subject(one, load_history(one.id)) for one in trainees), load_subject(None)], problems


def choose_trainees(
    wanted: Sequence[str], *, label: str | None = None, everyone: bool = False
) -> tuple[list[Trainee], list[str]]:
    """The trainees named, those with a label, or everyone; and a word on whoever is left out."""
    chosen = [require_trainee(name) for name in wanted]
    messages: list[str] = []
    if everyone or label:
        found, messages = list_trainees()
        if label:
            found = [one for one in found if (one.label or "").casefold() == label.casefold()]
        if not found:
            raise NfbError(
                f"No trainee is labelled {label!r}. `nfb trainees` lists them."
                if label
                else "There are no trainees yet. `nfb example` makes a simulated one."
            )
        people = [one for one in found if not one.simulated]
        if people and len(people) < len(found):
            messages.append("Simulated trainees are left out. Name them to include them.")
        chosen += people or found
    return list({trainee.id: trainee for trainee in chosen}.values()), messages


def named_session(wanted: str) -> Session | None:
    """The session with that id or folder, unless a trainee has that name."""
    if find_trainee(wanted):
        return None
    folders = [Path(wanted), *(one for one in every_session_folder() if one.name == wanted)]
    return next((open_session(one) for one in folders if (one / SUMMARY).is_file()), None)


def session_subject(session: Session) -> Subject:
    """One session alone, with the number that it has among its trainee's."""
    trainee = find_trainee(session.summary.trainee) if session.summary.trainee else None
    history = load_history(trainee.id if trainee else None)
    known = (one for one in history.entries if one.session.summary.id == session.summary.id)
    entry = Entry(session, next((one.number for one in known), 1))
    return Subject(trainee, replace(history, entries=[entry], problems=[]))


def subjects_sentence(subjects: Sequence[Subject]) -> str:
    if len(subjects) == 1:
        return history_sentence(subjects[0].history)
    trends = [setup_trend(subject.history.longest) for subject in subjects]
    verdicts = Counter(map(verdict_of, trends)).most_common()
    each = listing(f"{verdict} for {amount}" for verdict, amount in verdicts)
    return f"{group_sentence([trend for trend in trends if trend])} One by one: {each}."


def subjects_cautions(subjects: Sequence[Subject]) -> list[str]:
    if len(subjects) == 1:
        return subjects[0].history.cautions
    summaries = [entry.session.summary for one in subjects for entry in one.history.entries]
    simulated = sum(summary.simulated for summary in summaries)
    ungated = sum(not summary.gate for summary in summaries)
    return [
        *([f"{SIMULATED} That holds for {count(simulated, 'session')}."] if simulated else []),
        *([f"{GATE_OFF} That holds for {count(ungated, 'session')}."] if ungated else []),
        *(f"Left out: {problem}" for one in subjects for problem in one.history.problems),
    ]


def pooled_grid(subjects: Sequence[Subject], *, by_name: bool) -> tuple[Grid, list[str]]:
    """The table of each trainee's longest set-up, and what is known to blur it."""
    setups: list[Series] = []
    cautions = []
    for subject in subjects:
        if setup := subject.history.longest:
            setups.append(setup)
            if changes := subject.history.changes:
                cautions.append(
                    f"For {subject.called(by_name=by_name)} the {listing(changes)} changed: the "
                    f"session × minute analysis uses sessions {spans(setup.entries)} only."
                )
    traits = {
        "protocol": {protocol_name(setup.summary) for setup in setups},
        "site": {site_label(setup.summary) for setup in setups},
        "device": {setup.summary.source.device for setup in setups},
    }
    cautions += [
        f"The trainees differ in {trait} ({listing(sorted(found))}), and their means are pooled."
        for trait, found in traits.items()
        if len(found) > 1
    ]
    alike = all(setup.measure == setups[0].measure for setup in setups)
    measures = ("trained", *ANALYSED) if alike else ANALYSED
    return build_grid(one for setup in setups for one in observe(setup, measures)), cautions
