"""From raw samples to the protocol's measures and the signs of artifacts, hop by hop."""

from collections.abc import Sequence

import numpy as np

from nfb_tui.dsp import gate
from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.band_power import ESTIMATORS
from nfb_tui.dsp.conditioning import Conditioner
from nfb_tui.dsp.disturbance import Disturbance
from nfb_tui.session.measures import Measures
from nfb_tui.session.montage import Montage
from profiles.protocol import Protocol

_USUAL_ALPHA_HZ = 10.0


class Sensor:
    def __init__(
        self, montage: Montage, protocol: Protocol, iaf_hz: float | None, *, gated: bool
    ) -> None:
        self.montage = montage
        self._protocol = protocol
        self._conditioner = Conditioner(montage.rate_hz, montage.hop, len(montage.channels))
        rails_uv = montage.info.channels[montage.site].rails_uv
        self._disturbance = Disturbance(
            montage.rate_hz, montage.hop, len(montage.channels), rails_uv
        )
        watched = gate.EVERYTHING if protocol.gate == "all" else gate.EYES_ONLY
        self._watched = watched if gated else gate.ALWAYS
        # Kept to fill a newly tuned estimator, which would otherwise start from silence.
        self._history: Floats = np.empty(0)
        self._history_length = montage.hops(2) * montage.hop
        self.tune(iaf_hz)

    def tune(self, iaf_hz: float | None) -> float | None:
        """Fit the bands to an alpha frequency. Gives it back if it scaled them."""
        montage = self.montage
        self.measures = Measures(self._protocol, iaf_hz, montage.info)
        bands = list(self.measures.bands.values())
        self._estimator = ESTIMATORS[self._protocol.estimator](
            bands, self._conditioner, montage.hop, iaf_hz or _USUAL_ALPHA_HZ
        )
        self._gains = np.abs(self._conditioner.response(np.mean(bands, axis=1))) ** 2
        self.memory_hops = montage.hops(self._estimator.memory_s)
        if len(self._history):
            self._estimator.push(self._history)
        return iaf_hz if self._protocol.individual_bands else None

    def push(self, block: Floats) -> tuple[list[list[float]], list[gate.Signs]]:
        """Takes whole hops of the montage's channels. Gives the measures and signs for each."""
        # Infinities and absurd values count as lost, or they would stay in the filters for good.
        rows = np.where(np.abs(block) < gate.LARGEST_SAMPLE, block, np.nan).T
        conditioned = self._conditioner.push(rows)
        self._history = np.concatenate([self._history, conditioned[0]])[-self._history_length :]
        powers = self._estimator.push(conditioned[0]) / self._gains
        return self.measures.from_powers(powers).tolist(), self._disturbance.push(
            rows[0], conditioned
        )

    def new_gate(self) -> gate.Gate:
        return gate.Gate(self._watched, self.memory_hops + self.montage.hops(gate.TAIL_S))

    def limits_from(self, signs: Sequence[gate.Signs]) -> gate.Limits:
        calibrated, has_eog = self.montage.info.calibrated, self.montage.eog is not None
        return gate.limits_from(signs, calibrated=calibrated, has_eog=has_eog)

    def screen(self, signs: Sequence[gate.Signs], limits: gate.Limits) -> list[str]:
        """With hindsight: the cause for each hop, from the moment each artifact began."""
        fresh_gate, lead_in = self.new_gate(), self.montage.hops(gate.LEAD_IN_S)
        causes = [fresh_gate.step(one, limits) for one in signs]
        for index in range(1, len(causes)):
            if causes[index] and not causes[index - 1]:
                start = max(index - lead_in, 0)
                causes[start:index] = [causes[index]] * (index - start)
        return causes
