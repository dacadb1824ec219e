"""The list of a draft's parts, each in a few words."""

from textual.content import Content
from textual.widgets import OptionList
from textual.widgets.option_list import Option

from nfb_tui.console.protocols.draft import Draft, Part
from nfb_tui.console.protocols.fields import FIELDS
from nfb_tui.wording import printable
from profiles.protocol import plain_label
from profiles.protocol_text import DIRECTIONS, edges_text

_KIND_WIDTH = 10


class Outline(OptionList):
    """A line for each part, and a last one for adding another."""

    def __init__(self) -> None:
        super().__init__(compact=True)

    @property
    def part_id(self) -> str:
        """The id of the part under the cursor, which is empty on the last line."""
        option = self.highlighted_option
        return (option and option.id) or ""

    def show(self, draft: Draft, cursor_id: str, wrong: Part | None) -> None:
        options = []
        for part in draft.parts:
            kind, words = map(printable, summary(draft, part))
            line = Content.assemble((kind.ljust(_KIND_WIDTH), "dim"), words)
            if part is wrong:
                line = Content.assemble((f"{kind}!".ljust(_KIND_WIDTH), "bold $error"), words)
            options.append(Option(line, part.id))
        options.append(Option(Content("+ Add a band, measure or criterion"), ""))
        scrolled = self.scroll_y
        with self.prevent(OptionList.OptionHighlighted):
            self.set_options(options)
            self.scroll_y = scrolled
            self.highlighted = [option.id for option in options].index(cursor_id)


def summary(draft: Draft, part: Part) -> tuple[str, str]:
    """What kind of part it is, and what it says."""
    kind, labels = part.kind.capitalize(), draft.labels()
    about = [labels.get(draft.current(one), "?") for one in draft.references(part)]
    match part.kind:
        case "general":
            site = f" at {part['site']}" if part["site"].strip() else ""
            return kind, f"{part['title']}{site}"
        case "band":
            signals = dict(enumerate(draft.signals))
            is_in_one = draft.signal_count > 1 and part["signal"]
            where = f", {signals.get(int(part['signal']), '?')}" if is_in_one else ""
            edges = edges_text(band) if (band := part.band) else "?"
            return kind, f"{plain_label(part.name)} {edges}{where}"
        case "measure":
            return kind, f"{labels[part.id]}: {part['formula']}"
        case "level":
            return kind, f"{about[0]}, {part['better']}"
        case "criterion":
            return part["role"].capitalize(), f"{about[0]} {DIRECTIONS[part['keep']]}"
        case "measuring":
            bands = (FIELDS[part.kind]["individual_bands"].choices or {})[part["individual_bands"]]
            return kind, f"Bands {bands.lower()}"
    return kind, f"After {part['dwell_s']} s of reward"
