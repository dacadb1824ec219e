"""A report's content, and the one self-contained HTML file that shows it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from importlib.resources import files
from pathlib import Path

from nfb_tui.errors import NfbError
from nfb_tui.records.documents import replace_file
from nfb_tui.version import __version__
from nfb_tui.wording import MISSING


@dataclass(frozen=True)
class Table:
    """A table whose cells are finished text. `nfb_tui.wording` formats numbers for it."""

    caption: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""

    def without_empty_columns(self) -> "Table":
        filled = [
            at
            for at in range(len(self.columns))
            if not self.rows or any(row[at] not in ("", MISSING) for row in self.rows)
        ]
        rows = [[row[at] for at in filled] for row in self.rows]
        return Table(self.caption, [self.columns[at] for at in filled], rows, self.note)

    def is_numeric(self, column: int) -> bool:
        """Whether a column holds numbers, and so is aligned to the right."""
        cells = [row[column].lstrip("<+-−– ") for row in self.rows]
        return any(cells) and all(cell[0].isdigit() and len(cell) < 28 for cell in cells if cell)


@dataclass(frozen=True)
class Figure:
    """A captioned image, as `nfb_tui.reporting.drawing.draw_figure` makes it."""

    caption: str
    data_uri: str


Block = str | Table | Figure
"""A string is a paragraph."""


@dataclass(frozen=True)
class Section:
    """A titled run of paragraphs, tables and figures."""

    title: str
    blocks: Sequence[Block]


def words_section(meanings: Mapping[str, str]) -> Section:
    """A report's technical words, each with its meaning in everyday ones."""
    return Section("What the words mean", [Table("", ("Word", "Meaning"), [*meanings.items()])])


@dataclass(frozen=True)
class Answer:
    """A question on a front page, its short answer, and what explains that."""

    question: str
    answer: str = ""
    paragraphs: Sequence[str] = ()
    figure: Figure | None = None
    points: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class FrontPage:
    """One printed sheet in everyday words. The rest of its report follows as an appendix."""

    title: str
    introduction: str
    notice: str = ""
    answers: Sequence[Answer]


@dataclass(frozen=True, kw_only=True)
class Page:
    """A whole report. All its text is shown as text: none of it is read as HTML."""

    title: str
    subtitle: str = ""
    summary: str
    """The answer, in a sentence or two."""
    cautions: Sequence[str] = ()
    """What must be known before trusting the answer."""
    sections: Sequence[Section] = ()
    methods: Sequence[str] = ()
    front: FrontPage | None = None


def render_page(page: Page) -> str:
    from jinja2 import Environment, StrictUndefined

    folder = files("nfb_tui.reporting")
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    template = environment.from_string((folder / "page.html.jinja").read_text(encoding="utf-8"))
    return template.render(
        page=page,
        style=(folder / "page.css").read_text(encoding="utf-8"),
        version=__version__,
        today=date.today(),
    )


def write_page(page: Page, path: Path) -> None:
    """Write the report as HTML, refusing to replace a file of another kind."""
    if path.is_dir():
        raise NfbError(f"{path} is a folder. Give a file's name, such as {path / 'report.html'}.")
    if path.exists() and path.suffix.casefold() not in (".html", ".htm"):
        raise NfbError(f"{path} exists and is no report. Give a name that ends in .html.")
    path.parent.mkdir(parents=True, exist_ok=True)
    replace_file(path, render_page(page).encode(errors="replace"))
