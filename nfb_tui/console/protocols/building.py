"""From a draft to a protocol, or to its first mistake in the words of the screen."""

import math
import re
from typing import Any

from pydantic import ValidationError

from nfb_tui.console.protocols.draft import Draft, Part
from nfb_tui.console.protocols.fields import FIELDS, Games, applies, shown_value
from nfb_tui.console.user_input import parse_number
from nfb_tui.errors import NfbError
from nfb_tui.wording import capital, count
from profiles.bands import Band
from profiles.formulas import FORMULAS
from profiles.protocol import Protocol

Table = dict[str, Any]
_SECONDS = {
    "average_s": 60,
    "baseline_trim_s": 86_400,
    "dwell_s": 86_400,
    "point_interval_s": 86_400,
}
_ON_SCREEN = {
    'Add signals = ["left", "right"]': "Under General, set Signals to Two",
    "Name a band that is measured in both": "Choose a band of each",
    "Remove over": "Choose the same band under Of and With",
    "Remove the key estimator": "Under Measuring, choose Least squares",
    "Set average_s to": "Under Measuring, set Averaging to",
    'Use keep = "inside"': "Remove one of them, or keep it within a range",
    "in one signal": "in one signal. Choose or add a wider band",
}
"""The schema's advice is about a file's keys. This is the same advice about the screen's fields."""


class Mistake(NfbError):
    """Why a draft is no protocol yet, and where to mend it."""

    def __init__(self, part: Part, key: str, message: str) -> None:
        super().__init__(message)
        self.part, self.key = part, key


def build(draft: Draft, games: Games) -> Protocol:
    """Return the draft as a protocol that has no name yet, or raise a Mistake."""
    measuring = draft.the("measuring")
    content = _general(draft, games) | {
        "bands": {_name(draft, one): _band(draft, one) for one in draft.of_kind("band")},
        "measures": {_name(draft, one): _measure(draft, one) for one in draft.of_kind("measure")},
        "level": _about(draft, draft.the("level")) | {"better": draft.the("level")["better"]},
        "criteria": [_criterion(draft, one) for one in draft.of_kind("criterion")],
        "individual_bands": bool(measuring["individual_bands"]),
        "estimator": measuring["estimator"],
        "gate": measuring["gate"],
    }
    if measuring["sleep_guard"]:
        content["sleep_guard"] = _band_key(draft, measuring, "sleep_guard")
    for part in (measuring, draft.the("points")):
        for key in filter(_SECONDS.__contains__, part.values):
            content[key] = _number(part, key, (0, _SECONDS[key]))
    try:
        return Protocol.model_validate(content)
    except ValidationError as error:
        raise _reworded(draft, error) from None


def _general(draft: Draft, games: Games) -> Table:
    part, signal_count = draft.the("general"), draft.signal_count
    if not part["title"].strip():
        raise Mistake(part, "title", "The protocol has no title. Type one.")
    signals = draft.signals if signal_count > 1 else []
    if signals and len(draft.typed_signals) not in (0, signal_count):
        raise Mistake(part, "signals", f"Give {signal_count} names, with commas between them.")
    for name in signals:
        _check_name(part, "signals", name)
    sites = [site.strip() for site in part["site"].split(",") if site.strip()]
    if sites and len(sites) != signal_count:
        raise Mistake(
            part,
            "site",
            f"The protocol has {count(signal_count, 'signal')} and {count(len(sites), 'site')}. "
            "Give one site for each signal, with commas between them, or change Signals.",
        )
    if len({site.casefold() for site in sites}) < len(sites):
        raise Mistake(part, "site", "Two signals have the same site. Give each its own.")
    game = games.get(part["game"])
    if game and part["eyes"] == "closed" and not game.eyes_closed:
        raise Mistake(part, "game", f"{game.title} is played with open eyes. Choose another game.")
    return {
        "name": "",
        "title": part["title"].strip(),
        "description": part["description"].strip(),
        "signals": signals,
        "site": ",".join(sites) or None,
        "eyes": part["eyes"],
        "game": part["game"] or None,
    }


def _name(draft: Draft, part: Part) -> str:
    _check_name(part, "name", part.name)
    *others, last = (one for one in draft.of_kind(part.kind) if one.name == part.name)
    if others:
        raise Mistake(last, "name", f"Another {part.kind} has this name. Choose a different one.")
    return part.name


def _check_name(part: Part, key: str, name: str) -> None:
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
        raise Mistake(
            part, key, "A name starts with a letter, and has only a to z, digits and spaces."
        )


