"""Two signals and closed eyes on real EEG: agreement with SciPy, the gate, and muscle."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from scipy import signal

from benchmarks.engine_runs import KeepingEngine, run_engine
from benchmarks.machine import print_head, print_row
from benchmarks.made_nuisances import made_hum, made_muscle
from benchmarks.real_recordings import has_data, real_signals
from nfb_tui.dsp.arrays import Floats

_MUSCLE_UV = (1.5, 3, 6)
# Muscle lies under one electrode, under each on its own, or under the reference that they share.
_MUSCLE_PLACES = {"left": (0, None), "right": (None, 0), "each": (0, 1), "reference": (0, 0)}
_SITES = {
    "beta-smr": ("C3", "C4"),
    "alpha-asymmetry": ("F3", "F4"),
    "alpha-coherence": ("P3", "P4"),
    "upper-alpha": ("Pz",),
    "alpha-theta": ("Pz",),
}


class Person(NamedTuple):
    """Some channels of one recording, each a column."""

    name: str
    samples: Floats
    rate_hz: float


def people(*sites: str, group: str = "eegmat", only: str = "*_1.edf") -> Iterator[Person]:
    for channels in zip(*(real_signals(group, site=one, only=only) for one in sites), strict=True):
        first, samples = channels[0], np.column_stack([one.samples for one in channels])
        # These files are padded with zeros at the end.
        yield Person(first.name, samples[: -round(2 * first.rate_hz)], first.rate_hz)


def run_columns(samples: Floats, *steps: tuple[Any, ...], **settings: Any) -> KeepingEngine:
    """The engine with each column as a signal."""
    positions = [str(number + 1) for number in range(samples.shape[1])]
    labels = [f"E{position}" for position in positions]
    settings = {"labels": labels, "site": ",".join(positions), "eog": None, **settings}
    return run_engine(samples, *steps, **settings)


def live_median(samples: Floats, rate_hz: float, protocol: str) -> float:
    updates = run_columns(samples, rate=rate_hz, protocol=protocol, use_gate=False).output.updates
    return float(np.median([one.values[-1] for one in updates if one.t_s > 10]))


def stored(samples: Floats, rate_hz: float, protocol: str) -> float | None:
    """The `trained` column of the first minute."""
    steps = ("baseline", 60), ("train",)
    engine = run_columns(samples, *steps, rate=rate_hz, protocol=protocol, use_gate=False)
    return engine.output.minutes[0].trained


def by_scipy(samples: Floats, rate_hz: float, protocol: str) -> float:
    left, right = samples.T
    low_hz, high_hz = (8, 13) if protocol == "alpha-asymmetry" else (8, 12)

    def power(first: Floats, second: Floats) -> complex:
        hz, density = signal.csd(first, second, rate_hz, nperseg=round(2 * rate_hz))
        inside = (hz >= low_hz) & (hz <= high_hz)
        return complex(np.trapezoid(density[inside], hz[inside]))

    if protocol == "alpha-asymmetry":
        return float(np.log(power(right, right).real / power(left, left).real))
    return abs(power(left, right)) ** 2 / (power(left, left) * power(right, right)).real


def gated_percent(engine: KeepingEngine) -> float:
    return 100 * float(np.mean([bool(one.artifact) for one in engine.output.updates if one.trial]))


def mean_level(engine: KeepingEngine) -> float:
    return float(np.mean([one.level for one in engine.output.updates if one.trial]))


def with_muscle(person: Person, place: str, rms_uv: float, start_s: float) -> Floats:
    samples, start = person.samples.copy(), round(start_s * person.rate_hz)
    for column, seed in zip(samples.T, _MUSCLE_PLACES[place], strict=False):
        if seed is not None:
            column[start:] += made_muscle(len(column), person.rate_hz, rms_uv, 1.17, seed)[start:]
    return samples


def _print_agreement() -> None:
    print_head("Measure", "Pairs", "SciPy's range", "Stored, worst", "Live median, worst")
    for protocol in ("alpha-asymmetry", "alpha-coherence"):
        wanted, stored_errors, live_errors = [], [], []
        for sites in (("F3", "F4"), ("P3", "P4"), ("O1", "O2"), ("Fz", "Pz"), ("T3", "T4")):
            for _, samples, rate_hz in people(*sites):
                minute = by_scipy(samples[: round(60 * rate_hz)], rate_hz, protocol)
                stored_errors.append(abs((stored(samples, rate_hz, protocol) or 0) - minute))
                wanted.append(by_scipy(samples, rate_hz, protocol))
                live_errors.append(abs(live_median(samples, rate_hz, protocol) - wanted[-1]))
        spread = f"{min(wanted):.2f} to {max(wanted):.2f}"
        errors = (f"{max(one):.3f}" for one in (stored_errors, live_errors))
        print_row(protocol, len(wanted), spread, *errors)
    strangers = [
        live_median(np.hstack([one.samples[:80_000], other.samples[:80_000]]), 500, protocol)
        for one, other in combinations(people("O1"), 2)
    ]
    print(f"\nTwo people's O1, {len(strangers)} pairs: coherence at most {max(strangers):.2f}\n")


def closed_eyes(site: str, protocol: str, *, after_open_eyes: bool = False) -> KeepingEngine:
    """A minute with closed eyes. Its first third is the baseline, or else a minute with open."""
    ((_, opened, _), (_, samples, rate_hz)) = people(site, group="eegmmidb", only="*")
    baseline_s = 20.0
    if after_open_eyes:
        samples, baseline_s = np.vstack([opened, samples]), len(opened) / rate_hz
    steps = ("baseline", baseline_s), ("train",)
    return run_columns(samples, *steps, rate=rate_hz, protocol=protocol)


def _print_closed_eyes() -> None:
    print_head("S001R02, gated", "alpha-theta", "After an open-eyed baseline", "And upper-alpha")
    for site in ("O1", "Pz", "Fz"):
        runs = [closed_eyes(site, "alpha-theta")]
        runs += [
            closed_eyes(site, one, after_open_eyes=True) for one in ("alpha-theta", "upper-alpha")
        ]
        print_row(site, *(f"{gated_percent(one):.1f} %" for one in runs))


def _print_nuisances() -> None:
    print()
    print_head("Protocol, trial", "Level from muscle, worst", "Mean", "r under hum, worst")
    for protocol, sites in _SITES.items():
        for kind in ("train", "inverse"):
            gains, likenesses = zip(
                *(_nuisances(one, protocol, kind) for one in people(*sites)), strict=True
            )
            cells = f"{max(gains):+.3f}", f"{np.mean(gains):+.3f}", f"{min(likenesses):.3f}"
            print_row(f"{protocol}, {kind}", *cells)


def _nuisances(person: Person, protocol: str, kind: str) -> tuple[float, float]:
    """The most level that muscle gains, and the level's correlation with that under hum."""

    def run(samples: Floats) -> KeepingEngine:
        steps = ("baseline", 60), (kind,)
        return run_columns(samples, *steps, rate=person.rate_hz, protocol=protocol)

    plain = run(person.samples)
    places = _MUSCLE_PLACES if person.samples.shape[1] > 1 else ["left"]
    tense = (run(with_muscle(person, place, uv, 60)) for place in places for uv in _MUSCLE_UV)
    hum = made_hum(len(person.samples), person.rate_hz, 49.9, 500, swelling=True)
    levels = [
        [update.level for update in one.output.updates if update.trial]
        for one in (plain, run(person.samples + hum[:, None]))
    ]
    return max(map(mean_level, tense)) - mean_level(plain), float(np.corrcoef(levels)[0, 1])


def main() -> None:
    if has_data():
        _print_agreement()
        _print_closed_eyes()
        _print_nuisances()


if __name__ == "__main__":
    main()
