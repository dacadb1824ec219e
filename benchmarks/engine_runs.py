"""The engine on arrays, with no session around it, for benchmarks and tests."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from nfb_tui.dsp.arrays import Floats
from nfb_tui.engine.config import EngineConfig, Montage
from nfb_tui.engine.engine import Engine
from nfb_tui.engine.output import Output
from nfb_tui.engine.schedule import Step
from nfb_tui.session.new_summary import new_summary
from profiles.difficulty import Profile
from profiles.loader import load
from profiles.protocol import Protocol
from sources import Channel, SourceInfo
from sources.signals import parse_sites
from sources.simulator import Script, Simulator
from sources.sites import kind_from_label

SIMULATED_HZ = 250
_STEADY = Script(drift=0, blinks_per_minute=0, clenches_per_minute=0)


class KeepingEngine(Engine):
    """Keeps all its output, so that it can be looked at more than once."""

    def __init__(self, config: EngineConfig) -> None:
        super().__init__(config, new_summary(config))
        self._kept = Output()

    @property
    def output(self) -> Output:
        taken = self.take_output()
        for name in ("updates", "minutes", "other_minutes", "events"):
            getattr(self._kept, name).extend(getattr(taken, name))
        return self._kept


def simulate(
    seconds: float,
    seed: int = 0,
    rate: float = SIMULATED_HZ,
    labels: Sequence[str] = ("Fz", "EOG"),
    **script: Any,
) -> Floats:
    """The channels of a trainee who does nothing but what the script says."""
    simulator = Simulator(seed, rate, labels, replace(_STEADY, **script))
    return simulator.generate(round(seconds * rate))


def new_engine(
    *steps: tuple[Any, ...],
    rate: float = SIMULATED_HZ,
    protocol: str | Protocol = "theta-beta",
    profile: str = "normal",
    eog: int | None = 1,
    rails: tuple[float, float] | None = None,
    calibrated: bool = True,
    labels: Sequence[str] = ("Fz", "EOG"),
    site: str = "1",
    **config: Any,
) -> KeepingEngine:
    """An engine that trains `site`. Each step is its kind and its seconds."""
    channels = tuple(Channel(label, kind_from_label(label), rails_uv=rails) for label in labels)
    info = SourceInfo(
        kind="sim", name="test", channels=channels, sampling_rate_hz=rate, calibrated=calibrated
    )
    return KeepingEngine(
        EngineConfig(
            montage=Montage(info=info, sites=parse_sites(info, site), eog=eog),
            protocol=load(Protocol, protocol) if isinstance(protocol, str) else protocol,
            profile=load(Profile, profile),
            steps=tuple(Step(*step) for step in steps or (("baseline", 30), ("train",))),
            **config,
        )
    )


def run_engine(samples: Floats, *steps: tuple[Any, ...], **settings: Any) -> KeepingEngine:
    """The engine after these samples. A single channel has no EOG."""
    if samples.ndim == 1:
        samples, settings = samples[:, None], {**settings, "eog": None}
    engine = new_engine(*steps, **settings)
    engine.feed(samples)
    return engine
