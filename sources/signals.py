"""Signals that are made from a source's channels: one channel, a mean, or a difference."""

import re
from dataclasses import dataclass

from sources.interface import SourceError, SourceInfo
from sources.scalp import site_name
from sources.sites import choose_site, find_channel, offer_channels, site_key

_MINUS = re.compile(r"[-–−]")
_OTHER_SIGN = re.compile(r"[\s/;:_&]+")
_REFERENCE = re.compile(r"[am][12]([am][12])?|ref\w*|le|re|avg?|ave|car|ears?|gnd|cms", re.I)


@dataclass(frozen=True)
class Site:
    """Where one signal comes from: the mean of some channels, less the mean of any others."""

    plus: tuple[int, ...]
    minus: tuple[int, ...] = ()

    @property
    def channels(self) -> tuple[int, ...]:
        return self.plus + self.minus

    def written(self, names: tuple[str, ...] | list[str]) -> str:
        """The site as `--site` takes it, with these names for the source's channels."""
        sides = filter(None, (self.plus, self.minus))
        return "-".join("+".join(names[index] for index in side) for side in sides)


def choose_sites(
    info: SourceInfo, asked: str | None, usual: str | None, count: int, *, allow_more: bool = False
) -> tuple[Site, ...]:
    """Return the requested sites, else the usual ones, else a source's only EEG channel.

    There are `count` of them, or with `allow_more` at least so many.
    """
    if asked:
        sites = parse_sites(info, asked)
    elif not (sites := find_sites(info, usual, count)):
        if count == 1 and len([one for one in info.channels if one.kind == "eeg"]) <= 1:
            return (Site((choose_site(info, None, usual),)),)
        if usual and (named := find_sites(info, usual, usual.count(",") + 1)):
            raise _miscount(info, usual, len(named), count)
        problem = f"has no channel at {usual}" if usual else "has several channels"
        if count > 1:
            problem = f"{problem if usual else 'has no usual site'}, and {count} signals are needed"
        raise SourceError(
            f"{info.name} {problem}. {_wiring_advice(info, usual)}{_offer(info, count)}"
        )
    if len(sites) < count or (len(sites) > count and not allow_more):
        raise _miscount(info, asked or "", len(sites), count)
    return sites


def find_sites(info: SourceInfo, text: str | None, count: int) -> tuple[Site, ...]:
    """The sites that a text names, if the source has them and they are `count`. Else none."""
    try:
        sites = parse_sites(info, text) if text else ()
    except SourceError:
        return ()
    return sites if len(sites) == count else ()


def electrodes_named(text: str | None) -> tuple[str, ...]:
    """The scalp sites in a text such as `C3-C4` or `F3,F4`, each once, by their standard names."""
    terms = (term for part in re.split(r"[+,]", text or "") for term in _MINUS.split(part))
    return tuple(dict.fromkeys(filter(None, map(site_name, terms))))


def require_plain(info: SourceInfo, text: str | None, option: str) -> None:
    """Raise SourceError for a mean or a difference, where its first channel would be taken."""
    if any(len(site.channels) > 1 for site in find_sites(info, text, 1)):
        raise SourceError(
            f"{text!r} joins several channels, and {option} takes single ones. "
            f"{offer_channels(info, option)}"
        )


def parse_sites(info: SourceInfo, text: str) -> tuple[Site, ...]:
    """Read `Cz`, `C3-C4`, `P3+Pz+P4` or `F3,F4`. A channel with just that label comes first."""
    is_label = text.strip().casefold() in map(str.casefold, info.labels)
    parts = [text] if is_label else text.split(",")
    if not all(map(str.strip, parts)):
        raise _no_site(text)
    sites = tuple(_site(info, part.strip()) for part in parts)
    # Neither the order of a mean nor the sign of a difference makes another signal.
    if len({frozenset(map(frozenset, (one.plus, one.minus))) for one in sites}) < len(sites):
        raise SourceError(f"{text!r} names one signal twice. Give different sites.")
    return sites


