"""Choosing whom a command is about, and what to call them."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from nfb_tui.batch import Progress
from nfb_tui.errors import NfbError
from nfb_tui.records.sessions import (
    SUMMARY,
    Session,
    every_session_folder,
    folder_with_id,
    open_session,
    refuse_deleted,
)
from nfb_tui.records.trainees import (
    Trainee,
    find_trainee,
    list_trainees,
    read_trainees,
    require_trainee,
)
from nfb_tui.reporting.labels import ANALYSED, FIXED_LABELS
from nfb_tui.review.progress.conditions import eyes_setting, protocol_name, site_label, site_labels
from nfb_tui.review.progress.formula import describe_bands, measure_heading
from nfb_tui.review.progress.history import (
    GATE_OFF,
    SIMULATED,
    History,
    NumberedSession,
    Series,
    doubt_caution,
    load_history,
    session_numbers,
)
from nfb_tui.review.progress.trend import group_sentence, history_sentence, series_trend, verdict_of
from nfb_tui.review.stats.grid import Grid, build_grid, observe
from nfb_tui.wording import count, listing, spans


@dataclass(frozen=True)
class Subject:
    """A trainee together with their history: whom a report or an export is about."""

    trainee: Trainee | None
    """None stands for the sessions that were run without a trainee."""
    history: History

    def called(self, *, by_name: bool) -> str:
        """Return the trainee's name or id, as it is to be shown."""
        if self.trainee is None:
            return "no trainee"
        return self.trainee.name if by_name else self.trainee.id


def load_subject(
    trainee_id: str | None, progress: Progress | None = None, *, cached_only: bool = False
) -> Subject:
    """`progress` and `cached_only` are those of `load_history`."""
    trainee = require_trainee(trainee_id) if trainee_id else None
    return Subject(trainee, load_history(trainee_id, progress, cached_only=cached_only))


def every_subject(progress: Progress | None = None) -> tuple[list[Subject], list[str]]:
    """Load everyone, and return a message for each damaged trainee too.

    Archived and damaged trainees, and the sessions without a trainee, are included.
    """
    trainees, damaged = read_trainees()
    everyone = [*trainees, *(one.stand_in() for one in damaged)]
    subjects = [Subject(one, load_history(one.id, progress)) for one in everyone]
    return [*subjects, load_subject(None, progress)], [one.problem for one in damaged]


def choose_trainees(
    wanted: Sequence[str], *, label: str | None = None, everyone: bool = False
) -> tuple[list[Trainee], list[str]]:
    """Return the trainees named, labelled or all, and messages about any who are left out."""
    chosen = [require_trainee(name) for name in wanted]
    messages: list[str] = []
    if everyone or label:
        found, messages = list_trainees()
        if label:
            found = [one for one in found if (one.label or "").casefold() == label.casefold()]
        if not found and messages:
            raise NfbError(messages[0])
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
    if (Path(wanted) / SUMMARY).is_file():
        return open_session(Path(wanted))
    # A folder of recordings called 2026 is not the start of an id.
    stored = [
        one for one in every_session_folder() if one.name == wanted or not Path(wanted).exists()
    ]
    folder = folder_with_id(wanted, stored)
    if folder is None and not Path(wanted).exists():
        refuse_deleted(wanted)
    return open_session(folder) if folder and (folder / SUMMARY).is_file() else None


def owner_of(session: Session) -> Trainee | None:
    """The session's trainee, or a stand-in if their file is damaged."""
    trainees, damaged = read_trainees()
    everyone = [*trainees, *(one.stand_in() for one in damaged)]
    return next((one for one in everyone if one.id == session.summary.trainee), None)


def session_subject(session: Session, progress: Progress | None = None) -> Subject:
    """Make a subject of one session alone, keeping its number among its trainee's sessions."""
    trainee = owner_of(session)
    history = load_history(trainee.id if trainee else None, progress)
    known = (one for one in history.sessions if one.session.summary.id == session.summary.id)
    same = next(known, NumberedSession(session, 1))
    is_stored = same.session.folder.resolve() == session.folder.resolve()
    numbered = same if is_stored else NumberedSession(session, same.number)
    return Subject(trainee, replace(history, sessions=[numbered], problems=[]))


