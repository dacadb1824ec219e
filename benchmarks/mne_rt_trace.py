"""MNE-RT's beta/theta on a recording. Run by `benchmarks.estimators` in MNE-RT's own environment.

python mne_rt_trace.py SAMPLES.npy RATE_HZ OUT.npy [WINDOW_S SMOOTHING]
"""

import sys
import tempfile
from typing import Any

import mne
import numpy as np
from mne_rt import RTStream
from mne_rt.rt_stream import ArrayStream


def main(source: str, rate: str, out: str, *tuning: str) -> None:
    samples, rate_hz = np.load(source), float(rate)
    pushed, trace = 0, []

    class Listener:
        """Stands in for an LSL sender. Its pacing drifts, so values are timed by samples pushed."""

        def push(self, _: list[str], values: list[float]) -> None:
            trace.append((pushed / rate_hz, values[0]))

    with tempfile.TemporaryDirectory() as folder:
        session = RTStream("benchmark", "01", folder, montage=None, save_nf_signal=False)
        push = ArrayStream._push

        def counted_push(stream: Any, chunk: Any) -> None:
            nonlocal pushed
            push(stream, chunk)
            pushed += chunk.shape[1]

        ArrayStream._push = counted_push
        session.connect_to_array(samples[None] * 1e-6, mne.create_info(["Cz"], rate_hz, "eeg"))
        session.record_main(
            duration=len(samples) / rate_hz,
            modality="band_ratio",
            modality_params={"band_ratio": {"frange_1": [13, 21], "frange_2": [4, 8]}},
            show_raw_signal=False,
            show_nf_signal=False,
            lsl_sender=Listener(),
            **dict(zip(("winsize", "signal_smoothing"), map(float, tuning), strict=False)),
        )
    np.save(out, np.array(trace))


if __name__ == "__main__":
    main(*sys.argv[1:])
