"""The conditions under which a session was measured, and which of them keep sessions apart."""

import math
import re
from collections.abc import Hashable

from nfb_tui.records.summary import SessionSummary
from nfb_tui.review.progress.formula import follows_alpha, measuring_protocol, trained_formula
from sources.scalp import site_name
from sources.sites import site_key

_SAME_IAF_HZ = 0.5
_SAME_EDGE_HZ = 0.006  # a protocol that is saved with moved bands has its edges to two decimals
_CLOSED_EYE_GAME = "tones"
_Sides = list[list[str]]
"""The electrodes whose mean a signal is, then any whose mean was subtracted."""


def protocol_name(summary: SessionSummary) -> str:
    return str(summary.protocol.get("name") or summary.trained.name)


def site_labels(summary: SessionSummary) -> list[str]:
    """Each signal's site in its usual spelling, such as `Cz` for `EEG CZ-A2`."""
    return [
        "-".join("+".join(map(electrode_label, side)) for side in sides)
        for sides in _signals(summary)
    ]


def site_label(summary: SessionSummary) -> str:
    return ",".join(site_labels(summary))


def electrode_label(label: str) -> str:
    return "-".join(site_name(one) or one for one in _electrodes(label))


def sites_key(summary: SessionSummary) -> Hashable:
    """Equal for the same signals in the same order.

    Neither the order within a mean nor the sign of a difference changes a signal's power.
    """

    def side_key(side: list[str]) -> Hashable:
        return frozenset(tuple(map(site_key, _electrodes(label))) for label in side)

    return tuple(frozenset(map(side_key, sides)) for sides in _signals(summary))


def _signals(summary: SessionSummary) -> list[_Sides]:
    labels = summary.source.channels
    stored = [
        [[labels[at] for at in side] for side in (one.plus, one.minus) if side]
        for one in (summary.trained_signals() if summary.signals else ())
    ]
    # A channel that was recorded as C3-C4 is the same signal as the difference of C3 and C4.
    return [
        [[one] for one in _electrodes(sides[0][0])] if sum(map(len, sides)) == 1 else sides
        for sides in stored or [[[summary.site]]]
    ]


def _electrodes(label: str) -> list[str]:
    """Both sites of a bipolar channel. Any other label, with a reference or without, is one."""
    parts = re.split("[-–−]", re.sub(r"^eeg[\s_:.-]+", "", label.strip(), flags=re.I))
    return parts if len(parts) == 2 and all(map(site_name, parts)) else [label]


def has_open_eyed_baseline(summary: SessionSummary) -> bool:
    """Whether the eyes were closed only for training, as in early releases' game of tones."""
    return summary.game == _CLOSED_EYE_GAME and not summary.eyes_closed


def eyes_setting(summary: SessionSummary) -> str:
    if has_open_eyed_baseline(summary):
        return "eyes closed after an open-eyed baseline"
    return "eyes closed" if summary.eyes_closed else "eyes open"


def gate_setting(summary: SessionSummary) -> str:
    """Which artifacts were left out of the measures: `all`, `eyes` or `off`."""
    return str(summary.protocol.get("gate", "all")) if summary.gate else "off"


def fixed_traits(summary: SessionSummary) -> dict[str, Hashable]:
    """The conditions that measuring the raw signal again cannot make equal.

    A protocol is known by its measure and the names of its bands, so a copy is the same one.
    """
    protocol, formula = measuring_protocol(summary), trained_formula(summary)
    trained = summary.trained
    return {
        "protocol": (
            trained.name,
            trained.better,
            frozenset(protocol.bands) if protocol else protocol_name(summary),
        ),
        "formula": formula and (formula.kind, formula.bands, formula.signals, formula.scale),
        "site": sites_key(summary),
        "device": (summary.source.device, summary.source.calibrated, summary.simulated),
        "artifact gate": gate_setting(summary),
        "eye condition": eyes_setting(summary),
    }


def band_difference(one: SessionSummary, other: SessionSummary) -> str:
    """Why the trained measure's bands differ in two sessions of a protocol, or an empty string."""
    same_in_file = trained_formula(one) == trained_formula(other)
    if same_in_file and follows_alpha(one) and follows_alpha(other):
        is_near = abs((one.iaf_hz or 0) - (other.iaf_hz or 0)) <= _SAME_IAF_HZ
        return "" if is_near else "alpha frequency"
    ours, theirs = (trained_formula(summary, individual=True) for summary in (one, other))
    pairs = zip(sum(ours.edges, ()), sum(theirs.edges, ()), strict=False) if ours and theirs else ()
    return "" if all(math.isclose(*pair, abs_tol=_SAME_EDGE_HZ) for pair in pairs) else "band"


def stored_differences(one: SessionSummary, other: SessionSummary) -> list[str]:
    """Name the differences that keep two sessions' tables from being compared as they are."""
    theirs = fixed_traits(other)
    found = [name for name, value in fixed_traits(one).items() if value != theirs[name]]
    if "protocol" in found:
        return [name for name in found if name != "formula"]
    bands = "" if "formula" in found else band_difference(one, other)
    return [*found, bands] if bands else found
