"""Everything that decides how the engine treats its samples."""

import math
from dataclasses import dataclass
from datetime import datetime

from nfb_tui.records.sessions import new_session_id
from nfb_tui.records.summary import SessionSummary, SourceSummary, TrainedMeasure
from nfb_tui.session.commands import Command
from nfb_tui.session.montage import Montage
from nfb_tui.session.schedule import Step
from profiles.difficulty import Profile
from profiles.protocol import Protocol


@dataclass(frozen=True, kw_only=True)
class Setup:
    montage: Montage
    protocol: Protocol
    profile: Profile
    steps: tuple[Step, ...]
    gated: bool = True
    iaf_hz: float | None = None
    attended: bool = False
    """Someone is there to repeat a refused baseline."""
    approve_baseline: bool = False
    ends_at_s: float = math.inf
    """When the source will end, so that a flight can land in time."""
    script: tuple[tuple[float, Command], ...] = ()
    """Commands that the engine gives itself, at these seconds."""

    def new_summary(self, started: datetime | None = None) -> SessionSummary:
        started = started or datetime.now().astimezone()
        info, protocol = self.montage.info, self.protocol
        is_file = info.kind == "replay"
        return SessionSummary(
            id=new_session_id(started),
            started=started,
            simulated=info.kind == "sim",
            source=SourceSummary(
                kind=info.kind,
                name=info.name,
                device=f"recording at {info.sampling_rate_hz:g} Hz" if is_file else info.name,
                channels=list(info.labels),
                sampling_rate_hz=info.sampling_rate_hz,
                calibrated=info.calibrated,
            ),
            site=info.labels[self.montage.site],
            eog=None if self.montage.eog is None else info.labels[self.montage.eog],
            gate=self.gated,
            iaf_hz=self.iaf_hz if protocol.individual_bands else None,
            protocol=protocol.model_dump(mode="json"),
            profile=self.profile.model_dump(mode="json"),
            trained=TrainedMeasure(
                name=protocol.level.measure,
                label=protocol.label(protocol.level.measure),
                better=protocol.level.better,
                logarithmic=protocol.is_logarithmic(protocol.level.measure),
            ),
        )
