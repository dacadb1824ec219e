"""Sessions that the engine itself has recorded, with their raw signal and their feedback."""

from datetime import timedelta

import numpy as np

from benchmarks.made_records import FIRST_DAY
from nfb_tui.engine.commands import Stop
from nfb_tui.engine.config import EngineConfig, Montage
from nfb_tui.engine.engine import Engine
from nfb_tui.engine.schedule import Step
from nfb_tui.records.sessions import new_session_folder, open_session
from nfb_tui.session.new_summary import new_summary
from nfb_tui.session.recorder import Recorder
from profiles.difficulty import Profile
from profiles.loader import load
from profiles.protocol import Protocol
from sources import Channel, SourceInfo
from sources.signals import parse_sites

RATE = 125
LABELS = ("C3", "C4")


def made_eeg(seconds, seed=0, rate=RATE):
    """Two channels of noise that falls with frequency, as EEG does."""
    count = round(seconds * rate)
    white = np.fft.rfft(np.random.default_rng(seed).normal(size=(count, 2)), axis=0)
    noise = np.fft.irfft(white / (3 + np.fft.rfftfreq(count, 1 / rate))[:, None], count, axis=0)
    return 10 * noise / noise.std()


def sine(seconds, hz, uv):
    return uv * np.sin(2 * np.pi * hz * np.arange(round(seconds * RATE)) / RATE)[:, None]


def edited(name, new_name=None, **bands):
    protocol = load(Protocol, name)
    changes = {"name": new_name or name, "bands": protocol.bands | bands}
    return Protocol.model_validate(dict(protocol) | changes)


def record(day, samples, protocol="smr", site="C4", *, trainee=None, rate=RATE, **config):
    """Record a baseline and then a trial, unless other `steps` are given."""
    info = SourceInfo(
        kind="serial", name="Amplifier", channels=tuple(map(Channel, LABELS)), sampling_rate_hz=rate
    )
    protocol = load(Protocol, protocol) if isinstance(protocol, str) else protocol
    usual = {"steps": (Step("baseline", 12), Step("train")), "eyes_closed": protocol.eyes != "open"}
    config = EngineConfig(
        montage=Montage(info=info, sites=parse_sites(info, site)),
        protocol=protocol,
        profile=load(Profile, "normal"),
        **usual | config,
    )
    summary = new_summary(config, FIRST_DAY + timedelta(days=day))
    summary.trainee = trainee
    engine = Engine(config, summary)
    recorder = Recorder(new_session_folder(trainee, summary.id), config, summary)
    kept = engine.feed(samples)
    engine.apply(Stop("completed"))
    recorder.write(samples[:kept], engine.take_output())
    recorder.close()
    return open_session(recorder.writer.folder)
