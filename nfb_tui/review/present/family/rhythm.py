"""What is trained, whether it changed and how sure that is, in everyday words."""

import re
from dataclasses import dataclass

from nfb_tui.records.summary import SessionSummary
from nfb_tui.reporting.labels import in_prose
from nfb_tui.review.progress.conditions import site_labels
from nfb_tui.review.progress.formula import (
    band_name,
    describe_bands,
    percent_change,
    trained_formula,
)
from nfb_tui.review.progress.history import History, Series
from nfb_tui.review.progress.trend import LEAST_SESSIONS, Change, Trend, series_trend
from nfb_tui.wording import capital, count, listing

_HARMLESS_DOUBTS = {"mains", "eye_channel"}  # nfb works round these two
_SURE_SESSIONS = 8  # with fewer, one or two odd days can make a line
_WIDEST_RHYTHM_HZ = 25.0
_MEANINGS = {
    "power": "the strength of {of}",
    "ratio": "the strength of {of} divided by that of {over}",
    "relative": "the strength of {of} as a share of {over}",
    "focus": "a score that rises as {of} gets weaker. It is no test of attention",
    "asymmetry": "how much stronger {of} is than {over}, where 0 is equal",
    "coherence": "how closely {of} keeps in step with {over}",
}
_DIFFERENCES = {
    "protocol": "kind of training",
    "formula": "kind of training",
    "site": "place on the head",
    "artifact gate": "rule for blinks and movement",
    "eye condition": "choice of open or closed eyes",
    "alpha frequency": "range of waves",
    "band": "range of waves",
}


@dataclass(frozen=True)
class Finding:
    """The answer to whether the trained measure changed."""

    answer: str
    size: str
    """By how much, or what is missing to tell."""
    certainty: str = ""


def is_doubtful(summary: SessionSummary) -> bool:
    """Whether something other than the brain may have made a session's value."""
    return not summary.gate or bool(set(summary.doubts) - _HARMLESS_DOUBTS)


def what_is_trained(series: Series) -> str:
    summary, measure = series.summary, series.measure
    aim = f"The training aims for {measure.better} {in_prose(measure.label)}"
    formula, sites = trained_formula(summary, individual=True), site_labels(summary)
    if formula is None:
        return f"{aim}, a number that is worked out from the brain's electrical waves."
    used = list(dict.fromkeys(sites[signal] for signal in formula.signals))
    parts = [
        f"{_rhythm(band, high - low)}{f' at {sites[signal]}' if len(used) > 1 else ''} "
        f"({low:.3g} to {high:.3g} waves a second)"
        for band, (low, high), signal in zip(
            formula.bands, formula.edges, formula.signals, strict=True
        )
    ]
    meaning = _MEANINGS[formula.kind].format(of=parts[0], over=parts[-1])
    if formula.kind in ("relative", "coherence"):
        meaning += f", from 0 to {formula.scale:g}"
    names = dict.fromkeys(name for site in used for name in re.split("[+-]", site))
    places = "places" if len(names) > 1 else "place"
    return f"{aim}: {meaning}. It is measured on the head, at the {places} called {listing(names)}."


def _rhythm(band: str, width_hz: float) -> str:
    return "the whole signal" if width_hz > _WIDEST_RHYTHM_HZ else f"the {band_name(band)} rhythm"


def finding(series: Series | None) -> Finding:
    trend = series_trend(series)
    if series is None or trend is None:
        usable = len(series.values()) if series else 0
        return Finding(
            "It is too early to tell.",
            f"Days differ by chance, so it takes {LEAST_SESSIONS} comparable sessions with enough "
            f"clean signal. So far there {'is' if usable == 1 else 'are'} {usable or 'none'}.",
        )
    change = trend.change
    doubtful = sum(is_doubtful(series.sessions[n].session.summary) for n in series.values())
    answer, certainty = _verdict(change, trend.sessions, doubtful)
    if change.clean_time_changed:
        certainty += f" {_cleaner(change)}, which can move the number by itself."
    return Finding(answer, _size(trend), certainty)


