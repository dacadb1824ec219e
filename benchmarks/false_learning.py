"""How often the review calls muscle learning, on courses that are made from real recordings."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import edfio
import numpy as np

from benchmarks.made_nuisances import MUSCLE_SHAPES, made_muscle
from nfb_tui.dsp.arrays import Floats
from nfb_tui.engine.bands.formulas import focus_score
from nfb_tui.engine.config import EngineConfig, Montage
from nfb_tui.importing.recording_minutes import analyse_recording, montage_of
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import Session
from nfb_tui.records.summary import SessionSummary
from nfb_tui.reporting.labels import BANDS
from nfb_tui.review.progress.history import NumberedSession, Series
from nfb_tui.review.progress.trend import series_trend
from nfb_tui.session.new_summary import new_summary
from profiles.difficulty import Profile
from profiles.loader import load
from profiles.protocol import Protocol
from sources import InputOptions
from sources.files import open_recording
from sources.recording import Recording

_RECORDINGS = {
    **{f"edf/eegmat/Subject0{person}_1.edf": "Fz" for person in range(4)},
    "fif/data_resting_EO_200Hz_raw.fif": "Cz",
    "muse/cueing/subject1105.csv": "AF7",
    "muse/cueing/subject207.csv": "AF7",
}
_SIZES_UV = (0.0, 1.0, 2.0, 3.0, 4.5, 6.0, 7.5, 9.0)
_STRETCH_S, _STRETCHES = 30, 6
_STRETCHES_A_SESSION = 12
_COURSES_A_PERSON = 100
_DAY_GAIN, _DAY_BAND, _DAY_GAMMA = 0.15, 0.07, 0.15
"""The SDs of a day's factors on all power, on each band, and on 30-45 Hz instead."""


@dataclass(frozen=True)
class _Case:
    """What changes over a course."""

    name: str
    protocol: str = "theta-beta"
    muscle_uv: tuple[float, float] = (0.0, 0.0)
    shape: float = MUSCLE_SHAPES[1]
    shuffled: bool = False
    """Whether the sizes of muscle fall on the days at random."""
    theta: float = 1.0
    beta: float = 1.0
    gain: float = 1.0
    sessions: tuple[int, int] = (8, 12)


@dataclass(frozen=True)
class _Person:
    """One recording's stretches, measured with each shape and size of muscle."""

    summaries: dict[str, SessionSummary]
    rows: dict[tuple[float, float], list[Minute]]


def _cases() -> list[_Case]:
    focus, half = "focus-alertness", 0.7**0.5
    fall = _Case("Theta/beta falls by 30 %, in both bands", theta=half, beta=1 / half)
    return [
        _Case("No change"),
        *(
            _Case(f"Muscle grows to {uv} µV, shape {shape}", muscle_uv=(0, uv), shape=shape)
            for uv in (9, 3)
            for shape in MUSCLE_SHAPES
        ),
        fall,
        _Case("The same, by theta alone", theta=0.7),
        _Case("The same, by beta alone", beta=1 / 0.7),
        replace(fall, name="In both bands, always 12 sessions", sessions=(12, 12)),
        replace(
            fall, name="In both bands, 0-3 µV of muscle at random", muscle_uv=(0, 3), shuffled=True
        ),
        _Case("Focus: no change", focus),
        *(
            _Case(f"Focus: muscle falls from {uv} µV, shape {shape}", focus, (uv, 0), shape)
            for uv in (9, 3)
            for shape in MUSCLE_SHAPES
        ),
        _Case("Focus: all power falls by 40 %", focus, gain=0.6),
    ]


def main() -> None:
    if not (data := os.environ.get("NFB_TEST_DATA")):
        print("Set NFB_TEST_DATA to the folder of real recordings.")
        return
    people = [_measure(Path(data, name), site) for name, site in _RECORDINGS.items()]
    print(
        f"| {len(people) * _COURSES_A_PERSON} courses | Improving, by the line alone | Improving "
        "| Least and most, by person |\n|---|--:|--:|--:|"
    )
    for case in _cases():
        said = 100 * np.array([_shares(person, case, at) for at, person in enumerate(people)])
        (alone, checked), own = said.mean(axis=0), said[:, 1]
        print(
            f"| {case.name} | {alone:.1f} % | {checked:.1f} % | {own.min():.0f}-{own.max():.0f} % |"
        )
    print("\nOne recording, imported eight times with muscle that grows from 0 to 9 µV:\n")
    print(f"> {_import_growing_muscle(Path(data, next(iter(_RECORDINGS))))}")


