"""Collecting a baseline, and judging it as a whole. An alpha calibration is collected alike."""

import math
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from nfb_tui.dsp.alpha_peak import find_alpha_peak
from nfb_tui.dsp.arrays import Flags, Floats
from nfb_tui.dsp.artifact_features import ArtifactFeatures
from nfb_tui.dsp.gate import ArtifactLimits, with_lead_in
from nfb_tui.dsp.mains import detect_mains, welch_without_hum
from nfb_tui.dsp.quality import ADVICE, signal_doubts
from nfb_tui.dsp.spectra import Spectrum, welch
from nfb_tui.engine.config import Montage
from nfb_tui.engine.measures import Measures
from nfb_tui.engine.minute_stats import measure_minute, minute_spans
from nfb_tui.engine.pipeline import HISTORY_S, Pipeline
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
    """The baseline's samples, and its measures with one row per update."""

    raw: Floats
    """The samples, with a column for each electrode."""
    powers: Floats
    muscle_densities: Floats
    signals: Floats
    """The conditioned signals, with what came just before the start and after each pause."""
    signal_hops: Flags
    """Which hops of those are the baseline's own."""
    features: list[ArtifactFeatures]
    clean: Flags
    causes: Counter[tuple[str, int | None]]
    """How many updates the gate held, by cause and by the channel at fault."""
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
        cause, channel = self.causes.most_common(1)[0][0] if self.causes else ("", None)
        why = ADVICE.get(cause, "Let it run for longer.")
        if channel is not None and len(self.montage.electrodes) > 1:
            why = f"The trouble is at {self.montage.info.labels[channel]}. {why}"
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

    def doubts(self) -> dict[str, list[str]]:
        return stretch_doubts(self.raw, self.clean, self.features, self.limits, self.montage)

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
        spectrum = welch(self.raw[:, 0], rate_hz, np.repeat(self.clean, self.montage.hop))
        return detect_mains(spectrum, rate_hz).frequency_hz if spectrum else None

    def spectrum(self, segment_s: float = 2.0) -> Spectrum | None:
        """The first signal's clean spectrum, without hum."""
        montage, kept = self.montage, np.repeat(self.clean, self.montage.hop)
        signal = montage.signals(self.raw)[0]
        return welch_without_hum(signal, montage.rate_hz, kept, segment_s=segment_s)

    def minutes(self, end_s: float, measures: Measures) -> Iterator[list[Minute]]:
        """Each minute's row for each signal, for a baseline that ended at `end_s`."""
        hop = self.montage.hop
        for span in minute_spans(len(self.clean), self.hop_s):
            t_s = end_s - (len(self.clean) - span.stop) * self.hop_s
            row = Minute(minute=0, phase="baseline", trial=0, t=t_s)
            samples = self.raw[span.start * hop : span.stop * hop]
            yield measure_minute(row, samples, self.clean[span], self.montage, measures)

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
) -> dict[str, list[str]]:
    """What is doubtful about a baseline, or about a recording that is judged as a whole.

    Each doubt comes with the electrodes that it is about, where there are several to tell apart.
    """
    by_sample, calibrated = np.repeat(clean, montage.hop), montage.info.calibrated
    doubts: dict[str, list[str]] = {}
    for index, column in zip(montage.electrodes, samples.T, strict=False):
        named = [montage.info.labels[index]] if len(montage.electrodes) > 1 else []
        for doubt in signal_doubts(column, montage.rate_hz, by_sample, calibrated=calibrated):
            doubts[doubt] = doubts.get(doubt, []) + named
    if any(one.no_contact for one in features):
        doubts["no_contact"] = []
    if montage.eog is not None and clean.any() and math.isinf(limits.dead_eog):
        doubts["eye_channel"] = []
    return doubts


class Hop(NamedTuple):
    """One hop, as the pipeline measured it."""

    raw: Floats
    """The samples, with a column for each of the montage's channels."""
    signals: Floats
    powers: list[float]
    muscle_densities: list[float]
    features: ArtifactFeatures


class BaselineCollector:
    """Keeps every update until the end, since the artifact limits come from the whole baseline."""

    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._hops: list[Hop] = []
        self._usable: list[bool] = []
        # To be measured again in other bands, a hop needs the samples that came before it.
        self._signals = [pipeline.history]
        self._signal_hops = [False] * (pipeline.history.shape[1] // pipeline.montage.hop)
        self._paused: deque[Floats] = deque(maxlen=pipeline.montage.hops(HISTORY_S))

    def add(self, hop: Hop, *, usable: bool) -> None:
        """Add one update. It is not `usable` when late, after a pause or as the filters fill."""
        self._hops.append(hop)
        self._usable.append(usable)
        self._signals += *self._paused, hop.signals
        self._signal_hops += [False] * len(self._paused) + [True]
        self._paused.clear()

    def add_paused(self, hop: Hop) -> None:
        self._paused.append(hop.signals)

    def finish(self) -> BaselineData:
        """Set the artifact limits, and gate the whole baseline with them."""
        montage, hops = self._pipeline.montage, self._hops
        features = [hop.features for hop in hops]
        limits = self._pipeline.limits_from(features)
        causes = self._pipeline.gate_stretch(features, limits)
        gated = with_lead_in([bool(cause) for cause, _ in causes], montage.hop_s)
        return BaselineData(
            raw=np.concatenate([np.empty((0, len(montage.channels))), *(hop.raw for hop in hops)]),
            powers=np.array([hop.powers for hop in hops]),
            muscle_densities=np.array([hop.muscle_densities for hop in hops]),
            signals=np.concatenate(self._signals, axis=1),
            signal_hops=np.array(self._signal_hops, dtype=bool),
            features=features,
            clean=np.array(self._usable, dtype=bool) & ~gated,
            causes=Counter(one for one in compress(causes, self._usable) if one[0]),
            limits=limits,
            montage=montage,
        )
