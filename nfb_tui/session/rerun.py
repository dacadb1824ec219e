"""Playing a finished session again, with its settings and its operator's changes."""

from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from nfb_tui.records.sessions import Session, open_session
from nfb_tui.session import commands
from nfb_tui.session.preparation import Preparation
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.schedule import Step, StepKind
from nfb_tui.session.setup import Setup
from profiles.difficulty import Profile
from profiles.protocol import Protocol
from sources import SourceInfo

# Nobody is asked anything a second time, and the alpha frequency is known by now.
_STAND_INS: dict[str, StepKind] = {"approval": "rest", "refusal": "rest", "calibration": "check"}


@dataclass(frozen=True)
class Rerun(Preparation):
    original: Session

    def setup(self, info: SourceInfo, site: int, ends_at_s: float, *, attended: bool) -> Setup:
        usual = super().setup(info, site, ends_at_s, attended=attended)
        steps = _steps(self.original)
        # An imported recording had no baseline, and is played like any other file.
        if not any(step.kind == "baseline" for step in steps):
            return usual
        return replace(usual, steps=steps, script=_script(self.original))


def prepare_rerun(request: SessionRequest, folder: Path) -> Rerun:
    original = open_session(folder)
    summary = original.summary
    labels = summary.source.channels
    request = replace(
        request,
        site=str(labels.index(summary.site) + 1),
        eog=str(labels.index(summary.eog) + 1) if summary.eog else "none",
        gated=summary.gate,
        iaf_hz=summary.iaf_hz,
    )
    protocol = Protocol.model_validate(summary.protocol)
    profile = Profile.model_validate({"name": "normal", **summary.profile, "adapt": False})
    return Rerun(request, None, protocol, profile, None, 1, request.game or "flight", original)


def _steps(session: Session) -> tuple[Step, ...]:
    phases = [event for event in session.events if event["type"] == "phase"]
    accepted = {baseline.t for baseline in session.summary.baselines if not baseline.refused}
    steps: list[Step] = []
    for event, after in pairwise([*phases, {"t": session.summary.seconds, "begins": True}]):
        if event["begins"]:
            steps.append(Step(_STAND_INS.get(event["step"], event["step"]), 0))
        if event["phase"] != "paused":
            steps[-1] = replace(steps[-1], seconds=steps[-1].seconds + after["t"] - event["t"])
        if after["begins"] and steps[-1].kind == "baseline" and after["t"] not in accepted:
            steps[-1] = replace(steps[-1], kind="check")
    return tuple(step for step in steps if step.seconds > 0)


def _script(session: Session) -> tuple[tuple[float, commands.Command], ...]:
    script: list[tuple[float, commands.Command]] = []
    for event in session.events:
        if event["type"] == "phase":
            script.append((event["t"], commands.Pause(event["phase"] == "paused")))
        elif event["type"] == "threshold":
            script.append((event["t"], commands.SetThreshold(event["name"], event["value"])))
    return tuple(script)
