"""Recordings made elsewhere, as a trainee's sessions."""

import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

from nfb_tui.batch import Batch, Progress, run_batch
from nfb_tui.engine.config import EngineConfig
from nfb_tui.engine.output import Output
from nfb_tui.errors import NfbError
from nfb_tui.importing.dates import DatedFile
from nfb_tui.importing.recording_minutes import analyse_recording, montage_of
from nfb_tui.records.describe import describe_doubts
from nfb_tui.records.events import EndEvent, Event, NoContactEvent
from nfb_tui.records.home import data_home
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
from sources.recording import NO_CONTACT

_BLOCK_S = 10
_FINGERPRINT = "imported_fingerprint"
_FINGERPRINTED_SAMPLES = 10_000


@dataclass(frozen=True, kw_only=True)
class ImportSettings:
    """How to read the imported recordings, and which site and protocol to measure."""

    options: InputOptions
    site: str | None = None
    eog: str | None = None
    protocol: str | None = None


def import_files(
    files: Sequence[DatedFile],
    trainee_id: str,
    settings: ImportSettings,
    progress: Progress | None = None,
) -> Batch[DatedFile, tuple[Path, tuple[str, ...]]]:
    """Import each file as a session. Each result is the new folder and the file's warnings."""
    sessions, _ = load_sessions(session_folders(trainee_id))
    known = {getattr(session.summary, _FINGERPRINT, "") for session in sessions}
    job = partial(_import, trainee_id=trainee_id, settings=settings, known=known)
    return run_batch(job, files, progress=progress, name=lambda one: str(one.path))


def _import(
    file: DatedFile, trainee_id: str, settings: ImportSettings, known: Collection[str]
) -> tuple[Path, tuple[str, ...]]:
    """Import one file, unless the trainee already has a session with the same samples."""
    recording = open_recording(file.path, settings.options)
    digest = hashlib.sha256(recording.read(stop=_FINGERPRINTED_SAMPLES).tobytes()).hexdigest()
    fingerprint, warnings = f"{recording.sample_count}-{digest[:16]}", recording.warnings
    del recording  # it may hold every sample, and is about to be read again
    if fingerprint in known:
        raise NfbError(f"{file.path} is a session of this trainee already, and counts only once.")
    folder = import_recording(
        file.path,
        settings.options,
        trainee_id=trainee_id,
        site=settings.site,
        eog=settings.eog,
        protocol=settings.protocol,
        started=file.started,
    )
    with edit_summary(folder) as summary:
        setattr(summary, _FINGERPRINT, fingerprint)
    doubts = (f"{file.path.name}: {one}" for one in describe_doubts(summary.doubts))
    return folder, (*warnings, *doubts)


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
    """Store a recording as a session of one trial, with no baseline and no feedback."""
    recording = open_recording(path, options)
    trained = load(Protocol, protocol or "theta-beta", data_home())
    montage = montage_of(recording, trained, site, eog)
    table = analyse_recording(recording, montage, trained)
    minutes = table.minutes
    config = EngineConfig(montage=montage, protocol=trained, profile=Profile(name="none"), steps=())
    summary = new_summary(
        config, started or datetime.fromtimestamp(path.stat().st_mtime).astimezone()
    )
    summary.trainee, summary.profile, summary.doubts = trainee_id, {}, table.doubts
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
        size = round(_BLOCK_S * montage.rate_hz)
        for start in range(0, recording.sample_count, size):
            recorder.write(recording.read(None, start, start + size), Output())
        summary.seconds, summary.ended = round(recording.duration_s, 6), "imported"
        end = EndEvent(t=summary.seconds, ended=summary.ended)
        recorder.write(None, Output(minutes=minutes, events=[end], summary_changed=True))
    finally:
        recorder.close()
    recorder.require_whole()
    return recorder.writer.folder
