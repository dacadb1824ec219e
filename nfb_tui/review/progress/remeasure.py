"""A stored session's trained measure in other bands, from its raw signal."""

from dataclasses import replace

import numpy as np

from nfb_tui.engine.config import Montage
from nfb_tui.engine.measures import Measures
from nfb_tui.engine.minute_stats import measure_minute
from nfb_tui.errors import NfbError
from nfb_tui.records.bdf import CRASH_SKEW_S
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import RAW, SUMMARY, Session
from nfb_tui.records.summary import SessionSummary
from nfb_tui.review.progress.clean_time import Spans, clean_spans, read_hops
from nfb_tui.review.progress.formula import measuring_protocol
from sources.files import open_recording
from sources.recording import Recording
from sources.signals import Site


def measure_again(
    session: Session, bands_of: SessionSummary, clean: list[Spans] | None = None
) -> tuple[list[float | None], list[Spans]]:
    """Give each minute's trained measure in the bands of `bands_of`, and its clean stretches.

    Those take the longest to find, and can be handed in as `clean` the next time.
    """
    summary, recording = session.summary, open_recording(session.folder)
    if recording.duration_s < max(row.t for row in session.minutes) - CRASH_SKEW_S:
        raise NfbError(f"Its {RAW} is cut short. Restore it from a backup.")
    protocol = measuring_protocol(bands_of)
    if protocol is None or len(recording.info.channels) != len(summary.source.channels):
        raise NfbError(f"Its {RAW} and {SUMMARY} do not agree. Restore them from a backup.")
    montage = _montage(summary, recording)
    measures = Measures(protocol, bands_of.iaf_hz, montage.info)
    clean = clean or clean_spans(session, recording, montage)

    def trained(row: Minute, spans: Spans) -> float | None:
        if row.trained is None or not spans:
            return None
        first, flags = spans[0][0], np.zeros(spans[-1][1] - spans[0][0], dtype=bool)
        for start, stop in spans:
            flags[start - first : stop - first] = True
        samples = read_hops(recording, montage, first, first + len(flags))
        empty = Minute(minute=row.minute, phase=row.phase, trial=row.trial)
        return measure_minute(empty, samples, flags, montage, measures)[0].trained

    return list(map(trained, session.minutes, clean)), clean


def _montage(summary: SessionSummary, recording: Recording) -> Montage:
    source = summary.source
    return Montage(
        info=replace(
            recording.info, sampling_rate_hz=source.sampling_rate_hz, calibrated=source.calibrated
        ),
        sites=tuple(Site(tuple(one.plus), tuple(one.minus)) for one in summary.trained_signals()),
        eog=summary.channel_index(summary.eog) if summary.eog else None,
    )
