"""The engine on arrays, with no session around it."""

import math
from dataclasses import replace
from typing import Any

from nfb_tui.dsp.arrays import Floats
from nfb_tui.engine.config import EngineConfig, Montage
from nfb_tui.engine.engine import Engine
from nfb_tui.engine.schedule import Step
from nfb_tui.session.new_summary import new_summary
from profiles.difficulty import Profile
from profiles.loader import load
from profiles.protocol import Protocol
from sources import Channel, SourceInfo
from sources.simulator import Script, Simulator

SIMULATED_HZ = 250
_STEADY = Script(drift=0, blinks_per_minute=0, clenches_per_minute=0)


def simulate(seconds: float, seed: int, **script: Any) -> Floats:
    """Fz and EOG of a trainee who does nothing but what the script says."""
    simulator = Simulator(seed, SIMULATED_HZ, ("Fz", "EOG"), replace(_STEADY, **script))
    return simulator.generate(round(seconds * SIMULATED_HZ))


def new_engine(
    baseline_s: float,
    trial_s: float = math.inf,
    *,
    rate_hz: float = SIMULATED_HZ,
    with_eog: bool = True,
    profile: str = "normal",
) -> Engine:
    """A baseline and one theta/beta trial on the first column, with any EOG in the second."""
    channels = (Channel("Fz"), Channel("EOG", "eog")) if with_eog else (Channel("Fz"),)
    info = SourceInfo(kind="replay", name="", channels=channels, sampling_rate_hz=rate_hz)
    config = EngineConfig(
        montage=Montage(info=info, site=0, eog=1 if with_eog else None),
        protocol=load(Protocol, "theta-beta"),
        profile=load(Profile, profile),
        steps=(Step("baseline", baseline_s), Step("train", trial_s)),
    )
    return Engine(config, new_summary(config))
