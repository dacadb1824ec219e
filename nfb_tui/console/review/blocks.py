"""The review's paragraphs and tables as one widget. Their text is never read as markup."""

from collections.abc import Iterable

from textual.containers import ScrollableContainer
from textual.widgets import Static

from nfb_tui.reporting.page import Block, Table
from nfb_tui.reporting.text import table_lines
from nfb_tui.wording import printable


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
