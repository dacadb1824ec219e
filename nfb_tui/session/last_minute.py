"""Rebuilding the minute that was under way when a session was cut off."""

from contextlib import suppress
from pathlib import Path

import numpy as np

from nfb_tui.dsp.gate import LEAD_IN_S
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import RAW
from nfb_tui.records.summary import SessionSummary, Trial
from nfb_tui.session.measures import Measures
from nfb_tui.session.minute_table import measure_minute
from nfb_tui.session.montage import Montage
from profiles.protocol import Protocol
from sources import Channel, SourceError, SourceInfo
from sources.files import open_recording


def last_minute(
    folder: Path, summary: SessionSummary, trial: Trial, number: int, rows: list[dict[str, str]]
) -> Minute:
    """`rows` are those of `feedback.csv` that no minute has counted."""
    source = summary.source
    info = SourceInfo(
        kind=source.kind,
        name=source.name,
        channels=tuple(map(Channel, source.channels)),
        sampling_rate_hz=source.sampling_rate_hz,
        calibrated=source.calibrated,
    )
    montage = Montage(info=info, site=source.channels.index(summary.site))
    hops = np.array([round(float(row["t"]) / montage.hop_s) - 1 for row in rows])
    first, last = hops[0], hops[-1] + 1
    raw = np.full((last - first) * montage.hop, np.nan)
    with suppress(SourceError):
        kept = open_recording(folder / RAW).read(
            [montage.site], first * montage.hop, last * montage.hop
        )
        raw[: len(kept)] = kept[:, 0]
    gated = np.array([bool(row["artifact"]) for row in rows] + [False] * montage.hops(LEAD_IN_S))
    soon_gated = np.lib.stride_tricks.sliding_window_view(gated, len(gated) - len(rows) + 1)
    clean = ~soon_gated.any(axis=1) & (np.diff(hops, prepend=first - 1) == 1)
    rewards = np.array([row["reward"] == "1" for row in rows])[clean]
    row = Minute(
        minute=number,
        phase=trial.kind,
        trial=trial.number,
        reward_percent=100 * float(rewards.mean()) if len(rewards) else None,
        t=float(rows[-1]["t"]),
    )
    measures = Measures(Protocol.model_validate(summary.protocol), summary.iaf_hz, info)
    by_hop = raw.reshape(-1, montage.hop)[hops - first]
    return measure_minute(row, by_hop, clean.tolist(), montage.rate_hz, measures)
