"""How large an input may be. Beyond these it is refused before it is read."""

from sources.files.contents import UnusableError

MAX_CHANNELS = 1024
MIN_RATE_HZ = 50
MAX_RATE_HZ = 50_000
MAX_HOURS = 7 * 24
MAX_LOADED_BYTES = 2_000_000_000
"""This applies to formats that must be read whole: text, .mat and XDF."""


def check_channels(count: int) -> None:
    if count > MAX_CHANNELS:
        raise UnusableError(
            f"has {count:,} channels, and the limit is {MAX_CHANNELS:,}. Export fewer, with a row "
            "for each sample and a column for each channel."
        )


def check_rate(rate_hz: float) -> None:
    if not rate_hz >= MIN_RATE_HZ:
        raise UnusableError(
            f"has a sampling rate of {rate_hz:.3g} Hz, too low for EEG spectra, which need "
            f"{MIN_RATE_HZ} Hz or more. Record raw EEG at the device's full rate or, if that "
            "figure is wrong, pass --rate HZ."
        )
    if rate_hz > MAX_RATE_HZ:
        raise UnusableError(
            f"has a sampling rate of {rate_hz:,.0f} Hz, and the limit is {MAX_RATE_HZ:,} Hz. "
            "Downsample it or, if that figure is wrong, pass --rate HZ."
        )


def check_duration(seconds: float) -> None:
    if not seconds <= MAX_HOURS * 3600:
        raise UnusableError(
            f"spans {seconds / 3600:,.0f} hours, and the limit is {MAX_HOURS}. Export a part of it."
        )


def check_loadable(size_bytes: int) -> None:
    if size_bytes > MAX_LOADED_BYTES:
        raise UnusableError(
            f"holds {size_bytes / 1e9:.1f} GB, and the limit for its format is "
            f"{MAX_LOADED_BYTES / 1e9:.0f} GB. Split it, or convert it to EDF or BDF."
        )
