"""Collecting a baseline, and judging it as a whole. An alpha calibration is collected alike."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from nfb_tui.dsp.alpha_peak import find_alpha_peak
from nfb_tui.dsp.arrays import Flags, Floats
from nfb_tui.dsp.artifact_features import ArtifactFeatures
from nfb_tui.dsp.gate import ArtifactLimits, with_lead_in
from nfb_tui.dsp.mains import detect_mains
from nfb_tui.dsp.quality import ADVICE, signal_doubts
from nfb_tui.dsp.spectra import Spectrum, welch
from nfb_tui.engine.config import Montage
from nfb_tui.engine.measures import Measures
from nfb_tui.engine.minute_stats import clean_spectrum, measure_minute, minute_spans
from nfb_tui.engine.pipeline import Pipeline
from nfb_tui.engine.recent import RECENT_S, RecentUpdate
from nfb_tui.records.minutes import Minute
from nfb_tui.records.summary import Calibration
from profiles.bands import individual_band

_LEAST_CLEAN_SHARE = 1 / 3
_LEAST_CLEAN_S = 1.5
_ENOUGH_CLEAN_S = 30.0
_BETA_HZ = (13.0, 21.0)


@dataclass(frozen=True)
class BaselineData:
    """The baseline's samples and measures, one row per update."""

    raw: Floats
    values: Floats
    features: list[ArtifactFeatures]
    clean: Flags
    causes: Counter[str]
    """How many updates the gate held, by cause."""
    limits: ArtifactLimits
    montage: Montage

    @property
    def hop_s(self) -> float:
        return self.montage.hop_s

    @property
    def seconds(self) -> float:
        return round(len(self.clean) * self.hop_s, 4)

    @property
    def clean_seconds(self) -> float:
        return round(int(self.clean.sum()) * self.hop_s, 4)

    def refusal(self, eog: str | None) -> str:
        """The reason and advice if too little of the signal is clean, or else an empty string."""
        needed_s = min(max(_LEAST_CLEAN_SHARE * self.seconds, _LEAST_CLEAN_S), _ENOUGH_CLEAN_S)
        if self.clean_seconds >= needed_s:
            return ""
        cause = self.causes.most_common(1)[0][0] if self.causes else ""
        why = ADVICE.get(cause, "Let it run for longer.")
        if cause == "eyes" and eog:
            why += f" If the eye channel {eog} is not wired, set it to none (--eog none)."
        return (
            f"Only {self.clean_seconds:.1f} of {self.seconds:.1f} s were clean, and "
            f"{needed_s:.1f} s are needed. {why}"
        )

    def middle(self, trim_s: float) -> Flags:
        """Which clean rows count: not those within `trim_s` of an end, unless too few are left."""
        places_s = np.flatnonzero(self.clean) * self.hop_s
        middle = (places_s >= trim_s) & (places_s < self.seconds - trim_s)
        return np.asarray(middle if middle.sum() >= len(middle) / 3 else np.ones_like(middle))

    def muscle_densities(self) -> Floats:
        """The density of muscle in each clean row."""
        return np.array([one.muscle_density for one in compress(self.features, self.clean)])

    def doubts(self) -> list[str]:
        return stretch_doubts(
            self.raw.ravel(), self.clean, self.features, self.limits, self.montage
        )

    def recent_updates(self, clean_bounds: Floats) -> list[RecentUpdate]:
        """The baseline as the start of the recent training, given its clean rows' bounds."""
        newest = slice(-self.montage.hops(RECENT_S), None)
        flags = self.clean[newest].tolist()
        bounds = iter(clean_bounds[len(clean_bounds) - sum(flags) :].tolist())
        return [
            RecentUpdate(next(bounds) if clean else None, self.limits.sizes(features))
            for clean, features in zip(flags, self.features[newest], strict=True)
        ]

    def mains_hz(self) -> int | None:
        """The frequency of the hum, if any stands out."""
        rate_hz = self.montage.rate_hz
        spectrum = welch(self.raw.ravel(), rate_hz, np.repeat(self.clean, self.montage.hop))
        return detect_mains(spectrum, rate_hz).frequency_hz if spectrum else None

    def spectrum(self, segment_s: float = 2.0) -> Spectrum | None:
        return clean_spectrum(self.raw, self.clean, self.montage.rate_hz, segment_s=segment_s)

    def minutes(self, end_s: float, measures: Measures) -> Iterator[Minute]:
        """The rows of `minutes.csv` for a baseline that ended at `end_s`."""
        for span in minute_spans(len(self.clean), self.hop_s):
            t_s = end_s - (len(self.clean) - span.stop) * self.hop_s
            row = Minute(minute=0, phase="baseline", trial=0, t=t_s)
            yield measure_minute(
                row, self.raw[span], self.clean[span], self.montage.rate_hz, measures
            )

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


def stretch_doubts(
    samples: Floats,
    clean: Flags,
    features: Sequence[ArtifactFeatures],
    limits: ArtifactLimits,
    montage: Montage,
) -> list[str]:
    """What is doubtful about a baseline, or about a recording that is judged as a whole."""
    by_sample, calibrated = np.repeat(clean, montage.hop), montage.info.calibrated
    doubts = signal_doubts(samples, montage.rate_hz, by_sample, calibrated=calibrated)
    if any(one.no_contact for one in features):
        doubts.append("no_contact")
    if montage.eog is not None and clean.any() and math.isinf(limits.dead_eog):
        doubts.append("eye_channel")
    return doubts


class BaselineCollector:
    """Keeps every update until the end, since the artifact limits come from the whole baseline."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._raw: list[Floats] = []
        self._values: list[list[float]] = []
        self._features: list[ArtifactFeatures] = []
        self._usable: list[bool] = []

    def add(
        self, raw: Floats, values: list[float], features: ArtifactFeatures, *, usable: bool
    ) -> None:
        """Add one update. It is not `usable` when late, after a pause or as the filters fill."""
        self._raw.append(raw)
        self._values.append(values)
        self._features.append(features)
        self._usable.append(usable)

    def finish(self) -> BaselineData:
        """Set the artifact limits, and gate the whole baseline with them."""
        montage = self._pipeline.montage
        limits = self._pipeline.limits_from(self._features)
        causes = self._pipeline.gate_stretch(self._features, limits)
        gated = with_lead_in([bool(cause) for cause in causes], montage.hop_s)
        return BaselineData(
            raw=np.array(self._raw).reshape(-1, montage.hop),
            values=np.array(self._values),
            features=self._features,
            clean=np.array(self._usable, dtype=bool) & ~gated,
            causes=Counter(filter(None, compress(causes, self._usable))),
            limits=limits,
            montage=montage,
        )
