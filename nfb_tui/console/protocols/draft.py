"""A protocol as it is being typed. It may hold mistakes, and parts refer to each other by id."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Literal, get_args

from nfb_tui.console.user_input import parse_number
from nfb_tui.errors import NfbError
from profiles.bands import Band
from profiles.formulas import FORMULAS
from profiles.protocol import plain_label

Kind = Literal["general", "band", "measure", "level", "criterion", "measuring", "points"]
KINDS: tuple[Kind, ...] = get_args(Kind)
_USUAL_SIGNALS = {2: ["left", "right"]}
_ORDINALS = ["first", "second", "third", "fourth"]


@dataclass
class Part:
    """One line of the outline, with the text of each of its fields."""

    kind: Kind
    id: str
    values: dict[str, str]

    def __getitem__(self, key: str) -> str:
        return self.values[key]

    @property
    def name(self) -> str:
        """A band's or a measure's name, as a file spells it."""
        return as_name(self["name"])

    @property
    def band(self) -> Band | None:
        """A band's edges, or None while they make no band."""
        with suppress(NfbError):
            hz = parse_number(self["low"], ""), parse_number(self["high"], "")
            band = Band(hz=hz, from_alpha=bool(self["from_alpha"]))
            return None if band.problem() else band
        return None


@dataclass
class Draft:
    """All parts, in the outline's order.

    A field refers to a measure by its id, and to a band by `id:position of the signal`. So a
    reference outlasts any renaming.
    """

    parts: list[Part] = field(default_factory=list)

    def of_kind(self, kind: Kind) -> list[Part]:
        return [part for part in self.parts if part.kind == kind]

    def the(self, kind: Kind) -> Part:
        return self.of_kind(kind)[0]

    def add(self, kind: Kind, **values: str) -> Part:
        number = max((int(part.id) for part in self.parts), default=0) + 1
        self.parts.append(part := Part(kind, str(number), values))
        self.parts.sort(key=lambda one: KINDS.index(one.kind))
        return part

    def find(self, reference: str) -> Part | None:
        return next((part for part in self.parts if part.id == reference.partition(":")[0]), None)

    @property
    def signal_count(self) -> int:
        return int(self.the("general")["count"])

    @property
    def usual_signals(self) -> list[str]:
        return _USUAL_SIGNALS.get(self.signal_count, _ORDINALS[: self.signal_count])

    @property
    def typed_signals(self) -> list[str]:
        return [as_name(name) for name in self.the("general")["signals"].split(",") if name.strip()]

    @property
    def signals(self) -> list[str]:
        """A name for each signal, even while the typed names are too few."""
        typed = self.typed_signals
        return typed if len(typed) == self.signal_count else self.usual_signals

    def is_in_several(self, band: Part) -> bool:
        return self.signal_count > 1 and not band["signal"]

    def signal_of(self, reference: str) -> int:
        """The position of the signal in which the band that is referred to is measured."""
        band = self.find(reference)
        if band is None or self.signal_count == 1:
            return 0
        return int(band["signal"] or reference.partition(":")[2])

    def current(self, reference: str) -> str:
        """A reference as it is offered now, since its band may have changed signals."""
        part = self.find(reference)
        if part and part.kind == "band":
            return f"{part.id}:{self.signal_of(reference)}"
        return reference

    def band_labels(self) -> dict[str, str]:
        """Each band in each of its signals, by its reference."""
        labels = {}
        for band in self.of_kind("band"):
            if self.is_in_several(band):
                for position, signal in enumerate(self.signals):
                    labels[f"{band.id}:{position}"] = plain_label(f"{band.name}_{signal}")
            else:
                labels[self.current(f"{band.id}:0")] = plain_label(band.name)
        return labels

    def labels(self) -> dict[str, str]:
        """All that a criterion or the level can be about, by its reference."""
        measures = self.of_kind("measure")
        named = {one.id: one["label"].strip() or plain_label(one.name) for one in measures}
        return named | self.band_labels()

    def references(self, part: Part) -> list[str]:
        """What a measure is made of, or what a criterion or the level is about."""
        if part.kind == "measure":
            return [part["of"], part["over"]][: FORMULAS[part["formula"]].band_count]
        return [part["measure"]] if part.kind in ("criterion", "level") else []


def as_name(text: str) -> str:
    """Spell a typed name as a file does, such as `low_beta` for `Low beta`."""
    return re.sub(r"[\s/-]+", "_", text.strip().lower())


def as_text(number: float) -> str:
    return repr(float(number)).removesuffix(".0")
