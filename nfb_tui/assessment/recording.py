"""The assessment of one recording, site by site."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nfb_tui.assessment.filtering import Signal
from nfb_tui.assessment.method import BANDS_HZ, EPOCH_S, LEAST_S, AssessmentSettings
from nfb_tui.assessment.site import SiteResult, assess_site
from nfb_tui.dsp.alpha_peak import find_alpha_peak
from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.errors import NfbError
from nfb_tui.importing.cohort import Member
from nfb_tui.wording import listing
from sources import SourceInfo
from sources.files import open_recording
from sources.recording import Recording
from sources.scalp import site_name
from sources.signals import require_plain
from sources.sites import require_channel

_MOST_VALUES_AT_ONCE = 8_000_000
_MUCH_CUT = 0.5


@dataclass(frozen=True, kw_only=True)
class RecordingResult:
    """The assessment of one recording: its sites, its alpha peak and any warnings."""

    member: Member
    seconds: float
    sampling_rate_hz: float
    unit: str
    sites: dict[str, SiteResult]
    """The results by the site's usual name, or by the channel's label if it has none."""
    spectrum: Spectrum | None
    """The mean over the sites at the back of the head, or over all if there is none."""
    iaf_hz: float | None
    warnings: list[str]


def assess_recording(member: Member, settings: AssessmentSettings) -> RecordingResult:
    recording = open_recording(member.path, settings.options)
    info = recording.info
    if info.sampling_rate_hz < 2 * BANDS_HZ["high_beta"][1]:
        raise NfbError(
            f"{member.path} has {info.sampling_rate_hz:g} samples a second, too few for high beta. "
            "If that is not its true rate, give --rate."
        )
    names = _chosen_sites(info, settings)
    if not names:
        raise NfbError(f"{member.path} has no EEG channel. Name those to assess with --site.")
    sites = {}
    for index, signal in _signals(recording, list(names)):
        channel = info.channels[index]
        if result := assess_site(
            channel.label,
            signal,
            info.sampling_rate_hz,
            limit=settings.limit,
            rails=channel.rails_uv,
        ):
            sites[names[index]] = result
    if not sites:
        raise NfbError(
            f"{member.path} has no channel with {LEAST_S} s of usable signal: it is too short, "
            "flat or all artifact. Check the recording, and --limit if you gave one."
        )
    spectrum = _alpha_spectrum(sites)
    return RecordingResult(
        member=member,
        seconds=recording.duration_s,
        sampling_rate_hz=info.sampling_rate_hz,
        unit=info.unit,
        sites=sites,
        spectrum=spectrum,
        iaf_hz=find_alpha_peak(spectrum.frequencies_hz, spectrum.density) if spectrum else None,
        warnings=[
            *recording.warnings,
            *_warnings(list(names.values()), sites, recording.duration_s),
        ],
    )


@dataclass(frozen=True)
class _StoredChannel:
    """A channel that is too long to hold, and is read a slice at a time."""

    recording: Recording
    index: int

    def __len__(self) -> int:
        return self.recording.sample_count

    def __getitem__(self, span: slice, /) -> Floats:
        return self.recording.read([self.index], span.start, span.stop)[:, 0]


def _signals(recording: Recording, indices: list[int]) -> Iterator[tuple[int, Signal]]:
    """Yield each channel with its index. Short ones are read together, which is faster."""
    step = _MOST_VALUES_AT_ONCE // max(1, recording.sample_count)
    if not step:
        yield from ((index, _StoredChannel(recording, index)) for index in indices)
        return
    for first in range(0, len(indices), step):
        some = indices[first : first + step]
        yield from zip(some, recording.read(some).T, strict=True)


def _chosen_sites(info: SourceInfo, settings: AssessmentSettings) -> dict[int, str]:
    """Return site names by channel index. Two channels of one site keep their labels."""
    if settings.sites:
        for site in settings.sites:
            require_plain(info, site, "--site")
        indices = list(dict.fromkeys(require_channel(info, site) for site in settings.sites))
    else:
        indices = [index for index, channel in enumerate(info.channels) if channel.kind == "eeg"]
    labels = [info.labels[index] for index in indices]
    usual = [site_name(label) or label for label in labels]
    return {
        index: name
        if usual.count(name) == 1
        else label + (f" ({index + 1})" if labels.count(label) > 1 else "")
        for index, label, name in zip(indices, labels, usual, strict=True)
    }


def _alpha_spectrum(sites: dict[str, SiteResult]) -> Spectrum | None:
    """Average the spectra at the back of the head, or all of them if none is there."""
    spectra = {name: site.spectrum for name, site in sites.items() if site.spectrum}
    back = [one for name, one in spectra.items() if (site_name(name) or " ")[0] in "PO"]
    chosen = back or list(spectra.values())
    if not chosen:
        return None
    # The mean is geometric, so that one noisy channel does not drown the rest.
    logarithms = np.log(np.maximum([one.density for one in chosen], np.finfo(float).tiny))
    return Spectrum(chosen[0].frequencies_hz, np.exp(logarithms.mean(axis=0)))


def _warnings(wanted: list[str], sites: dict[str, SiteResult], seconds: float) -> list[str]:
    found = {
        "Left out, for being flat, off the scale or all artifact": [
            name for name in wanted if name not in sites
        ],
        "More than half of the signal was cut": [
            name for name, site in sites.items() if site.seconds_kept < _MUCH_CUT * seconds
        ],
        f"Less than one epoch of {EPOCH_S} s is left": [
            name for name, site in sites.items() if site.seconds_kept < EPOCH_S
        ],
    }
    return [
        f"{what}: {'every site' if names == wanted else listing(names)}."
        for what, names in found.items()
        if names
    ]
