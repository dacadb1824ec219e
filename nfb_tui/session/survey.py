"""A stretch of signal that is judged as a whole: a baseline or a calibration."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nfb_tui.dsp.alpha_peak import find_alpha_peak
from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.gate import Limits, Signs
from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.records.minutes import Minute
from nfb_tui.records.summary import Calibration
from nfb_tui.session.advice import ADVICE
from nfb_tui.session.measures import Measures
from nfb_tui.session.minute_table import clean_spectrum, measure_minute, minute_spans
from nfb_tui.session.sensing import Sensor
from profiles.protocol import individual_band

_LEAST_CLEAN_SHARE = 1 / 3
_LEAST_CLEAN_S = 1.5
_ENOUGH_CLEAN_S = 30.0
_BETA_HZ = (13.0, 21.0)


@dataclass(frozen=True)
class Survey:
    """A row or an entry a hop."""

    raw: Floats
    values: Floats
    causes: list[str]
    limits: Limits
    rate_hz: float

    @property
    def hop_s(self) -> float:
        return int(self.raw.shape[1]) / self.rate_hz

    @property
    def clean(self) -> list[bool]:
        return [not cause for cause in self.causes]

    @property
    def seconds(self) -> float:
        return round(len(self.causes) * self.hop_s, 4)

    @property
    def clean_seconds(self) -> float:
        return round(self.causes.count("") * self.hop_s, 4)

    def refusal(self, eog: str | None) -> str:
        """Why there is too little clean signal, or nothing."""
        needed_s = min(max(_LEAST_CLEAN_SHARE * self.seconds, _LEAST_CLEAN_S), _ENOUGH_CLEAN_S)
        if self.clean_seconds >= needed_s:
            return ""
        causes = Counter(cause for cause in self.causes if cause in ADVICE)
        cause = causes.most_common(1)[0][0] if causes else ""
        why = ADVICE.get(cause, "Let it run for longer.")
        if cause == "eyes" and eog:
            why += f" If the eye channel {eog} is not wired, set it to none (--eog none)."
        return (
            f"Only {self.clean_seconds:.1f} of {self.seconds:.1f} s were clean, and "
            f"{needed_s:.1f} s are needed. {why}"
        )

    def clean_values(self, trim_s: float) -> Floats:
        """Without the ends, where what is left is still enough."""
        clean = np.array(self.clean)
        places_s = np.arange(len(clean)) * self.hop_s
        middle = clean & (places_s >= trim_s) & (places_s < self.seconds - trim_s)
        return np.asarray(self.values[middle if middle.sum() >= clean.sum() / 3 else clean])

    def spectrum(self, segment_s: float = 2.0) -> Spectrum | None:
        return clean_spectrum(self.raw, self.clean, self.rate_hz, segment_s=segment_s)

    def baseline_minutes(self, end_s: float, measures: Measures) -> Iterator[Minute]:
        clean = self.clean
        for span in minute_spans(len(clean), self.hop_s):
            t_s = end_s - (len(clean) - span.stop) * self.hop_s
            row = Minute(minute=0, phase="baseline", trial=0, t=t_s)
            yield measure_minute(row, self.raw[span], clean[span], self.rate_hz, measures)

    def calibration(self, spectrum: Spectrum, t_s: float) -> Calibration:
        """The alpha frequency, and the protocol that Cowley and colleagues' rule would give."""
        iaf_hz = find_alpha_peak(spectrum.frequencies_hz, spectrum.density)
        theta = individual_band("theta", (4, 8), iaf_hz) if iaf_hz else (4.0, 8.0)
        beta = individual_band("beta", _BETA_HZ, iaf_hz) if iaf_hz else _BETA_HZ
        ratio = spectrum.power(theta) / max(spectrum.power(beta), 1e-30)
        return Calibration(
            t=t_s,
            clean_seconds=self.clean_seconds,
            iaf_hz=iaf_hz,
            theta_beta=ratio,
            suggested_protocol="theta-beta" if ratio > 1 else "smr",
        )


class Surveyor:
    """Collects hops, since the limits that sort them are known only at the end."""

    def __init__(self, sensor: Sensor) -> None:
        self._sensor = sensor
        self._raw: list[Floats] = []
        self._values: list[list[float]] = []
        self._signs: list[Signs] = []
        self._unsettled: list[int] = []

    def add(self, raw: Floats, values: list[float], signs: Signs, *, settled: bool) -> None:
        if not settled:
            self._unsettled.append(len(self._raw))
        self._raw.append(raw)
        self._values.append(values)
        self._signs.append(signs)

    def finish(self) -> Survey:
        montage = self._sensor.montage
        limits = self._sensor.limits_from(self._signs)
        causes = self._sensor.screen(self._signs, limits)
        for index in self._unsettled:
            causes[index] = "unsettled"
        raw = np.array(self._raw).reshape(-1, montage.hop)
        return Survey(raw, np.array(self._values), causes, limits, montage.rate_hz)
