"""Knowing a recording again when it arrives under another session id."""

from collections.abc import Iterable

from nfb_tui.records.sessions import Session
from nfb_tui.records.summary import SessionSummary

FINGERPRINT = "imported_fingerprint"
"""The key of an imported session's summary that holds a digest of its first samples."""
ORIGINAL_ID = "imported_from"
"""The key that holds the id which a session had before an import gave it a new one."""


def same_recording(summary: SessionSummary, sessions: Iterable[Session]) -> list[Session]:
    """Those of the sessions that hold the same recording as this one."""
    keys = _keys(summary)
    return [one for one in sessions if keys & _keys(one.summary)]


def _keys(summary: SessionSummary) -> set[str]:
    imported = (getattr(summary, key, None) for key in (ORIGINAL_ID, FINGERPRINT))
    return {summary.id, *(str(one) for one in imported if one)}
