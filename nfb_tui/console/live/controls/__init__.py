"""The thresholds and bands, as the operator reads and changes them."""
