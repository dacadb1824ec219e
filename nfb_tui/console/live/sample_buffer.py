"""The newest samples of every channel, and the operator's views of them."""

import numpy as np

from nfb_tui.dsp.arrays import Band, Floats
from nfb_tui.dsp.quality import ChannelQuality, judge_channel
from nfb_tui.dsp.spectra import Spectrum, welch
from nfb_tui.session.ipc.messages import VIEWED_S
from sources import SourceInfo
from sources.signals import Site

SPECTRUM_S = 2.0
TOP_HZ = 40.0
_CHECKED_S = 4.0


class SampleBuffer:
    """The last minute of samples. One thread adds and another reads, at worst a moment late."""

    def __init__(self, info: SourceInfo) -> None:
        self.info = info
        self._rate_hz = info.sampling_rate_hz
        self._ring = np.full((self._count_of(VIEWED_S), len(info.channels)), np.nan)
        self._count = 0

    @property
    def t_s(self) -> float:
        return self._count / self._rate_hz

    def add(self, samples: Floats, total: int) -> None:
        """Append samples. `total` counts all so far, and any that were skipped become a gap."""
        places = np.arange(max(self._count, total - len(self._ring)), total) % len(self._ring)
        skipped = max(len(places) - len(samples), 0)
        self._ring[places[:skipped]] = np.nan
        self._ring[places[skipped:]] = samples[len(samples) - len(places) + skipped :]
        self._count = total

    def trace(self, site: Site, seconds: float, band: Band | None = None) -> Floats:
        """Return the newest samples filtered to a band or to 1-40 Hz, with NaN in any gap."""
        raw = self._newest(site, seconds + 1)
        known = np.flatnonzero(np.isfinite(raw))
        if not len(known):
            return raw[-self._count_of(seconds) :]
        filled = np.interp(np.arange(len(raw)), known, raw[known])
        # Mirror the signal, so that its two ends meet and the filter rings at neither.
        mirrored = np.concatenate([filled, filled[::-1]])
        hz = np.fft.rfftfreq(len(mirrored), 1 / self._rate_hz)
        if band:
            # Each slope is 1 Hz wide, and passes half the power at the edge.
            gain = np.sqrt(np.clip(np.minimum(hz - band[0], band[1] - hz) + 0.5, 0, 1))
        else:
            gain = np.clip(hz - 0.3, 0, 1) * np.clip((TOP_HZ + 4 - hz) / 8, 0, 1)
        shown = np.fft.irfft(np.fft.rfft(mirrored) * gain)[: len(raw)]
        return np.where(np.isfinite(raw), shown, np.nan)[-self._count_of(seconds) :]

    def spectrum(self, site: Site) -> Spectrum | None:
        """Return the spectrum of the newest 2 s, which has bins of 0.5 Hz."""
        return welch(self._newest(site, SPECTRUM_S), self._rate_hz)

    def spectra(self, site: Site, count: int) -> list[Spectrum | None]:
        """Return the spectra of successive whole stretches of 2 s, the newest first."""
        size = self._count_of(SPECTRUM_S)
        end = self._count // size * size
        ends = range(end, end - min(count, len(self._ring) // size - 1) * size, -size)
        return [welch(self._between(site, end - size, end), self._rate_hz) for end in ends]

    def quality(self, channel: int) -> ChannelQuality:
        raw = self._newest(Site((channel,)), min(_CHECKED_S, max(self.t_s // 1, 1)))
        rails_uv = self.info.channels[channel].rails_uv
        return judge_channel(raw, self._rate_hz, calibrated=self.info.calibrated, rails_uv=rails_uv)

    def _count_of(self, seconds: float) -> int:
        return round(seconds * self._rate_hz)

    def _newest(self, site: Site, seconds: float) -> Floats:
        end = self._count
        return self._between(site, end - max(self._count_of(seconds), self._count_of(1)), end)

    def _between(self, site: Site, start: int, stop: int) -> Floats:
        places = np.arange(start, stop)
        rows = places[:, None] % len(self._ring)
        signal = self._ring[rows, site.plus].mean(axis=1)
        if site.minus:
            signal -= self._ring[rows, site.minus].mean(axis=1)
        return np.where(places >= 0, signal, np.nan)
