"""Reading EEG from an LSL stream."""

import threading
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from sources.files.contents import UnusableError
from sources.files.scale import USUAL_UV, infer_unit, unit_warning
from sources.interface import (
    MICROVOLTS_PER_UNIT,
    InputOptions,
    Samples,
    Source,
    SourceError,
    SourceInfo,
)
from sources.live.gaps import MuseLslGaps, StampGaps
from sources.live.link import WAIT_S, Delivery, Link, relabel
from sources.live.reconnecting import FIRST_DATA_S, ReconnectingSource, no_samples_error
from sources.live.timeline import STALE_AFTER_S
from sources.lsl.library import load_pylsl
from sources.lsl.metadata import Column, is_muse_lsl, read_columns
from sources.lsl.search import Search, Stream
from sources.lsl.stamps import StampAge
from sources.naming import renaming_notice

_ANSWER_S = 3.0
_MOST_ROWS = 4096
_SAMPLE_S = 0.3
"""The unit is judged on this much signal."""
_LATE_FOR_S = 2.0


def open_lsl(name: str | None, options: InputOptions) -> Source:
    """Open the LSL stream with this name or, without a name, the only EEG stream."""
    search = Search(name, irregular_too=options.rate_hz is not None)
    previous: LslLink | None = None

    def connect(cancelled: threading.Event) -> Link:
        nonlocal previous
        stream = search.find(cancelled)
        previous = LslLink(stream, options, previous, cancelled, search.notices)
        return previous

    return ReconnectingSource(connect)


