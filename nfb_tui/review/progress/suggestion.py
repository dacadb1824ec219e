"""Suggesting a difficulty from a trainee's recent results."""

import math
from dataclasses import dataclass
from statistics import fmean

from nfb_tui.records.sessions import load_sessions, session_folders
from nfb_tui.records.summary import SessionSummary

LADDER = ("tutorial", "easy", "normal", "hard")
_RECENT_SESSIONS = 3
_TUTORIAL_SESSIONS = 2
_HARDER_ABOVE, _EASIER_BELOW = 8.0, 15.0
"""Percentage points of reward, against what an unchanged signal would get."""


@dataclass(frozen=True)
class Suggestion:
    """A difficulty profile's name, and the reason for suggesting it."""

    profile: str
    reason: str


def suggest_profile(trainee_id: str | None, protocol: str) -> Suggestion:
    """Suggest a step up, a step down or the same profile, from the recent reward rates."""
    if trainee_id is None:
        return Suggestion("normal", "Without a trainee there are no earlier results to go by.")
    sessions, _ = load_sessions(session_folders(trainee_id))
    scored = [
        (session.summary, score)
        for session in sessions
        if session.summary.protocol.get("name") == protocol
        and (score := _reward_percent(session.summary)) is not None
    ]
    if len(scored) < _TUTORIAL_SESSIONS:
        return Suggestion(
            "tutorial", "The first two sessions of a protocol are for finding the way."
        )
    last = scored[-1][0].profile.get("name", "normal")
    recent = [pair for pair in scored if pair[0].profile.get("name") == last][-_RECENT_SESSIONS:]
    if last == "tutorial" and len(scored) == _TUTORIAL_SESSIONS:
        return Suggestion("easy", "The two tutorial sessions are done.")
    reached = fmean(score for _, score in recent)
    expected = _expected_percent([summary for summary, _ in recent])
    step = (reached > expected + _HARDER_ABOVE) - (reached < expected - _EASIER_BELOW)
    place = LADDER.index(last) + step if last in LADDER else -1
    profile = LADDER[place] if 0 <= place < len(LADDER) else last
    verdict = "stay" if profile == last else "go up" if step > 0 else "go down"
    return Suggestion(
        profile,
        f"The last {len(recent)} on {last} were rewarded {reached:.0f} % of the time, where an "
        f"unchanged signal gets about {expected:.0f} %: {verdict}.",
    )


def _reward_percent(summary: SessionSummary) -> float | None:
    scores = [
        trial.reward_percent
        for trial in summary.trials
        if trial.kind == "train" and trial.bad is None and trial.reward_percent is not None
    ]
    return fmean(scores) if scores else None


def _expected_percent(summaries: list[SessionSummary]) -> float:
    """Return the reward rate that an unchanged signal would get, going by the baselines."""
    baselines = (one for summary in summaries for one in summary.baselines)
    accepted = [one.reward_percent for one in baselines if one.reward_percent is not None]
    return fmean(accepted) if accepted else math.nan
