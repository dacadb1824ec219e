"""What the artifact gate catches, and what it costs, on real EEG. Needs NFB_TEST_DATA."""

import os
from pathlib import Path
from typing import NamedTuple

import mne
import numpy as np
from numpy.typing import NDArray

from benchmarks.engine_runs import run_engine
from benchmarks.machine import print_head, print_row
from nfb_tui.dsp.arrays import Floats
from sources.files import open_recording
from sources.sites import require_channel

# These times are model-labelled.
_CLENCHES_S = ((8.5, 9.4), (11.7, 12.5), (82.1, 82.7), (84.4, 84.9))


class Run(NamedTuple):
    """One entry for each update."""

    t_s: Floats
    gated: NDArray[np.bool_]
    rewarded: NDArray[np.bool_]

    def during(self, start_s: float, end_s: float) -> NDArray[np.bool_]:
        return (self.t_s >= start_s) & (self.t_s <= end_s)


def run(samples: Floats, rate_hz: float, baseline_s: float, profile: str = "normal") -> Run:
    steps, eog = (("baseline", baseline_s), ("train",)), 1 if samples.shape[1] > 1 else None
    engine = run_engine(samples, *steps, rate=rate_hz, eog=eog, profile=profile)
    rows = [(one.t_s, bool(one.artifact), one.reward) for one in engine.take_output().updates]
    return Run(*map(np.array, zip(*rows, strict=True)))


def _print_blinks(data: Path) -> None:
    raw = mne.io.read_raw_fif(data / "blinks/ear_eog_raw.fif", verbose="error")
    samples = raw.get_data(["EEG-E8", "EOG-EEG-eog_vert_left"]).T * 1e6
    blinks = list(zip(raw.annotations.onset, raw.annotations.duration, strict=True))
    flat, lost, noisy = samples.copy(), samples.copy(), samples.copy()
    noisy[:, 1] = np.random.default_rng(0).normal(0, 10, len(samples))
    flat[:, 1], lost[round(70 * raw.info["sfreq"]) :, 1] = 0, np.nan
    cases = {
        "with the EOG": samples,
        "from the EEG alone": samples[:, :1],
        "with a flat EOG": flat,
        "with only noise in the EOG": noisy,
        "with an EOG that is lost after the baseline": lost,
    }
    for name, columns in cases.items():
        one = run(columns, raw.info["sfreq"], 60)
        caught = sum(one.gated[one.during(onset, onset + length)].any() for onset, length in blinks)
        near = np.any([one.during(onset - 0.25, onset + 1) for onset, _ in blinks], axis=0)
        print_row(f"{len(blinks)} blinks, {name}", caught)
        print_row(f"The time between them, {name}", _percent(one.gated[~near]))


def _print_clenches(data: Path) -> None:
    recording = open_recording(data / "openbci/OpenBCI_GUI-v6-blinks-jawClench-alpha.txt")
    # The easiest profile gives a clench its best chance of a reward.
    one = run(recording.read([2]), recording.info.sampling_rate_hz, 6, "tutorial")
    clenching = np.any([one.during(*span) for span in _CLENCHES_S], axis=0)
    gated, rewarded = _percent(one.gated[clenching]), _percent(one.rewarded[clenching])
    print_row(f"The time in {len(_CLENCHES_S)} jaw clenches", f"{gated}, with {rewarded} rewarded")


def _print_rest(data: Path) -> None:
    for path in sorted(data.glob("edf/eegmat/*_1.edf")):
        recording = open_recording(path)
        eeg = recording.read([require_channel(recording.info, "Fz")])
        one = run(eeg, recording.info.sampling_rate_hz, 30)
        print_row(f"Cleaned rest at Fz, {path.stem}", _percent(one.gated))


def _percent(flags: NDArray[np.bool_]) -> str:
    return f"{100 * flags.mean():.1f} %"


def main() -> None:
    if not (data := os.environ.get("NFB_TEST_DATA")):
        print("Skipped: NFB_TEST_DATA does not name the folder of real recordings.")
        return
    print_head("Signal", "Gated")
    _print_blinks(Path(data))
    _print_clenches(Path(data))
    _print_rest(Path(data))


if __name__ == "__main__":
    main()
