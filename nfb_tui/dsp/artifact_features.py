"""The features by which artifacts are detected, measured once a hop."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.windows import Filter, Windows, butterworth

_SLOW_HZ = 12.0
_MUSCLE_HZ = (33.0, 95.0)
_MUSCLE_WINDOW_S = 0.1
_FLAT_WINDOW_S = 0.25
_EOG_WINDOW_S = 0.5
_STUCK_S = 0.08


class ArtifactFeatures(NamedTuple):
    """What is known of artifacts in one hop. Sizes are in the source's unit."""

    eog: float
    """The slow signal's peak in the eye channel. 0 without one."""
    eog_spread: float
    """That signal's peak to peak over half a second. 0 if the channel is stuck, lost or absent."""
    muscle: float
    """The RMS above the beta band."""
    muscle_density: float
    """The power per hertz of 33-45 Hz, measured as the protocol's bands are."""
    movement: float
    """The slow signal's peak at the trained site."""
    spread: float
    """Peak to peak over the last quarter of a second."""
    missing: bool
    railed: bool
    no_contact: bool
    """The headset itself reports that it is off the skin."""


class FeatureExtractor:
    """The filters that turn a stream of samples into each hop's artifact features."""

    def __init__(
        self, rate_hz: float, hop: int, channel_count: int, rails_uv: tuple[float, float] | None
    ) -> None:
        self._hop = hop
        self._rails_uv = rails_uv or (-np.inf, np.inf)
        self._slow = Filter(butterworth(2, _SLOW_HZ, rate_hz), hop, channel_count)
        muscle_hz = (_MUSCLE_HZ[0], min(_MUSCLE_HZ[1], 0.47 * rate_hz))
        self._muscle = Filter(butterworth(4, muscle_hz, rate_hz), hop)
        self._stuck_samples = round(_STUCK_S * rate_hz)
        self._muscle_windows = Windows(round(_MUSCLE_WINDOW_S * rate_hz), hop)
        self._raw_windows = Windows(round(_FLAT_WINDOW_S * rate_hz), hop)
        self._conditioned_windows = Windows(round(_FLAT_WINDOW_S * rate_hz), hop)
        self._raw_eog_windows = Windows(self._stuck_samples, hop)
        self._slow_eog_windows = Windows(round(_EOG_WINDOW_S * rate_hz), hop)

    def push(
        self, raw: Floats, conditioned: Floats, muscle_density: Floats, no_contact: Sequence[bool]
    ) -> list[ArtifactFeatures]:
        """Both signals have a row for the trained site, and then any eye channel's."""
        hops, site = raw[0].reshape(-1, self._hop), conditioned[0]
        lowest, highest = hops.min(axis=1), hops.max(axis=1)
        slow = self._slow.push(conditioned)
        peaks = np.abs(slow).reshape(len(slow), -1, self._hop).max(axis=2)
        squares = self._muscle_windows.push(self._muscle.push(site) ** 2)
        muscle = np.sqrt(squares.sum(axis=1) / squares.shape[1])
        # The raw signal shows a dead input soonest, and the conditioned one shows pure hum.
        recent = self._raw_windows.push(raw[0])
        spread = np.fmin(_spread(recent), _spread(self._conditioned_windows.push(site)))
        spread[_spread(recent[:, -self._stuck_samples :]) == 0] = 0
        railed = (lowest <= self._rails_uv[0]) | (highest >= self._rails_uv[1])
        eog = eog_spread = np.zeros(len(hops))
        if len(raw) > 1:
            moving = _spread(self._raw_eog_windows.push(raw[1])) > 0
            eog, eog_spread = peaks[1], _spread(self._slow_eog_windows.push(slow[1])) * moving
        arrays = (
            eog,
            eog_spread,
            muscle,
            muscle_density,
            peaks[0],
            spread,
            np.isnan(lowest),
            railed,
        )
        columns = (*(array.tolist() for array in arrays), no_contact)
        return list(map(ArtifactFeatures._make, zip(*columns, strict=True)))


def _spread(windows: Floats) -> Floats:
    return np.asarray(windows.max(axis=1) - windows.min(axis=1))
