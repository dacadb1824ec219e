"""The changes that can be made to a draft, and taking them back."""

from copy import deepcopy
from itertools import count

from nfb_tui.console.protocols.draft import Draft, Kind, Part, as_name, as_text
from nfb_tui.console.protocols.fields import Games
from nfb_tui.errors import NfbError
from profiles.bands import MOST_BANDS, USUAL_ALPHA_HZ, Band
from profiles.formulas import FORMULAS

STEP_HZ = 0.5
_USUAL_BANDS = {
    "Alpha": (8, 12),
    "Theta": (4, 8),
    "SMR": (12, 15),
    "Beta": (15, 18),
    "High beta": (22, 35),
    "Delta": (2, 4),
}


class Editor:
    """A draft with its history."""

    def __init__(self, draft: Draft, games: Games) -> None:
        self.draft = draft
        self._games = games
        self._first = deepcopy(draft)
        self._history: list[tuple[Draft, str]] = []
        self._last_field: tuple[str, str] | None = None

    @property
    def is_changed(self) -> bool:
        return self.draft != self._first

    def undo(self) -> Part | None:
        """Take back the last change. Return the part that it was about, or None if none is left."""
        if not self._history:
            return None
        (self.draft, part_id), self._last_field = self._history.pop(), None
        return self.draft.find(part_id) or self.draft.the("general")

    def set(self, part: Part, key: str, value: str) -> None:
        """Change a field, and the fields that would otherwise contradict it."""
        # All that is typed into one field is taken back at once.
        if self._last_field != (part.id, key):
            self._remember(part.id)
        self._last_field, band = (part.id, key), part.band if key == "from_alpha" else None
        part.values[key] = value
        if band and band.from_alpha != bool(value):
            offset_hz = -USUAL_ALPHA_HZ if value else USUAL_ALPHA_HZ
            _put_edges(part, band.hz[0] + offset_hz, band.hz[1] + offset_hz)
        elif key == "formula":
            self._suit_bands(part)
        elif key == "eyes":
            self._suit_game(part)

    def move_edges(self, part: Part, low_by_hz: float, high_by_hz: float) -> None:
        """Move a band's edges, unless that would leave no band."""
        if band := part.band:
            hz = band.hz[0] + low_by_hz, band.hz[1] + high_by_hz
            if not Band(hz=hz, from_alpha=band.from_alpha).problem():
                self._remember(part.id)
                _put_edges(part, *hz)

    def add(self, kind: Kind, beside: Part | None = None) -> Part:
        """Add a band, a measure or a criterion. A criterion is about `beside` if it can be."""
        draft = self.draft
        if kind == "band" and len(draft.of_kind(kind)) >= MOST_BANDS:
            raise NfbError(f"A protocol has at most {MOST_BANDS} bands. Remove one first.")
        self._remember(beside.id if beside else "")
        if kind == "band":
            name = self._free_name(kind, *_USUAL_BANDS)
            low, high = map(str, _USUAL_BANDS.get(name, (8, 12)))
            return draft.add(kind, name=name, low=low, high=high, from_alpha="", signal="")
        if kind == "measure":
            bands, name = list(draft.band_labels()), self._free_name(kind)
            fields = {"formula": "ratio", "of": bands[0], "over": "", "scale": "1", "label": ""}
            self._suit_bands(part := draft.add(kind, name=name, **fields))
            return part
        taken = [draft.current(one["measure"]) for one in draft.of_kind(kind)]
        about = min(draft.labels(), key=lambda one: (one in taken, draft.find(one) is not beside))
        return draft.add(kind, measure=about, keep="above", role="reward", factor="")

    def remove(self, part: Part) -> list[Part]:
        """Remove a part, with the measures and criteria that need it. Return those."""
        draft = self.draft
        if part.kind not in ("band", "measure", "criterion"):
            raise NfbError("Only a band, a measure or a criterion can be removed.")
        if draft.of_kind("band") == [part]:
            raise NfbError("A protocol needs a band. Change this one, or add another first.")
        self._remember(part.id)
        gone = [part]
        for other in draft.of_kind("measure") + draft.of_kind("criterion"):
            if any(draft.find(reference) in gone for reference in draft.references(other)):
                gone.append(other)
        # A later part may get the same id, so no reference may be left behind.
        for other in draft.parts:
            for key in other.values.keys() & {"measure", "over", "sleep_guard"}:
                if draft.find(other[key]) in gone:
                    other.values[key] = "gone" if key == "sleep_guard" else ""
        draft.parts = [one for one in draft.parts if one not in gone]
        return gone[1:]

    def _remember(self, part_id: str) -> None:
        self._history.append((deepcopy(self.draft), part_id))
        self._last_field = None

    def _free_name(self, kind: Kind, *wanted: str) -> str:
        taken = {part.name for part in self.draft.of_kind(kind)}
        numbered = (f"{kind.capitalize()} {number}" for number in count(len(taken) + 1))
        return next(
            name for names in (wanted, numbered) for name in names if as_name(name) not in taken
        )

    def _suit_bands(self, measure: Part) -> None:
        """Give a measure the two bands that its formula most likely wants."""
        draft = self.draft
        band, offered = draft.find(measure["of"]), draft.band_labels()
        if band is None:
            return
        if FORMULAS[measure["formula"]].between_signals and draft.is_in_several(band):
            measure.values |= {"of": f"{band.id}:1", "over": f"{band.id}:0"}
        elif draft.find(measure["over"]) in (None, band):
            signal = draft.signal_of(measure["of"])
            others = [one for one in offered if draft.find(one) is not band]
            measure.values["over"] = min(
                others or offered, key=lambda one: draft.signal_of(one) != signal
            )

    def _suit_game(self, general: Part) -> None:
        closed = general["eyes"] == "closed"
        suited = [name for name, game in self._games.items() if game.eyes_closed == closed]
        if general["game"] not in suited:
            general.values["game"] = suited[-1] if closed and suited else ""


def _put_edges(band: Part, low_hz: float, high_hz: float) -> None:
    band.values |= {"low": as_text(round(low_hz, 9)), "high": as_text(round(high_hz, 9))}
