"""The signal path: from raw samples to the protocol's measures and the features of artifacts."""

from collections.abc import Sequence

import numpy as np

from nfb_tui.dsp import gate
from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.artifact_features import ArtifactFeatures, FeatureExtractor
from nfb_tui.dsp.band_power import ESTIMATORS, noise_bandwidths_hz
from nfb_tui.dsp.conditioning import Conditioner
from nfb_tui.dsp.mains import clearest_hz, distance_to_hum_hz
from nfb_tui.dsp.quality import MUSCLE_HZ
from nfb_tui.engine.config import Montage
from nfb_tui.engine.measures import Measures
from nfb_tui.errors import NfbError
from profiles.protocol import Protocol

_USUAL_ALPHA_HZ = 10.0
_LEAST_DISTANCE_TO_HUM_HZ = 2.0


class Pipeline:
    """Filters the montage's channels, and measures the bands and artifacts once a hop."""

    def __init__(
        self, montage: Montage, protocol: Protocol, iaf_hz: float | None, *, use_gate: bool
    ) -> None:
        _refuse_bands_in_hum(protocol, montage.rate_hz)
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
        """Fit the bands and their filters to an alpha frequency, unless the bands are fixed."""
        montage, protocol = self.montage, self._protocol
        self.measures = Measures(protocol, iaf_hz, montage.info)
        bands = [*self.measures.bands.values(), MUSCLE_HZ]
        alpha_hz = iaf_hz if iaf_hz and protocol.individual_bands else _USUAL_ALPHA_HZ
        unused = Conditioner(montage.rate_hz, montage.hop, 1)
        self._estimator = ESTIMATORS[protocol.estimator](bands, unused, montage.hop, alpha_hz)
        widths_hz = noise_bandwidths_hz(self._estimator, unused, montage.hop)
        references_hz = np.array([clearest_hz(band, montage.rate_hz) for band in bands[:-1]])
        gains = np.abs(unused.response(references_hz)) ** 2
        # The last band is divided by its width, which makes it a density.
        self._divisors = np.append(gains, widths_hz[-1])
        self.noise_bandwidths_hz: list[float] = (widths_hz[:-1] / gains).tolist()
        """What each of the protocol's bands reads from noise with a flat density of 1."""
        self.memory_hops = montage.hops(self._estimator.memory_s)
        if len(self._history):
            self._estimator.push(self._history)

    def push(
        self, block: Floats, no_contact: Sequence[bool] = ()
    ) -> tuple[list[list[float]], list[ArtifactFeatures]]:
        """Take whole hops of the montage's channels, and give each hop's measures and features."""
        # Infinities and absurd values count as lost, or they would stay in the filters for good.
        rows = np.where(np.abs(block) < gate.LARGEST_SAMPLE, block, np.nan).T
        conditioned = self._conditioner.push(rows)
        self._history = np.concatenate([self._history, conditioned[0]])[-self._history_length :]
        powers = self._estimator.push(conditioned[0]) / self._divisors
        values = self.measures.from_powers(powers[:, :-1]).tolist()
        no_contact = no_contact or [False] * len(values)
        return values, self._extractor.push(rows, conditioned, powers[:, -1], no_contact)

    def new_gate(self) -> gate.Gate:
        """An open gate that, once closed, waits until the artifact has left the estimator."""
        return gate.Gate(self._watched, self.memory_hops + self.montage.hops(gate.TAIL_S))

    def limits_from(self, features: Sequence[ArtifactFeatures]) -> gate.ArtifactLimits:
        """The artifact limits that suit this stretch of signal."""
        return gate.limits_from(features, calibrated=self.montage.info.calibrated)

    def gate_stretch(
        self, features: Sequence[ArtifactFeatures], limits: gate.ArtifactLimits
    ) -> list[str]:
        """Run a finished stretch through a new gate, and give each hop's cause of closing."""
        fresh_gate = self.new_gate()
        return [fresh_gate.step(one, limits) for one in features]


def _refuse_bands_in_hum(protocol: Protocol, rate_hz: float) -> None:
    for name, band in protocol.bands_for(None).items():
        clearest = np.array([clearest_hz(band, rate_hz)])
        if distance_to_hum_hz(clearest, rate_hz)[0] < _LEAST_DISTANCE_TO_HUM_HZ:
            raise NfbError(
                f"Protocol {protocol.name}: bands.{name} ({band[0]:g}-{band[1]:g} Hz) lies where "
                f"mains hum appears at {rate_hz:g} samples a second, and is filtered out with it. "
                "Move or widen the band."
            )
