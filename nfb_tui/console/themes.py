"""The console's colours. Teal and amber stay apart for colour-blind eyes too."""

from textual.theme import Theme

DARK = Theme(
    name="nfb-dark",
    primary="#5aa9e6",
    secondary="#7f8fb5",
    accent="#f2c14e",
    success="#4fd1b0",
    warning="#f2a65a",
    error="#f07c82",
    foreground="#dde4f0",
    background="#11161f",
    surface="#19202d",
    panel="#252f42",
    dark=True,
)
LIGHT = Theme(
    name="nfb-light",
    primary="#1f6fb2",
    secondary="#5d6b8c",
    accent="#9a6700",
    success="#0b7d66",
    warning="#b3590a",
    error="#bd2f3a",
    foreground="#1c2430",
    background="#f7f9fc",
    surface="#ecf0f6",
    panel="#d9e0eb",
    dark=False,
)
