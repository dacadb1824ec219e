"""Reading a table of text as a recording."""

import re
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np

from sources.contact import Mask, annotations_from_edges
from sources.files import dates
from sources.files.columns import JUDGED_ROWS, Columns, classify_columns, role_from_name, words
from sources.files.contents import Contents, UnusableError, unit_from_text
from sources.files.text.decoding import HEAD_BYTES, open_text
from sources.files.text.exporters import Exporter, identify, rails_uv
from sources.files.text.layout import Layout, find_layout
from sources.files.text.rows import is_time_of_day, read_rows
from sources.files.text.table import Table
from sources.files.timing import Timing, place_rows
from sources.interface import InputOptions
from sources.recording import Annotation

_TIME_UNITS = {
    1e-9: ("nanoseconds", r"\b(ns|nano\w*)\b"),
    1e-6: ("microseconds", r"\b([uμµ]s|usec|micro\w*)\b"),
    1e-3: ("milliseconds", r"\b(ms|msec|milli\w*)\b"),
    1.0: ("seconds", r"\b(s|secs?|seconds?)\b"),
}
_NO_EEG = "has no column of raw EEG. Export the raw signal, with a column for each channel."


def read_text(path: Path, options: InputOptions) -> Contents:
    with open_text(path) as (text, warnings):
        head = text.read(HEAD_BYTES)
        lines = head.split("\n")
        if len(head) == HEAD_BYTES and len(lines) > 1:
            lines.pop()
        layout = find_layout(lines)
        exporter = identify(layout, path)
        wanted = [
            n
            for n, name in enumerate(exporter.names)
            if role_from_name(name) != "ignored" or n == exporter.contact_column
        ]
        if not wanted:
            raise UnusableError(_NO_EEG)
        text.seek(0)
        for _ in range(layout.first_line):
            text.readline()
        rows = read_rows(text, layout, wanted)
    warnings += exporter.warnings
    table = rows.table
    names = [
        exporter.names[n] if exporter.names[n] or not is_time_of_day(layout.example[n]) else "time"
        for n in wanted
    ]
    columns = classify_columns(names, table.rows(0, JUDGED_ROWS))
    if not columns.signals:
        raise UnusableError(_NO_EEG)
    places = list(columns.signals)
    if exporter.has_event_rows:
        table = table.with_values_in(places)
    if exporter.is_cyton and not (first := table.rows(0, 1).copy())[0, places].any():
        # The first packet is empty, and would be a step of many millivolts.
        first[0, places] = np.nan
        table.write(0, first)
    timing = _timing(table, columns, layout, wanted)
    rate_hz, rate_warnings = _rate_hz(layout, exporter, timing, options)
    rails, rail_warnings = rails_uv(exporter, table, places)
    signals = [
        replace(
            signal,
            unit=signal.unit
            or unit_from_text(layout.units[wanted[place]])
            or layout.unit
            or exporter.unit,
            kind=exporter.kinds.get(names[place], signal.kind),
            rails=rails,
        )
        for place, signal in columns.signals.items()
    ]
    warnings += rows.warnings + columns.warnings + timing.warnings + rate_warnings + rail_warnings
    annotations = []
    if exporter.contact_column is not None and rate_hz:
        is_off = table.column(wanted.index(exporter.contact_column)) == 0
        annotations = _no_contact_annotations(is_off, timing, rate_hz)
    return Contents(
        format=exporter.format,
        signals=signals,
        rate_hz=rate_hz,
        sample_count=timing.sample_count,
        load=table.loader(places, timing.positions),
        annotations=annotations,
        warnings=warnings,
        started=_started(table, columns, layout),
    )


def _started(table: Table, columns: Columns, layout: Layout) -> datetime | None:
    """Return the start by the first row's date or Unix time, or else by the preamble."""
    stamps = table.rows(0, 1)[0, columns.clocks].tolist()
    moments = [
        *map(dates.from_text, layout.first_row),
        *(dates.from_unix_time(stamp * unit_s) for stamp in stamps for unit_s in _TIME_UNITS),
        dates.from_preamble(layout.preamble),
    ]
    return next(filter(None, map(dates.plausible, moments)), None)


def _no_contact_annotations(is_off: Mask, timing: Timing, rate_hz: float) -> list[Annotation]:
    edges = timing.positions[np.flatnonzero(np.diff(is_off, prepend=False))]
    return annotations_from_edges(edges.tolist(), timing.sample_count, rate_hz)


def _timing(table: Table, columns: Columns, layout: Layout, wanted: list[int]) -> Timing:
    """Place the rows by the first clock that gives a rate, trying times of day last."""
    counter = None if columns.counter is None else table.column(columns.counter)
    timings = []
    for place in sorted(columns.clocks, key=lambda n: is_time_of_day(layout.example[wanted[n]])):
        stamps, column = table.column(place), wanted[place]
        heading = words(f"{layout.names[column]} {layout.units[column]}")
        unit_s = next((u for u, (_, form) in _TIME_UNITS.items() if re.search(form, heading)), None)
        if is_time_of_day(layout.example[column]):
            unit_s, known = 1.0, ~np.isnan(stamps)
            turn_s = 86400 if layout.example[column].count(":") > 1 else 3600
            stamps[known] = np.unwrap(stamps[known], period=turn_s)
        timings.append(place_rows(len(table), counter=counter, stamps=stamps, stamp_unit_s=unit_s))
        if timings[-1].rate_hz:
            return timings[-1]
    return timings[0] if timings else place_rows(len(table), counter=counter)


def _rate_hz(
    layout: Layout, exporter: Exporter, timing: Timing, options: InputOptions
) -> tuple[float | None, list[str]]:
    if stated_hz := options.rate_hz or layout.rate_hz or exporter.rate_hz:
        return stated_hz, timing.rate_warnings(stated_hz)
    if not (measured_hz := timing.rate_hz):
        return None, []
    nearest_hz = min(exporter.rates_hz, key=lambda hz: abs(hz - measured_hz), default=measured_hz)
    rate_hz = nearest_hz if abs(measured_hz / nearest_hz - 1) < 0.15 else measured_hz
    unit = _TIME_UNITS.get(timing.stamp_unit_s or 1.0, ("days",))[0]
    return rate_hz, [
        f"states no rate; its time stamps, in {unit}, give {rate_hz:g} Hz. If that is wrong, "
        "pass --rate HZ."
    ]
