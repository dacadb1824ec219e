"""Seeded signals that look like EEG, from a trainee whose attention drifts and can be scripted."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sources import nuisances
from sources.interface import Channel, Samples, SourceInfo
from sources.naming import name_inputs
from sources.sites import site_key

DEFAULT_LABELS = ("Fpz", "Fz", "F3", "F4", "C3", "Cz", "C4", "EOG")
PARIETAL_LABELS = ("P3", "Pz", "P4")
_DRIFT_TIME_S = 30.0
_SHARED_POWER = 0.5
_BLINK_S, _BLINK_UV = 0.32, 260.0
_CLENCH_UV = 45.0


@dataclass(frozen=True, kw_only=True)
class Script:
    """The simulated trainee's rhythms and artifacts, and how they change over time."""

    ratio: tuple[tuple[float, float], ...] = ()
    """Pairs of (second, factor). From that second on, theta/beta is multiplied by the factor."""
    clenches: tuple[tuple[float, float], ...] = ()
    """The (start, end) in seconds of jaw clenches that are added to the random ones."""
    drift: float = 0.15
    """The standard deviation of the slow wander of log theta/beta."""
    blinks_per_minute: float = 6.0
    clenches_per_minute: float = 0.5
    alpha_hz: float = 10.0
    alpha_uv: float = 6.0
    mains_hz: float = 50.0
    mains_uv: float = 8.0
    mains_wander_hz: float = 0.1
    """The hum's frequency wanders up to this far from `mains_hz`."""
    mains_swell: float = 0.3
    """The share by which the hum's size differs between channels, and again over time."""
    tension: tuple[tuple[float, float], ...] = ()
    """Pairs of (second, µV). From that second on, there is steady muscle of that RMS."""
    pops_per_minute: float = 0.0
    electrode_drift_uv_per_s: float = 0.0


