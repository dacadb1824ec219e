"""An assessment in words and tables."""

import math
from collections.abc import Sequence

from nfb_tui.assessment.assess import Assessment
from nfb_tui.assessment.groups import Difference, Group
from nfb_tui.assessment.method import BANDS_HZ, RATIOS, STUDY_SITES
from nfb_tui.assessment.recording import RecordingResult
from nfb_tui.reporting.labels import measure_label
from nfb_tui.reporting.page import Block, Table
from nfb_tui.wording import MISSING, capital, count, fixed, listing, number, p_value

_ALPHA = 0.05
_LARGEST_SHOWN = 8
_MOST_IN_DETAIL = 4
_MARKER_SITES = ("C3", "Cz", "P3", "Pz", "P4")


def main_site(assessment: Assessment) -> str:
    """Return Cz, or else the first of the study's sites, or else the first of all."""
    sites = [name for recording in assessment.recordings for name in recording.sites]
    return next((name for name in ("Cz", *STUDY_SITES) if name in sites), sites[0])


def in_detail(assessment: Assessment) -> bool:
    """Whether there are few enough recordings to show each one's sites."""
    return len(assessment.recordings) <= _MOST_IN_DETAIL


def assessment_sentence(assessment: Assessment) -> str:
    if assessment.differences:
        return _groups_sentence(assessment)
    site = main_site(assessment)
    [first, *others] = assessment.recordings
    if others:
        values = [
            r.sites[site].means["theta_low_beta"] for r in (first, *others) if site in r.sites
        ]
        peaks = sum(recording.iaf_hz is not None for recording in assessment.recordings)
        return (
            f"Over {count(len(values), 'recording')} at {site}, theta/low beta runs from "
            f"{number(min(values))} to {number(max(values))}. "
            f"The alpha peak is clear in {peaks} of {len(others) + 1}."
        )
    means = first.sites[site].means
    peak = (
        f"The alpha peak is at {first.iaf_hz:.1f} Hz."
        if first.iaf_hz
        else "No alpha peak is clear."
    )
    return (
        f"At {site}, theta/low beta is {number(means['theta_low_beta'])} and alpha/delta is "
        f"{number(means['alpha_delta'])}. {peak}"
    )


def _groups_sentence(assessment: Assessment) -> str:
    who = listing(f"{group.label} ({len(group.people)})" for group in assessment.groups)
    tested = _by_evidence(assessment.differences)
    if not tested:
        return f"The groups {who} are too small to test, so their differences are only described."
    clear = [one for one in tested if (one.p_corrected or 0) < _ALPHA]
    raw = sum((one.p or 0) < _ALPHA for one in tested)
    if not clear:
        return (
            f"No clear difference between {who}: none of {len(tested)} comparisons holds after "
            f"correcting for their number. Uncorrected, {raw} have p < {_ALPHA}, where chance "
            f"alone gives about {_ALPHA * len(tested):.0f}."
        )
    best = clear[0]
    ratios = sum(one.measure in RATIOS for one in clear)
    return (
        f"Between {who}, {len(clear)} of {len(tested)} comparisons hold after correcting for "
        f"their number, {ratios or 'none'} of them of a ratio. The clearest is "
        f"{measure_label(best.measure)} at {best.site}: "
        f"{fixed(best.percent_difference, signed=True)} % in {best.group} against {best.reference}."
        + (" Gamma at the scalp is often muscle." if "gamma" in best.measure else "")
    )


def assessment_cautions(assessment: Assessment) -> list[str]:
    units = {recording.unit for recording in assessment.recordings}
    found = ["This describes recordings. It cannot tell whether anyone has a condition."]
    if len(units) > 1:
        found.append("Some recordings are uncalibrated, so magnitudes are not compared.")
    elif units == {"counts"}:
        found.append("The recordings are uncalibrated: magnitudes are in counts, not microvolts.")
    return found


def assessment_blocks(assessment: Assessment) -> list[Block]:
    """Return the paragraphs and tables that a terminal shows."""
    blocks = comparison_blocks(assessment)
    if len(assessment.recordings) > 1:
        blocks += [grand_means_table(group, assessment.differences) for group in assessment.groups]
        blocks.append(recordings_table(assessment))
    if in_detail(assessment):
        for recording in assessment.recordings:
            blocks += [f"{recording.member.path.name}:", *site_tables(recording)]
    return blocks


def remarks_table(assessment: Assessment) -> Table:
    """List each warning once, with the files that it applies to."""
    files: dict[str, list[str]] = {}
    for recording in assessment.recordings:
        name = recording.member.path.name
        for warning in recording.warnings:
            # Without its file's name, a warning that many files share is told once.
            shared = warning.removeprefix(f"{recording.member.path} ").removeprefix(f"{name} ")
            files.setdefault(shared if shared == warning else f"It {shared}", []).append(name)
    rows = [
        [what, "every file" if 1 < len(names) == len(assessment.recordings) else ", ".join(names)]
        for what, names in files.items()
    ]
    return Table("Remarks", ("Remark", "Files"), rows)


