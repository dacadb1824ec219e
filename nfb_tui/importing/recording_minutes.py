"""The per-minute table of a recording, by the code that makes it in a live session."""

from collections.abc import Iterator

import numpy as np

from nfb_tui.dsp.artifact_features import ArtifactFeatures
from nfb_tui.dsp.bridge import GapBridge
from nfb_tui.dsp.gate import with_lead_in
from nfb_tui.engine.config import Montage
from nfb_tui.engine.minute_stats import measure_minute, minute_spans
from nfb_tui.engine.pipeline import Pipeline
from nfb_tui.errors import NfbError
from nfb_tui.records.minutes import Minute
from profiles.protocol import Protocol
from sources.recording import Recording
from sources.sites import choose_eog, choose_site


def montage_of(
    recording: Recording, protocol: Protocol, site: str | None, eog: str | None
) -> Montage:
    """Choose a recording's trained channel and eye channel."""
    index, eye = choose_site(recording.info, site, protocol.site), choose_eog(recording.info, eog)
    return Montage(info=recording.info, site=index, eog=None if eye == index else eye)


def recording_minutes(
    recording: Recording, montage: Montage, protocol: Protocol, *, use_gate: bool = True
) -> Iterator[Minute]:
    """Yield a row for each minute of a recording.

    There is no baseline to give the artifact limits, so they come from the whole recording.
    """
    hops = recording.sample_count // montage.hop
    if not hops:
        raise NfbError(f"{recording.path} holds too few samples to analyse. Give a longer one.")
    pipeline = Pipeline(montage, protocol, None, use_gate=use_gate)
    spans = list(minute_spans(hops, montage.hop_s))
    bridge = GapBridge(montage.rate_hz, len(montage.channels))
    raws = []
    features: list[ArtifactFeatures] = []
    for span in spans:
        block = recording.read(montage.channels, span.start * montage.hop, span.stop * montage.hop)
        block = bridge.push(block)
        raws.append(np.ascontiguousarray(block[:, 0]))
        features += pipeline.push(block)[1]
    causes = pipeline.gate_stretch(features, pipeline.limits_from(features))
    clean = ~with_lead_in([bool(cause) for cause in causes], montage.hop_s)
    for number, (span, raw) in enumerate(zip(spans, raws, strict=True), 1):
        row = Minute(minute=number, phase="train", trial=1, t=span.stop * montage.hop_s)
        by_hop = raw.reshape(-1, montage.hop)
        yield measure_minute(row, by_hop, clean[span], montage.rate_hz, pipeline.measures)
