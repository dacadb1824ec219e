"""An assessment of many recordings, and its JSON."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any

from nfb_tui.assessment.groups import (
    Difference,
    Group,
    choose_reference,
    compare_groups,
    form_groups,
)
from nfb_tui.assessment.method import BANDS_HZ, MEASURES, AssessmentSettings
from nfb_tui.assessment.recording import RecordingResult, assess_recording
from nfb_tui.assessment.site import SiteResult
from nfb_tui.batch import Progress, run_batch
from nfb_tui.errors import NfbError
from nfb_tui.importing.cohort import gather_members


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """The results for every recording, with the groups they form and how those differ."""

    settings: AssessmentSettings
    recordings: Sequence[RecordingResult]
    groups: Sequence[Group]
    """The labelled groups, or everyone as one group if nobody has a label."""
    differences: Sequence[Difference]
    problems: Sequence[str]
    notices: Sequence[str] = ()
    """What came up in reading a cohort's table."""

    @property
    def left_out(self) -> list[str]:
        return [*self.notices, *(f"Left out: {problem}" for problem in self.problems)]


def assess(
    paths: Sequence[Path], settings: AssessmentSettings, progress: Progress | None = None
) -> Assessment:
    """Assess recordings, or cohorts given as CSV files. It fails only if none can be used."""
    notices: list[str] = []
    members = gather_members(paths, notices)
    labels = list(dict.fromkeys(member.label for member in members if member.label))
    reference_label = choose_reference(labels, settings.reference)
    batch = run_batch(
        partial(assess_recording, settings=settings),
        members,
        progress=progress,
        name=lambda member: str(member.path),
    )
    if not batch.done:
        others = f" (None of the {len(members)} could be assessed.)" if len(members) > 1 else ""
        raise NfbError(f"{batch.problems[0]}{others}" if members else "Give a recording to assess.")
    recordings = [result for _, result in batch.done]
    groups = form_groups(recordings) or form_groups(recordings, "all")
    reference = next((group for group in groups if group.label == reference_label), None)
    return Assessment(
        settings=settings,
        recordings=recordings,
        groups=groups,
        differences=compare_groups(groups, reference) if reference else [],
        problems=batch.problems,
        notices=notices,
    )


def assessment_json(assessment: Assessment) -> dict[str, Any]:
    return {
        "recordings": [
            {
                "file": str(recording.member.path),
                "person": recording.member.person,
                "label": recording.member.label,
                "seconds": recording.seconds,
                "sampling_rate": recording.sampling_rate_hz,
                "unit": recording.unit,
                "iaf_hz": recording.iaf_hz,
                "sites": {name: _site_json(site) for name, site in recording.sites.items()},
                "warnings": recording.warnings,
            }
            for recording in assessment.recordings
        ],
        "groups": {group.label: _group_json(group) for group in assessment.groups},
        "differences": [asdict(difference) for difference in assessment.differences],
        "bands_hz": BANDS_HZ,
        "problems": list(assessment.problems),
    }


def _site_json(site: SiteResult) -> dict[str, Any]:
    return {
        **{measure: site.means.get(measure) for measure in MEASURES},
        "sd": {measure: math.sqrt(variance) for measure, variance in site.variances.items()},
        "variance": site.variances,
        "iaf_hz": site.iaf_hz,
        "channel": site.label,
        "limit": site.limit,
        "seconds_kept": site.seconds_kept,
        "epochs": site.epochs,
    }


def _group_json(group: Group) -> dict[str, Any]:
    sites: dict[str, dict[str, Any]] = {}
    for place in group.places:
        site = sites.setdefault(place[0], {"sd": {}})
        site[place[1]] = group.grand_mean(place)
        site["sd"][place[1]] = group.deviation(place)
    return {"people": len(group.people), "sites": sites}
