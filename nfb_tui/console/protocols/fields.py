"""The fields of each kind of part: their labels, their help, and what they offer."""

from collections.abc import Mapping
from typing import NamedTuple

from games import Game
from nfb_tui.console.protocols.draft import Draft, Kind, Part
from profiles.formulas import FORMULAS

Games = Mapping[str, Game]


class Field(NamedTuple):
    """One field. It takes text unless it has choices, which `fields_of` may fill in."""

    label: str
    hint: str
    choices: dict[str, str] | None = None
    placeholder: str = ""


_FORMULA_HINTS = {
    "ratio": "One band's power divided by another's.",
    "focus": "From 0 to 100, and higher as the band's amplitude falls.",
    "relative": "A band's share, from 0 to 1, of the power of a wider band.",
    "asymmetry": "The natural logarithm of one signal's power over another's. 0 is even.",
    "coherence": "How closely two signals keep in step in a band, from 0 to 1.",
}
_OVER_LABELS = {"relative": "Within", "coherence": "With"}
_EDGE = "In hertz. In the list, ← and → move the band, and + and - change its width."

FIELDS: dict[Kind, dict[str, Field]] = {
    "general": {
        "title": Field("Title", "The protocol's name in lists."),
        "description": Field("Description", "Shown at set-up."),
        "count": Field(
            "Signals",
            "How many signals are trained at once. Each has its own site.",
            {"1": "One", "2": "Two", "3": "Three", "4": "Four"},
        ),
        "signals": Field("Their names", "A name for each signal, in the order of the sites."),
        "site": Field(
            "Sites",
            "Places on the head, like Cz. C3-C4 is a difference, P3+P4 a mean, F3,F4 two signals.",
            placeholder="chosen at set-up",
        ),
        "eyes": Field(
            "Eyes",
            "Closed eyes are closed in the baseline too, and need a game that is played by ear.",
            {"open": "Open", "closed": "Closed"},
        ),
        "game": Field("Game", "Set-up selects this game with the protocol.", {}),
    },
    "band": {
        "name": Field("Name", "Such as Low beta. It also names the band's column in the record."),
        "low": Field("Lower edge", _EDGE),
        "high": Field("Upper edge", _EDGE),
        "from_alpha": Field(
            "Counted from",
            "From the alpha peak, 0 to 2 is upper alpha. An unknown peak counts as 10 Hz.",
            {"": "0 Hz", "yes": "The alpha peak"},
        ),
        "signal": Field("Measured in", "One signal, or each of them.", {}),
    },
    "measure": {
        "name": Field("Name", "It also names the measure's column in the record."),
        "formula": Field(
            "Formula",
            "",
            {name: name.capitalize() for name in _FORMULA_HINTS} | {"relative": "Relative power"},
        ),
        "of": Field("Of", "", {}),
        "over": Field("Over", "", {}),
        "scale": Field("Times", "The result is multiplied by this. 100 gives a percentage."),
        "label": Field("Shown as", "Its name on screens and in reports.", placeholder="its name"),
    },
    "level": {
        "measure": Field(
            "Follows", "The band or measure that moves the game, and that review tracks.", {}
        ),
        "better": Field(
            "Better is", "Which way raises the level.", {"higher": "Higher", "lower": "Lower"}
        ),
    },
    "criterion": {
        "measure": Field("About", "Reward comes while all criteria are met.", {}),
        "keep": Field(
            "Keep it",
            "The threshold is the mark to beat. The baseline sets it, and you can move it.",
            {
                "above": "Above a threshold",
                "below": "Below a threshold",
                "inside": "Within a range",
            },
        ),
        "role": Field(
            "Role",
            "An inhibit is easier to meet than a reward. A guard, against muscle, is the easiest.",
            {"reward": "Reward", "inhibit": "Inhibit", "guard": "Guard"},
        ),
        "factor": Field(
            "Fixed factor",
            "Puts the threshold at this multiple of the baseline's mean, not at a pass rate.",
            placeholder="none",
        ),
    },
    "measuring": {
        "individual_bands": Field(
            "Bands",
            "A trainee's known alpha peak can scale the bands. Theta is then 0.4 to 0.6 of it.",
            {"yes": "Scaled by alpha peak", "": "As typed"},
        ),
        "average_s": Field(
            "Average (s)", "In seconds. More is steadier and slower, and 0 is none."
        ),
        "estimator": Field(
            "Estimator",
            "How a band's strength is worked out. Least squares answers soonest.",
            {"least-squares": "Least squares", "fft": "2 s FFT", "butterworth": "Butterworth"},
        ),
        "gate": Field(
            "Gate",
            "What pauses the feedback: eyes, muscle and movement, or only the eyes.",
            {"all": "All", "eyes": "Only the eyes'"},
        ),
        "sleep_guard": Field(
            "Sleep guard", "A lasting rise of this slow band stops reward, with a chime.", {}
        ),
        "baseline_trim_s": Field(
            "Trim (s)", "Seconds that are left out at each end of the baseline."
        ),
    },
    "points": {
        "dwell_s": Field("Hold for (s)", "Seconds for which all criteria must be met for a point."),
        "point_interval_s": Field("Interval (s)", "The fewest seconds between two points."),
    },
}


def fields_of(draft: Draft, part: Part, games: Games) -> dict[str, Field]:
    """The fields that apply to a part as the draft stands, with what they now offer."""
    fields = {}
    for key, field in FIELDS[part.kind].items():
        if field.choices == {}:
            field = field._replace(choices=_offered(draft, part, key, games))
        if part.kind == "measure":
            field = _for_formula(field, key, part["formula"])
        if key == "signals":
            field = field._replace(placeholder=", ".join(draft.usual_signals))
        if applies(draft, part, key):
            fields[key] = field
    return fields


def applies(draft: Draft, part: Part, key: str) -> bool:
    """A field that does not apply is hidden and not saved, but keeps its text."""
    if key in ("signal", "signals"):
        return draft.signal_count > 1
    if key == "over":
        return FORMULAS[part["formula"]].band_count > 1
    if key == "factor":
        about = draft.find(part["measure"])
        return part["keep"] != "inside" and not (
            about and about.values.get("formula") == "asymmetry"
        )
    return True


def shown_value(draft: Draft, part: Part, key: str) -> str:
    is_reference = key in ("measure", "of", "over", "sleep_guard")
    return draft.current(part[key]) if is_reference else part[key]


def _offered(draft: Draft, part: Part, key: str, games: Games) -> dict[str, str]:
    match key:
        case "game":
            offered = {"": "Any"} | {name: game.title for name, game in games.items()}
            return offered if part[key] in offered else offered | {part[key]: part[key]}
        case "signal":
            names = {str(place): name.capitalize() for place, name in enumerate(draft.signals)}
            return {"": "Each signal"} | names
        case "sleep_guard":
            return {"": "None"} | draft.band_labels()
    return draft.labels() if key == "measure" else draft.band_labels()


def _for_formula(field: Field, key: str, formula: str) -> Field:
    label = _OVER_LABELS.get(formula, field.label) if key == "over" else field.label
    return field._replace(label=label, hint=field.hint or _FORMULA_HINTS[formula])
