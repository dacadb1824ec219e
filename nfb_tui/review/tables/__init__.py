"""Results as tables of text, shared by the console, the command line and the reports."""
