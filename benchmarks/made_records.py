"""Trainees and sessions written straight to the data folder, for benchmarks and tests."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.records.documents import write_document
from nfb_tui.records.home import private_folder
from nfb_tui.records.minutes import MINUTES_HEADER, Minute, format_minute
from nfb_tui.records.sessions import MINUTES, SUMMARY, new_session_folder
from nfb_tui.records.summary import (
    Baseline,
    SessionSummary,
    SourceSummary,
    TrainedMeasure,
    Trial,
    TrialKind,
)
from nfb_tui.records.trainees import Trainee

FIRST_DAY = datetime(2025, 1, 6, 16, 0, tzinfo=UTC)
THETA_BETA = TrainedMeasure(name="theta_beta", label="Theta/beta", better="lower", logarithmic=True)
PROTOCOL: dict[str, Any] = {
    "name": "theta-beta",
    "bands": {"theta": [4, 8], "beta": [13, 30]},
    "measures": {"theta_beta": {"formula": "ratio", "of": "theta", "over": "beta"}},
}


def course(
    seed: int,
    *,
    sessions: int = 12,
    minutes: int = 25,
    change: float = 1.0,
    day_to_day: float = 0.1,
    day_correlation: float = 0.0,
) -> Floats:
    """Return theta/beta by session and minute. It ends at `change` times its start."""
    chance = np.random.default_rng(seed)
    days = day_to_day * _correlated(chance, (1, sessions), day_correlation).T
    wander = 0.15 * _correlated(chance, (sessions, minutes), 0.7)
    return np.asarray(2.5 * np.geomspace(1, change, sessions)[:, None] * np.exp(days + wander))


def write_trainee(trainee_id: str, name: str, ratios: Floats, **fields: Any) -> Trainee:
    """Write a trainee, with one session for each row of theta/beta in `ratios`."""
    trainee = Trainee(id=trainee_id, name=name, created=FIRST_DAY, **fields)
    write_document(private_folder("trainees", trainee_id) / "trainee.json", trainee)
    for day, values in enumerate(ratios):
        trials = np.array_split(values, max(1, len(values) // 5))
        write_session(trainee_id, day, [("train", trial.tolist()) for trial in trials])
    return trainee


def write_session(
    trainee_id: str | None,
    day: int,
    trials: Sequence[tuple[TrialKind, Sequence[float]]],
    *,
    device: str = "Cyton",
    muscle_uv2_per_hz: float = 0.0,
    **fields: Any,
) -> Path:
    """Write a session and return its folder.

    Each trial is its kind and its minutes' theta/beta, before a flat spectrum of muscle is added
    from 13 Hz up. `fields` go into the summary.
    """
    started = FIRST_DAY + timedelta(days=3 * day)
    rows, records = [_minute(0, "baseline", 0, 2.6)], []
    for number, (kind, ratios) in enumerate(trials, 1):
        records.append(
            Trial(
                number=number,
                kind=kind,
                t=rows[-1].t,
                seconds=60.0 * len(ratios),
                clean_seconds=54.0 * len(ratios),
                reward_percent=60.0,
                adjusted_score=60 / ratios[0],
                points=40 * len(ratios),
                game={"cleared": 6 + number, "arrived": True, "stars": 2},
            )
        )
        rows += [
            _minute(n, kind, number, ratio, muscle_uv2_per_hz)
            for n, ratio in enumerate(ratios, len(rows))
        ]
    source = SourceSummary(
        kind="serial",
        name=device,
        device=device,
        channels=["Fz"],
        sampling_rate_hz=250,
        calibrated=True,
    )
    usual: dict[str, Any] = {
        "ended": "completed",
        "site": "Fz",
        "protocol": PROTOCOL,
        "trained": THETA_BETA,
        "self_reports": {"mood": 3 + day % 3, "hours_slept": 8.5},
    }
    summary = SessionSummary(
        id=f"{started:%Y%m%d-%H%M%S}-{trainee_id or 'none'}",
        trainee=trainee_id,
        started=started,
        source=source,
        seconds=rows[-1].t,
        baselines=[Baseline(t=rows[0].t, seconds=60, clean_seconds=rows[0].clean_seconds)],
        trials=records,
        **usual | fields,
    )
    folder = new_session_folder(trainee_id, summary.id)
    (folder / SUMMARY).write_text(summary.model_dump_json(), encoding="utf-8")
    (folder / MINUTES).write_text(MINUTES_HEADER + "".join(map(format_minute, rows)), "utf-8")
    return folder


def _minute(number: int, phase: str, trial: int, ratio: float, muscle: float = 0.0) -> Minute:
    alpha = 15 + number % 4
    power = {"delta": 20.0, "theta": 10 * ratio, "alpha": alpha}
    power |= {"low_beta": 6 + 5 * muscle, "high_beta": 4 + 12 * muscle, "gamma": 2 + 15 * muscle}
    theta, beta = power["theta"], power["low_beta"] + power["high_beta"]
    ratio *= 10 / beta
    total = sum(power.values())
    measures: dict[str, Any] = {name: value / total for name, value in power.items()}
    return Minute(
        minute=number,
        phase=phase,
        trial=trial,
        seconds=60.0,
        clean_seconds=54.0,
        **measures | {f"{name}_uv2": value for name, value in power.items()},
        theta_low_beta=theta / power["low_beta"],
        theta_high_beta=theta / power["high_beta"],
        theta_beta=ratio,
        theta_alpha=theta / alpha,
        focus=100 - 25 * float(np.log10(total)),
        alertness=100 * beta / (total - power["gamma"]),
        reward_percent=60.0 if trial else None,
        trained=ratio,
        t=60.0 * (number + 1),
    )


def _correlated(chance: np.random.Generator, shape: tuple[int, int], correlation: float) -> Floats:
    """Return rows of unit variance in which each value is correlated with the one before."""
    values = chance.normal(size=shape)
    for at in range(1, shape[1]):
        values[:, at] = (
            correlation * values[:, at - 1] + np.sqrt(1 - correlation**2) * values[:, at]
        )
    return values
