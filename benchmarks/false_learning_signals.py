"""How often the review calls muscle learning, for each formula and each place of the muscle."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.made_nuisances import MUSCLE_SHAPES, made_muscle
from nfb_tui.dsp.arrays import Floats
from nfb_tui.engine.config import EngineConfig, Montage
from nfb_tui.engine.measures import Measures
from nfb_tui.engine.minute_stats import measure_minute
from nfb_tui.records.minutes import Minute
from nfb_tui.review.progress.history import NumberedSession, Series
from nfb_tui.review.progress.todays_bands import LoadedSession
from nfb_tui.review.progress.trend import Change, series_trend
from nfb_tui.session.new_summary import new_summary
from profiles.difficulty import Profile
from profiles.loader import load
from profiles.protocol import Protocol
from sources.files import open_recording
from sources.signals import parse_sites

SESSIONS = 8
PLACES = ("first site", "second site", "both sites", "reference", "one tenses, one relaxes")
PROTOCOLS = ("alpha-asymmetry", "alpha-coherence", "beta-smr", "relative")
_RELATIVE = {
    "name": "relative",
    "site": "C4",
    "bands": {"smr": [12, 15], "wide": [2, 30]},
    "measures": {"share": {"formula": "relative", "of": "smr", "over": "wide"}},
    "level": {"measure": "share"},
    "criteria": [{"measure": "share", "keep": "above"}],
}
_STRETCH_S, _STRETCHES, _STRETCHES_A_SESSION = 30, 6, 12
_COURSES_A_CASE = 240
Addition = Callable[[Floats, float], Floats]
"""What to add to a stretch, given the share of the course that has gone by."""


class Person:
    """A real recording at a protocol's sites, from which courses are made."""

    def __init__(self, path: Path, protocol: Protocol, stretches: int = _STRETCHES) -> None:
        recording = open_recording(path)
        info = recording.info
        self._montage = montage = Montage(info=info, sites=parse_sites(info, protocol.site or ""))
        self._measures = Measures(protocol, None, info)
        self._summary = new_summary(
            EngineConfig(montage=montage, protocol=protocol, profile=Profile(name="none"), steps=())
        )
        length = montage.hops(_STRETCH_S) * montage.hop
        self._stretches = np.split(
            recording.read(montage.electrodes, 0, stretches * length), stretches
        )

    def muscle(self, place: str, uv: float, shape: float) -> Addition:
        """Muscle that grows to `uv` over the course."""
        count, rate_hz = len(self._stretches[0]), self._montage.rate_hz
        one, other = (made_muscle(count, rate_hz, uv, shape, seed) for seed in range(2))

        def added(samples: Floats, done: float) -> Floats:
            columns = {
                "first site": (done * one, 0 * one),
                "second site": (0 * one, done * one),
                "both sites": (done * one, done * other),
                "reference": (done * one, done * one),
                "one tenses, one relaxes": ((1 - done) * one, done * other),
            }[place]
            return np.column_stack(columns[-samples.shape[1] :])

        return added

    def learning(self, samples: Floats, done: float) -> Floats:
        """A true change: the last site's trained band grows, by the first site's own rhythm."""
        hz = np.fft.rfftfreq(len(samples), 1 / self._montage.rate_hz)
        low_hz, high_hz = self._measures.edges(self._measures.protocol.trained)[0]
        band = np.fft.rfft(samples[:, 0]) * ((low_hz <= hz) & (hz <= high_hz))
        added = np.zeros_like(samples)
        added[:, -1] = 0.3 * done * np.fft.irfft(band, len(samples))
        return added

    def changes(self, addition: Addition, courses: int) -> list[Change]:
        """The change of each course. Its sessions are stretches that are drawn at random."""
        days = [
            [self._rows(one + addition(one, done)) for one in self._stretches]
            for done in np.linspace(0, 1, SESSIONS).tolist()
        ]
        trends = (series_trend(self._course(days, seed)) for seed in range(courses))
        return [trend.change for trend in trends if trend]

    def _rows(self, samples: Floats) -> list[Minute]:
        clean = np.ones(len(samples) // self._montage.hop, dtype=bool)
        row = Minute(minute=1, phase="train", trial=1)
        return measure_minute(row, samples, clean, self._montage, self._measures)

    def _course(self, days: Sequence[Sequence[list[Minute]]], seed: int) -> Series:
        series, chance = Series("A"), np.random.default_rng(seed)
        for number, day in enumerate(days, 1):
            drawn = [day[at] for at in chance.integers(len(day), size=_STRETCHES_A_SESSION)]
            tables = [list(rows) for rows in zip(*drawn, strict=True)]
            session = LoadedSession(Path(), self._summary, tables)
            series.sessions[number] = NumberedSession(session, number)
        return series


def protocol_named(name: str) -> Protocol:
    return Protocol.model_validate(_RELATIVE) if name == "relative" else load(Protocol, name)


def is_clear(change: Change) -> bool:
    return change.verdict in ("improving", "worsening")


def main() -> None:
    if not (data := os.environ.get("NFB_TEST_DATA")):
        print("Set NFB_TEST_DATA to the folder of real recordings.")
        return
    paths = [Path(data, f"edf/eegmat/Subject0{person}_1.edf") for person in range(4)]
    cells: dict[str, list[str]] = {}
    for name in PROTOCOLS:
        people = [Person(path, protocol_named(name)) for path in paths]
        cases = {
            "No change": [(one, one.muscle(PLACES[0], 0, MUSCLE_SHAPES[0])) for one in people],
            **{
                f"Muscle: {place}": [
                    (one, one.muscle(place, uv, shape))
                    for one in people
                    for uv in (3, 9)
                    for shape in MUSCLE_SHAPES
                ]
                for place in PLACES
            },
            "A true change": [(one, one.learning) for one in people],
        }
        for case, made in cases.items():
            courses = _COURSES_A_CASE // len(made)
            changes = [c for one, addition in made for c in one.changes(addition, courses)]
            alone = 100 * np.mean([is_clear(replace(one, without_muscle=())) for one in changes])
            checked = 100 * np.mean(list(map(is_clear, changes)))
            cells.setdefault(case, []).append(f"{checked:.0f} % ({alone:.0f} %)")
    print(f"| Over the course | {' | '.join(PROTOCOLS)} |\n|---|{'--:|' * len(PROTOCOLS)}")
    for case, row in cells.items():
        print(f"| {case} | {' | '.join(row)} |")


if __name__ == "__main__":
    main()