def _site(info: SourceInfo, text: str) -> Site:
    cuts = [(text[: sign.start()], text[sign.end() :].strip()) for sign in _MINUS.finditer(text)]
    readings: list[tuple[tuple[int, ...], tuple[int, ...] | None]] = [(_mean(info, text), ())]
    readings += [(_mean(info, left), _subtracted(info, left, right)) for left, right in cuts]
    # A label may name its reference, as in Cz-A2, where the source does not.
    readings += [(_mean(info, left), ()) for left, right in cuts if _REFERENCE.fullmatch(right)]
    for plus, minus in readings:
        if plus and minus is not None:
            if len({*plus, *minus}) < len(plus) + len(minus):
                raise SourceError(f"{text!r} names one channel twice. Give different channels.")
            return Site(plus, minus)
    terms = [term.strip() for part in text.split("+") for term in _MINUS.split(part)]
    for term in terms:
        # A bracket that is cut in two belongs to a formula, and not to a channel's name.
        is_name = term and term.count("(") == term.count(")")
        if is_name and not _mean(info, term) and not _is_misjoined(info, term):
            advice = _wiring_advice(info, text)
            raise SourceError(f"{info.name} has no channel {term!r}. {advice}{_offer(info, 1)}")
    raise _no_site(text)


def _no_site(text: str) -> SourceError:
    return SourceError(
        f"{text!r} is no site. Write a difference like C3-C4, a mean like P3+Pz+P4, "
        "and two signals like F3,F4."
    )


def _subtracted(info: SourceInfo, left: str, right: str) -> tuple[int, ...] | None:
    """The channels after a minus sign, or None if they are not there."""
    minus = _mean(info, right)
    if minus and _REFERENCE.fullmatch(right):
        # The channel A2-A1 stands for A2 only beside channels that are measured against A1 too.
        reference = _electrodes(info.labels[minus[0]])[1:]
        others = [_electrodes(info.labels[index])[1:] for index in _mean(info, left)]
        if reference and any(other != reference for other in others):
            return None
    return minus or None


def _mean(info: SourceInfo, text: str) -> tuple[int, ...]:
    """The channels that a text names with plus signs, or none if any of them is not there."""
    if (index := _channel(info, text)) is not None:
        return (index,)
    found = [_channel(info, term) for term in text.split("+")]
    return () if None in found else tuple(index for index in found if index is not None)


def _channel(info: SourceInfo, text: str) -> int | None:
    """Unlike `find_channel`, this never takes C3-C4 for C3."""
    is_label = text.strip().casefold() in map(str.casefold, info.labels)
    if not is_label and _is_misjoined(info, text):
        return None
    if is_label or (len(_electrodes(text)) == 1 and "+" not in text):
        return find_channel(info, text) if text.strip() else None
    spelled = [_electrodes(label) for label in info.labels]
    return spelled.index(_electrodes(text)) if _electrodes(text) in spelled else None


def _is_misjoined(info: SourceInfo, text: str) -> bool:
    """Whether a text joins channels by a sign that means nothing here, as C3/C4 does."""
    terms = _OTHER_SIGN.split(text.strip())
    return (
        len(terms) > 1
        and not any(text.strip().casefold() in label.casefold() for label in info.labels)
        and all(
            not _REFERENCE.fullmatch(term) and find_channel(info, term) is not None
            for term in terms
        )
    )


def _electrodes(label: str) -> list[str]:
    bare = re.sub(r"^eeg[\s_:.-]+(?=\w)", "", label.strip(), flags=re.I)
    return [part if "+" in part else site_key(part) for part in _MINUS.split(bare)]


def _miscount(info: SourceInfo, text: str, named: int, count: int) -> SourceError:
    signals = "1 signal" if count == 1 else f"{count} signals"
    return SourceError(
        f"The protocol trains {signals}, and {text!r} names {named}. {_offer(info, count)}"
    )


def _wiring_advice(info: SourceInfo, wanted: str | None) -> str:
    """An amplifier cannot know where its electrodes are, so its labels may simply be wrong."""
    sites = electrodes_named(wanted)
    if info.kind in ("sim", "replay") or not 0 < len(sites) <= len(info.channels):
        return ""
    wired = " and ".join(f"input {number} is on {site}" for number, site in enumerate(sites, 1))
    return f"If {wired}, say so with --channels {','.join(sites)}. "


def _offer(info: SourceInfo, count: int) -> str:
    if count == 1:
        return offer_channels(info, "--site")
    return offer_channels(info, "--site", f"{count}, with commas between them,")
