"""A session's signals: the bands measured in each, and the time lost at each electrode."""

from collections.abc import Sequence
from typing import NamedTuple

from nfb_tui.records.sessions import Session
from nfb_tui.records.summary import TRIAL_KINDS, SessionSummary
from nfb_tui.review.progress.conditions import electrode_label, site_labels
from nfb_tui.review.progress.formula import Band, measuring_protocol
from nfb_tui.review.progress.session_details import MinuteDetail


class BandAtSite(NamedTuple):
    """One of the protocol's bands in one signal."""

    band: str
    signal: int
    site: str
    own_hz: Band
    last_hz: Band
    """Where the operator left it."""
    is_trained: bool


def signal_bands(summary: SessionSummary) -> list[BandAtSite]:
    """The bands of the first signal, then those of the next."""
    protocol, sites = measuring_protocol(summary), site_labels(summary)
    if protocol is None:
        return []
    own, trained = protocol.bands_for(summary.iaf_hz), protocol.parts(protocol.trained)
    last = own | summary.moved_bands
    found = [
        BandAtSite(band, signal, sites[signal], own[band], last[band], key in trained)
        for key, (band, signal) in protocol.signal_bands.items()
    ]
    return sorted(found, key=lambda one: one.signal)


def electrodes_in_use(summary: SessionSummary) -> list[str]:
    labels = [summary.source.channels[at] for one in summary.signals for at in one.plus + one.minus]
    return list(dict.fromkeys(map(electrode_label, labels or [summary.site])))


def gate_seconds(session: Session, details: Sequence[MinuteDetail]) -> dict[str, dict[str, float]]:
    """How long the gate was closed in the trials, by electrode and cause.

    The electrode is empty for what is no single one's fault, and in records that do not say.
    """
    labels = dict(enumerate(map(electrode_label, session.summary.source.channels), 1))
    found: dict[str, dict[str, float]] = {}
    for row, detail in zip(session.minutes, details, strict=False):
        for (channel, cause), updates in detail.held.items() if row.phase in TRIAL_KINDS else ():
            causes = found.setdefault(labels.get(channel, ""), {})
            causes[cause] = causes.get(cause, 0.0) + row.seconds * updates / detail.updates
    return found
