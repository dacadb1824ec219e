"""Which hops of a stored session counted in each of its minutes."""

import math
from collections.abc import Iterator, Sequence
from itertools import compress, groupby, islice
from operator import itemgetter
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from nfb_tui.dsp.arrays import Flags, Floats, runs
from nfb_tui.dsp.artifact_features import ArtifactFeatures
from nfb_tui.dsp.bridge import GapBridge
from nfb_tui.dsp.gate import with_lead_in
from nfb_tui.engine.config import Montage
from nfb_tui.engine.pipeline import Pipeline
from nfb_tui.errors import NfbError
from nfb_tui.records.events import PhaseEvent
from nfb_tui.records.minutes import Minute
from nfb_tui.records.sessions import FEEDBACK, Session
from nfb_tui.session.replay import stored_settings
from profiles.protocol import Protocol
from sources.contact import edges_of, hops_without_contact
from sources.recording import Recording

Spans = list[tuple[int, int]]
"""The start and stop of each clean stretch, in hops since the session's start."""
_Hops = NDArray[np.intp]
_GATE_COLUMNS = ("t", "phase", "artifact")
_SETTLES_S = 30.0  # after this the filters have forgotten where they were started
_BLOCK_HOPS = 4000
_MOST_HOPS_HELD = 500_000
_CLEAN_TIME_WITHIN_S = 0.5


def clean_spans(session: Session, recording: Recording, montage: Montage) -> list[Spans]:
    """The clean stretches of each of `session.minutes`."""
    rows, is_import = session.minutes, session.summary.ended == "imported"
    count = montage.hops(max(row.t for row in rows))
    if is_import:
        paused = gated = np.zeros(count, dtype=bool)
        usable = ~paused
    else:
        paused, gated, usable = _stored_flags(session, montage, count)
    hops = _hops_of_rows(rows, paused, montage)
    clean = np.zeros(count, dtype=bool)
    for is_gated_whole, together in _stretches(session):
        own = np.concatenate([hops[at] for at in together])
        held = _gate(session, recording, montage, own) if is_gated_whole else gated[own]
        clean[own] = usable[own] & ~with_lead_in(held, montage.hop_s)
        stored_s = sum(rows[at].clean_seconds for at in together)
        found_s = int(clean[own].sum()) * montage.hop_s
        if not is_gated_whole and abs(found_s - stored_s) > _CLEAN_TIME_WITHIN_S:
            raise NfbError(
                f"Its {FEEDBACK} is missing or damaged. `nfb sessions show {session.summary.id}` "
                "rebuilds it."
            )
    return [
        [(int(own[0]) + a, int(own[0]) + b) for a, b in runs(clean[own[0] : own[-1] + 1])]
        if len(own)
        else []
        for own in hops
    ]


def read_hops(recording: Recording, montage: Montage, start: int, stop: int) -> Floats:
    """The samples as the engine had them, with short gaps bridged. Any beyond the end are lost."""
    before = min(start, 1)
    block = np.full(((stop - start + before) * montage.hop, len(montage.channels)), np.nan)
    stored = recording.read(montage.channels, (start - before) * montage.hop, stop * montage.hop)
    block[: len(stored)] = stored
    return GapBridge(montage.rate_hz, len(montage.channels)).push(block)[before * montage.hop :]


def _stored_flags(session: Session, montage: Montage, count: int) -> tuple[Flags, Flags, Flags]:
    """Which hops were paused, which were gated, and which were usable at all."""
    paused, gated, usable = np.zeros((3, count), dtype=bool)
    for t_s, phase, artifact in _gate_columns(session.folder / FEEDBACK):
        if 0 <= (hop := montage.hops(t_s) - 1) < count:
            paused[hop], gated[hop], usable[hop] = (
                phase == "paused",
                artifact != "",
                artifact != "stale",
            )
    # The engine leaves out the hop after a pause, so that no spectrum spans the pause.
    usable[1:] &= ~paused[:-1]
    return paused, gated, usable


def _gate_columns(path: Path) -> Iterator[tuple[float, str, str]]:
    """Each update's time, phase and artifact. Parsing whole updates takes four times as long."""
    if not path.is_file():
        return
    with path.open(encoding="utf-8-sig", errors="replace") as lines:
        names = next(lines, "").rstrip().split(",")
        if not set(_GATE_COLUMNS) <= set(names):
            return
        wanted = itemgetter(*map(names.index, _GATE_COLUMNS))
        for line in lines:
            try:
                t, phase, artifact = wanted(line.split(","))
                if 0 <= (t_s := float(t)) < math.inf:
                    yield t_s, phase, artifact
            except (ValueError, IndexError):
                continue


def _hops_of_rows(rows: Sequence[Minute], paused: Flags, montage: Montage) -> list[_Hops]:
    """Count each row's hops back from its end, since pauses are no part of its length."""
    running = np.flatnonzero(~paused)
    found, stop = [running[:0]] * len(rows), len(running)
    for at in sorted(range(len(rows)), key=lambda at: -rows[at].t):
        stop = min(stop, int(np.searchsorted(running, montage.hops(rows[at].t))))
        start = max(stop - montage.hops(rows[at].seconds), 0)
        found[at], stop = running[start:stop], start
    return found


def _stretches(session: Session) -> Iterator[tuple[bool, list[int]]]:
    """The rows that were gated together, and whether that was done once they were complete."""
    rows, summary = session.minutes, session.summary
    steps_s = [one.t for one in session.events if isinstance(one, PhaseEvent) and one.begins]

    def stretch(at: int) -> tuple[bool, int]:
        if rows[at].phase == "baseline":
            return True, sum(t_s < rows[at].t - 1e-3 for t_s in steps_s)
        return (True, -1) if summary.ended == "imported" else (False, at)

    in_order = sorted(range(len(rows)), key=lambda at: rows[at].t)
    return ((is_whole, list(together)) for (is_whole, _), together in groupby(in_order, stretch))


def _gate(session: Session, recording: Recording, montage: Montage, hops: _Hops) -> Flags:
    """Gate a baseline or an import again, with the limits that it gives as a whole."""
    summary = session.summary
    protocol = stored_settings(Protocol, summary.protocol, session.folder)
    pipeline = Pipeline(
        montage, protocol, summary.iaf_hz, use_gate=summary.gate, eyes_closed=summary.eyes_closed
    )
    if not len(hops):
        return np.zeros(0, dtype=bool)
    # A day's features do not fit in memory, so its limits come from some, and it is read twice.
    every = -(-len(hops) // _MOST_HOPS_HELD)
    held = list(islice(_features(pipeline, recording, hops), 0, None, every))
    limits, gate = pipeline.limits_from(held), pipeline.new_gate()
    features = held if every == 1 else _features(pipeline, recording, hops)
    return np.fromiter((bool(gate.step(one, limits)) for one in features), dtype=bool)


def _features(pipeline: Pipeline, recording: Recording, hops: _Hops) -> Iterator[ArtifactFeatures]:
    montage, edges, end = pipeline.montage, edges_of(recording), int(hops[-1]) + 1
    wanted = np.zeros(end, dtype=bool)
    wanted[hops] = True
    for start in range(max(int(hops[0]) - montage.hops(_SETTLES_S), 0), end, _BLOCK_HOPS):
        stop = min(start + _BLOCK_HOPS, end)
        no_contact = hops_without_contact(edges, start, stop, montage.hop)
        measured = pipeline.push(read_hops(recording, montage, start, stop), no_contact)
        yield from compress(measured.features, wanted[start:stop])
