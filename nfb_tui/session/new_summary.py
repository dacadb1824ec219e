"""The summary with which a session starts, before the engine fills in its results."""

from datetime import datetime

from nfb_tui.engine.config import EngineConfig
from nfb_tui.records.sessions import new_session_id
from nfb_tui.records.summary import (
    UNNAMED_RECORDING,
    SessionSummary,
    SignalSummary,
    SourceSummary,
    TrainedMeasure,
)


def new_summary(config: EngineConfig, started: datetime | None = None) -> SessionSummary:
    """The session gets a new id, and starts now unless `started` says otherwise."""
    started = started or datetime.now().astimezone()
    montage, protocol = config.montage, config.protocol
    info = montage.info
    is_file = info.kind == "replay"
    return SessionSummary(
        id=new_session_id(started),
        started=started,
        simulated=info.kind == "sim",
        source=SourceSummary(
            kind=info.kind,
            name=UNNAMED_RECORDING if is_file else info.name,
            device=f"recording at {info.sampling_rate_hz:g} Hz" if is_file else info.name,
            channels=list(info.labels),
            sampling_rate_hz=info.sampling_rate_hz,
            calibrated=info.calibrated,
        ),
        site=",".join(montage.site_labels),
        signals=[
            SignalSummary(name=name, site=label, plus=list(site.plus), minus=list(site.minus))
            for name, label, site in zip(
                protocol.signals or [""], montage.site_labels, montage.sites, strict=True
            )
        ],
        eog=None if montage.eog is None else info.labels[montage.eog],
        eyes_closed=config.eyes_closed,
        gate=config.use_gate,
        iaf_hz=config.iaf_hz if protocol.uses_alpha else None,
        protocol=protocol.model_dump(mode="json"),
        profile=config.profile.model_dump(mode="json"),
        trained=TrainedMeasure(
            name=protocol.trained,
            label=protocol.label(protocol.trained),
            better=protocol.level.better,
            logarithmic=protocol.is_logarithmic(protocol.trained),
        ),
    )
