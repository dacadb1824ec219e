"""Finding an electrode site among labels, however they are spelled."""

import re

from sources.interface import ChannelKind, SourceError, SourceInfo

_OLD_NAMES = {"t3": "t7", "t4": "t8", "t5": "p7", "t6": "p8"}
_EYE = re.compile(r"eog|^(loc|roc)\b", re.IGNORECASE)
_NOT_BRAIN = re.compile(
    r"(?<![a-z])(ecg|ekg|emg|resp|ear|aux|ppg|gsr|temp|spo2|sao2|pulse|status|trigger|stim?"
    r"|marker|event|accel|gyro)",
    re.IGNORECASE,
)
_HOUSEKEEPING = re.compile(
    r"(?<![a-z])(counter|n?seq(uence)?|index|pack(et|age)\w*|interpolated?|validation|sync"
    r"|time ?stamps?|time|clock|buffer|batt(ery)?|(raw)?cq|eq|hsi|quality|contact|impedances?"
    r"|acc[xyz]?|gyr[xyz]?|mag[xyz]?|magnetometer|mot|motion|quaternion|pow|markers?|trig)"
    r"(?![a-z])",
    re.IGNORECASE,
)


def site_key(label: str) -> str:
    """Return one spelling for a site: the same for `Cz..`, `EEG Cz` and `CZ-A2`, or T3 and T7."""
    bare = re.sub(r"^eeg[\s_:.-]*(?=\w)", "", label.strip().casefold())
    electrode = re.split(r"[-–:/_(]", bare)[0].strip(" .") or bare
    return _OLD_NAMES.get(electrode, electrode)


def is_not_eeg(label: str) -> bool:
    """Whether a label names another sensor, or a counter, marker, battery or contact quality."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", label)
    return bool(_NOT_BRAIN.search(label) or _HOUSEKEEPING.search(f"{label} {spaced}"))


def kind_from_label(label: str) -> ChannelKind:
    if _EYE.search(label):
        return "eog"
    return "other" if is_not_eeg(label) else "eeg"


def find_channel(info: SourceInfo, wanted: str) -> int | None:
    """Return the index of a channel given by label, site or position from 1, or None."""
    wanted = wanted.strip()
    for spell in (str, str.casefold):
        spelled = [spell(label) for label in info.labels]
        if spell(wanted) in spelled:
            return spelled.index(spell(wanted))
    if wanted.isdecimal():
        return int(wanted) - 1 if 1 <= int(wanted) <= len(info.channels) else None
    keys = [site_key(label) for label in info.labels]
    return keys.index(site_key(wanted)) if site_key(wanted) in keys else None


def require_channel(info: SourceInfo, wanted: str, option: str = "--site") -> int:
    """Find a channel as `find_channel` does, or raise a SourceError that lists the choices."""
    index = find_channel(info, wanted)
    if index is None:
        raise SourceError(f"{info.name} has no channel {wanted!r}. {offer_channels(info, option)}")
    return index


def choose_site(info: SourceInfo, asked: str | None, usual: str | None = None) -> int:
    """Return the index of the requested channel, else the usual site, else the only EEG one."""
    if asked:
        return require_channel(info, asked)
    if usual and (index := find_channel(info, usual)) is not None:
        return index
    brain = [index for index, channel in enumerate(info.channels) if channel.kind == "eeg"]
    if len(brain) == 1 or len(info.channels) == 1:
        return brain[0] if brain else 0
    problem = f"has no channel at {usual}" if usual else "has several channels"
    raise SourceError(f"{info.name} {problem}. {offer_channels(info, '--site')}")


def choose_eog(info: SourceInfo, asked: str | None) -> int | None:
    """Return the index of the requested channel, else of an eye channel, a vertical one first."""
    if asked:
        return None if asked.casefold() == "none" else require_channel(info, asked, "--eog")
    eyes = [index for index, channel in enumerate(info.channels) if channel.kind == "eog"]
    return min(eyes, key=lambda index: "v" not in info.labels[index].casefold(), default=None)


def offer_channels(info: SourceInfo, option: str, how_many: str = "one") -> str:
    listing = ", ".join(f"{number} {label}" for number, label in enumerate(info.labels, 1))
    return f"Choose {how_many} with {option}, by label or position: {listing}."
