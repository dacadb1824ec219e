"""A trainee's sessions: their numbers, their clean values, and which can be compared."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from statistics import fmean

from nfb_tui.errors import NfbError, explain
from nfb_tui.records.describe import describe_doubts
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import Session, load_sessions, session_folders
from nfb_tui.records.summary import TRIAL_KINDS, SessionSummary, TrainedMeasure, TrialKind
from nfb_tui.review.progress.formula import gate_setting, scaling_iaf_hz, trained_formula
from nfb_tui.wording import capital, listing, spans
from sources.scalp import site_name
from sources.sites import site_key

LEAST_CLEAN_S = 30.0
"""A session with less clean training than this has no value."""
SIMULATED = "Simulated: the signal is from the simulator, not from a person."
GATE_OFF = "The artifact gate was off, so blinks and muscle count as EEG."
_SAME_IAF_HZ = 0.5


def good_minutes(session: Session, kind: TrialKind = "train") -> list[Minute]:
    """The rows of one kind of trial, without the trials marked as bad."""
    bad = {trial.number for trial in session.summary.trials if trial.bad is not None}
    return [row for row in session.minutes if row.phase == kind and row.trial not in bad]


def trained_mean(minutes: Iterable[Minute], measure: TrainedMeasure) -> float | None:
    """Average the trained measure, weighted by clean time and geometrically if logarithmic."""
    floor = 0.0 if measure.logarithmic else -math.inf
    pairs = [
        (row.trained, row.clean_seconds)
        for row in minutes
        if row.trained is not None and floor < row.trained < math.inf and row.clean_seconds > 0
    ]
    if not pairs:
        return None
    values, weights = zip(*pairs, strict=True)
    if measure.logarithmic:
        return math.exp(fmean(map(math.log, values), weights))
    return fmean(values, weights)


def clean_percent(rows: Sequence[Minute]) -> float | None:
    seconds = sum(row.seconds for row in rows)
    return 100 * sum(row.clean_seconds for row in rows) / seconds if seconds else None


def session_value(session: Session, kind: TrialKind = "train") -> float | None:
    """Return the session's value of the trained measure, or None with too little clean signal."""
    rows = [row for row in good_minutes(session, kind) if row.trained is not None]
    if sum(row.clean_seconds for row in rows) < LEAST_CLEAN_S:
        return None
    return trained_mean(rows, session.summary.trained)


def protocol_name(summary: SessionSummary) -> str:
    return str(summary.protocol.get("name") or summary.trained.name)


def site_label(summary: SessionSummary) -> str:
    return site_name(summary.site) or summary.site


def differences(one: SessionSummary, other: SessionSummary) -> list[str]:
    """Name the differences that keep two sessions from being compared."""

    def traits(summary: SessionSummary) -> dict[str, object]:
        return {
            "protocol": (protocol_name(summary), summary.trained, summary.protocol.get("bands")),
            "formula": trained_formula(summary),
            "site": site_key(summary.site),
            "device": (summary.source.device, summary.source.calibrated, summary.simulated),
            "artifact gate": gate_setting(summary),
        }

    theirs = traits(other)
    found = [name for name, value in traits(one).items() if value != theirs[name]]
    if {"protocol", "formula"} <= set(found):
        found.remove("formula")
    if abs((scaling_iaf_hz(one) or 0) - (scaling_iaf_hz(other) or 0)) > _SAME_IAF_HZ:
        found.append("alpha frequency")
    return found


@dataclass(frozen=True)
class NumberedSession:
    """A session with its number among the trainee's sessions."""

    session: Session
    number: int | None
    """It counts from 1, and is None for a session that never reached a trial."""

    @property
    def value(self) -> float | None:
        return session_value(self.session)

    @property
    def adjusted_score(self) -> float | None:
        """The adjusted score of the good training trials, weighted by their clean time."""
        scored = [
            (trial.adjusted_score, trial.clean_seconds)
            for trial in self.session.summary.trials
            if trial.kind == "train" and trial.bad is None and trial.clean_seconds > 0
            if trial.adjusted_score is not None
        ]
        return fmean([score for score, _ in scored], [s for _, s in scored]) if scored else None


