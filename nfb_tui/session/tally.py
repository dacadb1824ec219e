"""The running account of one trial: its minutes and its summary."""

import numpy as np

from nfb_tui.dsp.arrays import Floats
from nfb_tui.records.minutes import Minute
from nfb_tui.records.summary import Trial
from nfb_tui.session.measures import Measures
from nfb_tui.session.minute_table import measure_minute, minute_ends


class Tally:
    """Holds one minute at a time, so memory does not grow with the trial."""

    def __init__(self, trial: Trial, measures: Measures, rate_hz: float, hop: int) -> None:
        self.trial = trial
        self._measures = measures
        self._rate_hz = rate_hz
        self._hop_s = hop / rate_hz
        self._logarithmic = np.array([measures.protocol.is_logarithmic(n) for n in measures.names])
        self._ends = minute_ends(self._hop_s)
        self._end = next(self._ends)
        self._hops = self._clean_hops = 0
        self._sums = np.zeros(len(measures.names) + 2)
        self._raw: list[Floats] = []
        self._rows: list[tuple[float, ...]] = []
        self._clean: list[bool] = []

    def add(
        self, raw: Floats, values: list[float], clean: bool, reward: bool, demand: float
    ) -> None:
        self._raw.append(raw)
        self._rows.append((reward, demand, *values))
        self._clean.append(clean)
        self._hops += 1

    def take_back(self, hops: int) -> None:
        """The newest hops turn out to have been the start of an artifact."""
        hops = min(hops, len(self._clean))
        self._clean[len(self._clean) - hops :] = [False] * hops

    @property
    def minute_is_full(self) -> bool:
        return self._hops >= self._end

    def close_minute(self, number: int, t_s: float) -> Minute | None:
        """None if no time has passed since the last."""
        if not self._raw:
            return None
        rows = np.array(self._rows)[self._clean]
        rows[:, 1] *= rows[:, 0]
        logarithmic = np.flatnonzero(self._logarithmic) + 2
        rows[:, logarithmic] = np.log(rows[:, logarithmic])
        self._sums += rows.sum(axis=0)
        self._clean_hops += len(rows)
        self._update_trial()
        row = Minute(
            minute=number,
            phase=self.trial.kind,
            trial=self.trial.number,
            reward_percent=100 * float(rows[:, 0].mean()) if len(rows) else None,
            t=t_s,
        )
        row = measure_minute(row, np.array(self._raw), self._clean, self._rate_hz, self._measures)
        self._raw, self._rows, self._clean = [], [], []
        self._end = next(self._ends)
        return row

    def _update_trial(self) -> None:
        trial = self.trial
        trial.seconds = round(self._hops * self._hop_s, 4)
        trial.clean_seconds = round(self._clean_hops * self._hop_s, 4)
        if self._clean_hops:
            reward, adjusted, *means = (self._sums / self._clean_hops).tolist()
            trial.reward_percent = 100 * reward
            trial.adjusted_score = 100 * adjusted
            trial.achieved = {
                name: float(np.exp(mean)) if log else mean
                for name, mean, log in zip(
                    self._measures.names, means, self._logarithmic, strict=True
                )
            }
