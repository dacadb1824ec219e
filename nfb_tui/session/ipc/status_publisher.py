"""Keeping a console informed about the engine."""

import time

import numpy as np

from games import Feedback
from nfb_tui.dsp.arrays import Floats
from nfb_tui.engine.engine import Engine
from nfb_tui.engine.output import Output
from nfb_tui.engine.status import RecentRates
from nfb_tui.session.ipc.messages import Jumped, RecordChange, Snapshot
from nfb_tui.session.ipc.pipe import Pipe

_SNAPSHOT_EVERY_S = 1 / 8
_GAME_SNAPSHOT_EVERY_S = 1 / 40
_RATES_EVERY_S = 1.0
_LONGEST_SAMPLES_S = 10


class StatusPublisher:
    """Sends the console every change to the record, and a snapshot several times a second."""

    def __init__(self, engine: Engine, pipe: Pipe, *, plays_game: bool) -> None:
        """A console that `plays_game` gets snapshots often enough to animate it."""
        self._engine = engine
        self._pipe = pipe
        self._interval_s = _GAME_SNAPSHOT_EVERY_S if plays_game else _SNAPSHOT_EVERY_S
        self._snapshot_due = self._rates_due = 0.0
        self._samples = [np.empty((0, len(engine.config.montage.info.channels)))]
        self._sample_count = 0
        self._rates = RecentRates()

    def add(self, samples: Floats | None, output: Output) -> None:
        """Keep the samples for the next snapshot, and send any change to the record at once."""
        if samples is not None:
            self._samples.append(samples)
            self._sample_count += len(samples)
        if output.events or output.minutes or output.summary_changed:
            summary = self._engine.summary
            self._pipe.send(
                RecordChange(
                    events=output.events,
                    minutes=output.minutes,
                    spectrum=output.spectrum,
                    # It is copied, since a thread sends it while the engine goes on.
                    summary=summary.model_copy(deep=True) if output.summary_changed else None,
                )
            )
            self._snapshot_due = self._rates_due = 0.0

    def jump(self, engine: Engine, place: Jumped) -> None:
        """Follow a replay to another place, where its engine may be another too."""
        self._engine = engine
        self._samples, self._sample_count = [self._samples[0][:0]], place.sample_count
        self._snapshot_due = self._rates_due = 0.0
        self._pipe.discard_latest()
        self._pipe.send(place)

    def snapshot_if_due(self, feedback: Feedback, *, write_error: str) -> None:
        engine, now = self._engine, time.monotonic()
        if now < self._snapshot_due:
            return
        self._snapshot_due = now + self._interval_s
        if now >= self._rates_due:
            self._rates_due = now + _RATES_EVERY_S
            self._rates = engine.recent_rates()
        samples = np.concatenate(self._samples)
        self._samples = [samples[:0]]
        self._pipe.send_latest(
            Snapshot(
                feedback=feedback,
                status=engine.status(),
                rates=self._rates,
                samples=samples[-round(_LONGEST_SAMPLES_S * engine.config.montage.rate_hz) :],
                sample_count=self._sample_count,
                write_error=write_error,
            )
        )
