"""Running the engine on arrays."""

import csv
import pickle

import numpy as np

from benchmarks import engine_runs

RATE = engine_runs.SIMULATED_HZ
signal, engine, run = engine_runs.simulate, engine_runs.new_engine, engine_runs.run_engine


def updates(one, start=0.0, end=np.inf):
    return [update for update in one.output.updates if start < update.t_s <= end]


def events(one, kind):
    return [event for event in one.output.events if event.type == kind]


def values(one, name, start=0.0, end=np.inf):
    column = one.config.protocol.measure_names.index(name)
    return np.array([update.values[column] for update in updates(one, start, end)])


def reward_percent(one, start, end=np.inf):
    return 100 * np.mean([update.reward for update in updates(one, start, end)])


def table(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def play(samples, script, *steps, **settings):
    """The engine after these samples, with each command given at its second."""
    return _played(engine(*steps, **settings), samples, script)


def go_on(before, samples, script=()):
    """A copy of an engine after the rest of these samples, so that runs can share their start."""
    return _played(pickle.loads(pickle.dumps(before)), samples, script)


def _played(one, samples, script):
    rate = one.config.montage.rate_hz
    start = round(one.t_s * rate)
    for t_s, command in script:
        one.feed(samples[start : round(t_s * rate)])
        start = round(t_s * rate)
        one.apply(command)
    one.feed(samples[start:])
    return one


def with_blink(samples, at_s, uv=(90, 260)):
    start = round(at_s * RATE)
    samples[start : start + 80] += np.outer(np.hanning(80), uv)
    return samples


def counted(rows, lead_in=16):
    """The rows that statistics may use: not gated, nor in the quarter second before that."""
    gated = [bool(row.artifact) for row in rows]
    return [row for at, row in enumerate(rows) if not any(gated[at : at + lead_in + 1])]
