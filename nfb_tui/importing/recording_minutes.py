"""The per-minute table of a recording, by the code that makes it in a live session."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from nfb_tui.dsp.arrays import Flags, Floats
from nfb_tui.dsp.artifact_features import ArtifactFeatures
from nfb_tui.dsp.bridge import GapBridge
from nfb_tui.dsp.gate import ArtifactLimits, with_lead_in
from nfb_tui.engine.baseline import stretch_doubts
from nfb_tui.engine.config import Montage
from nfb_tui.engine.minute_stats import measure_minute, minute_spans
from nfb_tui.engine.pipeline import Pipeline
from nfb_tui.errors import NfbError
from nfb_tui.records.minutes import Minute
from profiles.protocol import Protocol
from sources.contact import edges_of, hops_without_contact
from sources.recording import Recording
from sources.signals import choose_sites

_MINUTES_JUDGED = 10
_MOST_HOPS_IN_DOUBLE_PRECISION = 1_000_000
_FeatureRows = NDArray[np.void]


def montage_of(
    recording: Recording,
    protocol: Protocol,
    site: str | None,
    eog: str | None,
    *,
    allow_more: bool = False,
) -> Montage:
    """Choose a recording's signals and eye channel."""
    sites = choose_sites(
        recording.info, site, protocol.site, protocol.signal_count, allow_more=allow_more
    )
    return Montage.of(recording.info, sites, eog)


@dataclass(frozen=True)
class RecordingTable:
    """A row for each minute of a recording, and what is doubtful about its signal."""

    by_signal: list[list[Minute]]
    doubts: dict[str, list[str]]
    """Each doubt, with the electrodes that it is about."""

    @property
    def minutes(self) -> list[Minute]:
        """The first signal's rows."""
        return self.by_signal[0]


def analyse_recording(
    recording: Recording, montage: Montage, protocol: Protocol, *, use_gate: bool = True
) -> RecordingTable:
    """Measure each minute of a recording.

    There is no baseline to give the artifact limits, so they come from the whole recording.
    The samples are read twice, a minute at a time, so that a long recording fits in memory.
    """
    hops = recording.sample_count // montage.hop
    if not hops:
        raise NfbError(f"{recording.path} holds too few samples to analyse. Give a longer one.")
    pipeline = Pipeline(montage, protocol, None, use_gate=use_gate)
    spans = list(minute_spans(hops, montage.hop_s))
    clean, limits, no_contact = _gate_recording(recording, pipeline, spans)
    # The shape of a long recording is judged on minutes from all over it.
    judged_every = -(-len(spans) // _MINUTES_JUDGED)
    minutes, judged = [], []
    for index, (span, block) in enumerate(_read_minutes(recording, montage, spans)):
        row = Minute(minute=index + 1, phase="train", trial=1, t=span.stop * montage.hop_s)
        minutes.append(measure_minute(row, block, clean[span], montage, pipeline.measures))
        if index % judged_every == 0:
            judged.append(block)
    kept = np.concatenate([clean[span] for span in spans[::judged_every]])
    doubts = stretch_doubts(np.concatenate(judged), kept, no_contact, limits, montage)
    return RecordingTable([list(rows) for rows in zip(*minutes, strict=True)], doubts)


def feature_row_type(hops: int) -> np.dtype[np.void]:
    """How a hop's features are stored. A day has five million hops, too many for objects."""
    number = np.float64 if hops <= _MOST_HOPS_IN_DOUBLE_PRECISION else np.float32
    fields = ArtifactFeatures.__annotations__.items()
    stored = {bool: bool, int: np.int8, float: number}
    return np.dtype([(name, stored[kind]) for name, kind in fields])


def _read_minutes(
    recording: Recording, montage: Montage, spans: Sequence[slice]
) -> Iterator[tuple[slice, Floats]]:
    """Yield each span of hops with its samples, in which short gaps are bridged."""
    bridge = GapBridge(montage.rate_hz, len(montage.channels))
    for span in spans:
        start, stop = span.start * montage.hop, span.stop * montage.hop
        yield span, bridge.push(recording.read(montage.channels, start, stop))


def _gate_recording(
    recording: Recording, pipeline: Pipeline, spans: Sequence[slice]
) -> tuple[Flags, ArtifactLimits, list[ArtifactFeatures]]:
    """Return which hops are clean, the artifact limits, and the first hop without contact."""
    montage, edges = pipeline.montage, edges_of(recording)
    rows = np.empty(spans[-1].stop, feature_row_type(spans[-1].stop))
    for span, block in _read_minutes(recording, montage, spans):
        by_hop = hops_without_contact(edges, span.start, span.stop, montage.hop)
        rows[span] = pipeline.push(block, by_hop).features
    limits, gate = _limits(rows, pipeline), pipeline.new_gate()
    gated = np.empty(len(rows), dtype=bool)
    for span in spans:
        gated[span] = [bool(gate.step(one, limits)) for one in _as_features(rows[span])]
    no_contact = _as_features(rows[np.flatnonzero(rows["no_contact"])[:1]])
    return ~with_lead_in(gated, montage.hop_s), limits, no_contact


def _limits(rows: _FeatureRows, pipeline: Pipeline) -> ArtifactLimits:
    """The limits depend only on the live hops' medians, so one hop of medians stands for all."""
    without_signal = pipeline.limits_from([])
    lost = rows["missing"] | rows["railed"] | rows["no_contact"]
    live = (rows["spread"] > without_signal.flat) & ~lost
    if not live.any():
        return without_signal
    typical = np.zeros(1, rows.dtype)
    for name in ArtifactFeatures._fields:
        if rows[name].dtype.kind == "f":
            typical[name] = np.median(rows[name][live], overwrite_input=True)
    return pipeline.limits_from(_as_features(typical))


def _as_features(rows: _FeatureRows) -> list[ArtifactFeatures]:
    return list(map(ArtifactFeatures._make, rows.tolist()))
