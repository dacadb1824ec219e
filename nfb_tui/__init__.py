"""A neurofeedback trainer for a home lab. The names here are its supported Python API."""

from pathlib import Path
from typing import TYPE_CHECKING

from nfb_tui.errors import NfbError, explain, user_errors
from nfb_tui.version import __version__

if TYPE_CHECKING:
    from sources import Source

__all__ = ["NfbError", "__version__", "run_session"]


def run_session(
    source: "str | Source",
    *,
    protocol: str | None = None,
    profile: str | None = None,
    trainee: str | None = None,
    site: str | None = None,
    baseline_s: float | None = None,
    duration_s: float | None = None,
    fast: bool = False,
    out: str | Path | None = None,
) -> Path:
    """Do what `nfb run --headless` does, and give the session's folder.

    `source` is written as for `--source`, or is a `sources.Source` of your own. Whatever the
    user can mend raises NfbError.
    """
    from nfb_tui.session.request import SessionRequest
    from nfb_tui.session.start import run_unattended

    request = SessionRequest(
        source=source if isinstance(source, str) else source.info.kind,
        protocol=protocol,
        profile=profile,
        trainee=trainee,
        site=site,
        baseline_s=baseline_s,
        duration_s=duration_s,
        fast=fast,
        out=Path(out) if out else None,
    )
    try:
        session = run_unattended(request, source=None if isinstance(source, str) else source)
    except user_errors() as error:
        raise NfbError(explain(error)) from error
    if session.summary.problem:
        raise NfbError(f"{session.summary.problem} The record is in {session.folder}.")
    return session.folder
