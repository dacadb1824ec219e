"""The live screen's keys and help."""

from textual.binding import Binding, BindingType

LIVE_HELP = (
    "Each bar is a measure and ┃ is its threshold. A reward needs every criterion at once; about "
    "50 to 70 % keeps a game worth playing. While a limit is passed, the game holds its last clean "
    "value and nothing is scored. What tense muscles may have added is taken out of each bar. "
    "Every change is logged. With the mouse, click a bar and scroll."
)


def _key(keys: str, action: str, name: str, tooltip: str, display: str | None = None) -> Binding:
    return Binding(keys, action, name, key_display=display, tooltip=tooltip)


def _hidden(keys: str, action: str, tooltip: str, display: str | None = None) -> Binding:
    return Binding(keys, action, tooltip, show=False, key_display=display, tooltip=tooltip)


LIVE_KEYS: list[BindingType] = [
    _key(
        "enter", "proceed", "Go on", "Go on: start or accept the baseline, or end a rest", "Enter"
    ),
    _key("right,plus,equals_sign", "nudge(1)", "Raise", "Raise the chosen threshold (or +)"),
    _key("left,minus", "nudge(-1)", "Lower", "Lower the chosen threshold (or -)"),
    _hidden("pageup,shift+right", "nudge(5)", "Raise it by a coarse step (or Shift →)"),
    _hidden("pagedown,shift+left", "nudge(-5)", "Lower it by a coarse step (or Shift ←)"),
    _hidden("up", "select(-1)", "Choose the threshold or limit above"),
    _hidden("down", "select(1)", "Choose the threshold or limit below"),
    _hidden("t", "type", "Type a value for it"),
    _hidden("f", "fit", "Fit it to 30 s of training, to pass N %"),
    _hidden("u", "undo", "Undo the last change"),
    _hidden("a", "adapt", "Let thresholds slowly follow the signal, or fix them again"),
    _hidden("w", "save_profile", "Save the current settings as your own profile"),
    _key("p,space", "pause", "Pause", "Pause or resume (or Space)"),
    _key("i", "calibrate", "Alpha", "Measure the alpha frequency: 2 minutes with closed eyes"),
    _hidden("b", "repeat_baseline", "Repeat the baseline"),
    _hidden("e", "extend", "Extend this step by a minute"),
    _hidden("k", "skip", "Skip the rest of this trial"),
    _key("k", "abandon_baseline", "Keep thresholds", "After a refused repeat, keep the thresholds"),
    _key("n", "note", "Note", "Add a note to the record"),
    _hidden("m", "mark", "Mark this or the last trial as bad, or as good again"),
    _hidden("g", "game", "Reopen the game, or switch to another"),
    _key("o", "switch_view", "Game/EEG", "Switch between the game and the instruments"),
    _key("v", "next_view", "View", "The next view of the signal"),
    _hidden("1", "view('trace')", "Voltage over time"),
    _hidden("2", "view('spectrum')", "The spectrum in steps of 0.5 Hz"),
    _hidden("3", "view('bars')", "Bars 4 Hz wide"),
    _hidden("4", "view('array')", "The compressed spectral array"),
    _hidden("c", "channel(1)", "View the next channel (C: the one before)"),
    Binding("C", "channel(-1)", show=False),
    _key("q,escape", "stop", "End", "End the session"),
]
