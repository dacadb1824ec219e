"""Grand means of labelled groups, and their differences. The person is the unit."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean, stdev

from scipy.stats import mannwhitneyu

from nfb_tui.assessment.method import MAGNITUDES
from nfb_tui.assessment.recording import RecordingResult
from nfb_tui.errors import NfbError
from nfb_tui.review.stats.holm import holm
from nfb_tui.wording import listing

SiteMeasure = tuple[str, str]
"""A site and a measure."""
_CONTROL_WORDS = ("control", "healthy", "typical", "non", "no ", "without")
_LEAST_TO_TEST = 3


@dataclass(frozen=True)
class Group:
    """The people with one label, each with a mean for every site and measure."""

    label: str
    people: Mapping[str, Mapping[SiteMeasure, float]]

    def values(self, place: SiteMeasure) -> list[float]:
        return [person[place] for person in self.people.values() if place in person]

    @property
    def places(self) -> list[SiteMeasure]:
        return list(dict.fromkeys(place for person in self.people.values() for place in person))

    def grand_mean(self, place: SiteMeasure) -> float | None:
        values = self.values(place)
        return fmean(values) if values else None

    def deviation(self, place: SiteMeasure) -> float | None:
        values = self.values(place)
        return stdev(values) if len(values) > 1 else None


@dataclass(frozen=True, kw_only=True)
class Difference:
    """How a group differs from the reference group in one measure at one site."""

    group: str
    reference: str
    site: str
    measure: str
    mean: float
    reference_mean: float
    percent_difference: float
    auc: float | None = None
    """The chance that a person of the group has a higher value than one of the reference."""
    p: float | None = None
    p_corrected: float | None = None


def form_groups(
    recordings: Sequence[RecordingResult], label_of_all: str | None = None
) -> list[Group]:
    """Group the recordings by label, averaging each person's recordings first.

    Magnitudes are dropped if the units differ.
    """
    dropped = MAGNITUDES if len({recording.unit for recording in recordings}) > 1 else ()
    found: dict[str, dict[str, dict[SiteMeasure, list[float]]]] = defaultdict(dict)
    for recording in recordings:
        if label := label_of_all or recording.member.label:
            person = found[label].setdefault(recording.member.person, defaultdict(list))
            for name, site in recording.sites.items():
                for measure, value in site.means.items():
                    if measure not in dropped:
                        person[name, measure].append(value)
    return [
        Group(label, {who: {at: fmean(v) for at, v in own.items()} for who, own in people.items()})
        for label, people in found.items()
    ]


def choose_reference(labels: Sequence[str], asked: str | None) -> str | None:
    """Return the label asked for, else one that reads like a control group, else the last."""
    if asked is None:
        controls = (label for label in labels if label.casefold().startswith(_CONTROL_WORDS))
        return next(controls, labels[-1] if labels else None)
    for label in labels:
        if label.casefold() == asked.casefold():
            return label
    offer = f"Use {listing(labels)}." if labels else "Labels come from a cohort's CSV."
    raise NfbError(f"No group is labelled {asked!r}. {offer}")


def compare_groups(groups: Sequence[Group], reference: Group) -> list[Difference]:
    """Compare every other group with the reference, correcting for the number of tests."""
    differences = [
        _difference(group, reference, place)
        for group in groups
        if group is not reference
        for place in group.places
        if reference.grand_mean(place)
    ]
    corrected = holm({at: one.p for at, one in enumerate(differences) if one.p is not None})
    return [replace(one, p_corrected=corrected.get(at)) for at, one in enumerate(differences)]


def _difference(group: Group, reference: Group, place: SiteMeasure) -> Difference:
    ours, theirs = group.values(place), reference.values(place)
    difference = Difference(
        group=group.label,
        reference=reference.label,
        site=place[0],
        measure=place[1],
        mean=fmean(ours),
        reference_mean=fmean(theirs),
        percent_difference=100 * (fmean(ours) / fmean(theirs) - 1),
    )
    if min(len(ours), len(theirs)) < _LEAST_TO_TEST:
        return difference
    # Test by ranks, since ratios are skewed and one restless child would decide a t-test.
    test = mannwhitneyu(ours, theirs)
    auc = float(test.statistic) / (len(ours) * len(theirs))
    return replace(difference, auc=auc, p=float(test.pvalue))