class LslLink(Link):
    """A connection to one LSL stream."""

    silence_timeout_s = 10.0
    """This is long: a sender that ends breaks the link at once, and a stalled one keeps a backlog.
    """
    burst_advice = "Make the sender push smaller chunks, or use a cable in place of Wi-Fi."

    def __init__(
        self,
        stream: Stream,
        options: InputOptions,
        previous: "LslLink | None",
        cancelled: threading.Event,
        notices: Sequence[str],
    ) -> None:
        self._pylsl = load_pylsl()
        self._name, self._source_id = f"LSL stream {stream.name}", stream.source_id
        self._notices = list(notices)
        if previous and previous._source_id != stream.source_id:
            self._notices.append(f"{self._name} is back under another source id.")
        rate_hz = options.rate_hz or stream.rate_hz
        self._gaps = MuseLslGaps(rate_hz) if is_muse_lsl(stream) else StampGaps(rate_hz)
        self._stamps = StampAge()
        self._late_since_s: float | None = None
        self._told_of_lateness = False
        with self._as_source_error():
            # liblsl's own recovery would hide the gap, and join a stream of another rate.
            self._inlet = self._pylsl.StreamInlet(stream.handle, recover=False, as_numpy=True)
            full = self._inlet.info(_ANSWER_S)
            columns = read_columns(stream, full.desc())
            self._inlet.open_stream(_ANSWER_S)
        if not columns:
            raise SourceError(f"{self._name} holds only time stamps. Choose another stream.")
        self._positions = [column.position for column in columns]
        self._early: Delivery | None = self._first_samples(rate_hz, cancelled)
        self._unit: str = self._choose_unit(columns, self._early.samples, options, previous)
        self._factors = np.array([self._factor(column, options) for column in columns])
        channels = [
            replace(it, rails_uv=it.rails_uv and (it.rails_uv[0] * by, it.rails_uv[1] * by))
            for it, by in zip((c.channel for c in columns), self._factors.tolist(), strict=True)
        ]
        self.info = SourceInfo(
            kind="lsl",
            name=self._name,
            channels=relabel(channels, options.labels),
            sampling_rate_hz=rate_hz,
            calibrated=self._unit != "counts",
        )
        if notice := renaming_notice(channels, self.info.channels):
            self._notices.append(f"{self._name} {notice}")

    def receive(self) -> Delivery:
        delivery, self._early = self._early or self._pull(), None
        if len(delivery.samples):
            self._note_lateness(delivery.age_s)
        notices, self._notices = tuple(self._notices), []
        return Delivery(delivery.samples * self._factors, delivery.age_s, notices)

    def close(self) -> None:
        self._inlet = None  # pylsl destroys an inlet with its last reference.

    def _pull(self) -> Delivery:
        with self._as_source_error():
            values, stamps_s = self._inlet.pull_chunk(WAIT_S, _MOST_ROWS, min_samples=1)
            if not len(stamps_s):
                return Delivery(np.empty((0, len(self._positions))))
            age_s = self._age_s(float(stamps_s[-1]))
        samples = values[:, self._positions].astype(np.float64)
        samples[~(np.abs(samples) < 1e30)] = np.nan
        return Delivery(self._gaps.mark(samples, stamps_s), age_s)

    def _age_s(self, stamp_s: float) -> float:
        try:
            correction_s = self._inlet.time_correction(0.0)
        except self._pylsl.util.TimeoutError:  # The first estimate takes most of a second.
            return 0.0
        return self._stamps.age_s(stamp_s + correction_s, self._pylsl.local_clock())

    def _first_samples(self, rate_hz: float, cancelled: threading.Event) -> Delivery:
        deadline_s = time.monotonic() + FIRST_DATA_S
        deliveries: list[Delivery] = []
        while sum(len(it.samples) for it in deliveries) < _SAMPLE_S * rate_hz:
            if cancelled.is_set() or time.monotonic() >= deadline_s:
                break
            if len((delivery := self._pull()).samples):
                deliveries.append(delivery)
        if not deliveries:
            raise no_samples_error(self._name)
        return Delivery(np.concatenate([it.samples for it in deliveries]), deliveries[-1].age_s)

    def _choose_unit(
        self,
        columns: list[Column],
        samples: Samples,
        options: InputOptions,
        previous: "LslLink | None",
    ) -> str:
        """Take the user's unit, else the stream's, else the previous link's, else a guess."""
        brain = [n for n, it in enumerate(columns) if it.channel.kind == "eeg"] or [0]
        stated = Counter(unit for n in brain if (unit := columns[n].unit)).most_common(1)
        own = stated[0][0] if stated else None
        unit = options.unit or own
        if previous:
            return unit or previous._unit
        spread, whole = _spread(samples[:, [n for n in brain if columns[n].unit == own]])
        if unit:
            notice = unit_warning(unit, spread)
        else:
            try:
                # LSL's custom is microvolts, so a flat or wild signal is no reason to doubt it.
                unit, notice = infer_unit(min(spread, USUAL_UV[1]) or USUAL_UV[0], whole)
            except UnusableError as reason:
                raise SourceError(f"{self._name} {reason}") from reason
        if notice:
            self._notices.append(f"{self._name} {notice}")
        return unit

    def _factor(self, column: Column, options: InputOptions) -> float:
        if column.channel.kind == "other" and column.unit not in (None, self._unit):
            return 1.0
        return MICROVOLTS_PER_UNIT[options.unit or column.unit or self._unit]

    def _note_lateness(self, age_s: float) -> None:
        if age_s <= STALE_AFTER_S:
            self._late_since_s = None
        elif self._late_since_s is None:
            self._late_since_s = time.monotonic()
        elif time.monotonic() - self._late_since_s > _LATE_FOR_S and not self._told_of_lateness:
            self._told_of_lateness = True
            self._notices.append(
                f"The samples of {self._name} arrive {age_s:.1f} s after their time stamps, too "
                "late to be rewarded. Restart the sender, and check its load and the network."
            )

    @contextmanager
    def _as_source_error(self) -> Iterator[None]:
        try:
            yield
        except (self._pylsl.util.LostError, self._pylsl.util.TimeoutError) as error:
            raise SourceError(
                f"The sender of {self._name} has stopped or does not answer. Start it again."
            ) from error


def _spread(samples: Samples) -> tuple[float, bool]:
    """Return the typical standard deviation of non-flat channels, and whether all are whole."""
    moving = [it for column in samples.T if len(it := column[~np.isnan(column)]) and np.ptp(it)]
    if not moving:
        return 0.0, False
    whole = all((values == np.round(values)).all() for values in moving)
    return float(np.median([values.std() for values in moving])), whole
