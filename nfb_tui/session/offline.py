"""Sessions that need no clock: simulated ones, and recordings that were made elsewhere."""

from datetime import datetime
from pathlib import Path

from nfb_tui.records.home import data_home
from nfb_tui.records.sessions import new_session_folder
from nfb_tui.records.summary import Trial
from nfb_tui.session.analysis import montage_of, recording_minutes
from nfb_tui.session.journal import Journal, News
from nfb_tui.session.launch import run_unattended
from nfb_tui.session.recorder import Recorder
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.setup import Setup
from profiles.difficulty import Profile
from profiles.loader import load
from profiles.protocol import Protocol
from sources import InputOptions
from sources.files import open_recording
from sources.replay import Playback
from sources.simulator import Script, Simulator

_BLOCK_S = 10


def simulate_session(
    *,
    trainee_id: str | None,
    started: datetime,
    seed: int,
    ratio_change: float = 1.0,
    script: Script | None = None,
    protocol: str = "theta-beta",
    profile: str | None = None,
    plan: str | None = None,
    baseline_s: float | None = 60.0,
    duration_s: float | None = 600.0,
) -> Path:
    """Theta/beta is the usual one times `ratio_change` throughout, unless there is a script."""
    simulator = Simulator(seed, script=script or Script(ratio=((0.0, ratio_change),)))
    request = SessionRequest(
        source="sim",
        trainee=trainee_id,
        protocol=protocol,
        profile=profile,
        plan=plan,
        baseline_s=baseline_s,
        duration_s=duration_s,
    )
    source = Playback(simulator.info, simulator.generate, fast=True)
    return run_unattended(request, source=source, started=started).folder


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
    """The whole recording becomes one trial, with no baseline and no feedback."""
    recording = open_recording(path, options)
    rules = load(Protocol, protocol or "theta-beta", data_home())
    montage = montage_of(recording, rules, site, eog)
    minutes = list(recording_minutes(recording, montage, rules))
    setup = Setup(montage=montage, protocol=rules, profile=Profile(name="none"), steps=())
    summary = setup.new_summary(
        started or datetime.fromtimestamp(path.stat().st_mtime).astimezone()
    )
    summary.trainee, summary.profile = trainee_id, {}
    clean_seconds = sum(minute.clean_seconds for minute in minutes)
    summary.trials = [
        Trial(number=1, kind="train", t=0, seconds=minutes[-1].t, clean_seconds=clean_seconds)
    ]
    recorder = Recorder(new_session_folder(trainee_id, summary.id), setup, summary)
    try:
        size = round(_BLOCK_S * montage.rate_hz)
        for start in range(0, recording.sample_count, size):
            recorder.write(recording.read(None, start, start + size), News())
        journal = Journal(summary)
        journal.t_s, summary.ended = recording.duration_s, "imported"
        for minute in minutes:
            journal.minute(minute)
        journal.event("end", ended=summary.ended)
        recorder.write(None, journal.take())
    finally:
        recorder.close()
    recorder.require_whole()
    return recorder.writer.folder
