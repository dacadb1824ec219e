"""A trial's minutes and totals, for a running session and for one that is being recovered."""

import math

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.gate import with_lead_in
from nfb_tui.engine.config import Montage
from nfb_tui.engine.measures import Measures
from nfb_tui.engine.minute_stats import measure_minute, minute_end
from nfb_tui.records.minutes import Minute
from nfb_tui.records.summary import Trial


class TrialStats:
    """Collects a trial's updates, and adds each finished minute to the trial's totals.

    It holds one minute at a time, so memory does not grow with the trial. It carries on from the
    totals that the trial already has.
    """

    def __init__(self, trial: Trial, measures: Measures, montage: Montage) -> None:
        self.trial = trial
        self._measures = measures
        self._montage = montage
        self._logarithmic = np.array([measures.protocol.is_logarithmic(n) for n in measures.names])
        self._hops = montage.hops(trial.seconds)
        self._clean_hops = montage.hops(trial.clean_seconds)
        self._minute = 1
        self._end = minute_end(self._minute, montage.hop_s)
        self._raw: list[Floats] = []
        self._rows: list[tuple[float, ...]] = []
        self._gated: list[bool] = []
        self._usable: list[bool] = []

    def add(
        self,
        raw: Floats,
        values: list[float],
        *,
        gated: bool,
        usable: bool,
        reward: bool,
        score_weight: float,
        tense: bool = False,
    ) -> None:
        """Add one update. A `score_weight` of NaN leaves the trial's adjusted score as it is."""
        self._raw.append(raw)
        self._rows.append((reward, score_weight, tense, *values))
        self._gated.append(gated)
        self._usable.append(usable)
        self._hops += 1

    @property
    def minute_is_full(self) -> bool:
        return self._hops >= self._end

    def close_minute(self, number: int, t_s: float) -> list[Minute]:
        """Give each signal's row for the updates since the last, if there were any."""
        if not self._raw:
            return []
        clean = np.array(self._usable) & ~with_lead_in(self._gated, self._montage.hop_s)
        rows = np.array(self._rows)[clean]
        self._add_to_totals(rows)
        row = Minute(
            minute=number,
            phase=self.trial.kind,
            trial=self.trial.number,
            reward_percent=100 * float(rows[:, 0].mean()) if len(rows) else None,
            t=t_s,
        )
        by_signal = measure_minute(
            row, np.concatenate(self._raw), clean, self._montage, self._measures
        )
        self._raw, self._rows, self._gated, self._usable = [], [], [], []
        self._minute += 1
        self._end = minute_end(self._minute, self._montage.hop_s)
        return by_signal

    def _add_to_totals(self, clean_rows: Floats) -> None:
        trial, hop_s = self.trial, self._montage.hop_s
        self._clean_hops += len(clean_rows)
        trial.seconds = round(self._hops * hop_s, 4)
        trial.clean_seconds = round(self._clean_hops * hop_s, 4)
        if not len(clean_rows):
            return
        share = len(clean_rows) / self._clean_hops

        def mean_with(before: float | None, added: Floats) -> float:
            mean = float(added.mean())
            return mean if before is None else before + share * (mean - before)

        rewards, score_weights, tense, *columns = clean_rows.T
        trial.tense_seconds = round(trial.tense_seconds + float(tense.sum()) * hop_s, 4)
        trial.reward_percent = mean_with(trial.reward_percent, 100 * rewards)
        if not np.isnan(score_weights).any():
            trial.adjusted_score = mean_with(trial.adjusted_score, 100 * rewards * score_weights)
        names = self._measures.names
        for name, column, logarithmic in zip(names, columns, self._logarithmic, strict=True):
            before = trial.achieved.get(name)
            trial.achieved[name] = (
                math.exp(mean_with(math.log(before) if before else None, np.log(column)))
                if logarithmic
                else mean_with(before, column)
            )
