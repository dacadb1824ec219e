"""How far the flight depends on the signal, through the simulator and the engine."""

from benchmarks.engine_runs import new_engine, simulate
from benchmarks.machine import print_head, print_row
from games import GameEvent, GameSetup
from games.catalogue import load_game
from games.playthrough import Playthrough

_SEEDS = 20
_BASELINE_S, _TRIAL_S = 60, 120
_CLENCHES_S = tuple((at_s, at_s + 1.5) for at_s in range(_BASELINE_S, _BASELINE_S + _TRIAL_S, 4))
_TRAINEES = {
    "Theta/beta falls by 40 %": (0.6, ()),
    "Unchanged": (1.0, ()),
    "Theta/beta rises by 50 %": (1.5, ()),
    "Unchanged, and clenches for 1.5 s in every 4": (1.0, _CLENCHES_S),
}


def fly(seed: int, ratio_change: float, clenches_s: tuple[tuple[float, float], ...]) -> list[bool]:
    """Whether each obstacle is cleared by a trainee who blinks, and changes after the baseline."""
    samples = simulate(
        _BASELINE_S + _TRIAL_S + 1,
        seed,
        ratio=((_BASELINE_S, ratio_change),),
        clenches=clenches_s,
        blinks_per_minute=6,
        clenches_per_minute=0.5,
    )
    engine = new_engine(("baseline", _BASELINE_S), ("train", _TRIAL_S))
    events: list[GameEvent] = []
    play = Playthrough(load_game("flight"), GameSetup(seed=seed), events.append)
    # Two updates make a frame, at about 30 frames a second.
    frame, frame_s = 2 * engine.config.montage.hop, 2 * engine.config.montage.hop_s
    for start in range(0, len(samples), frame):
        engine.feed(samples[start : start + frame])
        play.receive(engine.feedback())
        play.advance(frame_s)
    play.finish()
    return [event.data["outcome"] == "cleared" for event in events if event.kind == "obstacle"]


def main() -> None:
    print_head("Simulated trainee", "Obstacles", "Cleared")
    for name, trainee in _TRAINEES.items():
        cleared = [one for seed in range(_SEEDS) for one in fly(seed, *trainee)]
        print_row(name, len(cleared), f"{100 * sum(cleared) / len(cleared):.0f} %")


if __name__ == "__main__":
    main()
