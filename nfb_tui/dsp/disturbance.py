"""The signs of an artifact, measured once a hop."""

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.conditioning import Conditioner
from nfb_tui.dsp.gate import Signs
from nfb_tui.dsp.windows import Filter, Windows, butterworth

_SLOW_HZ = 12.0
_MUSCLE_HZ = (33.0, 95.0)
_MUSCLE_WINDOW_S = 0.1
_FLAT_WINDOW_S = 0.25


class Disturbance:
    def __init__(self, rate_hz: float, hop: int, rails_uv: tuple[float, float] | None) -> None:
        self._hop = hop
        self._rails_uv = rails_uv or (-np.inf, np.inf)
        self._eog = Conditioner(rate_hz)
        self._slow_eog = Filter(butterworth(2, _SLOW_HZ, rate_hz))
        self._slow_site = Filter(butterworth(2, _SLOW_HZ, rate_hz))
        muscle_hz = (_MUSCLE_HZ[0], min(_MUSCLE_HZ[1], 0.47 * rate_hz))
        self._muscle = Filter(butterworth(4, muscle_hz, rate_hz))
        self._muscle_windows = Windows(round(_MUSCLE_WINDOW_S * rate_hz), hop)
        self._raw_windows = Windows(round(_FLAT_WINDOW_S * rate_hz), hop)
        self._conditioned_windows = Windows(round(_FLAT_WINDOW_S * rate_hz), hop)

    def push(self, raw: Floats, conditioned: Floats, eog: Floats | None) -> list[Signs]:
        hops = raw.reshape(-1, self._hop)
        lowest, highest = hops.min(axis=1), hops.max(axis=1)
        slow = self._peaks(self._slow_site.push(conditioned))
        eyes = slow if eog is None else self._peaks(self._slow_eog.push(self._eog.push(eog)))
        muscle = self._muscle_windows.push(self._muscle.push(conditioned) ** 2).mean(axis=1) ** 0.5
        # The raw signal shows a stuck converter at once; the conditioned one, pure mains.
        spread = np.fmin(
            np.ptp(self._raw_windows.push(raw), axis=1),
            np.ptp(self._conditioned_windows.push(conditioned), axis=1),
        )
        missing = np.isnan(lowest)
        railed = (lowest <= self._rails_uv[0]) | (highest >= self._rails_uv[1])
        columns = (eyes, muscle, slow, spread, missing, railed)
        return list(map(Signs._make, zip(*(column.tolist() for column in columns), strict=True)))

    def _peaks(self, block: Floats) -> Floats:
        return np.asarray(np.abs(block).reshape(-1, self._hop).max(axis=1))