@dataclass(frozen=True)
class Series:
    """Sessions with the same protocol, site and device. Only these are pooled.

    On screen and in exports, a series is called a set-up.
    """

    name: str
    sessions: dict[int, NumberedSession] = field(default_factory=dict)
    """The sessions by their numbers."""

    @property
    def summary(self) -> SessionSummary:
        """The summary of the first session, which stands for all of them."""
        return next(iter(self.sessions.values())).session.summary

    @property
    def measure(self) -> TrainedMeasure:
        return self.summary.trained

    def values(self, kind: TrialKind = "train") -> dict[int, float]:
        """Return the value of each session that has one, by session number."""
        found = {number: session_value(one.session, kind) for number, one in self.sessions.items()}
        return {number: value for number, value in found.items() if value is not None}

    @property
    def definition(self) -> Hashable:
        """What has to be equal for two trainees' trained measures to be pooled."""
        summary = self.summary
        return self.measure.model_dump_json(), trained_formula(summary), gate_setting(summary)

    def clean_percents(self) -> dict[int, float]:
        """Return the clean share of each session's good training, by session number."""
        found = {n: clean_percent(good_minutes(one.session)) for n, one in self.sessions.items()}
        return {number: value for number, value in found.items() if value is not None}

    def describe(self) -> str:
        summary = self.summary
        parts = [f"{protocol_name(summary)} at {site_label(summary)}", summary.source.device]
        if iaf_hz := scaling_iaf_hz(summary):
            parts.append(f"alpha frequency {iaf_hz:g} Hz")
        if not summary.gate:
            parts.append("artifact gate off")
        return ", ".join(parts)


@dataclass(frozen=True)
class History:
    """All of a trainee's sessions, and the series that they fall into."""

    trainee_id: str | None
    sessions: Sequence[NumberedSession]
    """The sessions, oldest first."""
    series: Sequence[Series]
    problems: Sequence[str] = ()
    """A message for each session that did not open."""

    @property
    def current(self) -> Series | None:
        """The series of the newest session."""
        return max(self.series, key=lambda series: max(series.sessions), default=None)

    @property
    def longest(self) -> Series | None:
        """The series with the most sessions."""
        return max(reversed(self.series), key=lambda series: len(series.sessions), default=None)

    def series_of(self, numbered: NumberedSession) -> Series | None:
        return next((one for one in self.series if numbered.number in one.sessions), None)

    @property
    def changes(self) -> list[str]:
        """What differs between the series. It is empty if there is only one."""
        first = self.series[0].summary if self.series else None
        found = (differences(first, series.summary) for series in self.series[1:] if first)
        return list(dict.fromkeys(change for changes in found for change in changes))

    @property
    def doubts(self) -> dict[str, str]:
        """For each doubt about the signal, the sessions that have it, such as `sessions 2-4`."""
        numbers: dict[str, list[int]] = {}
        for numbered in self.sessions:
            if numbered.number is not None:
                for doubt in numbered.session.summary.doubts:
                    numbers.setdefault(doubt, []).append(numbered.number)
        return {
            doubt: f"{'sessions' if len(found) > 1 else 'session'} {spans(found)}"
            for doubt, found in numbers.items()
        }

    @property
    def cautions(self) -> list[str]:
        summaries = [numbered.session.summary for numbered in self.sessions]
        found = []
        if any(summary.simulated for summary in summaries):
            found.append(SIMULATED)
        found += [doubt_caution(doubt, where) for doubt, where in self.doubts.items()]
        if self.changes:
            parts = (f"{one.name} ({spans(one.sessions)}): {one.describe()}" for one in self.series)
            found.append(
                f"The {listing(self.changes)} changed, so these sessions are not pooled. "
                f"{'; '.join(parts)}."
            )
        if any(not summary.gate for summary in summaries):
            found.append(GATE_OFF)
        return found + [f"Left out: {problem}" for problem in self.problems]


def doubt_caution(doubt: str, where: str) -> str:
    """Describe a doubt. Its sessions come first, because a small screen cuts off the end."""
    [sentence] = describe_doubts([doubt])
    return f"{capital(where)}. {sentence}"


def load_history(trainee_id: str | None) -> History:
    """Load a trainee's sessions or, given None, those that were run without a trainee."""
    stored, problems = load_sessions(session_folders(trainee_id))
    sessions: list[NumberedSession] = []
    all_series: list[Series] = []
    number = 0
    for session in stored:
        try:
            has_trials = any(row.phase in TRIAL_KINDS for row in session.minutes)
        except (NfbError, OSError) as error:
            problems.append(explain(error))
            number += 1  # the later sessions keep their numbers
            continue
        number += has_trials
        sessions.append(NumberedSession(session, number if has_trials else None))
        if has_trials:
            _series_for(session.summary, all_series).sessions[number] = sessions[-1]
    return History(trainee_id, sessions, all_series, problems)


def _series_for(summary: SessionSummary, all_series: list[Series]) -> Series:
    """Return the series that a session belongs to, appending a new one if none fits."""
    for series in all_series:
        if not differences(series.summary, summary):
            return series
    all_series.append(
        Series(
            chr(ord("A") + len(all_series)) if len(all_series) < 26 else str(len(all_series) + 1)
        )
    )
    return all_series[-1]
