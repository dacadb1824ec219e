"""The artifact gate: its limits, when it closes, and when it opens again."""

import math
from collections.abc import Collection, Sequence
from itertools import chain, compress
from typing import NamedTuple

import numpy as np

from nfb_tui.dsp.arrays import Flags
from nfb_tui.dsp.artifact_features import EVERY_ROW, ArtifactFeatures

_LEAD_IN_S = 0.25
"""An artifact has been under way for up to this long when it passes its limit."""
TAIL_S = 0.15
"""An artifact takes about this long to die away once it is under its limit again."""
LARGEST_SAMPLE = 1e12
_CAUSES = ("missing", "stale", "no_contact", "railed", "flat", "muscle", "eyes", "movement")
"""In the order in which the gate tests them."""
ALWAYS = frozenset({"missing", "stale", "no_contact"})
EYES_ONLY = ALWAYS | {"railed", "flat", "eyes"}
EVERYTHING = EYES_ONLY | {"muscle", "movement"}

# These are multiples of the median, which blinks and clenches in the baseline hardly move.
_EYES_MEDIANS = 7.0
_MOVEMENT_MEDIANS = 10.0
_MUSCLE_MEDIANS = 2.7
_FLAT_SHARE = 0.08
# An eye channel is dead when it swings by less than this share of the EEG's usual slow peak.
_DEAD_EOG_SHARE = 0.7
# One that looks live is no longer relied on once it has missed this many blinks in a row.
_MOST_BLINKS_MISSED = 2
# A recording that was low-pass filtered has next to nothing in the muscle band, so that limit
# also has a floor in the size of the EEG.
_MUSCLE_SPREADS = 0.1
# Calibrated signals keep their limits in these ranges. A very still baseline must not set a hair
# trigger, and one that is all artifact must not pass for normal.
_EYES_IN_EEG_UV = (55.0, 300.0)
_EYES_IN_EOG_UV = (65.0, 400.0)
_MOVEMENT_UV = (100.0, 300.0)
_MUSCLE_UV = (6.0, 25.0)
_LEAST_SPREAD_UV = 0.3


class ArtifactLimits(NamedTuple):
    """The gate closes when a feature is above its limit, or the spread is at or under `flat`."""

    eyes: float = LARGEST_SAMPLE
    muscle: float = LARGEST_SAMPLE
    movement: float = LARGEST_SAMPLE
    flat: float = 0.0
    dead_eog: float = math.inf
    """The eye channel counts only while its spread is above this. Infinite if it is not used."""
    eeg_to_eog: float = 1.0
    """Puts a blink that is seen in the EEG on the scale of the eye channel's limit."""

    def uses_eog(self, features: ArtifactFeatures) -> bool:
        return features.eog_spread > self.dead_eog

    def sizes(self, features: ArtifactFeatures) -> tuple[float, float, float]:
        """What the first three limits test. Without a live eye channel, blinks show in the EEG."""
        eyes = features.eog if self.uses_eog(features) else features.movement * self.eeg_to_eog
        return eyes, features.muscle, features.movement


def limits_from(features: Sequence[ArtifactFeatures], *, calibrated: bool) -> ArtifactLimits:
    """The limits that suit a stretch of signal, from the medians of its features."""
    least_spread = _LEAST_SPREAD_UV if calibrated else 0.0
    live = [
        (one.eog, one.eog_spread, one.muscle, one.movement, one.spread)
        for one in features
        if one.spread > least_spread and not (one.missing or one.railed or one.no_contact)
    ]
    if not live:
        return ArtifactLimits(flat=least_spread)
    # This is several times as fast as letting numpy find the shape of a list of tuples.
    table = np.fromiter(chain.from_iterable(live), float).reshape(len(live), -1)
    eog, eog_spread, muscle, movement, spread = np.median(table, axis=0).tolist()

    def plausible(limit: float, bounds_uv: tuple[float, float]) -> float:
        return min(max(limit, bounds_uv[0]), bounds_uv[1]) if calibrated else limit

    limits = ArtifactLimits(
        eyes=plausible(_EYES_MEDIANS * movement, _EYES_IN_EEG_UV),
        muscle=plausible(max(_MUSCLE_MEDIANS * muscle, _MUSCLE_SPREADS * spread), _MUSCLE_UV),
        movement=plausible(_MOVEMENT_MEDIANS * movement, _MOVEMENT_UV),
        flat=max(_FLAT_SHARE * spread, least_spread),
    )
    dead_eog = _DEAD_EOG_SHARE * movement
    if eog_spread <= dead_eog:
        return limits
    # The EEG's size is a floor here too, since an eye channel picks up the EEG.
    in_eog = plausible(_EYES_MEDIANS * max(eog, movement), _EYES_IN_EOG_UV)
    return limits._replace(eyes=in_eog, dead_eog=dead_eog, eeg_to_eog=in_eog / limits.eyes)