def _number(part: Part, key: str, within: tuple[float, float] = (-math.inf, math.inf)) -> float:
    label = FIELDS[part.kind][key].label
    if not part[key].strip():
        raise Mistake(part, key, f"{label} is empty. Type a number.")
    try:
        return parse_number(part[key], label, within)
    except NfbError as error:
        raise Mistake(part, key, str(error)) from None


def _positive(part: Part, key: str) -> float:
    if (number := _number(part, key)) <= 0:
        raise Mistake(part, key, f"{FIELDS[part.kind][key].label} must be more than 0.")
    return number


def _band(draft: Draft, part: Part) -> Band:
    signal = part["signal"] if applies(draft, part, "signal") else ""
    if signal and int(signal) >= draft.signal_count:
        raise Mistake(part, "signal", "This band's signal is gone. Choose another.")
    band = Band(
        hz=(_number(part, "low"), _number(part, "high")),
        signal=draft.signals[int(signal)] if signal else None,
        from_alpha=bool(part["from_alpha"]),
    )
    if problem := band.problem():
        raise Mistake(part, "low", re.sub(r"\[(.*), (.*)\]", r"\1 to \2 Hz", problem) + ".")
    return band


def _referred(draft: Draft, part: Part, key: str) -> tuple[Part, str | None]:
    """The band or measure that a field refers to, and its signal if it is in several."""
    found = draft.find(part[key])
    if found is None or shown_value(draft, part, key) not in draft.labels():
        what = "a band or a measure" if key == "measure" else "a band"
        raise Mistake(part, key, f"What this was about is gone. Choose {what}.")
    if found.kind == "band" and draft.is_in_several(found):
        return found, draft.signals[draft.signal_of(part[key])]
    return found, None


def _band_key(draft: Draft, part: Part, key: str) -> str:
    band, signal = _referred(draft, part, key)
    return f"{band.name}_{signal}" if signal else band.name


def _measure(draft: Draft, part: Part) -> Table:
    table = {
        "formula": part["formula"],
        "scale": _positive(part, "scale"),
        "label": part["label"].strip(),
    }
    scale = FORMULAS[part["formula"]]
    keys = ("of", "over")[: scale.band_count]
    bands, signals = zip(*(_referred(draft, part, key) for key in keys), strict=True)
    positions = [draft.signal_of(part[key]) for key in keys]
    is_one_band = len(bands) == 2 and bands[0] is bands[1]
    if scale.between_signals:
        if is_one_band and positions == [1, 0]:
            return table | {"of": bands[0].name}
    elif is_one_band and positions[0] == positions[1]:
        raise Mistake(part, "over", "A band over itself never changes. Choose two different bands.")
    elif len(set(positions)) == 1:
        names = {key: band.name for key, band in zip(keys, bands, strict=True)}
        return table | names | {"signal": signals[0] or signals[-1]}
    return table | {key: _band_key(draft, part, key) for key in keys}


def _about(draft: Draft, part: Part) -> Table:
    found, signal = _referred(draft, part, "measure")
    return {
        "measure": f"{found.name}_uv2" if found.kind == "band" else found.name,
        "signal": signal,
    }


def _criterion(draft: Draft, part: Part) -> Table:
    has_factor = applies(draft, part, "factor") and part["factor"].strip()
    factor = _positive(part, "factor") if has_factor else None
    return _about(draft, part) | {"keep": part["keep"], "role": part["role"], "factor": factor}


def _reworded(draft: Draft, error: ValidationError) -> Mistake:
    """Turn the schema's refusal, which begins with a key of the file, into a Mistake."""
    problem = error.errors()[0]
    if problem["type"] != "value_error":
        section = str(problem["loc"][0])
        if problem["type"] == "too_short":
            return Mistake(draft.the("level"), "measure", "Nothing earns reward. Add a criterion.")
        return Mistake(draft.the("general"), "title", f"{capital(section)}: {problem['msg']}.")
    path, _, message = str(problem["ctx"]["error"]).partition(": ")
    for in_file, on_screen in _ON_SCREEN.items():
        message = message.replace(in_file, on_screen)
    section, name = [*re.split(r"[.\[\]]", path), ""][:2]
    part, key = draft.the("general"), "signals"
    if section == "criteria":
        part, key = draft.of_kind("criterion")[int(name) - 1], "measure"
    elif section == "measures":
        part = next(one for one in draft.of_kind("measure") if one.name == name)
        key = "name" if "that name" in message else "formula"
    elif section == "bands":
        part, key = draft.of_kind("band")[-1], "name"
    return Mistake(part, key, f"{capital(message)}.")