def _measure(path: Path, site: str) -> _Person:
    recording = open_recording(path, InputOptions())
    protocols = {name: load(Protocol, name) for name in ("theta-beta", "focus-alertness")}
    montage = montage_of(recording, protocols["theta-beta"], site, None)
    length = round(_STRETCH_S * montage.rate_hz)

    def stretches(shape: float, uv: float) -> list[Minute]:
        rows: list[Minute] = []
        for at in range(_STRETCHES):
            samples = np.array(recording.read(None, at * length, (at + 1) * length))
            samples[:, montage.electrodes[0]] += made_muscle(
                length, montage.rate_hz, uv, shape, seed=at
            )
            stretch = _holding(recording, samples)
            rows += analyse_recording(stretch, montage, protocols["theta-beta"]).minutes
        return [row for row in rows if row.trained is not None]

    untouched = stretches(MUSCLE_SHAPES[0], 0)
    return _Person(
        {name: _summary(montage, protocol) for name, protocol in protocols.items()},
        {
            (shape, uv): stretches(shape, uv) if uv else untouched
            for shape in MUSCLE_SHAPES
            for uv in _SIZES_UV
        },
    )


def _holding(recording: Recording, samples: Floats) -> Recording:
    def read(channels: Sequence[int], start: int, stop: int) -> Floats:
        return samples[start:stop, list(channels)]

    return replace(recording, sample_count=len(samples), load=read, annotations=())


def _summary(montage: Montage, protocol: Protocol) -> SessionSummary:
    profile = Profile(name="none")
    return new_summary(EngineConfig(montage=montage, protocol=protocol, profile=profile, steps=()))


def _shares(person: _Person, case: _Case, seed: int) -> Floats:
    """Return the share of courses called improving, without the check for muscle and with it."""
    said = []
    for course in range(_COURSES_A_PERSON):
        trend = series_trend(_course(person, case, np.random.default_rng([seed, course])))
        changes = (replace(trend.change, without_muscle=()), trend.change) if trend else ()
        said.append([change.verdict == "improving" for change in changes] or [False, False])
    return np.asarray(np.mean(said, axis=0))


def _course(person: _Person, case: _Case, chance: np.random.Generator) -> Series:
    """Compose a course from stretches that are drawn at random, with factors for each day."""
    progress = np.linspace(0, 1, chance.integers(*case.sessions, endpoint=True))
    sizes_uv = np.interp(progress, (0, 1), case.muscle_uv)
    if case.shuffled:
        chance.shuffle(sizes_uv)
    series = Series("A")
    for number, (done, uv) in enumerate(zip(progress, sizes_uv, strict=True), 1):
        gain, delta, theta, alpha, beta, gamma = np.exp(
            chance.normal(size=6) * (_DAY_GAIN, *[_DAY_BAND] * 4, _DAY_GAMMA)
        )
        theta, beta = theta * case.theta**done, beta * case.beta**done
        factors = gain * case.gain**done * np.array([delta, theta, alpha, beta, beta, gamma])
        measured = person.rows[case.shape, min(_SIZES_UV, key=lambda size: abs(size - uv))]
        scaled = [_scaled(row, factors.tolist(), case.protocol) for row in measured]
        drawn = (chance.random(_STRETCHES_A_SESSION) * len(scaled)).astype(int)
        session = Session(Path(), person.summaries[case.protocol])
        vars(session)["minutes"] = [scaled[at] for at in drawn]  # in place of reading a file
        series.sessions[number] = NumberedSession(session, number)
    return series


def _scaled(row: Minute, factors: list[float], protocol: str) -> Minute:
    factor = dict(zip(BANDS, factors, strict=True))
    powers = {f"{band}_uv2": getattr(row, f"{band}_uv2") * factor[band] for band in BANDS}
    if protocol == "focus-alertness":
        return replace(row, trained=float(focus_score(sum(powers.values()))), **powers)
    beta_theta = (row.trained or 0.0) * factor["low_beta"] / factor["theta"]
    return replace(row, trained=beta_theta, **powers)


def _import_growing_muscle(path: Path) -> str:
    """Run `nfb import` on eight files, and return its last paragraph."""
    recording = open_recording(path, InputOptions())
    montage = montage_of(recording, load(Protocol, "theta-beta"), None, None)
    eeg = recording.read([montage.electrodes[0]], 0, round(180 * montage.rate_hz))[:, 0]
    with tempfile.TemporaryDirectory() as folder:
        files = [f"{folder}/2025-03-{day + 10}.edf" for day in range(8)]
        for day, file in enumerate(files):
            muscle = made_muscle(len(eeg), montage.rate_hz, 9 * day / 7, MUSCLE_SHAPES[-1], day)
            signal = edfio.EdfSignal(
                eeg + muscle, montage.rate_hz, label="Fz", physical_dimension="uV"
            )
            edfio.Edf([signal]).write(file)
        output = subprocess.run(
            [sys.executable, "-m", "nfb_tui", "import", *files, "--trainee", "Tense"],
            env=os.environ | {"NFB_HOME": folder},
            capture_output=True,
            encoding="utf-8",
            check=True,
        ).stdout
    return " ".join(output.strip().split("\n\n")[-1].split())


if __name__ == "__main__":
    main()
