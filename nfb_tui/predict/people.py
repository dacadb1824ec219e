"""A cohort as phase locking values: who is in it, and on which channels."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from nfb_tui.batch import Progress, run_batch
from nfb_tui.dsp.arrays import Flags
from nfb_tui.errors import NfbError
from nfb_tui.importing.cohort import Member, read_cohort
from nfb_tui.predict.features import Features, Locking, extract, pair_indices
from nfb_tui.predict.method import LEAST_PEOPLE_A_LABEL, PredictionSettings
from nfb_tui.records.sessions import RAW, load_sessions, session_folders
from nfb_tui.records.trainees import list_trainees
from nfb_tui.wording import count, listing

_NEGATIVE = re.compile(r"(?i)no|un|control|healthy|typical|false|0$")
_FEW_PEOPLE = 30


@dataclass(frozen=True, kw_only=True)
class People:
    """A cohort's phase locking values and labels, on the channels that everyone has."""

    names: list[str]
    locking: list[Locking]
    """One array for each person."""
    is_positive: Flags
    labels: tuple[str, str]
    """The negative label, then the positive one."""
    channels: list[str]
    epoch_s: float
    rates_hz: list[float]
    cautions: list[str]
    """What bears on trusting the result."""
    warnings: list[str]
    """What came up in reading the files."""


def gather_people(
    cohort: Path | None, settings: PredictionSettings, progress: Progress | None
) -> People:
    """Read the recordings of a cohort's CSV or, given None, of the labelled trainees."""
    notices: list[str] = []
    members, cautions = (read_cohort(cohort, notices), notices) if cohort else _trainees()
    if unlabelled := [member.person for member in members if not member.label]:
        raise NfbError(
            f"{cohort} gives no label for {unlabelled[0]}. Fill in a column called label for "
            "everyone, or remove those rows."
        )
    labels = _two_labels(members, settings.positive)
    _require_enough(members, labels, [])
    job = partial(_extract, settings=settings)
    batch = run_batch(job, members, progress=progress, name=lambda member: str(member.path))
    done, channels, lacking = _on_shared_channels(batch.done, cautions)
    problems = batch.problems + lacking
    _require_enough([member for member, _ in done], labels, problems)
    cautions += [f"Left out: {problem}" for problem in problems]
    lengths_s = [features.epoch_s for _, features in done]
    if max(lengths_s) > 1.02 * min(lengths_s):
        raise NfbError(
            f"The epochs last from {min(lengths_s):.3g} to {max(lengths_s):.3g} s, and shorter "
            f"ones seem more locked. Cut them alike with --epoch {min(lengths_s):.3g}."
        )
    by_person: dict[str, list[Locking]] = {}
    for member, features in done:
        pairs = pair_indices(len(features.channels), [features.channels.index(c) for c in channels])
        by_person.setdefault(member.person, []).append(features.locking[:, :, pairs])
    rates_hz = sorted({features.rate_hz for _, features in done})
    if len(rates_hz) > 1:
        cautions.append(
            f"The rates differ ({listing(f'{rate:g}' for rate in rates_hz)} Hz). If the groups "
            "were recorded on different equipment, that may be all the model tells apart."
        )
    if len(by_person) < _FEW_PEOPLE:
        cautions.append(f"With only {len(by_person)} people, every figure here is very uncertain.")
    positive = {member.person for member in members if member.label == labels[1]}
    names = sorted(by_person)
    return People(
        names=names,
        locking=[np.concatenate(by_person[name]) for name in names],
        is_positive=np.array([name in positive for name in names]),
        labels=labels,
        channels=channels,
        epoch_s=lengths_s[0],
        rates_hz=rates_hz,
        cautions=cautions,
        warnings=[warning for _, features in done for warning in features.warnings],
    )


def _extract(member: Member, settings: PredictionSettings) -> Features:
    return extract(member.path, settings)


def _trainees() -> tuple[list[Member], list[str]]:
    """Each labelled trainee's first session with a baseline: the EEG from before training."""
    trainees, cautions = list_trainees(archived=True)
    labelled = [trainee for trainee in trainees if trainee.label]
    if not labelled:
        raise NfbError(
            "No trainee has a label. Give labels with `nfb trainees label NAME LABEL`, or name a "
            "CSV of file, person and label."
        )
    real = [trainee for trainee in labelled if not trainee.simulated]
    if len(real) < len(labelled):
        cautions.append("Simulated trainees are left out." if real else "Everyone is simulated.")
    members = []
    spellings: dict[str, str] = {}
    for trainee in real or labelled:
        folders = [
            session.folder
            for session in load_sessions(session_folders(trainee.id))[0]
            if (session.folder / RAW).is_file()
            and any(not baseline.refused for baseline in session.summary.baselines)
        ]
        label = spellings.setdefault(str(trainee.label).casefold(), str(trainee.label))
        if folders:
            members.append(Member(folders[0], trainee.id, label))
        else:
            cautions.append(f"Left out: trainee {trainee.id} has no session with a baseline.")
    if not members:
        raise NfbError("No labelled trainee has a session with a baseline. Record one for each.")
    return members, cautions


def _two_labels(members: Sequence[Member], positive: str | None) -> tuple[str, str]:
    """Return the negative and the positive label, guessing from the words if not told."""
    labels = sorted({str(member.label) for member in members})
    if len(labels) != 2:
        raise NfbError(
            f"The cohort has {count(len(labels), 'label')} ({listing(labels[:8])}), and "
            "prediction needs exactly two, such as responder and non-responder."
        )
    if positive is None:
        labels.sort(key=lambda label: not _NEGATIVE.match(label))
    elif positive.casefold() in map(str.casefold, labels):
        labels.sort(key=lambda label: label.casefold() == positive.casefold())
    else:
        raise NfbError(f"--positive {positive!r} is no label. Choose from {listing(labels)}.")
    return labels[0], labels[1]


def _require_enough(members: Sequence[Member], labels: Sequence[str], problems: list[str]) -> None:
    sizes = {label: len({m.person for m in members if m.label == label}) for label in labels}
    if min(sizes.values()) < LEAST_PEOPLE_A_LABEL:
        have = listing(f"{size} labelled {label}" for label, size in sizes.items())
        cause = (
            f"{problems[0]} With {count(len(problems), 'file')} left out, too"
            if problems
            else "Too"
        )
        raise NfbError(
            f"{cause} few people are in the cohort: {have}. Folds by person need at least "
            f"{LEAST_PEOPLE_A_LABEL} with each label."
        )


def _on_shared_channels(
    done: list[tuple[Member, Features]], cautions: list[str]
) -> tuple[list[tuple[Member, Features]], list[str], list[str]]:
    """The recordings to use, their common channels, and why others are left out.

    A recording that lacks a few of the usual channels costs those channels; one that lacks many
    is left out itself.
    """
    tally = Counter(channel for _, features in done for channel in features.channels)
    usual = [channel for channel, uses in tally.items() if uses > len(done) / 2]
    kept, problems = [], []
    for member, features in done:
        absent = [channel for channel in usual if channel not in features.channels]
        if len(absent) > len(usual) / 4:
            problems.append(f"{member.path} lacks {listing(absent)}.")
        else:
            kept.append((member, features))
    shared = [c for c in usual if all(c in features.channels for _, features in kept)]
    if kept and len(shared) < 2:
        raise NfbError(
            "The recordings do not share two EEG channels. Compare them with `nfb inspect`, and "
            "give them the same labels with --channels."
        )
    if dropped := [channel for channel in tally if channel not in shared]:
        cautions.append(f"Not every recording has {listing(dropped)}, so none of that is used.")
    return kept, shared, problems
