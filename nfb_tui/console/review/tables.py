"""The review's tables and paragraphs as widgets. Their text is never read as markup."""

from collections.abc import Iterable

from rich.text import Text
from textual.containers import ScrollableContainer
from textual.widgets import DataTable, Static

from nfb_tui.review.report import Block, Table
from nfb_tui.review.report.text import table_lines
from nfb_tui.review.wording import printable


class TableView(DataTable[Text]):
    def __init__(self, *, id: str) -> None:
        super().__init__(id=id, cursor_type="row")

    def show(self, table: Table, cursor_row: int | None = None) -> None:
        """The cursor stays on its row unless it is given another."""
        row = self.cursor_row if cursor_row is None else cursor_row
        numeric = [table.is_numeric(column) for column in range(len(table.columns))]

        def texts(cells: Iterable[str]) -> list[Text]:
            return [
                Text(printable(cell), justify="right" if right else "left", no_wrap=True)
                for cell, right in zip(cells, numeric, strict=True)
            ]

        self.clear(columns=True)
        self.add_columns(*texts(table.columns))
        self.add_rows(map(texts, table.rows))
        self.move_cursor(row=row)


class BlocksView(ScrollableContainer):
    """Paragraphs and tables, to be read from top to bottom. It scrolls sideways as one."""

    async def show(self, blocks: Iterable[Block]) -> None:
        parts = []
        for block in blocks:
            if isinstance(block, str):
                parts.append(("paragraph", printable(block)))
            elif isinstance(block, Table) and block.rows:
                header, _, *rows = table_lines(block)
                parts += [("caption", printable(block.caption)), ("header", header)]
                parts += [("rows", "\n".join(rows)), ("hint", printable(block.note))]
        await self.remove_children()
        await self.mount_all(
            Static(text, markup=False, classes=kind) for kind, text in parts if text
        )
