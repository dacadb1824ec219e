"""Recordings made elsewhere, as a trainee's sessions."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

from nfb_tui.batch import Batch, Progress, run_batch
from nfb_tui.engine.config import EngineConfig
from nfb_tui.engine.output import Output
from nfb_tui.importing.dates import DatedFile, date_files, given_dates, names_date
from nfb_tui.importing.recording_minutes import analyse_recording, montage_of
from nfb_tui.records.describe import describe_doubts
from nfb_tui.records.events import EndEvent, Event, NoContactEvent
from nfb_tui.records.home import data_home
from nfb_tui.records.same_recording import FINGERPRINT
from nfb_tui.records.sessions import (
    edit_summary,
    load_sessions,
    new_session_folder,
    session_folders,
)
from nfb_tui.records.summary import Trial
from nfb_tui.session.new_summary import new_summary
from nfb_tui.session.recorder import Recorder
from profiles.difficulty import Profile
from profiles.loader import load
from profiles.protocol import Protocol
from sources import InputOptions
from sources.files import open_recording
from sources.interface import Samples
from sources.recording import NO_CONTACT, Recording

_BLOCK_S = 10
_FINGERPRINTED_SAMPLES = 10_000


@dataclass(frozen=True, kw_only=True)
class ImportSettings:
    """How to read the imported recordings, and which site and protocol to measure."""

    options: InputOptions
    site: str | None = None
    eog: str | None = None
    protocol: str | None = None


class NewFile(NamedTuple):
    """A recording to import, and the fingerprint by which its samples are known again."""

    dated: DatedFile
    fingerprint: str


@dataclass(frozen=True)
class Selection:
    """The files to import, oldest first, and a message for each one that is left out."""

    files: list[NewFile]
    problems: list[str]


def select_files(
    paths: Sequence[Path],
    dates: Sequence[str],
    trainee_id: str | None,
    options: InputOptions,
    progress: Progress | None = None,
) -> Selection:
    """Date the files that can be read, leaving out repeats and what the trainee has already."""
    given = given_dates(paths, dates)
    sessions = load_sessions(session_folders(trainee_id))[0] if trainee_id else []
    known = {getattr(session.summary, FINGERPRINT, "") for session in sessions}
    batch = run_batch(partial(identify, options=options), paths, progress=progress)
    problems = list(batch.problems)
    kept: dict[str, Path] = {}
    headers: dict[Path, datetime | None] = {}
    # Of two copies, the one with a date in its name is kept.
    for path, (fingerprint, started) in sorted(batch.done, key=lambda one: not names_date(one[0])):
        if fingerprint in known:
            problems.append(f"{path} is a session of this trainee already, and counts only once.")
        elif fingerprint in kept:
            problems.append(
                f"{path} is the same recording as {kept[fingerprint]}, which counts only once."
            )
        else:
            kept[fingerprint], headers[path] = path, started
    fingerprints = {path: fingerprint for fingerprint, path in kept.items()}
    dated = date_files(list(headers), [given[path] for path in headers if given], headers)
    return Selection([NewFile(one, fingerprints[one.path]) for one in dated], problems)


def import_files(
    files: Sequence[NewFile],
    trainee_id: str,
    settings: ImportSettings,
    progress: Progress | None = None,
) -> Batch[NewFile, tuple[Path, tuple[str, ...]]]:
    """Import each file as a session. Each result is the new folder and the file's warnings."""
    job = partial(_import, trainee_id=trainee_id, settings=settings)
    return run_batch(job, files, progress=progress, name=lambda one: str(one.dated.path))


def identify(path: Path, options: InputOptions) -> tuple[str, datetime | None]:
    """Return a recording's fingerprint and the start that its header gives."""
    recording = open_recording(path, options)
    digest = hashlib.sha256()
    for block in _blocks(recording, _FINGERPRINTED_SAMPLES):
        digest.update(block.tobytes())
    return f"{recording.sample_count}-{digest.hexdigest()[:16]}", recording.started


def _blocks(recording: Recording, stop: int) -> Iterator[Samples]:
    """Yield the samples before `stop` a block at a time, so that any length fits in memory."""
    size = max(round(_BLOCK_S * recording.info.sampling_rate_hz), 1)
    for start in range(0, min(stop, recording.sample_count), size):
        yield recording.read(None, start, min(start + size, stop))


def _import(
    file: NewFile, trainee_id: str, settings: ImportSettings
) -> tuple[Path, tuple[str, ...]]:
    dated = file.dated
    recording = open_recording(dated.path, settings.options)
    folder = _store(recording, trainee_id, settings, dated.started)
    with edit_summary(folder) as summary:
        setattr(summary, FINGERPRINT, file.fingerprint)
    remarks = [*dated.remarks, *describe_doubts(summary.doubts)]
    return folder, (*recording.warnings, *(f"{dated.path.name}: {one}" for one in remarks))


def import_recording(
    path: Path,
    options: InputOptions,
    *,
    trainee_id: str | None,
    site: str | None = None,
    eog: str | None = None,
    protocol: str | None = None,
    started: datetime | None = None,
) -> Path:
    """Store one recording as a session, without asking whether the trainee has it already."""
    recording = open_recording(path, options)
    settings = ImportSettings(options=options, site=site, eog=eog, protocol=protocol)
    started = started or date_files([path], [], {path: recording.started})[0].started
    return _store(recording, trainee_id, settings, started)


def _store(
    recording: Recording, trainee_id: str | None, settings: ImportSettings, started: datetime
) -> Path:
    """Store a recording as a session of one trial, with no baseline and no feedback."""
    trained = load(Protocol, settings.protocol or "theta-beta", data_home())
    montage = montage_of(recording, trained, settings.site, settings.eog)
    table = analyse_recording(recording, montage, trained)
    minutes = table.minutes
    config = EngineConfig(montage=montage, protocol=trained, profile=Profile(name="none"), steps=())
    summary = new_summary(replace(config, eyes_closed=trained.eyes == "closed"), started)
    summary.trainee, summary.profile, summary.doubts = trainee_id, {}, list(table.doubts)
    clean_seconds = sum(minute.clean_seconds for minute in minutes)
    summary.trials = [
        Trial(number=1, kind="train", t=0, seconds=minutes[-1].t, clean_seconds=clean_seconds)
    ]
    recorder = Recorder(new_session_folder(trainee_id, summary.id), config, summary)
    try:
        no_contact: list[Event] = [
            NoContactEvent(t=note.onset_s, seconds=note.duration_s)
            for note in recording.annotations
            if note.text == NO_CONTACT
        ]
        recorder.write(None, Output(events=no_contact))
        for block in _blocks(recording, recording.sample_count):
            recorder.write(block, Output())
        summary.seconds, summary.ended = round(recording.duration_s, 6), "imported"
        end = EndEvent(t=summary.seconds, ended=summary.ended)
        last = Output(events=[end], summary_changed=True)
        for by_signal in zip(*table.by_signal, strict=True):
            last.add_minute(by_signal)
        recorder.write(None, last)
    finally:
        recorder.close()
    recorder.require_whole()
    return recorder.writer.folder
