"""A protocol's measures, from its band powers."""

import math
from collections.abc import Mapping

from nfb_tui.dsp.arrays import Band
from nfb_tui.engine.bands.formulas import KINDS, Coherence, Formula, Powers
from nfb_tui.errors import NfbError
from profiles.protocol import Protocol
from sources import SourceInfo

LEAST_POWER = 1e-30


class Measures:
    """A protocol's bands as they apply to one trainee and source, and its formulas."""

    def __init__(
        self,
        protocol: Protocol,
        iaf_hz: float | None,
        info: SourceInfo,
        moved: Mapping[str, Band] | None = None,
    ) -> None:
        """`moved` has the edges of any bands that are not where the protocol puts them."""
        self.protocol = protocol
        self.names = protocol.measure_names
        self.trained = self.names.index(protocol.trained)
        highest_hz = 0.49 * info.sampling_rate_hz
        self.bands = {
            name: (min(low_hz, highest_hz - 0.5), min(high_hz, highest_hz))
            for name, (low_hz, high_hz) in protocol.bands_for(iaf_hz).items()
        } | dict(moved or {})
        """The edges in hertz, by the band's name."""
        for name, (_, high_hz) in (protocol.bands_for(None) | dict(moved or {})).items():
            if high_hz > highest_hz:
                raise NfbError(
                    f"Protocol {protocol.name}: bands.{name} reaches {high_hz:g} Hz, but "
                    f"{info.name} shows only what is under {highest_hz:g} Hz. "
                    "Lower the band, or use a faster source."
                )
        self.signal_bands = list(protocol.signal_bands.values())
        """The band and signal of each power, which are the first measures too."""
        self.coherences: list[Formula] = []
        """The formulas whose cross powers follow the bands' powers."""
        self.formulas = {name: self._formula(name, info) for name in protocol.measures}

    def values(self, powers: Powers) -> list[float]:
        """The value of each measure. The bands' powers come first."""
        values = powers[: len(self.signal_bands)]
        for formula in self.formulas.values():
            values.append(formula.value(powers))
        return values

    def parts(self, measure: str) -> list[int]:
        """The positions of the powers that a measure is made of."""
        return [self.names.index(f"{key}_uv2") for key in self.protocol.parts(measure)]

    def edges(self, measure: str) -> list[Band]:
        return [self.bands[self.signal_bands[part].band] for part in self.parts(measure)]

    def range_of(self, measure: str) -> tuple[float, float]:
        """The ends of the range of a measure that is no band's power."""
        formula = self.formulas[measure]
        return formula.ends[0] * formula.scale, formula.ends[1] * formula.scale

    def _formula(self, name: str, info: SourceInfo) -> Formula:
        measure, scale = self.protocol.measures[name], self.protocol.scale_of(name)
        parts, edges = self.parts(name), self.edges(name)
        overlap_hz = max(min(edges[0][1], edges[-1][1]) - max(edges[0][0], edges[-1][0]), 0.0)
        in_one_signal = len({self.signal_bands[part].signal for part in parts}) == 1
        # In counts of unknown size Focus may lie anywhere, and clipping would leave none to train.
        is_unbounded = measure.formula == "focus" and not info.calibrated
        formula = KINDS[measure.formula](
            of=parts[0],
            over=parts[-1],
            scale=measure.scale,
            ends=(-math.inf, math.inf) if is_unbounded else (scale.least, scale.most),
            shared=in_one_signal * overlap_hz / (edges[0][1] - edges[0][0]),
            cross=len(self.signal_bands) + 2 * len(self.coherences),
        )
        if isinstance(formula, Coherence):
            self.coherences.append(formula)
        return formula
