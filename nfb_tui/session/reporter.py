"""Keeping a console informed about the engine."""

import time
from collections import deque

import numpy as np

from games import Feedback
from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.gate import LEAD_IN_S
from nfb_tui.session.engine import Engine
from nfb_tui.session.journal import News
from nfb_tui.session.line import Line
from nfb_tui.session.messages import Bulletin, Gauge, Snapshot, Status
from nfb_tui.session.thresholds import Threshold

_SNAPSHOT_EVERY_S = 1 / 8
_GAME_SNAPSHOT_EVERY_S = 1 / 40
_RATES_EVERY_S = 1.0
_LONGEST_SAMPLES_S = 10
_LIMIT_PLACE = 0.7


class Reporter:
    def __init__(self, engine: Engine, line: Line, *, plays_game: bool) -> None:
        self._engine = engine
        self._line = line
        self._interval_s = _GAME_SNAPSHOT_EVERY_S if plays_game else _SNAPSHOT_EVERY_S
        self._snapshot_due = self._rates_due = 0.0
        self._samples = [np.empty((0, len(engine.setup.montage.info.channels)))]
        self._sample_count = 0
        self._gated: deque[tuple[float, float]] = deque(maxlen=32)
        self._rates: dict[str, float] = {}
        self._clean_percent = 0.0

    def note(self, samples: Floats | None, news: News) -> None:
        if samples is not None:
            self._samples.append(samples)
            self._sample_count += len(samples)
        for update in news.updates:
            if update.artifact:
                goes_on = self._gated and self._gated[-1][1] >= update.t_s - LEAD_IN_S
                start_s = self._gated.pop()[0] if goes_on else update.t_s - LEAD_IN_S
                self._gated.append((start_s, update.t_s))
        if news.events or news.minutes or news.summary_changed:
            # Copied, since a thread sends it while the engine goes on.
            summary = self._engine.journal.summary
            self._line.send(
                Bulletin(
                    events=news.events,
                    minutes=news.minutes,
                    spectrum=news.spectrum,
                    summary=summary.model_copy(deep=True) if news.summary_changed else None,
                )
            )
            self._snapshot_due = self._rates_due = 0.0

    def snapshot_if_due(self, feedback: Feedback, *, window_open: bool, trouble: str) -> None:
        now = time.monotonic()
        if now < self._snapshot_due:
            return
        self._snapshot_due = now + self._interval_s
        if now >= self._rates_due:
            self._rates_due = now + _RATES_EVERY_S
            self._measure_rates()
        engine = self._engine
        schedule, steering = engine.conductor.schedule, engine.conductor.steering
        status = Status(
            step="ended" if engine.finished else schedule.step.kind,
            next_step=schedule.next_kind,
            trial_count=schedule.trial_count,
            gauges=tuple(map(self._gauge, steering.rules.thresholds)) if steering else (),
            joint_percent=self._rates.get("joint"),
            clean_percent=self._clean_percent,
            adapting=bool(steering and steering.adapting),
            window_open=window_open,
            trouble=trouble,
        )
        samples = np.concatenate(self._samples)
        self._samples = [samples[:0]]
        self._line.show(
            Snapshot(
                feedback=feedback,
                status=status,
                samples=samples[-round(_LONGEST_SAMPLES_S * engine.setup.montage.rate_hz) :],
                sample_count=self._sample_count,
                gated=list(self._gated),
            )
        )

    def _measure_rates(self) -> None:
        """How much of the last 30 s passes the thresholds as they stand now."""
        recent, steering = self._engine.recent, self._engine.conductor.steering
        self._clean_percent = recent.clean_percent()
        self._rates = {}
        if steering is None:
            return
        for threshold in steering.rules.thresholds:
            series = recent.series(threshold)
            if len(series):
                self._rates[threshold.name] = threshold.percent_passing(series)
        values = recent.clean_values()
        if len(values):
            self._rates["joint"] = steering.rules.reward_percent(values)

    def _gauge(self, threshold: Threshold) -> Gauge:
        latest, signs = self._engine.latest, self._engine.recent.signs
        if threshold.is_limit:
            value = float(signs[-1][threshold.column])
            places = min(_LIMIT_PLACE * value / threshold.value, 1), _LIMIT_PLACE
        else:
            value = latest.values[threshold.column] if latest else threshold.value
            places = threshold.scale.rank(value), threshold.scale.rank(threshold.value)
        return Gauge(
            name=threshold.name,
            label=threshold.label,
            side=threshold.side,
            is_limit=threshold.is_limit,
            value=value,
            threshold=threshold.value,
            place=places[0],
            threshold_place=places[1],
            pass_percent=self._rates.get(threshold.name),
        )
