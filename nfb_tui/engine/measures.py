"""A protocol's measures, from its band powers."""

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.errors import NfbError
from profiles.protocol import Protocol
from sources import SourceInfo

_LEAST_POWER = 1e-30


def focus_score(power_uv2: Floats | float) -> Floats:
    """100 − 50 log10 of the RMS in microvolts, before it is kept within 0-100."""
    return np.asarray(100 - 25 * np.log10(power_uv2))


class Measures:
    """A protocol's bands as they apply to one trainee and source, and its formulas."""

    def __init__(self, protocol: Protocol, iaf_hz: float | None, info: SourceInfo) -> None:
        self.protocol = protocol
        self.names = protocol.measure_names
        highest_hz = 0.49 * info.sampling_rate_hz
        self.bands = {
            name: (min(low_hz, highest_hz - 0.5), min(high_hz, highest_hz))
            for name, (low_hz, high_hz) in protocol.bands_for(iaf_hz).items()
        }
        # In counts of unknown size Focus may lie anywhere, and clipping would leave none to train.
        self.focus_range = (0.0, 100.0) if info.calibrated else (-np.inf, np.inf)
        for name, (_, high_hz) in protocol.bands_for(None).items():
            if high_hz > highest_hz:
                raise NfbError(
                    f"Protocol {protocol.name}: bands.{name} reaches {high_hz:g} Hz, but "
                    f"{info.name} shows only what is under {highest_hz:g} Hz. "
                    "Lower the band, or use a faster source."
                )

    def from_powers(self, powers: Floats) -> Floats:
        """Turn one column per band into one column per measure. The bands come first."""
        by_band = dict(zip(self.bands, np.maximum(powers, _LEAST_POWER).T, strict=True))
        columns = list(by_band.values())
        for measure in self.protocol.measures.values():
            if measure.over is None:
                value = np.clip(focus_score(by_band[measure.of]), *self.focus_range)
            else:
                value = by_band[measure.of] / by_band[measure.over]
            columns.append(value * measure.scale)
        return np.array(columns).T

    def trained_from(self, powers: list[float]) -> float:
        """The value of the trained measure for these band powers."""
        values = self.from_powers(np.array([powers]))[0]
        return float(values[self.names.index(self.protocol.level.measure)])

    def trained(self, spectrum: Spectrum) -> float:
        """The value of the trained measure in a spectrum."""
        return self.trained_from([spectrum.power(band) for band in self.bands.values()])
