"""Reports: what they hold, and how that is written as HTML or as plain text."""

from nfb_tui.review.report.page import (
    Block,
    Figure,
    Page,
    Section,
    Table,
    render_page,
    write_page,
)

__all__ = ["Block", "Figure", "Page", "Section", "Table", "render_page", "write_page"]
