"""One pass over a recording, to show whether it was read as it should be."""

from dataclasses import dataclass

import numpy as np

from sources.interface import Samples
from sources.recording import Recording

_BLOCK_VALUES = 1_000_000


@dataclass(frozen=True)
class Overview:
    """A recording's lost samples, and each channel's offset, spread and saturation."""

    lost_samples: int
    offsets: list[float | None]
    """The median of each channel's one-second means, or None if it has no samples."""
    spreads: list[float | None]
    """The median of each channel's one-second standard deviations, or None likewise."""
    railed_percent: list[float]


def overview(recording: Recording) -> Overview:
    channels = recording.info.channels
    second = max(1, min(round(recording.info.sampling_rate_hz), recording.sample_count))
    step = second * max(1, _BLOCK_VALUES // (second * len(channels)))
    low, high = np.array([channel.rails_uv or (-np.inf, np.inf) for channel in channels]).T
    lost, railed = 0, np.zeros(len(channels))
    means, deviations = [np.empty((0, len(channels)))], [np.empty((0, len(channels)))]
    for start in range(0, recording.sample_count, step):
        block = recording.read(None, start, start + step)
        lost += int(np.isnan(block).all(axis=1).sum())
        railed += ((block <= low) | (block >= high)).sum(axis=0)
        seconds = block[: len(block) // second * second].reshape(-1, second, len(channels))
        known = ~np.isnan(seconds)
        counts = np.where(known.any(axis=1), known.sum(axis=1), np.nan)
        means.append(np.nansum(seconds, axis=1) / counts)
        deviations.append(np.sqrt(np.nansum((seconds - means[-1][:, None]) ** 2, axis=1) / counts))
    return Overview(
        lost_samples=lost,
        offsets=_medians(np.concatenate(means)),
        spreads=_medians(np.concatenate(deviations)),
        railed_percent=np.round(100 * railed / max(recording.sample_count, 1), 2).tolist(),
    )


def _medians(table: Samples) -> list[float | None]:
    columns = (column[~np.isnan(column)] for column in table.T)
    return [round(float(np.median(column)), 6) if len(column) else None for column in columns]
