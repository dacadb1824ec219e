"""The signal path: from raw samples to the protocol's measures and the features of artifacts."""

from collections.abc import Sequence

import numpy as np

from nfb_tui.dsp import gate
from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.artifact_features import ArtifactFeatures, FeatureExtractor
from nfb_tui.dsp.band_power import ESTIMATORS
from nfb_tui.dsp.conditioning import Conditioner
from nfb_tui.engine.config import Montage
from nfb_tui.engine.measures import Measures
from profiles.protocol import Protocol

_USUAL_ALPHA_HZ = 10.0


class Pipeline:
    """Filters the montage's channels, and measures the bands and artifacts once a hop."""

    def __init__(
        self, montage: Montage, protocol: Protocol, iaf_hz: float | None, *, use_gate: bool
    ) -> None:
        self.montage = montage
        self._protocol = protocol
        self._conditioner = Conditioner(montage.rate_hz, montage.hop, len(montage.channels))
        rails_uv = montage.info.channels[montage.site].rails_uv
        self._extractor = FeatureExtractor(
            montage.rate_hz, montage.hop, len(montage.channels), rails_uv
        )
        watched = gate.EVERYTHING if protocol.gate == "all" else gate.EYES_ONLY
        self._watched = watched if use_gate else gate.ALWAYS
        # A newly tuned estimator is filled from this, or it would start from silence.
        self._history: Floats = np.empty(0)
        self._history_length = montage.hops(2) * montage.hop
        self.tune(iaf_hz)

    def tune(self, iaf_hz: float | None) -> None:
        """Fit the bands and their filters to an individual alpha frequency."""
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

    def push(self, block: Floats) -> tuple[list[list[float]], list[ArtifactFeatures]]:
        """Take whole hops of the montage's channels, and give each hop's measures and features."""
        # Infinities and absurd values count as lost, or they would stay in the filters for good.
        rows = np.where(np.abs(block) < gate.LARGEST_SAMPLE, block, np.nan).T
        conditioned = self._conditioner.push(rows)
        self._history = np.concatenate([self._history, conditioned[0]])[-self._history_length :]
        powers = self._estimator.push(conditioned[0]) / self._gains
        values = self.measures.from_powers(powers).tolist()
        return values, self._extractor.push(rows[0], conditioned)

    def new_gate(self) -> gate.Gate:
        """An open gate that, once closed, waits until the artifact has left the estimator."""
        return gate.Gate(self._watched, self.memory_hops + self.montage.hops(gate.TAIL_S))

    def limits_from(self, features: Sequence[ArtifactFeatures]) -> gate.ArtifactLimits:
        """The artifact limits that suit this stretch of signal."""
        calibrated, has_eog = self.montage.info.calibrated, self.montage.eog is not None
        return gate.limits_from(features, calibrated=calibrated, has_eog=has_eog)

    def gate_stretch(
        self, features: Sequence[ArtifactFeatures], limits: gate.ArtifactLimits
    ) -> list[str]:
        """Run a finished stretch through a new gate, and give each hop's cause of closing."""
        fresh_gate = self.new_gate()
        return [fresh_gate.step(one, limits) for one in features]
