"""A whole session on the simulator, at full speed and with any start date."""

from datetime import datetime
from pathlib import Path

from nfb_tui.session.request import SessionRequest
from nfb_tui.session.start import run_unattended
from sources.replay import Playback
from sources.simulator import Script, Simulator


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
    """Give the new session's folder. Without a script, theta/beta is times `ratio_change`."""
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