def subjects_sentence(subjects: Sequence[Subject]) -> str:
    if len(subjects) == 1:
        return history_sentence(subjects[0].history)
    trends = [series_trend(subject.history.longest) for subject in subjects]
    verdicts = Counter(map(verdict_of, trends)).most_common()
    each = listing(f"{verdict} for {amount}" for verdict, amount in verdicts)
    return f"{group_sentence([trend for trend in trends if trend])} One by one: {each}."


def subjects_cautions(subjects: Sequence[Subject], *, by_name: bool = True) -> list[str]:
    if len(subjects) == 1:
        return subjects[0].history.cautions
    summaries = [numbered.session.summary for one in subjects for numbered in one.history.sessions]
    simulated = sum(summary.simulated for summary in summaries)
    ungated = sum(not summary.gate for summary in summaries)
    doubts: dict[str, list[str]] = {}
    bands = []
    # Ids in the order of the names would give the names away.
    for subject in sorted(subjects, key=lambda one: one.called(by_name=by_name).casefold()):
        for doubt, sessions in subject.history.doubts.items():
            doubts.setdefault(doubt, []).append(f"{sessions} of {subject.called(by_name=by_name)}")
        who, series = subject.called(by_name=by_name), subject.history.longest
        if series and series.measured_again:
            bands.append(
                f"For {who}, the values are in today's bands "
                f"({describe_bands(series.summary)}), with "
                f"{session_numbers(series.measured_again)} "
                "measured again from the raw signal."
            )
        bands += [f"For {who}: {caution}" for caution in subject.history.band_cautions]
    return [
        *([f"{SIMULATED} That holds for {count(simulated, 'session')}."] if simulated else []),
        *(doubt_caution(doubt, listing(where)) for doubt, where in doubts.items()),
        *bands,
        *([f"{GATE_OFF} That holds for {count(ungated, 'session')}."] if ungated else []),
        *(f"Left out: {problem}" for one in subjects for problem in one.history.problems),
    ]


def pooled_grid(subjects: Sequence[Subject], *, by_name: bool) -> tuple[Grid, list[str]]:
    """Pool each trainee's longest series into one grid, with cautions about what was mixed."""
    all_series: list[Series] = []
    cautions = []
    for subject in subjects:
        if series := subject.history.longest:
            all_series.append(series)
            if changes := subject.history.changes:
                cautions.append(
                    f"For {subject.called(by_name=by_name)} the {listing(changes)} changed: the "
                    f"session × minute analysis uses sessions {spans(series.sessions)} only."
                )
    traits = {
        "protocol": {protocol_name(series.summary) for series in all_series},
        "site": {site_label(series.summary) for series in all_series},
        "device": {series.summary.source.device for series in all_series},
        "eye condition": {eyes_setting(series.summary) for series in all_series},
    }
    if firsts := {
        site_labels(one.summary)[0] for one in all_series if one.summary.signal_count > 1
    }:
        cautions.append(
            f"Apart from the trained measure, this analysis is of the first signal "
            f"({listing(sorted(firsts))})."
        )
    cautions += [
        f"The trainees differ in {trait} ({listing(sorted(found))}), and their means are pooled."
        for trait, found in traits.items()
        if len(found) > 1
    ]
    alike = len({series.definition for series in all_series}) <= 1
    if not alike:
        cautions.append(
            "The trainees' trained measures differ in formula, bands, pair of sites, eye condition "
            "or artifact gate. Each is pooled only with its like, and the session × minute "
            "analysis leaves them out."
        )
    measures = ("trained", *ANALYSED) if alike else ANALYSED
    grid = build_grid(one for series in all_series for one in observe(series, measures))
    labels = dict(FIXED_LABELS)
    if all_series:
        labels["trained"] = f"{measure_heading(all_series[0].summary)} (trained)"
    return replace(grid, labels=labels), cautions
