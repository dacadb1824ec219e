"""Alpha/theta training: both bands' amplitudes, and when theta's was above alpha's."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from nfb_tui.dsp.arrays import Floats, runs
from nfb_tui.records.sessions import Session, open_feedback
from nfb_tui.records.summary import TRIAL_KINDS
from nfb_tui.review.progress.formula import measuring_protocol
from nfb_tui.review.progress.history import good_minutes
from nfb_tui.review.progress.session_details import with_rows
from nfb_tui.wording import clock, count

_BANDS = ("theta", "alpha")
_LEAST_S = 1.0
_DRAWN_EVERY_S = 1.0


@dataclass(frozen=True)
class Crossovers:
    """The amplitudes through the trials, and the totals of the good training."""

    places: Floats
    """Minute n lasts from n - 0.5 to n + 0.5."""
    theta_uv: Floats
    """The RMS at each place, as the feedback had it. It is NaN where the signal was not clean."""
    alpha_uv: Floats
    by_minute: dict[int, float]
    """The percentage of each minute's clean time in which theta was above alpha."""
    percent: float | None
    lengths_s: list[float]
    """The clean time of each crossover that lasted for a second or more."""

    @property
    def sentence(self) -> str:
        if self.percent is None:
            return "There is no clean training in which to look for crossovers."
        share = (
            f"Theta's amplitude was above alpha's for {self.percent:.0f} % of the clean training"
        )
        if not self.lengths_s:
            return f"{share}, with no crossover of a second or more."
        return (
            f"{share}, with {count(len(self.lengths_s), 'crossover')} of a second or more. "
            f"The longest lasted {clock(max(self.lengths_s))}."
        )


def find_crossovers(session: Session) -> Crossovers | None:
    """None unless the session trained theta against alpha, and has feedback to read."""
    if not (by_row := _read_powers(session)):
        return None
    from nfb_tui.dsp.gate import with_lead_in

    drawn, by_minute, training = [], {}, []
    good = good_minutes(session)
    for at, updates in by_row.items():
        row, table = session.minutes[at], np.array(updates)
        hop_s = row.seconds / len(table) or 1.0
        clean = ~with_lead_in(table[:, 2] > 0, hop_s)
        amplitudes = np.where(clean[:, None], np.sqrt(np.abs(table[:, :2])), np.nan)
        places = row.minute - 0.5 + np.arange(len(table)) / len(table)
        drawn.append(np.column_stack([places, amplitudes])[:: round(_DRAWN_EVERY_S / hop_s) or 1])
        crossed = table[clean, 0] > table[clean, 1]
        if len(crossed):
            by_minute[row.minute] = 100 * float(crossed.mean())
            if row in good:
                training.append((row.trial, crossed, hop_s))
    lengths_s = []
    for _, parts in groupby(training, lambda part: part[0]):
        _, flags, hops_s = zip(*parts, strict=True)
        lengths_s += [(stop - start) * hops_s[0] for start, stop in runs(np.concatenate(flags))]
    every = [crossed for _, crossed, _ in training]
    places, theta_uv, alpha_uv = np.concatenate(drawn).T
    return Crossovers(
        places,
        theta_uv,
        alpha_uv,
        by_minute,
        percent=100 * float(np.concatenate(every).mean()) if every else None,
        lengths_s=[length_s for length_s in lengths_s if length_s >= _LEAST_S],
    )


def _read_powers(session: Session) -> dict[int, list[tuple[float, float, bool]]]:
    """For each trial's row: every update's two powers, and whether it was gated."""
    protocol = measuring_protocol(session.summary)
    if protocol is None:
        return {}
    names = {
        protocol.signal_bands[key].band: f"{key}_uv2" for key in protocol.parts(protocol.trained)
    }
    if names.keys() != set(_BANDS):
        return {}
    by_row: dict[int, list[tuple[float, float, bool]]] = {}
    with open_feedback(session.folder) as (columns, updates):
        if not set(names.values()) <= set(columns.measures):
            return {}
        theta, alpha = (columns.measures.index(names[band]) for band in _BANDS)
        for at, update in with_rows(session, updates):
            if update.phase in TRIAL_KINDS:
                powers = update.values[theta], update.values[alpha]
                by_row.setdefault(at, []).append((*powers, bool(update.artifact)))
    return by_row
