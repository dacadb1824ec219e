"""A report's content as plain text, for a terminal."""

import textwrap
from collections.abc import Iterable

from nfb_tui.reporting.page import Block, Table
from nfb_tui.wording import printable

_WIDTH = 100


def render_text(blocks: Iterable[Block]) -> str:
    """Lay out paragraphs and tables as plain text. Figures are left out."""
    return "\n\n".join(
        _table(block) if isinstance(block, Table) else _paragraph(block)
        for block in blocks
        if isinstance(block, str | Table)
    )


def _paragraph(text: str) -> str:
    return textwrap.fill(printable(text), _WIDTH, break_long_words=False, break_on_hyphens=False)


def table_lines(table: Table) -> list[str]:
    """The header, a rule and the rows."""
    rows = [[printable(cell) for cell in row] for row in (table.columns, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    aligns = [str.rjust if table.is_numeric(index) else str.ljust for index in range(len(widths))]
    return [
        "  ".join(
            align(cell, width) for cell, width, align in zip(row, widths, aligns, strict=True)
        )
        for row in rows
    ]


def _table(table: Table) -> str:
    lines = map(str.rstrip, table_lines(table))
    return "\n".join(filter(None, (_paragraph(table.caption), *lines, _paragraph(table.note))))
