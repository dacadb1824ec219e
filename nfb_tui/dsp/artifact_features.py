"""The features by which artifacts are detected, measured once a hop."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from nfb_tui.dsp.arrays import Flags, Floats
from nfb_tui.dsp.windows import Filter, Windows, butterworth

# Each is the order and edge of the low-pass that keeps blinks and movement. Behind closed eyes,
# alpha can be as large as a blink, so it is kept out.
_SLOW, _SLOW_WITH_CLOSED_EYES = (2, 12.0), (4, 5.0)
_MUSCLE_HZ = (33.0, 95.0)
_MUSCLE_WINDOW_S = 0.1
_FLAT_WINDOW_S = 0.25
_EOG_WINDOW_S = 0.5
_STUCK_S = 0.08
EVERY_ROW = -1


class ArtifactFeatures(NamedTuple):
    """The worst that any watched row shows in one hop. Sizes are in the source's unit."""

    eog: float
    """The slow signal's peak in the eye channel. 0 without one."""
    eog_spread: float
    """That signal's peak to peak over half a second. 0 if the channel is stuck, lost or absent."""
    muscle: float
    """The RMS above the beta band."""
    movement: float
    """The slow signal's peak."""
    spread: float
    """Peak to peak over the last quarter of a second."""
    missing: bool
    railed: bool
    no_contact: bool
    """The headset itself reports that it is off the skin."""
    muscle_row: int
    movement_row: int
    fault_row: int
    """The row that is lost, or else railed, or else flattest. `EVERY_ROW` if all are lost."""


class FeatureExtractor:
    """The filters that turn a stream of samples into each hop's artifact features.

    Its rows are the electrodes, then the signals that are made of several, then any eye channel.
    Both kinds are watched, since an artifact that two electrodes share cancels in their
    difference, and two electrodes that touch leave a difference that is flat.
    """

    def __init__(
        self,
        rate_hz: float,
        hop: int,
        rails_uv: Sequence[tuple[float, float] | None],
        *,
        made_count: int = 0,
        has_eog: bool = False,
        eyes_closed: bool = False,
    ) -> None:
        """`rails_uv` has the range of each electrode's amplifier, where that is known."""
        self._hop, self._electrode_count = hop, len(rails_uv)
        watched = self._watched_count = len(rails_uv) + made_count
        rails = [one or (-np.inf, np.inf) for one in (*rails_uv, *[None] * made_count)]
        self._low_rails_uv, self._high_rails_uv = np.array(rails, dtype=float).T[:, :, None]
        slow = _SLOW_WITH_CLOSED_EYES if eyes_closed else _SLOW
        self._slow = Filter(butterworth(*slow, rate_hz), hop, watched + has_eog)
        muscle_hz = (_MUSCLE_HZ[0], min(_MUSCLE_HZ[1], 0.47 * rate_hz))
        self._muscle = Filter(butterworth(4, muscle_hz, rate_hz), hop, watched)
        self._stuck_samples = round(_STUCK_S * rate_hz)
        self._muscle_windows = Windows(round(_MUSCLE_WINDOW_S * rate_hz), hop, watched)
        self._raw_windows = Windows(round(_FLAT_WINDOW_S * rate_hz), hop, watched)
        self._conditioned_windows = Windows(round(_FLAT_WINDOW_S * rate_hz), hop, watched)
        self._raw_eog_windows = Windows(self._stuck_samples, hop)
        self._slow_eog_windows = Windows(round(_EOG_WINDOW_S * rate_hz), hop)

    def push(
        self, raw: Floats, conditioned: Floats, no_contact: Sequence[bool]
    ) -> list[ArtifactFeatures]:
        count = self._watched_count
        hops, watched = raw[:count].reshape(count, -1, self._hop), conditioned[:count]
        lowest, highest = np.minimum.reduce(hops, 2), np.maximum.reduce(hops, 2)
        slow = self._slow.push(conditioned)
        peaks = np.maximum.reduce(np.abs(slow).reshape(len(slow), -1, self._hop), 2)
        squares = self._muscle_windows.push(self._muscle.push(watched) ** 2)
        muscle = np.sqrt(np.add.reduce(squares, 2) / squares.shape[2])
        # The raw signal shows a dead input soonest, and the conditioned one shows pure hum.
        recent = self._raw_windows.push(raw[:count])
        spread = np.fmin(_spread(recent), _spread(self._conditioned_windows.push(watched)))
        spread[_spread(recent[..., -self._stuck_samples :]) == 0] = 0
        railed = (lowest <= self._low_rails_uv) | (highest >= self._high_rails_uv)
        eog = eog_spread = [0.0] * len(no_contact)
        if len(raw) > count:
            moving = _spread(self._raw_eog_windows.push(raw[count])) > 0
            eog = peaks[count].tolist()
            eog_spread = (_spread(self._slow_eog_windows.push(slow[count])) * moving).tolist()
        worst, rows = self._worst(muscle, peaks[:count], spread, np.isnan(lowest), railed)
        columns = (eog, eog_spread, *worst, no_contact, *rows)
        return list(map(ArtifactFeatures._make, zip(*columns, strict=True)))

    def _worst(
        self, muscle: Floats, movement: Floats, spread: Floats, missing: Flags, railed: Flags
    ) -> tuple[list[Any], list[Any]]:
        """The worst of each feature in each hop, and the rows in which they are."""
        if self._watched_count == 1:
            # One row is its own worst, and live every call of numpy counts.
            by_row = muscle, movement, spread, missing, railed
            return [one.ravel().tolist() for one in by_row], [[0] * spread.size] * 3
        electrodes = slice(self._electrode_count)
        fault = np.where(missing, -2, np.where(railed, -1, spread)).argmin(axis=0)
        rows = (
            muscle[electrodes].argmax(axis=0),
            movement[electrodes].argmax(axis=0),
            np.where(missing.all(axis=0), EVERY_ROW, fault),
        )
        worst = muscle.max(0), movement.max(0), spread.min(0), missing.any(0), railed.any(0)
        return [one.tolist() for one in worst], [one.tolist() for one in rows]


def _spread(windows: Floats) -> Floats:
    spread: Floats = np.maximum.reduce(windows, -1) - np.minimum.reduce(windows, -1)
    return spread