def _size(trend: Trend) -> str:
    change, over = trend.change, f"Over {trend.sessions} sessions it"
    if change.verdict == "no clear change":
        return f"{over} may have changed by anything from {change.interval}."
    rose = change.estimate > 0
    amount, least, most = (
        text.lstrip("+-") for text in (change.amount, *change.ends[:: 1 if rose else -1])
    )
    moved = "rose" if rose else "fell"
    return f"{over} {moved} by about {amount} (likely between {least} and {most})."


def _verdict(change: Change, sessions: int, doubtful: int) -> tuple[str, str]:
    """The answer and its certainty, given the number of sessions with a doubtful signal."""
    label = capital(change.measure.label)
    doubt = f"the signal was doubtful in {doubtful} of these sessions"
    if change.verdict == "no clear change":
        return f"{label} shows no clear change so far.", (
            "Not sure either way. Days differ by chance, and a real change may "
            "be hidden among their ups and downs." + (f" Also, {doubt}." if doubtful else "")
        )
    if change.verdict == "possibly muscle":
        return f"{label} changed, but muscles could be the reason.", (
            "Not sure. The electrodes also pick up the jaw, forehead and neck. Muscle activity "
            f"changed by {percent_change(change.muscle)}, and without its possible share no clear "
            "change is left." + (f" Also, {doubt}." if doubtful else "")
        )
    way = "in" if change.verdict == "improving" else "against"
    if doubtful:
        return f"{label} moved {way} the trained direction, but the signal was doubtful.", (
            f"Not sure. Chance rarely gives a change like this, but {doubt}, so it need not come "
            "from the brain."
        )
    sure = "Fairly sure" if sessions >= _SURE_SESSIONS else "It is a first sign, from few sessions"
    return f"{label} moved {way} the trained direction.", (
        f"{sure}. Chance rarely gives a change like this, and muscle activity does not explain it. "
        "That does not show that training caused it, or that health or daily life changed."
    )


def what_is_compared(history: History, series: Series) -> list[str]:
    """Say which sessions the finding leaves out or has measured again."""
    found = []
    if others := [one for one in history.series if one is not series]:
        apart = sum(len(one.sessions) for one in others)
        changes = listing(dict.fromkeys(_DIFFERENCES.get(one, one) for one in history.changes))
        found.append(
            f"This leaves out {count(apart, 'session')} with another {changes or 'set-up'}, which "
            f"cannot be compared. The appendix has {'them' if apart > 1 else 'it'}."
        )
    trials = [trial for one in series.sessions.values() for trial in one.session.summary.trials]
    if bad := sum(trial.bad is not None for trial in trials):
        found.append(f"Left out as marked bad: {count(bad, 'round')} of the game.")
    if again := len(series.measured_again):
        found.append(
            f"The range of waves was changed along the way, so {count(again, 'session')} "
            f"{'were' if again > 1 else 'was'} measured again in the newest range."
        )
    return found


def plain_sentence(history: History) -> str:
    """The finding for the current series, short enough for the top of a screen."""
    series = history.current
    found, trend = finding(series), series_trend(series)
    parts = [found.answer, found.size]
    if trend and trend.change.muscle_changed:
        parts.append(f"Muscle activity changed by {percent_change(trend.change.muscle)}.")
    if trend and trend.change.clean_time_changed:
        parts.append(f"{_cleaner(trend.change)}.")
    if series and history.changes:
        parts.append(f"This is for set-up {series.name} only.")
    if series and series.measured_again:
        parts.append(f"All are measured in today's bands ({describe_bands(series.summary)}).")
    return " ".join(parts)


def _cleaner(change: Change) -> str:
    return f"The signal also became {'cleaner' if change.clean_points > 0 else 'less clean'}"
