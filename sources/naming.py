"""Applying --channels: the user's names for a source's inputs."""

from collections.abc import Sequence
from dataclasses import replace

from sources.interface import Channel
from sources.sites import kind_from_label, site_key

UNUSED = "-"
"""In --channels, this stands for an input with nothing plugged in."""
NOT_EEG = "not EEG"
"""The transducer type of such an input, or of any other sensor, in a BDF file that nfb writes."""


def name_inputs(channels: Sequence[Channel], labels: Sequence[str]) -> tuple[Channel, ...] | None:
    """Give the labels to all channels, or else to the first electrodes. None if they are too many.

    An amplifier sends its unwired inputs too. So an electrode that is left unnamed is no longer
    taken for EEG, and loses a label that may name a site where nothing is.
    """
    places = list(range(len(channels)))
    if len(labels) < len(places):
        electrodes = [place for place in places if channels[place].kind != "other"]
        # A stored session has inputs that nobody named, and they can still be named later.
        inputs = [n for n in places if n in electrodes or channels[n].label == f"Ch{n + 1}"]
        places = electrodes if len(labels) <= len(electrodes) else inputs
    if len(labels) > len(places):
        return None
    given = {place: label for place, label in zip(places, labels, strict=False) if label != UNUSED}
    taken = {site_key(label) for label in given.values()}

    def named(place: int, channel: Channel) -> Channel:
        if place in given:
            return replace(channel, label=given[place], kind=kind_from_label(given[place]))
        if channel.kind == "other" and site_key(channel.label) not in taken:
            return channel
        label = f"Ch{place + 1}"
        while site_key(label) in taken:
            label += "x"
        return replace(channel, label=label, kind="other")

    return tuple(named(place, channel) for place, channel in enumerate(channels))


def renaming_notice(own: Sequence[Channel], named: Sequence[Channel]) -> str:
    """A warning if --channels may have been meant to choose among the source's own labels."""
    pairs = list(zip(own, named, strict=True))
    left_out = {site_key(old.label) for old, new in pairs if new.kind == "other" != old.kind}
    for old, new in pairs:
        if new.kind != "other" and site_key(new.label) in left_out:
            return (
                f"has its own {new.label}, but --channels gives that name to {old.label} and "
                "leaves it out. To choose a channel by its label, use --site instead."
            )
    return ""
