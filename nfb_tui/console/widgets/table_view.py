"""A table as a widget. Its text is never read as markup."""

from collections.abc import Iterable

from rich.text import Text
from textual.widgets import DataTable

from nfb_tui.reporting.page import Table
from nfb_tui.wording import printable


class TableView(DataTable[Text]):
    """A widget that shows a report's `Table`, with a cursor on one row."""

    def __init__(self, *, id: str) -> None:
        super().__init__(id=id, cursor_type="row")

    def show(self, table: Table, cursor_row: int | None = None) -> None:
        """Replace the contents. The cursor stays on its row unless it is given another."""
        row = self.cursor_row if cursor_row is None else cursor_row
        numeric = [table.is_numeric(column) for column in range(len(table.columns))]

        def texts(cells: Iterable[str]) -> list[Text]:
            return [
                Text(printable(cell), justify="right" if right else "left", no_wrap=True)
                for cell, right in zip(cells, numeric, strict=True)
            ]

        self.clear(columns=True)
        rows = [texts(cells) for cells in table.rows]
        # Left to measure its columns when idle, the table may be drawn and cached before that.
        for heading, *cells in zip(texts(table.columns), *rows, strict=True):
            self.add_column(heading, width=max(text.cell_len for text in (heading, *cells)))
        self.add_rows(rows)
        self.move_cursor(row=row)
