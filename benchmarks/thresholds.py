"""How well a threshold that is fitted to pass 70 % holds for the next minute."""

import numpy as np

from benchmarks.engine_runs import SIMULATED_HZ, new_engine, simulate
from benchmarks.machine import print_head, print_row
from nfb_tui.engine.commands import SetPassRate

_THRESHOLD = "beta_theta_threshold"
_SIGNALS = 100
_BASELINE_S, _FIT_AT_S = 10, 40


def passed_percent(seed: int) -> float:
    # The trainee changes after the baseline, so that the baseline's threshold would not do.
    samples = simulate(_FIT_AT_S + 60, seed, ratio=((_BASELINE_S, 2.0),))
    engine = new_engine(("baseline", _BASELINE_S), ("train",))
    engine.feed(samples[: _FIT_AT_S * SIMULATED_HZ])
    engine.apply(SetPassRate(_THRESHOLD, 70))
    passed = []
    for half_minute in np.split(samples[_FIT_AT_S * SIMULATED_HZ :], 2):
        engine.feed(half_minute)
        passed.append(engine.recent_rates().pass_percent[_THRESHOLD])
    return float(np.mean(passed))


def main() -> None:
    passed = [passed_percent(seed) for seed in range(_SIGNALS)]
    print_head("Steady signals", "Passed in the next minute, mean", "Signals within 60 to 80 %")
    print_row(_SIGNALS, f"{np.mean(passed):.0f} %", sum(60 <= one <= 80 for one in passed))


if __name__ == "__main__":
    main()
