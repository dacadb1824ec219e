"""The set-up form: from remembered choices to fields, and from fields to a request."""

from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.widgets import Input, Static

from games import GameSetup
from games.system import has_display
from nfb_tui.console.entries import parse_number
from nfb_tui.console.preferences import Screens
from nfb_tui.console.setup.fields import Picker, Row, entry, switch
from nfb_tui.console.setup.source_picker import SourcePicker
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
_UNITS = [("As the source says", ""), *((unit, unit) for unit in ("uV", "mV", "V", "counts"))]
_DISPLAYS = [
    ("A window if there is a display", ""),
    ("A window", "window"),
    ("This terminal", "terminal"),
]
_SOURCE_FIELDS = ("device", "site", "eog", "rate", "unit", "channels")


class Form(VerticalScroll, can_focus=False, inherit_bindings=False):
    def compose(self) -> ComposeResult:
        yield Row("Trainee", Picker("trainee"), "Sessions are kept by trainee, to be compared.")
        yield Row("Source", SourcePicker(), "An amplifier, an LSL stream, a file or the simulator.")
        yield Row("Device", Picker("device", _DEVICES), "What is on the serial port.")
        yield Row("Site", entry("site", ""), "The trained channel: a label, or a position from 1.")
        yield Row("Protocol", Picker("protocol"))
        yield Row("Profile", Picker("profile"))
        yield Row("Plan", Picker("plan"))
        yield Row("Game", Picker("game"))
        yield Row("Video", entry("video", "a generated nature scene"), "The path of your own film.")
        yield Static("Options", classes="heading")
        yield Row("Baseline", entry("baseline", "the plan's, or 60 s"), "Its length in seconds.")
        yield Row(
            "Trial", entry("duration", "the plan's, or 300 s"), "Each one's length in seconds."
        )
        yield Row(
            "Auto adjust",
            switch("adapt"),
            "Thresholds that follow the signal also reward a decline.",
        )
        yield Row("Display", Picker("display", _DISPLAYS), "Where the game plays.")
        yield Row("Full screen", switch("fullscreen"), "Fill the monitor with the game.")
        yield Row("Monitor", entry("monitor", "1"), "Which monitor shows the game, from 1.")
        yield Row("Volume", entry("volume", "60"), "From 0 (mute) to 100.")
        yield Row("Less motion", switch("still"), "Keep the scenery still.")
        yield Row(
            "Eye channel", entry("eog", "found by its label"), "A label, a position, or none."
        )
        yield Row("Rate", entry("rate", "as the source says"), "The sampling rate in hertz.")
        yield Row("Unit", Picker("unit", _UNITS), "Counts are values of unknown size.")
        yield Row("Labels", entry("channels", "as the source says"), "In order, like Fz,Cz,EOG.")
        yield Row("LSL output", switch("publish"), "Send the feedback as an LSL stream too.")

    def picker(self, name: str) -> Picker:
        return self.query_one(f"#{name}", Picker)

    def entry(self, name: str) -> Input:
        return self.query_one(f"#{name}", Input)

    def row(self, name: str) -> Row:
        return self.query_one(f"#{name}-row", Row)

    @property
    def source(self) -> SourcePicker:
        return self.query_one(SourcePicker)

    def get(self, name: str) -> str | None:
        field = self.query_one(f"#{name}")
        return (
            field.value.strip() if isinstance(field, Input) else self.picker(name).chosen
        ) or None

    def put(self, **values: object) -> None:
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
        """A rate or labels that were given for one source would falsify another."""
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

    def fill_screens(self, screens: Screens) -> None:
        self.put(
            display=screens.display,
            fullscreen=screens.fullscreen,
            monitor=str(screens.monitor),
            volume=str(screens.volume_percent),
            still=screens.reduced_motion,
        )

    def screens(self) -> Screens:
        return Screens(
            display=self.get("display"),
            fullscreen=bool(self.get("fullscreen")),
            monitor=int(parse_number(self.get("monitor") or "1", "Monitor", (1, 16))),
            volume_percent=int(parse_number(self.get("volume") or "60", "Volume", (0, 100))),
            reduced_motion=bool(self.get("still")),
        )

    def request(self) -> SessionRequest:
        screens = self.screens()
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
