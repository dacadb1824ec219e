"""A trainee's sessions: their numbers, their clean values, and which of them compare."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from statistics import fmean

from nfb_tui.errors import NfbError, explain
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import Session, load_sessions, session_folders
from nfb_tui.records.summary import TRIAL_KINDS, SessionSummary, TrainedMeasure, TrialKind
from nfb_tui.wording import listing, spans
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
    """Weighted by clean time; geometric for a measure that changes by factors."""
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


def session_value(session: Session, kind: TrialKind = "train") -> float | None:
    """The session's clean value of the trained measure. None with too little clean signal."""
    rows = [row for row in good_minutes(session, kind) if row.trained is not None]
    if sum(row.clean_seconds for row in rows) < LEAST_CLEAN_S:
        return None
    return trained_mean(rows, session.summary.trained)


def protocol_name(summary: SessionSummary) -> str:
    return str(summary.protocol.get("name") or summary.trained.name)


def site_label(summary: SessionSummary) -> str:
    return site_name(summary.site) or summary.site


def differences(one: SessionSummary, other: SessionSummary) -> list[str]:
    """What keeps two sessions from being compared."""

    def traits(summary: SessionSummary) -> dict[str, object]:
        return {
            "protocol": (protocol_name(summary), summary.trained, summary.protocol.get("bands")),
            "site": site_key(summary.site),
            "device": (summary.source.device, summary.source.calibrated, summary.simulated),
            "artifact gate": summary.gate,
        }

    theirs = traits(other)
    found = [name for name, value in traits(one).items() if value != theirs[name]]
    if abs((one.iaf_hz or 0) - (other.iaf_hz or 0)) > _SAME_IAF_HZ:
        found.append("alpha frequency")
    return found


@dataclass(frozen=True)
class Entry:
    session: Session
    number: int | None
    """Counted from 1. None for a session that never reached a trial."""

    @property
    def value(self) -> float | None:
        return session_value(self.session)

    @property
    def adjusted_score(self) -> float | None:
        scores = [
            trial.adjusted_score
            for trial in self.session.summary.trials
            if trial.kind == "train" and trial.bad is None and trial.adjusted_score is not None
        ]
        return fmean(scores) if scores else None


@dataclass(frozen=True)
class Series:
    """Sessions with the same protocol, site and device. Only these are pooled."""

    name: str
    entries: dict[int, Entry] = field(default_factory=dict)
    """By session number."""

    @property
    def summary(self) -> SessionSummary:
        """Of the first session, which stands for all."""
        return next(iter(self.entries.values())).session.summary

    @property
    def measure(self) -> TrainedMeasure:
        return self.summary.trained

    def values(self, kind: TrialKind = "train") -> dict[int, float]:
        found = {number: session_value(one.session, kind) for number, one in self.entries.items()}
        return {number: value for number, value in found.items() if value is not None}

    def describe(self) -> str:
        summary = self.summary
        parts = [f"{protocol_name(summary)} at {site_label(summary)}", summary.source.device]
        if summary.iaf_hz:
            parts.append(f"alpha frequency {summary.iaf_hz:g} Hz")
        if not summary.gate:
            parts.append("artifact gate off")
        return ", ".join(parts)


@dataclass(frozen=True)
class History:
    trainee_id: str | None
    entries: Sequence[Entry]
    """Oldest first."""
    setups: Sequence[Series]
    problems: Sequence[str] = ()
    """A message for each session that did not open."""

    @property
    def current(self) -> Series | None:
        """The set-up of the newest session."""
        return max(self.setups, key=lambda setup: max(setup.entries), default=None)

    @property
    def longest(self) -> Series | None:
        """The set-up with the most sessions."""
        return max(reversed(self.setups), key=lambda setup: len(setup.entries), default=None)

    def setup_of(self, entry: Entry) -> Series | None:
        return next((setup for setup in self.setups if entry.number in setup.entries), None)

    @property
    def changes(self) -> list[str]:
        """What differs between the set-ups."""
        first = self.setups[0].summary if self.setups else None
        found = (differences(first, setup.summary) for setup in self.setups[1:] if first)
        return list(dict.fromkeys(change for changes in found for change in changes))

    @property
    def cautions(self) -> list[str]:
        summaries = [entry.session.summary for entry in self.entries]
        found = []
        if any(summary.simulated for summary in summaries):
            found.append(SIMULATED)
        if self.changes:
            parts = (f"{one.name} ({spans(one.entries)}): {one.describe()}" for one in self.setups)
            found.append(
                f"The {listing(self.changes)} changed, so these sessions are not pooled. "
                f"{'; '.join(parts)}."
            )
        if any(not summary.gate for summary in summaries):
            found.append(GATE_OFF)
        return found + [f"Left out: {problem}" for problem in self.problems]


def load_history(trainee_id: str | None) -> History:
    """With None, of the sessions that were run without a trainee."""
    sessions, problems = load_sessions(session_folders(trainee_id))
    entries: list[Entry] = []
    setups: list[Series] = []
    numbered = 0
    for session in sessions:
        try:
            has_trials = any(row.phase in TRIAL_KINDS for row in session.minutes)
        except (NfbError, OSError) as error:
            problems.append(explain(error))
            numbered += 1  # the later sessions keep their numbers
            continue
        numbered += has_trials
        entries.append(Entry(session, numbered if has_trials else None))
        if has_trials:
            _setup_for(session.summary, setups).entries[numbered] = entries[-1]
    return History(trainee_id, entries, setups, problems)


def _setup_for(summary: SessionSummary, setups: list[Series]) -> Series:
    for setup in setups:
        if not differences(setup.summary, summary):
            return setup
    setups.append(Series(chr(ord("A") + len(setups)) if len(setups) < 26 else str(len(setups) + 1)))
    return setups[-1]
