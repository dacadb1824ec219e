"""The constants of the assessment, and what the user may set."""

import math
from dataclasses import dataclass, field

from nfb_tui.errors import NfbError
from sources import InputOptions

PASSBAND_HZ = (1, 47)
BANDS_HZ = {
    "delta": (1, 4),
    "theta": (4, 8),
    "alpha": (8, 13),
    "low_beta": (13, 18),
    "high_beta": (18, 30),
    "gamma": (35, 45),
}
RATIOS = {
    "theta_low_beta": ("theta", "low_beta"),
    "theta_high_beta": ("theta", "high_beta"),
    "theta_alpha": ("theta", "alpha"),
    "alpha_delta": ("alpha", "delta"),
    "delta_alpha": ("delta", "alpha"),
}
MAGNITUDES = tuple(f"{band}_magnitude" for band in BANDS_HZ)
MEASURES = (*RATIOS, *BANDS_HZ, *MAGNITUDES)
STUDY_SITES = ("F3", "Fz", "F4", "C3", "Cz", "C4", "P3", "Pz", "P4")
EPOCH_S = 15
LEAST_S = 5
LIMIT_DEVIATIONS = 5
"""The artifact limit, in robust standard deviations: it holds whatever the unit and the age."""


@dataclass(frozen=True, kw_only=True)
class AssessmentSettings:
    """What the user may set for an assessment."""

    options: InputOptions = field(default_factory=InputOptions)
    sites: tuple[str, ...] = ()
    """The sites to assess. If it is empty, every EEG channel is assessed."""
    limit: float | None = None
    """The artifact limit in the recording's unit. None derives one from each channel."""
    reference: str | None = None
    """The label of the group that the others are compared with."""

    def __post_init__(self) -> None:
        if self.limit is not None and not (math.isfinite(self.limit) and self.limit > 0):
            raise NfbError(
                f"--limit {self.limit:g} is no limit. Give a value above 0, such as 100."
            )
