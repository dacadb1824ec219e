"""Scores from tests and checklists, taken before and after training."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean, stdev
from typing import Literal

from nfb_tui.errors import NfbError
from nfb_tui.records.trainees import Outcome, Trainee, edit_trainee
from nfb_tui.wording import name_key, printable

When = Literal["before", "after"]
WHENS: tuple[When, ...] = ("before", "after")
_LARGEST_SCORE = 1e18


@dataclass(frozen=True)
class PairedTest:
    """A paired t-test of one measure's scores from before and after training."""

    measure: str
    n: int
    mean_before: float
    mean_after: float
    mean_change: float
    ci95: tuple[float, float] | None = None
    """This and the fields below are None without two trainees whose changes differ."""
    t: float | None = None
    df: int | None = None
    p: float | None = None
    p_corrected: float | None = None


def score_pairs(trainee: Trainee) -> dict[str, dict[When, float]]:
    """Return the trainee's before and after scores for each measure."""
    pairs: dict[str, dict[When, float]] = {}
    for outcome in trainee.outcomes:
        pairs.setdefault(outcome.measure, {})[outcome.when] = outcome.score
    return pairs


def make_outcome(measure: str, when: When, score: float) -> Outcome:
    measure = " ".join(printable(measure).split())
    if not measure:
        raise NfbError("The measure has no name. Give that of the test or checklist.")
    if not math.isfinite(score):
        raise NfbError(f"{score} is no score. Give a number.")
    if abs(score) > _LARGEST_SCORE:
        raise NfbError(
            f"{score:g} is too large for the {when} score of {measure}. "
            f"Give a number within ±{_LARGEST_SCORE:g}."
        )
    return Outcome(measure=measure, when=when, score=score)


def store_outcomes(trainee_id: str, outcomes: Iterable[Outcome]) -> None:
    """Store scores. Each replaces any earlier one for the same measure and time."""
    with edit_trainee(trainee_id) as trainee:
        for new in outcomes:
            same = [
                old for old in trainee.outcomes if name_key(old.measure) == name_key(new.measure)
            ]
            if replaced := next((old for old in same if old.when == new.when), None):
                replaced.score = new.score
            else:
                spelling = same[0].measure if same else new.measure
                trainee.outcomes.append(new.model_copy(update={"measure": spelling}))


def remove_outcomes(trainee_id: str, measure: str) -> None:
    with edit_trainee(trainee_id) as trainee:
        kept = [one for one in trainee.outcomes if name_key(one.measure) != name_key(measure)]
        if len(kept) == len(trainee.outcomes):
            raise NfbError(f"There is no score called {measure!r}. `nfb outcomes` lists them.")
        trainee.outcomes = kept


def score_cautions(trainees: Sequence[Trainee], *, by_name: bool = True) -> list[str]:
    """Name each stored score that is too large for `paired_tests`."""
    return [
        f"Left out of the tests: {trainee.name if by_name else trainee.id}'s {one.when} score "
        f"for {one.measure}, {one.score:g}. Correct it with `nfb outcomes set`."
        for trainee in trainees
        for one in trainee.outcomes
        if not _is_usable(one.score)
    ]


def _is_usable(score: float) -> bool:
    return abs(score) <= _LARGEST_SCORE


def paired_tests(trainees: Sequence[Trainee]) -> list[PairedTest]:
    """Test each measure's change, over the trainees who have both scores."""
    from scipy import stats

    from nfb_tui.review.stats.holm import holm

    spellings: dict[str, str] = {}
    pairs: dict[str, list[tuple[float, float]]] = {}
    for trainee in trainees:
        for measure, scores in score_pairs(trainee).items():
            if len(scores) == len(WHENS) and all(map(_is_usable, scores.values())):
                name = spellings.setdefault(name_key(measure), measure)
                pairs.setdefault(name, []).append((scores["before"], scores["after"]))
    tests = []
    for measure, both in pairs.items():
        before, after = zip(*both, strict=True)
        changes = [late - early for early, late in both]
        test = PairedTest(measure, len(both), fmean(before), fmean(after), fmean(changes))
        if len(both) > 1 and stdev(changes) > 1e-9 * abs(test.mean_change):
            result = stats.ttest_rel(after, before)
            low, high = map(float, result.confidence_interval())
            t, p = float(result.statistic), float(result.pvalue)
            test = replace(test, ci95=(low, high), t=t, df=len(both) - 1, p=p)
        tests.append(test)
    corrected = holm({test.measure: test.p for test in tests if test.p is not None})
    return [replace(test, p_corrected=corrected.get(test.measure)) for test in tests]
