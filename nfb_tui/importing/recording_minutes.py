"""The per-minute table of a recording, by the code that makes it in a live session."""

from dataclasses import dataclass

import numpy as np

from nfb_tui.dsp.artifact_features import ArtifactFeatures
from nfb_tui.dsp.bridge import GapBridge
from nfb_tui.dsp.gate import with_lead_in
from nfb_tui.engine.baseline import stretch_doubts
from nfb_tui.engine.config import Montage
from nfb_tui.engine.minute_stats import measure_minute, minute_spans
from nfb_tui.engine.pipeline import Pipeline
from nfb_tui.errors import NfbError
from nfb_tui.records.minutes import Minute
from profiles.protocol import Protocol
from sources.contact import edges_of, mask_from_edges
from sources.recording import Recording
from sources.sites import choose_eog, choose_site

_MINUTES_JUDGED = 10


def montage_of(
    recording: Recording, protocol: Protocol, site: str | None, eog: str | None
) -> Montage:
    """Choose a recording's trained channel and eye channel."""
    index, eye = choose_site(recording.info, site, protocol.site), choose_eog(recording.info, eog)
    return Montage(info=recording.info, site=index, eog=None if eye == index else eye)


@dataclass(frozen=True)
class RecordingTable:
    """A row for each minute of a recording, and what is doubtful about its signal."""

    minutes: list[Minute]
    doubts: list[str]


def analyse_recording(
    recording: Recording, montage: Montage, protocol: Protocol, *, use_gate: bool = True
) -> RecordingTable:
    """Measure each minute of a recording.

    There is no baseline to give the artifact limits, so they come from the whole recording.
    """
    hops = recording.sample_count // montage.hop
    if not hops:
        raise NfbError(f"{recording.path} holds too few samples to analyse. Give a longer one.")
    pipeline = Pipeline(montage, protocol, None, use_gate=use_gate)
    spans = list(minute_spans(hops, montage.hop_s))
    bridge = GapBridge(montage.rate_hz, len(montage.channels))
    no_contact_edges = edges_of(recording)
    raws = []
    features: list[ArtifactFeatures] = []
    for span in spans:
        start, stop = span.start * montage.hop, span.stop * montage.hop
        block = bridge.push(recording.read(montage.channels, start, stop))
        no_contact = mask_from_edges(no_contact_edges, start, stop).reshape(-1, montage.hop)
        raws.append(np.ascontiguousarray(block[:, 0]).reshape(-1, montage.hop))
        features += pipeline.push(block, [any(hop) for hop in no_contact.tolist()])[1]
    limits = pipeline.limits_from(features)
    causes = pipeline.gate_stretch(features, limits)
    clean = ~with_lead_in([bool(cause) for cause in causes], montage.hop_s)
    minutes = []
    for number, (span, raw) in enumerate(zip(spans, raws, strict=True), 1):
        row = Minute(minute=number, phase="train", trial=1, t=span.stop * montage.hop_s)
        minutes.append(measure_minute(row, raw, clean[span], montage.rate_hz, pipeline.measures))
    # The shape of a long recording is judged on minutes from all over it.
    judged = slice(None, None, -(-len(spans) // _MINUTES_JUDGED))
    samples, kept = np.concatenate(raws[judged]), np.concatenate([clean[s] for s in spans[judged]])
    return RecordingTable(minutes, stretch_doubts(samples.ravel(), kept, features, limits, montage))
