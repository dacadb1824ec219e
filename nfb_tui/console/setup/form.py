"""The set-up form: from remembered choices to fields, and from fields to a request."""

from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.widgets import Input, Static

from games import GameSetup
from games.system import has_display
from nfb_tui.console.preferences import DisplayPreferences
from nfb_tui.console.setup.fields import FormRow, Picker, text_field, yes_no_field
from nfb_tui.console.setup.source_picker import SourcePicker
from nfb_tui.console.user_input import parse_number
from nfb_tui.records.trainees import Choices
from nfb_tui.session.request import SessionRequest
from sources import InputOptions
from sources.discovery import DEVICE_NAMES

OTHER_DEVICE = "?other"
_DEVICES = [
    ("None: not a serial amplifier", ""),
    *((name, name) for name in DEVICE_NAMES),
    ("Type a frame file, or a name with settings…", OTHER_DEVICE),
]
_UNITS = [("As the source says", ""), *((unit, unit) for unit in ("nV", "uV", "mV", "V", "counts"))]
_DISPLAYS = [
    ("A window if there is a display", ""),
    ("A window", "window"),
    ("This terminal", "terminal"),
]
_SOURCE_FIELDS = ("device", "site", "eog", "rate", "unit", "channels")


class Form(VerticalScroll, can_focus=False, inherit_bindings=False):
    """The fields of the set-up screen, each addressed by its name."""

    def compose(self) -> ComposeResult:
        yield FormRow("Trainee", Picker("trainee"), "Sessions are kept by trainee, to be compared.")
        yield FormRow(
            "Source", SourcePicker(), "An amplifier, an LSL stream, a file or the simulator."
        )
        yield FormRow("Device", Picker("device", _DEVICES), "What is on the serial port.")
        yield FormRow(
            "Site",
            text_field("site", ""),
            "A channel's label, or its position from 1. C3-C4 is a difference, P3+Pz+P4 a mean, "
            "and F3,F4 two signals, in the protocol's order.",
        )
        yield FormRow("Protocol", Picker("protocol"))
        yield FormRow("Profile", Picker("profile"))
        yield FormRow("Plan", Picker("plan"))
        yield FormRow("Game", Picker("game"))
        yield FormRow(
            "Video", text_field("video", "a generated nature scene"), "The path of your own film."
        )
        yield Static("Options", classes="heading")
        yield FormRow(
            "Baseline", text_field("baseline", "the plan's, or 60 s"), "Its length in seconds."
        )
        yield FormRow(
            "Trial", text_field("duration", "the plan's, or 300 s"), "Each one's length in seconds."
        )
        yield FormRow(
            "Auto adjust",
            yes_no_field("adapt"),
            "Thresholds that follow the signal also reward a decline.",
        )
        yield FormRow("Display", Picker("display", _DISPLAYS), "Where the game plays.")
        yield FormRow("Full screen", yes_no_field("fullscreen"), "Fill the monitor with the game.")
        yield FormRow(
            "Monitor", text_field("monitor", "1"), "Which monitor shows the game, from 1."
        )
        yield FormRow("Volume", text_field("volume", "60"), "From 0 (mute) to 100.")
        yield FormRow("Less motion", yes_no_field("still"), "Keep the scenery still.")
        yield FormRow(
            "Eye channel", text_field("eog", "found by its label"), "A label, a position, or none."
        )
        yield FormRow(
            "Rate", text_field("rate", "as the source says"), "The sampling rate in hertz."
        )
        yield FormRow("Unit", Picker("unit", _UNITS), "Counts are values of unknown size.")
        yield FormRow(
            "Labels", text_field("channels", "as the source says"), "In order, like Fz,Cz,EOG."
        )
        yield FormRow(
            "LSL output", yes_no_field("publish"), "Send the feedback as an LSL stream too."
        )

    def picker(self, name: str) -> Picker:
        return self.query_one(f"#{name}", Picker)

    def text_field(self, name: str) -> Input:
        return self.query_one(f"#{name}", Input)

    def row(self, name: str) -> FormRow:
        return self.query_one(f"#{name}-row", FormRow)

    @property
    def source(self) -> SourcePicker:
        return self.query_one(SourcePicker)

    def get(self, name: str) -> str | None:
        """Return a field's text, or None if it is empty."""
        field = self.query_one(f"#{name}")
        return (
            field.value.strip() if isinstance(field, Input) else self.picker(name).chosen
        ) or None

    def put(self, **values: object) -> None:
        """Set fields by name. None and False empty a field."""
        for name, value in values.items():
            text = (
                ""
                if value in (None, False)
                else f"{value:g}"
                if isinstance(value, float)
                else str(value)
            )
            field = self.query_one(f"#{name}")
            if isinstance(field, Input):
                field.value = text
            else:
                self.picker(name).pick("yes" if value is True else text)

    def forget_source_details(self) -> None:
        """Clear the source's details, since one source's rate or labels would falsify another."""
        self.put(**dict.fromkeys(_SOURCE_FIELDS))

    def fill(self, choices: Choices) -> None:
        self.source.use(choices.source or "sim")
        self.put(
            device=choices.device,
            site=choices.site,
            eog=choices.eog,
            rate=choices.rate_hz,
            unit=choices.unit,
            channels=choices.channels,
            protocol=choices.protocol or "theta-beta",
            profile=choices.profile,
            plan=choices.plan if choices.source else "short",
            game=choices.game or "flight",
            video=choices.video,
        )

    def fill_display(self, screens: DisplayPreferences) -> None:
        self.put(
            display=screens.display,
            fullscreen=screens.fullscreen,
            monitor=str(screens.monitor),
            volume=str(screens.volume_percent),
            still=screens.reduced_motion,
        )

    def display_preferences(self) -> DisplayPreferences:
        return DisplayPreferences(
            display=self.get("display"),
            fullscreen=bool(self.get("fullscreen")),
            monitor=int(parse_number(self.get("monitor") or "1", "Monitor", (1, 16))),
            volume_percent=int(parse_number(self.get("volume") or "60", "Volume", (0, 100))),
            reduced_motion=bool(self.get("still")),
        )

    def request(self) -> SessionRequest:
        """Build a session request from the fields, or raise if one is invalid."""
        screens = self.display_preferences()
        return SessionRequest(
            source=self.source.spec,
            options=InputOptions.parse(
                rate=self._number("rate", "Rate", (1, 1e6)),
                unit=self.get("unit"),
                channels=self.get("channels"),
                device=self.get("device"),
            ),
            protocol=self.get("protocol"),
            profile=self.get("profile"),
            plan=self.get("plan"),
            trainee=self.get("trainee"),
            site=self.get("site"),
            eog=self.get("eog"),
            baseline_s=self._number("baseline", "Baseline", (3, 600)),
            duration_s=self._number("duration", "Trial", (1, 86_400)),
            adapt=bool(self.get("adapt")),
            game=self.get("game"),
            display=screens.display or ("window" if has_display() else "terminal"),
            game_setup=GameSetup(
                video=self.get("video"),
                volume=screens.volume_percent / 100,
                reduced_motion=screens.reduced_motion,
                fullscreen=screens.fullscreen,
                monitor=screens.monitor,
            ),
            publish_lsl=bool(self.get("publish")),
        )

    def _number(self, name: str, label: str, within: tuple[float, float]) -> float | None:
        text = self.get(name)
        return parse_number(text, label, within) if text else None
