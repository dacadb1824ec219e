"""Drawing tools and the screens that all games share. Only the window imports these."""
