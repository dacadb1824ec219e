"""The features by which artifacts are detected, measured once a hop."""

from typing import NamedTuple

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.conditioning import notch
from nfb_tui.dsp.mains import MAINS_HZ, aliased
from nfb_tui.dsp.windows import Filter, Windows, butterworth

_SLOW_HZ = 12.0
_MUSCLE_HZ = (33.0, 95.0)
_MUSCLE_WINDOW_S = 0.1
_FLAT_WINDOW_S = 0.25
_STUCK_S = 0.08


class ArtifactFeatures(NamedTuple):
    """What the gate tests in one hop. Sizes are in the source's unit."""

    eyes: float
    """The slow signal's peak, in the eye channel if there is one."""
    muscle: float
    """The RMS above the beta band."""
    movement: float
    """The slow signal's peak at the trained site."""
    spread: float
    """Peak to peak over the last quarter of a second."""
    missing: bool
    railed: bool


class FeatureExtractor:
    """The filters that turn a stream of samples into each hop's artifact features."""

    def __init__(
        self, rate_hz: float, hop: int, channel_count: int, rails_uv: tuple[float, float] | None
    ) -> None:
        self._hop = hop
        self._rails_uv = rails_uv or (-np.inf, np.inf)
        self._slow = Filter(butterworth(2, _SLOW_HZ, rate_hz), hop, channel_count)
        muscle_hz = (_MUSCLE_HZ[0], min(_MUSCLE_HZ[1], 0.47 * rate_hz))
        # What is left of a strong hum, and its third harmonic, would pass for muscle.
        hums_hz = {aliased(times * hz, rate_hz) for hz in MAINS_HZ for times in (1, 2, 3)}
        notches = [notch(hz, rate_hz) for hz in sorted(hums_hz) if 30 < hz <= 100]
        self._muscle = Filter(np.vstack([butterworth(4, muscle_hz, rate_hz), *notches]), hop)
        self._stuck_samples = round(_STUCK_S * rate_hz)
        self._muscle_windows = Windows(round(_MUSCLE_WINDOW_S * rate_hz), hop)
        self._raw_windows = Windows(round(_FLAT_WINDOW_S * rate_hz), hop)
        self._conditioned_windows = Windows(round(_FLAT_WINDOW_S * rate_hz), hop)

    def push(self, raw: Floats, conditioned: Floats) -> list[ArtifactFeatures]:
        """`raw` is the trained site. `conditioned` has a row for it, then any eye channel's."""
        hops, site = raw.reshape(-1, self._hop), conditioned[0]
        lowest, highest = hops.min(axis=1), hops.max(axis=1)
        slow = (
            np.abs(self._slow.push(conditioned))
            .reshape(len(conditioned), -1, self._hop)
            .max(axis=2)
        )
        squares = self._muscle_windows.push(self._muscle.push(site) ** 2)
        muscle = np.sqrt(squares.sum(axis=1) / squares.shape[1])
        # The raw signal shows a dead input soonest, and the conditioned one shows pure hum.
        recent = self._raw_windows.push(raw)
        spread = np.fmin(_spread(recent), _spread(self._conditioned_windows.push(site)))
        spread[_spread(recent[:, -self._stuck_samples :]) == 0] = 0
        railed = (lowest <= self._rails_uv[0]) | (highest >= self._rails_uv[1])
        columns = (slow[-1], muscle, slow[0], spread, np.isnan(lowest), railed)
        return list(
            map(ArtifactFeatures._make, zip(*(column.tolist() for column in columns), strict=True))
        )


def _spread(windows: Floats) -> Floats:
    return np.asarray(windows.max(axis=1) - windows.min(axis=1))