def lead_in_hops(hop_s: float) -> int:
    """The number of hops before the gate closes that belong to the artifact too."""
    return round(_LEAD_IN_S / hop_s)


def with_lead_in(gated: Sequence[bool] | Flags, hop_s: float) -> Flags:
    """Flag the 0.25 s before each gated hop too: the artifact began before it was detected."""
    reach = lead_in_hops(hop_s)
    counts = np.cumsum(np.concatenate([[False], gated, np.zeros(reach, dtype=bool)]))
    return np.asarray(counts[reach + 1 :] > counts[: -reach - 1])


def _row_at_fault(cause: str, features: ArtifactFeatures, limits: ArtifactLimits) -> int | None:
    if cause == "muscle":
        return features.muscle_row
    if cause == "movement" or (cause == "eyes" and not limits.uses_eog(features)):
        return features.movement_row
    is_one_rows = cause in ("missing", "railed", "flat") and features.fault_row != EVERY_ROW
    return features.fault_row if is_one_rows else None


class Gate:
    """Closes at a watched cause, and opens again after `hold_hops` without any."""

    def __init__(self, watched: Collection[str], hold_hops: int) -> None:
        self._watched = watched
        self._hold_hops = hold_hops
        self._hops_left = 0
        self._cause = ""
        self.row: int | None = None
        """While the gate is closed, the watched row that closed it, if one did."""
        self.blinks_missed_by_eog = 0
        """How often in a row the EEG has shown a blink that a live eye channel did not."""
        self._blink_hops_left = 0

    def step(self, features: ArtifactFeatures, limits: ArtifactLimits, stale: bool = False) -> str:
        """Give the cause for which the gate is closed in this hop, or an empty string."""
        eyes, muscle, movement = limits.sizes(features)
        blink = eyes > limits.eyes
        if limits.uses_eog(features):
            blink = self._blink_in_either(blink, movement * limits.eeg_to_eog > limits.eyes)
        failed = (
            features.missing,
            stale,
            features.no_contact,
            features.railed,
            features.spread <= limits.flat,
            muscle > limits.muscle,
            blink,
            movement > limits.movement,
        )
        for cause in compress(_CAUSES, failed):
            if cause in self._watched:
                # The tail of a blink or clench is no new movement.
                if cause != "movement" or not self._hops_left:
                    self._cause, self.row = cause, _row_at_fault(cause, features, limits)
                self._hops_left = self._hold_hops
                return self._cause
        if not self._hops_left:
            self.row = None
            return ""
        self._hops_left -= 1
        return self._cause

    def _blink_in_either(self, in_eog: bool, in_eeg: bool) -> bool:
        """The EEG counts too while the eye channel keeps missing blinks, as a loose one does."""
        if not (in_eog or in_eeg):
            self._blink_hops_left -= self._blink_hops_left > 0
            return False
        if in_eog:
            self.blinks_missed_by_eog = 0
        elif not self._blink_hops_left:
            self.blinks_missed_by_eog += 1
        self._blink_hops_left = self._hold_hops
        return in_eog or self.blinks_missed_by_eog >= _MOST_BLINKS_MISSED
