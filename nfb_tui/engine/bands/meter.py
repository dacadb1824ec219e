"""The live power of a protocol's bands in each of its signals."""

import numpy as np

from nfb_tui.dsp.arrays import Band, Floats
from nfb_tui.dsp.band_power import ESTIMATORS, cross_powers, noise_bandwidths_hz
from nfb_tui.dsp.conditioning import conditioner_response
from nfb_tui.dsp.mains import clearest_hz, distance_to_hum_hz
from nfb_tui.dsp.quality import MUSCLE_HZ
from nfb_tui.engine.config import Montage
from nfb_tui.engine.measures import LEAST_POWER, Measures
from nfb_tui.errors import NfbError
from profiles.protocol import Protocol

_LEAST_DISTANCE_TO_HUM_HZ = 2.0
_SETTLED_FROM_S = 4.0


class BandMeter:
    """One estimator for each signal. It measures that signal's bands, and its muscle."""

    def __init__(self, montage: Montage, measures: Measures, alpha_hz: float) -> None:
        """The filters are designed to reject a peak at `alpha_hz`."""
        rate_hz, hop, estimator = montage.rate_hz, montage.hop, estimator_of(measures.protocol)
        self.measures = measures
        signal_count, power_count = measures.protocol.signal_count, len(measures.signal_bands)
        self._estimators = []
        # The estimators' columns lie side by side, each signal's bands and then its muscle.
        columns = np.empty(power_count + signal_count, dtype=int)
        divisors: list[Floats] = []
        widths_hz = np.empty(power_count)
        self._places: dict[int, tuple[int, int]] = {}
        for signal in range(signal_count):
            own = [at for at, one in enumerate(measures.signal_bands) if one.signal == signal]
            bands = tuple(measures.bands[measures.signal_bands[at].band] for at in own)
            design = ((*bands, MUSCLE_HZ), rate_hz, hop, alpha_hz)
            self._estimators.append(ESTIMATORS[estimator](*design))
            noise_hz, gains = noise_bandwidths_hz(estimator, *design), _gains(bands, rate_hz)
            first = sum(map(len, divisors))
            columns[[*own, power_count + signal]] = first + np.arange(len(own) + 1)
            # The muscle band is divided by its width, which makes it a density.
            divisors.append(np.append(gains, noise_hz[-1]))
            widths_hz[own] = noise_hz[:-1] / gains
            self._places |= {at: (signal, place) for place, at in enumerate(own)}
        self._columns, self._divisors = columns, np.concatenate(divisors)[columns]
        self.noise_bandwidths_hz: list[float] = widths_hz.tolist()
        """What each power reads from noise with a flat density of 1."""
        self.memory_hops = montage.hops(self._estimators[0].memory_s)

    def push(self, signals: Floats) -> tuple[Floats, Floats]:
        """Take whole hops, with a row for each signal. Give each hop's powers, and its muscle."""
        measured = [one.push(row) for one, row in zip(self._estimators, signals, strict=False)]
        table = np.concatenate(measured, axis=1).take(self._columns, axis=1) / self._divisors
        count = len(self._places)
        powers, muscle = np.maximum(table[:, :count], LEAST_POWER), table[:, count:]
        for formula in self.measures.coherences:
            first, at_first = self._places[formula.of]
            second, at_second = self._places[formula.over]
            crosses = cross_powers(
                self._estimators[first], at_first, self._estimators[second], at_second
            )
            powers = np.concatenate([powers, crosses / self._divisors[formula.of]], axis=1)
        return powers, muscle


def estimator_of(protocol: Protocol) -> str:
    """A long average has no use for the newest moments, and is truer without them."""
    is_slow = protocol.estimator == "least-squares" and protocol.average_s >= _SETTLED_FROM_S
    return "settled" if is_slow else protocol.estimator


def refuse_bands_in_hum(protocol: str, bands: dict[str, Band], rate_hz: float) -> None:
    for name, band in bands.items():
        clearest = np.array([clearest_hz(band, rate_hz)])
        if distance_to_hum_hz(clearest, rate_hz)[0] < _LEAST_DISTANCE_TO_HUM_HZ:
            raise NfbError(
                f"Protocol {protocol}: bands.{name} ({band[0]:g}-{band[1]:g} Hz) lies where "
                f"mains hum appears at {rate_hz:g} samples a second, and is filtered out with it. "
                "Move or widen the band."
            )


def _gains(bands: tuple[Band, ...], rate_hz: float) -> Floats:
    """The share of each band's power that the conditioner lets through."""
    references_hz = np.array([clearest_hz(band, rate_hz) for band in bands])
    return np.asarray(np.abs(conditioner_response(references_hz, rate_hz)) ** 2)
