"""The stretches in which a headset reported no skin contact, as sample numbers.

`edges` is a sorted list of the samples at which such stretches begin and end, in turn. If its
length is odd, the last stretch has not ended.
"""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np
from numpy.typing import NDArray

from sources.recording import NO_CONTACT, Annotation, Recording

Mask = NDArray[np.bool_]


def mask_from_edges(edges: Sequence[int], start: int, stop: int) -> Mask:
    """Return which of the samples from `start` up to `stop` had no contact."""
    passed = bisect_right(edges, start)
    crossed = passed + np.searchsorted(edges[passed:], np.arange(start, stop), "right")
    return np.asarray(crossed % 2 == 1)


def hops_without_contact(edges: Sequence[int], start: int, stop: int, hop: int) -> list[bool]:
    """Return which of the hops from `start` up to `stop` hold a sample without contact."""
    mask = mask_from_edges(edges, start * hop, stop * hop)
    return [any(samples) for samples in mask.reshape(-1, hop).tolist()]


def annotations_from_edges(edges: Sequence[int], count: int, rate_hz: float) -> list[Annotation]:
    """Return an annotation for each stretch of a recording that has `count` samples."""
    return [
        Annotation(start / rate_hz, (stop - start) / rate_hz, NO_CONTACT)
        for start, stop in zip_longest(edges[::2], edges[1::2], fillvalue=count)
        if stop > start
    ]


def edges_of(recording: Recording) -> list[int]:
    """Return the edges of a recording's stretches. Those that touch or overlap are joined."""
    rate_hz = recording.info.sampling_rate_hz
    spans = [
        (round(note.onset_s * rate_hz), round((note.onset_s + note.duration_s) * rate_hz))
        for note in recording.annotations
        if note.text == NO_CONTACT
    ]
    edges: list[int] = []
    for start, stop in sorted(spans):
        if edges and start <= edges[-1]:
            edges[-1] = max(edges[-1], stop)
        elif stop > start:
            edges += [start, stop]
    return edges
