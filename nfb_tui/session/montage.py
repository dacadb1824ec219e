"""Which channels of a source are used, and the beat of the updates."""

from dataclasses import dataclass
from functools import cached_property

from nfb_tui.errors import NfbError
from sources import SourceInfo

RATES_HZ = (100, 2048)
_UPDATES_A_SECOND = 60


@dataclass(frozen=True, kw_only=True)
class Montage:
    info: SourceInfo
    site: int
    eog: int | None = None

    def __post_init__(self) -> None:
        if not RATES_HZ[0] <= round(self.rate_hz) <= RATES_HZ[1]:
            raise NfbError(
                f"{self.info.name} runs at {self.rate_hz:g} Hz, and nfb needs {RATES_HZ[0]} to "
                f"{RATES_HZ[1]} Hz. Record at such a rate, or if the figure is wrong pass --rate."
            )

    @cached_property
    def channels(self) -> list[int]:
        return [self.site] if self.eog is None else [self.site, self.eog]

    @cached_property
    def rate_hz(self) -> float:
        return self.info.sampling_rate_hz

    @cached_property
    def hop(self) -> int:
        """Samples between two updates."""
        return int(self.rate_hz // _UPDATES_A_SECOND)

    @cached_property
    def hop_s(self) -> float:
        return self.hop / self.rate_hz

    def hops(self, seconds: float) -> int:
        return round(seconds / self.hop_s)
