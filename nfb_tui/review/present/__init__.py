"""The review as tables, charts and report pages, for the console and the command line alike."""