class Simulator:
    """Generates synthetic EEG. A seed gives the same samples however they are split into calls."""

    def __init__(
        self,
        seed: int = 0,
        rate_hz: float = 250.0,
        labels: Sequence[str] = DEFAULT_LABELS,
        script: Script | None = None,
    ) -> None:
        channels = name_inputs([Channel("")] * len(labels), labels) or ()
        self.info = SourceInfo(
            kind="sim", name="Simulator", channels=channels, sampling_rate_hz=rate_hz
        )
        self._script = script or Script()
        self._random = np.random.default_rng(seed)
        self._rate_hz = rate_hz
        self._hop = round(rate_hz)
        hz = np.fft.rfftfreq(2 * self._hop, 1 / rate_hz).astype(float)
        self._background = 40 / np.maximum(hz, 1) ** 1.35 + 0.01
        self._theta, self._beta = _bump(hz, 6, 1.0, 3.0), _bump(hz, 17, 2.2, 2.2)
        self._alpha = _bump(hz, self._script.alpha_hz, 0.5, self._script.alpha_uv)
        self._ratio_exponents = 0.5 * np.subtract(_plateau(hz, 3, 8.8), _plateau(hz, 12, 22))
        self._window = nuisances.overlap_window(self._hop)
        self._nuisances = self._make_nuisances(seed)
        self._blink_reach = np.array([_blink_reach(channel) for channel in channels])
        self._offsets_uv = self._random.uniform(-400, 400, len(channels))
        self._wander = self._random.normal() * self._script.drift
        self._clenches = list(self._script.clenches)
        self._made = 0
        self._tail = self._brain_frame(0.0)[self._hop :]
        self._ready: Samples = np.empty((0, len(channels)))

    def generate(self, count: int) -> Samples:
        blocks = [self._ready]
        for _ in range(math.ceil((count - len(self._ready)) / self._hop)):
            blocks.append(self._next_block())
        samples = np.concatenate(blocks)
        self._ready = samples[count:]
        return samples[:count]

    def _make_nuisances(self, seed: int) -> list[nuisances.Nuisance]:
        """Give each its own random stream, so that none changes the brain or another nuisance."""
        script, count, rate_hz = self._script, len(self.info.channels), self._rate_hz
        hum, tension, pops, drift = np.random.default_rng(seed).spawn(4)
        made: list[nuisances.Nuisance] = []
        if script.mains_hz and script.mains_uv:
            made.append(
                nuisances.Hum(
                    hum,
                    count,
                    hz=script.mains_hz,
                    peak_uv=script.mains_uv,
                    wander_hz=script.mains_wander_hz,
                    swell=script.mains_swell,
                )
            )
        if steps := script.tension:
            made.append(
                nuisances.Tension(
                    tension, count, rate_hz=rate_hz, block_length=self._hop, steps=steps
                )
            )
        if per_minute := script.pops_per_minute:
            made.append(nuisances.Pops(pops, count, rate_hz=rate_hz, per_minute=per_minute))
        if uv_per_s := script.electrode_drift_uv_per_s:
            made.append(nuisances.ElectrodeDrift(drift, count, uv_per_s=uv_per_s))
        return made

    def _next_block(self) -> Samples:
        times_s = (self._made + np.arange(self._hop)) / self._rate_hz
        self._made += self._hop
        frame = self._brain_frame(float(times_s[-1])) + self._blink_frame()
        block = self._tail + frame[: self._hop]
        self._tail = frame[self._hop :]
        added = sum(nuisance(times_s) for nuisance in self._nuisances)
        finished: Samples = block + self._muscle(times_s) + added + self._offsets_uv
        return finished

    def _brain_frame(self, t_s: float) -> Samples:
        memory = math.exp(-1 / _DRIFT_TIME_S)
        step = self._random.normal() * self._script.drift * math.sqrt(1 - memory**2)
        self._wander = self._wander * memory + step
        scripted = [factor for start_s, factor in sorted(self._script.ratio) if t_s >= start_s]
        ratio = math.exp(self._wander) * (scripted[-1] if scripted else 1.0)
        return self._noise(self._brain_density(ratio), 2 * self._hop) * self._window

    def _brain_density(self, ratio: float) -> Samples:
        """Return the spectrum in µV²/Hz: a 1/f background, and rhythms that wax and wane."""
        theta, alpha, beta = np.exp(self._random.normal(size=3) * (0.5, 0.6, 0.5))
        density = self._background + (theta * self._theta + beta * self._beta)
        density *= ratio**self._ratio_exponents
        density += alpha * self._alpha
        return np.asarray(density)

    def _noise(self, density: Samples, count: int) -> Samples:
        shape = (len(density), len(self.info.channels) + 1)
        draws = self._random.normal(size=shape) + 1j * self._random.normal(size=shape)
        mixed = draws[:, :1] * _SHARED_POWER**0.5 + draws[:, 1:] * (1 - _SHARED_POWER) ** 0.5
        scale = np.sqrt(density * self._rate_hz * count / 4)
        return np.fft.irfft(mixed * scale[:, None], count, axis=0)

    def _blink_frame(self) -> Samples:
        trace = np.zeros(2 * self._hop)
        chance, place, size = self._random.random(3)
        if chance < self._script.blinks_per_minute / 60:
            start, length = int(place * self._hop), round(_BLINK_S * self._rate_hz)
            trace[start : start + length] = np.hanning(length) * _BLINK_UV * (0.8 + 0.5 * size)
        return np.outer(trace, self._blink_reach)

    def _muscle(self, times_s: Samples) -> Samples | float:
        chance, place, length = self._random.random(3)
        if chance < self._script.clenches_per_minute / 60:
            self._clenches.append((times_s[0] + place, times_s[0] + place + 0.6 + length))
        self._clenches = [span for span in self._clenches if span[1] > times_s[0]]
        tense = np.zeros(len(times_s))
        for start_s, end_s in self._clenches:
            if start_s <= times_s[-1]:
                edge_s = np.minimum(times_s - start_s, end_s - times_s)
                tense = np.maximum(tense, np.clip(edge_s / 0.08, 0, 1))
        if not tense.any():
            return 0.0
        hz = np.fft.rfftfreq(self._hop, 1 / self._rate_hz).astype(float)
        density = _CLENCH_UV**2 / 90 * nuisances.muscle_shape(hz, 25)
        return self._noise(density, self._hop) * tense[:, None]


def _bump(hz: Samples, centre_hz: float, width_hz: float, rms_uv: float) -> Samples:
    shape = np.exp(-0.5 * ((hz - centre_hz) / width_hz) ** 2)
    return np.asarray(rms_uv**2 * shape / (width_hz * math.sqrt(2 * math.pi)))


def _plateau(hz: Samples, low_hz: float, high_hz: float) -> Samples:
    return np.asarray(np.clip(np.minimum(hz - low_hz, high_hz - hz) * 2 + 0.5, 0, 1))


def _blink_reach(channel: Channel) -> float:
    """Return the share of a blink's amplitude that reaches this channel."""
    site = site_key(channel.label)
    if channel.kind == "eog":
        return 1.0
    if site.startswith(("fp", "af")):
        return 0.7
    return {"f": 0.35, "p": 0.06, "o": 0.03}.get(site[:1], 0.15)
