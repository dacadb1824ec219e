"""Trends, statistics, assessment, prediction and reports."""