def recordings_table(assessment: Assessment) -> Table:
    site = main_site(assessment)
    rows = []
    for recording in assessment.recordings:
        at = recording.sites.get(site)
        rows.append(
            [
                recording.member.path.name,
                recording.member.label or "",
                fixed(recording.seconds),
                fixed(100 * at.seconds_kept / recording.seconds) if at else MISSING,
                fixed(recording.iaf_hz, 1),
                *(number(at.means[name]) if at else MISSING for name in RATIOS),
            ]
        )
    columns = ("File", "Label", "Seconds", "Kept %", "Alpha Hz", *_titles(list(RATIOS)))
    return Table(f"Recordings, with their ratios at {site}", columns, rows).without_empty_columns()


def site_tables(recording: RecordingResult) -> list[Table]:
    """The ratios, the relative powers and the magnitudes of one recording."""

    def cell(name: str, measure: str) -> str:
        site = recording.sites[name]
        spread = site.variances.get(measure)
        mean = number(site.means.get(measure))
        return mean if spread is None else f"{mean} ± {number(math.sqrt(spread), 2)}"

    def table(caption: str, measures: Sequence[str], titles: Sequence[str]) -> Table:
        rows = [[name, *(cell(name, one) for one in measures)] for name in recording.sites]
        return Table(caption, ("Site", *titles), rows).without_empty_columns()

    ratios = Table(
        "Power ratios",
        ("Site", *_titles(list(RATIOS)), "Alpha Hz", "Kept %"),
        [
            [
                name,
                *(cell(name, ratio) for ratio in RATIOS),
                fixed(site.iaf_hz, 1),
                fixed(100 * site.seconds_kept / recording.seconds),
            ]
            for name, site in recording.sites.items()
        ],
        "Mean ± standard deviation over the epochs.",
    )
    bands = [capital(band.replace("_", " ")) for band in BANDS_HZ]
    unit = "µV" if recording.unit == "uV" else recording.unit
    return [
        ratios,
        table("Relative power", list(BANDS_HZ), bands),
        table(f"Magnitude, {unit} RMS", [f"{band}_magnitude" for band in BANDS_HZ], bands),
    ]


def comparison_blocks(assessment: Assessment) -> list[Block]:
    """The differences at the main site, and the largest anywhere."""
    site = main_site(assessment)
    at_site = [one for one in assessment.differences if one.site == site]
    tables = [
        _differences_table(f"Grand means at {site}", at_site),
        _differences_table(
            "The clearest differences at any site",
            _by_evidence(assessment.differences)[:_LARGEST_SHOWN],
        ),
    ]
    blocks: list[Block] = [table for table in tables if table.rows]
    if blocks and (marker := _marker_sentence(assessment.groups)):
        blocks.append(marker)
    return blocks


def grand_means_table(group: Group, differences: Sequence[Difference]) -> Table:
    percents = {
        (one.site, one.measure): f" ({fixed(one.percent_difference, signed=True)} %)"
        for one in differences
        if one.group == group.label
    }
    rows = [
        [
            site,
            *(number(group.grand_mean((site, r))) + percents.get((site, r), "") for r in RATIOS),
        ]
        for site in dict.fromkeys(site for site, _ in group.places)
    ]
    return Table(
        f"Grand means of {group.label} ({count(len(group.people), 'person', 'people')})",
        ("Site", *_titles(list(RATIOS))),
        rows,
        f"In brackets, the difference from {differences[0].reference}." if percents else "",
    )


def _differences_table(caption: str, differences: Sequence[Difference]) -> Table:
    labels = list(dict.fromkeys(one.group for one in differences))
    rows = [
        [
            capital(measure_label(one.measure)),
            one.site,
            one.group if len(labels) > 1 else "",
            number(one.mean),
            number(one.reference_mean),
            fixed(one.percent_difference, 1, signed=True),
            fixed(one.auc, 2),
            p_value(one.p),
            p_value(one.p_corrected),
        ]
        for one in differences
    ]
    means = (labels[0] if len(labels) == 1 else "Mean", differences[0].reference if rows else "")
    return Table(
        caption,
        ("Measure", "Site", "Group", *means, "Diff. %", "AUC", "p", "p corr."),
        rows,
        "AUC is the chance that a person of the group has a higher value than one of the "
        "reference group; 0.5 is no difference.",
    ).without_empty_columns()


def _marker_sentence(groups: Sequence[Group]) -> str:
    """Say how many in each group have alpha/delta above 1 at all the marker sites."""
    places = [(site, "alpha_delta") for site in _MARKER_SITES]
    parts = []
    for group in groups:
        people = [one for one in group.people.values() if all(place in one for place in places)]
        if len(people) < 3:
            return ""
        above = sum(all(one[place] > 1 for place in places) for one in people)
        parts.append(f"{above} of {len(people)} in {group.label}")
    return (
        f"Alpha/delta is above 1 at all of {listing(_MARKER_SITES)} for {listing(parts)}. That "
        "pattern has been proposed as a marker, and has not been verified."
    )


def _by_evidence(differences: Sequence[Difference]) -> list[Difference]:
    """Return the differences that were tested, the smallest p-value first."""
    return sorted((one for one in differences if one.p is not None), key=lambda one: one.p or 0)


def _titles(measures: Sequence[str]) -> list[str]:
    return [capital(measure_label(measure)) for measure in measures]
