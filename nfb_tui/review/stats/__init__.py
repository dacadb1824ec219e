"""The session × minute analysis, and the statistical tools that others share."""
