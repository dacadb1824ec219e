"""Running the engine on arrays."""

import csv
from dataclasses import replace

import numpy as np

from nfb_tui.engine.config import EngineConfig, Montage
from nfb_tui.engine.engine import Engine
from nfb_tui.engine.output import Output
from nfb_tui.engine.schedule import Step
from nfb_tui.session.new_summary import new_summary
from profiles.difficulty import Profile
from profiles.loader import load
from profiles.protocol import Protocol
from sources import Channel, SourceInfo
from sources.simulator import Script, Simulator

RATE = 250
STEADY = Script(drift=0, blinks_per_minute=0, clenches_per_minute=0)


class KeepingEngine(Engine):
    """Keeps all its output, so that a test can look at it more than once."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self._kept = Output()

    @property
    def output(self):
        taken = self.take_output()
        for name in ("updates", "minutes", "events"):
            getattr(self._kept, name).extend(getattr(taken, name))
        return self._kept


def signal(seconds, seed=0, rate=RATE, **script):
    """Fz and EOG of a trainee who does nothing but what the script says."""
    simulator = Simulator(seed, rate, ("Fz", "EOG"), replace(STEADY, **script))
    return simulator.generate(round(seconds * rate))


def engine(
    *steps,
    rate=RATE,
    protocol="theta-beta",
    profile="normal",
    eog=1,
    rails=None,
    calibrated=True,
    **settings,
):
    channels = (Channel("Fz", rails_uv=rails), Channel("EOG", "eog"))
    info = SourceInfo(
        kind="sim", name="test", channels=channels, sampling_rate_hz=rate, calibrated=calibrated
    )
    config = EngineConfig(
        montage=Montage(info=info, site=0, eog=eog),
        protocol=load(Protocol, protocol) if isinstance(protocol, str) else protocol,
        profile=load(Profile, profile),
        steps=tuple(Step(*step) for step in steps or (("baseline", 30), ("train",))),
        **settings,
    )
    return KeepingEngine(config, new_summary(config))


def run(samples, *steps, **settings):
    """The engine after these samples. A single channel has no EOG."""
    if samples.ndim == 1:
        samples, settings = samples[:, None], {**settings, "eog": None}
    one = engine(*steps, **settings)
    one.feed(samples)
    return one


def updates(one, start=0.0, end=np.inf):
    return [update for update in one.output.updates if start < update.t_s <= end]


def events(one, kind):
    return [event for event in one.output.events if event.type == kind]


def values(one, name, start=0.0, end=np.inf):
    column = one.config.protocol.measure_names.index(name)
    return np.array([update.values[column] for update in updates(one, start, end)])


def reward_percent(one, start, end=np.inf):
    return 100 * np.mean([update.reward for update in updates(one, start, end)])


def table(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def play(samples, script, *steps, **settings):
    """The engine after these samples, with each command given at its second."""
    one, start = engine(*steps, **settings), 0
    rate = settings.get("rate", RATE)
    for t_s, command in script:
        one.feed(samples[start : round(t_s * rate)])
        start = round(t_s * rate)
        one.apply(command)
    one.feed(samples[start:])
    return one


def with_blink(samples, at_s, uv=(90, 260)):
    start = round(at_s * RATE)
    samples[start : start + 80] += np.outer(np.hanning(80), uv)
    return samples


def counted(rows, lead_in=16):
    """The rows that statistics may use: not gated, nor in the quarter second before that."""
    gated = [bool(row.artifact) for row in rows]
    return [row for at, row in enumerate(rows) if not any(gated[at : at + lead_in + 1])]
