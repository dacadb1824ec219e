"""The signal path: from raw samples to the protocol's band powers and the features of artifacts."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from nfb_tui.dsp import gate
from nfb_tui.dsp.arrays import Band, Floats
from nfb_tui.dsp.artifact_features import ArtifactFeatures, FeatureExtractor
from nfb_tui.dsp.conditioning import Conditioner
from nfb_tui.engine.bands.meter import BandMeter, refuse_bands_in_hum
from nfb_tui.engine.config import Montage
from nfb_tui.engine.measures import Measures
from profiles.bands import USUAL_ALPHA_HZ
from profiles.protocol import Protocol

HISTORY_S = 2.0
"""No estimator remembers more than this."""


class Measured(NamedTuple):
    """What the pipeline made of a block. All but `signals` have one entry for each hop."""

    powers: list[list[float]]
    muscle_densities: list[list[float]]
    """The power per hertz of 33-45 Hz in each signal."""
    features: list[ArtifactFeatures]
    signals: Floats
    """The conditioned samples, with a row for each signal."""


class Pipeline:
    """Filters the montage's channels, and measures the bands and artifacts once a hop."""

    def __init__(
        self,
        montage: Montage,
        protocol: Protocol,
        iaf_hz: float | None,
        *,
        use_gate: bool,
        eyes_closed: bool = False,
    ) -> None:
        refuse_bands_in_hum(protocol.name, protocol.bands_for(None), montage.rate_hz)
        self.montage = montage
        self._protocol = protocol
        # The rows are the electrodes, any signals that are made of several, and the eye channel.
        self._made = [n for n, site in enumerate(montage.sites) if len(site.channels) > 1]
        self._signal_rows = [
            len(montage.electrodes) + self._made.index(n)
            if n in self._made
            else montage.electrodes.index(site.plus[0])
            for n, site in enumerate(montage.sites)
        ]
        self.row_channels = [*montage.electrodes, *(montage.sites[n].plus[0] for n in self._made)]
        """The source's channel to name for an artifact in each row."""
        self._conditioner = Conditioner(
            montage.rate_hz, montage.hop, len(montage.channels) + len(self._made)
        )
        self._extractor = FeatureExtractor(
            montage.rate_hz,
            montage.hop,
            [montage.info.channels[index].rails_uv for index in montage.electrodes],
            made_count=len(self._made),
            has_eog=montage.eog is not None,
            eyes_closed=eyes_closed or protocol.eyes == "closed",
        )
        watched = gate.EVERYTHING if protocol.gate == "all" else gate.EYES_ONLY
        self._watched = watched if use_gate else gate.ALWAYS
        self.history: Floats = np.empty((len(montage.sites), 0))
        """The newest conditioned signals. A new meter is filled from them."""
        self._history_length = montage.hops(HISTORY_S) * montage.hop
        self.moved: dict[str, Band] = {}
        """The edges of the bands that the operator has moved."""
        self.tune(iaf_hz)

    def tune(self, iaf_hz: float | None) -> None:
        """Fit the bands and their filters to an alpha frequency, unless the bands are fixed."""
        self._iaf_hz = iaf_hz
        self.alpha_hz = iaf_hz if iaf_hz and self._protocol.uses_alpha else USUAL_ALPHA_HZ
        """The peak that the filters are designed to reject."""
        self.own_measures = Measures(self._protocol, iaf_hz, self.montage.info)
        """The measures in the protocol's own bands, wherever the operator has moved them."""
        self.move_bands(self.moved)

    def new_meter(self, moved: Mapping[str, Band]) -> BandMeter:
        measures = Measures(self._protocol, self._iaf_hz, self.montage.info, moved)
        return BandMeter(self.montage, measures, self.alpha_hz)

    def move_bands(self, moved: Mapping[str, Band]) -> None:
        """Measure in these bands from the next hop on, and in the protocol's own otherwise."""
        self.meter, self.moved = self.new_meter(moved), dict(moved)
        self.measures, self.memory_hops = self.meter.measures, self.meter.memory_hops
        if self.history.size:
            self.meter.push(self.history)

    def push(self, block: Floats, no_contact: Sequence[bool] = ()) -> Measured:
        """Take whole hops of the montage's channels."""
        # Infinities and absurd values count as lost, or they would stay in the filters for good.
        block = np.where(np.abs(block) < gate.LARGEST_SAMPLE, block, np.nan)
        rows, count = block.T, len(self.montage.electrodes)
        if self._made:
            made = self.montage.signals(block)[self._made]
            rows = np.concatenate([rows[:count], made, rows[count:]])
        conditioned = self._conditioner.push(rows)
        signals = conditioned.take(self._signal_rows, axis=0)
        self.history = np.concatenate([self.history, signals], axis=1)[:, -self._history_length :]
        powers, muscle = self.meter.push(signals)
        features = self._extractor.push(rows, conditioned, no_contact or [False] * len(powers))
        return Measured(powers.tolist(), muscle.tolist(), features, signals)

    def new_gate(self) -> gate.Gate:
        """An open gate that, once closed, waits until the artifact has left the estimator."""
        return gate.Gate(self._watched, self.memory_hops + self.montage.hops(gate.TAIL_S))

    def limits_from(self, features: Sequence[ArtifactFeatures]) -> gate.ArtifactLimits:
        """The artifact limits that suit this stretch of signal."""
        return gate.limits_from(features, calibrated=self.montage.info.calibrated)

    def gate_stretch(
        self, features: Sequence[ArtifactFeatures], limits: gate.ArtifactLimits
    ) -> list[tuple[str, int | None]]:
        """Run a finished stretch through a new gate. Give each hop's cause, and its channel."""
        fresh = self.new_gate()
        return [(fresh.step(one, limits), self.channel_of(fresh)) for one in features]

    def channel_of(self, stepped: gate.Gate) -> int | None:
        """The source's channel for which a gate is closed, if it is any one's fault."""
        return None if stepped.row is None else self.row_channels[stepped.row]
