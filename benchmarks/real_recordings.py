"""One channel of each real recording under NFB_TEST_DATA, as docs/test-data.md lists them."""

import os
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy import signal

from nfb_tui.dsp.arrays import Floats
from sources import InputOptions
from sources.files import open_recording
from sources.sites import require_channel

_CHILDREN_SITES = "Fp1,Fp2,F3,F4,C3,C4,P3,P4,O1,O2,F7,F8,T7,T8,P7,P8,Fz,Cz,Pz"
# Each has a pattern, the site, and what the files do not say themselves.
GROUPS: dict[str, tuple[str, str, dict[str, Any]]] = {
    "eegmat": ("edf/eegmat/*.edf", "Fz", {}),
    "eegmmidb": ("edf/eegmmidb/*.edf", "Fz", {}),
    "blinks": ("blinks/*.fif", "EEG-E8", {}),
    "rest": ("fif/*.fif", "Cz", {}),
    "openbci": ("openbci/*.txt", "3", {}),
    "muse": ("muse/muse[lM]*", "AF7", {}),
    "cueing": ("muse/cueing/*.csv", "AF7", {}),
    "openeeg": ("serial/brainbay/*.arc", "1", {"device": "openeeg"}),
    "thinkgear": ("serial/thinkgear/*.bin", "1", {"device": "thinkgear"}),
    "children": (
        "adhd/*/*.mat",
        "Fz",
        {"rate": 128, "unit": "counts", "channels": _CHILDREN_SITES},
    ),
}


class RealSignal(NamedTuple):
    """One channel's samples, with what the engine has to know about them."""

    name: str
    samples: Floats
    rate_hz: float
    calibrated: bool
    rails: tuple[float, float] | None

    @property
    def settings(self) -> dict[str, Any]:
        """The keywords for `run_engine`."""
        return {"rate": self.rate_hz, "calibrated": self.calibrated, "rails": self.rails}

    @property
    def baseline_s(self) -> float:
        """As long as `nfb run` makes it."""
        return float(min(60, len(self.samples) / self.rate_hz // 3))

    def resampled(self, rate_hz: float) -> "RealSignal":
        ratio = Fraction(rate_hz / self.rate_hz).limit_denominator(1000)
        centred = self.samples - np.mean(self.samples)
        samples = signal.resample_poly(centred, ratio.numerator, ratio.denominator)
        return self._replace(samples=samples, rate_hz=rate_hz, rails=None)


def has_data() -> bool:
    if "NFB_TEST_DATA" not in os.environ:
        print("Skipped: NFB_TEST_DATA does not name the folder of real recordings.")
    return "NFB_TEST_DATA" in os.environ


def real_signals(group: str, *, site: str | None = None, only: str = "*") -> Iterator[RealSignal]:
    """The recordings of one of `GROUPS` whose names match `only`."""
    pattern, usual_site, options = GROUPS[group]
    for path in sorted(Path(os.environ["NFB_TEST_DATA"]).glob(pattern)):
        if path.match(only):
            recording = open_recording(path, InputOptions.parse(**options))
            info = recording.info
            channel = require_channel(info, site or usual_site)
            samples, rails = recording.read([channel])[:, 0], info.channels[channel].rails_uv
            yield RealSignal(path.stem, samples, info.sampling_rate_hz, info.calibrated, rails)
