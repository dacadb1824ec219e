"""The report of an assessment."""

from nfb_tui.assessment.assess import Assessment
from nfb_tui.assessment.figures import people_figure, scalp_maps, spectrum_figure
from nfb_tui.assessment.groups import SiteMeasure
from nfb_tui.assessment.method import BANDS_HZ, EPOCH_S, LIMIT_DEVIATIONS, PASSBAND_HZ
from nfb_tui.assessment.recording import RecordingResult
from nfb_tui.assessment.tables import (
    assessment_cautions,
    assessment_sentence,
    comparison_blocks,
    grand_means_table,
    in_detail,
    main_site,
    recordings_table,
    remarks_table,
    site_tables,
)
from nfb_tui.reporting.page import Block, Page, Section, words_section
from nfb_tui.wording import count, listing

_WORDS = {
    "Site": "A place on the head, such as Cz at the top.",
    "Band": "A brain rhythm. From slow to fast they are delta, theta, alpha, beta and gamma.",
    "Power": "How strong a rhythm is. Relative power is its share of the whole signal.",
    "Ratio": "One rhythm's power divided by another's. It has no unit.",
    "Epoch": "One of the equal pieces into which a recording is cut.",
    "Grand mean": "The average over the people of a group.",
    "p": "How often chance alone would give so large a difference. A corrected p allows for "
    "the number of comparisons.",
    "AUC": "How well a measure tells two groups apart. At 0.5 it does not do so at all.",
}


def assessment_page(assessment: Assessment) -> Page:
    recordings = assessment.recordings
    sections = []
    if len(recordings) > 1:
        sections += [Section("Groups", _group_blocks(assessment)), _recordings_section(assessment)]
    if in_detail(assessment):
        sections += [Section(one.member.path.name, _recording_blocks(one)) for one in recordings]
    sites = {name for recording in recordings for name in recording.sites}
    return Page(
        title="Assessment by band ratios",
        subtitle=f"{count(len(recordings), 'recording')}, {count(len(sites), 'site')}",
        summary=assessment_sentence(assessment),
        cautions=[*assessment_cautions(assessment), *assessment.left_out],
        sections=[*sections, words_section(_WORDS)],
        methods=_methods(assessment),
    )


def _group_blocks(assessment: Assessment) -> list[Block]:
    groups = assessment.groups
    means = {g.label: {at: g.grand_mean(at) or 0.0 for at in g.places} for g in groups}
    percents: dict[str, dict[SiteMeasure, float]] = {}
    for one in assessment.differences:
        percents.setdefault(one.group, {})[one.site, one.measure] = one.percent_difference
    maps = [scalp_maps("Grand means, seen from above with the nose up.", means)]
    if percents:
        caption = (
            f"Difference from {assessment.differences[0].reference}, in percent. Colour is no "
            "evidence: see the corrected p-values."
        )
        maps.append(scalp_maps(caption, percents, centred=True))
    return [
        people_figure(groups, main_site(assessment)),
        *comparison_blocks(assessment),
        *filter(None, maps),
        *(grand_means_table(group, assessment.differences) for group in groups),
    ]


def _recordings_section(assessment: Assessment) -> Section:
    tables = recordings_table(assessment), remarks_table(assessment)
    return Section("Recordings", [table for table in tables if table.rows])


def _recording_blocks(recording: RecordingResult) -> list[Block]:
    values = {
        (name, measure): mean
        for name, site in recording.sites.items()
        for measure, mean in site.means.items()
    }
    path = recording.member.path
    warnings = [one.replace(str(path), path.name) for one in recording.warnings]
    figures = [
        scalp_maps("Power ratios, seen from above with the nose up.", {"": values}),
        spectrum_figure(recording) if recording.spectrum else None,
    ]
    return [*warnings, *filter(None, figures), *site_tables(recording)]


def _methods(assessment: Assessment) -> list[str]:
    rates = sorted({recording.sampling_rate_hz for recording in assessment.recordings})
    limit = assessment.settings.limit
    passed = (
        f"±{limit:g} in the recording's unit"
        if limit
        else f"{LIMIT_DEVIATIONS} robust standard deviations of its channel"
    )
    bands = ", ".join(f"{b.replace('_', ' ')} {low}-{high}" for b, (low, high) in BANDS_HZ.items())
    passband = "-".join(map(str, PASSBAND_HZ))
    methods = [
        f"The signals, sampled at {listing(f'{rate:g}' for rate in rates)} Hz, kept the reference "
        "they were recorded with. Lost, flat and clipped stretches were dropped, the offset and "
        f"any hum removed, and the rest filtered to {passband} Hz without phase shift. "
        f"Wherever the signal passed {passed}, it was cut from the last zero crossing before to "
        "the second one after, and the ends were joined. "
        "Spectra of 1 s Hann windows without overlap were averaged into "
        f"epochs of {EPOCH_S} s. The bands in hertz are {bands}, each without its upper edge. "
        f"Relative power is of {passband} Hz. Ratios are of power, taken in each epoch and then "
        "averaged.",
        "The alpha frequency is the peak in 7-14 Hz above the 1/f slope, in the mean spectrum of "
        "the parietal and occipital sites, or of all sites where those are absent. It is most "
        "reliable with the eyes closed. Scalp maps are thin-plate splines through the sites.",
    ]
    if assessment.differences:
        methods.append(
            "A person's recordings were averaged, and a grand mean is the mean over people. Each "
            f"group was compared with {assessment.differences[0].reference} by a two-sided "
            "Mann-Whitney test, given three people in both. Corrected p-values are by Holm's "
            "method, over every site, measure and group."
        )
    return methods
