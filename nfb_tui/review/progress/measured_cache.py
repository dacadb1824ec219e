"""What was measured again of a session. It is kept beside the sessions, and may be deleted."""

from contextlib import suppress
from pathlib import Path

from pydantic import Field

from nfb_tui.errors import NfbError
from nfb_tui.records.documents import read_document, write_document
from nfb_tui.records.schema import Count, Document, Finite
from nfb_tui.records.sessions import FEEDBACK, MINUTES, RAW, Session
from nfb_tui.records.summary import SessionSummary
from nfb_tui.review.progress.formula import trained_formula
from nfb_tui.version import __version__

Trained = list[float | None]
"""The trained measure in each of a session's minutes."""
_MOST_FORMULAS = 12


class _Measured(Document):
    """One session's file in the cache."""

    made_from: str
    """The release, and the sizes and times of the session's files."""
    clean: list[list[tuple[Count, Count]]] = Field(default_factory=list)
    by_formula: dict[str, list[Finite | None]] = Field(default_factory=dict)


def cached_values(session: Session, bands_of: SessionSummary) -> Trained | None:
    return _read(session).by_formula.get(_key(bands_of))


def measure_and_cache(session: Session, bands_of: SessionSummary) -> Trained:
    from nfb_tui.review.progress.remeasure import measure_again

    known = _read(session)
    values, known.clean = measure_again(session, bands_of, known.clean)
    newest = [*known.by_formula.items(), (_key(bands_of), values)][-_MOST_FORMULAS:]
    known.by_formula = dict(newest)
    # In a data folder that cannot be written, the review is only slower.
    with suppress(OSError):
        _path(session).parent.mkdir(mode=0o700, exist_ok=True)
        write_document(_path(session), known)
    return values


def _path(session: Session) -> Path:
    """A trainee's cache is in their folder, so that it is deleted with them."""
    return session.folder.parent.with_name("cache") / f"{session.folder.name}.json"


def _key(bands_of: SessionSummary) -> str:
    return repr(trained_formula(bands_of, individual=True))


def _read(session: Session) -> _Measured:
    """What is cached, or nothing if that is damaged or the session's files have changed."""
    paths = [session.folder / name for name in (RAW, FEEDBACK, MINUTES)]
    stats = [f"{(s := path.stat()).st_size}:{s.st_mtime_ns}" for path in paths if path.exists()]
    made_from = " ".join([__version__, *stats])
    with suppress(NfbError, OSError):
        known = read_document(_path(session), _Measured)
        lengths = {len(known.clean), *map(len, known.by_formula.values())}
        if known.made_from == made_from and lengths == {len(session.minutes)}:
            return known
    return _Measured(made_from=made_from)
