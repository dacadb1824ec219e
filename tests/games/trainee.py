"""What a game gets from a simulated trainee, through the real engine."""

import pickle
from functools import cache
from itertools import cycle

import numpy as np

from tests.engine import rig

BASELINE_S = 60


def simulate_feedback(*, seed, ratio_change=1.0, clenching=False, duration_s=120):
    """A steady trainee who blinks, and changes after the baseline. Every second update is given."""
    starts_s = range(BASELINE_S, BASELINE_S + duration_s, 4) if clenching else ()
    samples = rig.signal(
        BASELINE_S + duration_s + 1,
        seed,
        ratio=((BASELINE_S, ratio_change),),
        clenches=tuple((start_s, start_s + 1.5) for start_s in starts_s),
        blinks_per_minute=6,
        clenches_per_minute=0.5,
    )
    baseline, trial = np.split(samples, [BASELINE_S * rig.RATE])
    pickled, feedback = _after_baseline(baseline.tobytes(), duration_s)
    engine = pickle.loads(pickled)
    return [*feedback, *_feed(engine, trial), engine.feedback()]


@cache
def _after_baseline(samples, duration_s):
    """Trainees with the same seed differ only after the baseline, so they share its run."""
    engine = rig.engine(("baseline", BASELINE_S), ("train", duration_s))
    feedback = _feed(engine, np.frombuffer(samples).reshape(BASELINE_S * rig.RATE, -1))
    engine.take_output()
    return pickle.dumps(engine), feedback


def _feed(engine, samples):
    feedback, update, wanted = [], engine._update, cycle((True, False))

    def update_and_listen(*hop):
        update(*hop)
        if next(wanted):
            feedback.append(engine.feedback())

    engine._update = update_and_listen
    engine.feed(samples)
    del engine._update
    return feedback
