"""Telling a simulated signal from a person's, so that it never changes what is known of them."""

import os
from contextlib import suppress
from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.records.sessions import RAW, open_session


def is_simulated(source: str) -> bool:
    """Whether `--source` names the simulator, or a stored session that was run on it."""
    kind, _, detail = source.partition(":")
    if kind == "replay":
        path = Path(os.path.expanduser(detail))
        with suppress(NfbError, OSError, ValueError):
            return open_session(path.parent if path.name == RAW else path).summary.simulated
    return kind == "sim"
