"""What a game gets from a simulated trainee, through the real engine."""

from itertools import cycle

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
    engine = rig.engine(("baseline", BASELINE_S), ("train", duration_s))
    feedback, update, wanted = [], engine._update, cycle((True, False))

    def update_and_listen(*hop):
        update(*hop)
        if next(wanted):
            feedback.append(engine.feedback())

    engine._update = update_and_listen
    engine.feed(samples)
    return [*feedback, engine.feedback()]
