"""What moving a band does to the baseline's pass rate, and to the time that updates take."""

import time

import numpy as np

from benchmarks.engine_runs import new_engine, simulate
from benchmarks.machine import print_head, print_row
from benchmarks.real_recordings import has_data
from benchmarks.signals import people, run_columns
from nfb_tui.engine.commands import MoveBand
from nfb_tui.records.events import BandEvent

_MOVES = ((0.5, 0.5), (-0.5, -0.5), (-0.5, 0.5), (0.5, -0.5))
_SITES = {
    "theta-beta": ("Fz",),
    "smr": ("C4",),
    "focus-alertness": ("Fz",),
    "beta-smr": ("C3", "C4"),
    "alpha-coherence": ("P3", "P4"),
}


def _rate_changes(protocol: str) -> list[float]:
    """By how many points each move changes the share of the baseline that meets all criteria."""
    changes = []
    for _, samples, rate_hz in people(*_SITES[protocol]):
        start = samples[: round(61 * rate_hz)]
        steps = ("baseline", 60), ("train",)
        engine = run_columns(start, *steps, rate=rate_hz, protocol=protocol)
        before = engine.summary.baselines[0].reward_percent or 0
        for band in engine.bands:
            for low_hz, high_hz in _MOVES:
                for sign in (1, -1):
                    engine.apply(MoveBand(band, sign * low_hz, sign * high_hz))
                    engine.feed(samples[: round(rate_hz)])
        moves = [event for event in engine.output.events if isinstance(event, BandEvent)]
        changes += [abs((event.reward_percent or 0) - before) for event in moves[::2]]
    return changes


def _timing(protocol: str, band: str, rate_hz: float) -> tuple[float, float]:
    """The processor's milliseconds for the slowest update of a typical move, and its seconds."""
    labels = _SITES[protocol]
    samples = simulate(70, rate=rate_hz, labels=labels)
    settings = {"labels": labels, "site": ",".join(labels), "eog": None, "rate": rate_hz}
    engine = new_engine(("baseline", 60), ("train",), protocol=protocol, **settings)
    hop, at = engine.config.montage.hop, round(61 * rate_hz)
    engine.feed(samples[:at])
    moves = []
    for _ in range(5):
        asked_s, before, times_s = engine.t_s, engine.bands, [time.process_time()]
        engine.apply(MoveBand(band, 0.5, 0.5))
        while engine.bands == before:
            engine.feed(samples[at : (at := at + hop)])
            times_s.append(time.process_time())
        moves.append((1000 * np.diff(times_s).max(), engine.t_s - asked_s))
    slowest_ms, after_s = np.median(moves, axis=0)
    return slowest_ms, after_s


def main() -> None:
    print_head("Protocol", "Hz", "Slowest update, ms", "In force after, s")
    for protocol, band in (("smr", "smr"), ("beta-smr", "theta")):
        for rate_hz in (250, 500, 1000, 2048):
            slowest_ms, after_s = _timing(protocol, band, rate_hz)
            print_row(protocol, rate_hz, f"{slowest_ms:.0f}", f"{after_s:.2f}")
    if has_data():
        print()
        print_head("Protocol", "Moves", "Change of the joint pass rate, median", "Worst")
        for protocol in _SITES:
            changes = _rate_changes(protocol)
            print_row(protocol, len(changes), f"{np.median(changes):.1f}", f"{max(changes):.1f}")


if __name__ == "__main__":
    main()
