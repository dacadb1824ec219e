"""From samples and the engine's news to the five files of a session folder."""

from pathlib import Path

from nfb_tui.dsp.arrays import Floats
from nfb_tui.errors import NfbError
from nfb_tui.records.bdf import BdfEncoder
from nfb_tui.records.documents import encode_document
from nfb_tui.records.minutes import MINUTES_HEADER, format_minute
from nfb_tui.records.sessions import EVENTS, FEEDBACK, MINUTES, RAW, format_event
from nfb_tui.records.summary import SessionSummary
from nfb_tui.records.writer import FolderWriter
from nfb_tui.session.journal import News, Update
from nfb_tui.session.setup import Setup
from nfb_tui.session.thresholds import threshold_names

_LAST_COLUMNS = ("level", "reward", "artifact", "goal", "trial", "points")


class Recorder:
    def __init__(self, folder: Path, setup: Setup, summary: SessionSummary) -> None:
        self.writer = FolderWriter(folder, encode_document(summary))
        self._summary = summary
        self._raw: BdfEncoder | None = BdfEncoder(setup.montage.info, summary.started)
        measures, thresholds = setup.protocol.measure_names, threshold_names(setup.protocol)
        self._row = f"%.6f,%s{',%.6g' * len(measures)},%s,%.4f,%d,%s,%.4f,%d,%d\n"
        self._thresholds: tuple[float, ...] = ()
        self._thresholds_text = "," * (len(thresholds) - 1)
        header = ",".join(("t", "phase", *measures, *thresholds, *_LAST_COLUMNS))
        self.writer.append(FEEDBACK, f"{header}\n".encode())
        self.writer.append(MINUTES, MINUTES_HEADER.encode())

    def write(self, samples: Floats | None, news: News) -> None:
        if self._raw is not None:
            self._write_raw(self._raw, samples, news)
        self.writer.append(FEEDBACK, "".join(map(self._format, news.updates)).encode())
        self.writer.append(MINUTES, "".join(map(format_minute, news.minutes)).encode())
        self.writer.append(EVENTS, "".join(map(format_event, news.events)).encode())
        if news.summary_changed:
            self.writer.replace_summary(encode_document(self._summary))

    def close(self) -> None:
        self.writer.close()

    def require_whole(self) -> None:
        """After closing."""
        if self.writer.trouble:
            kept = f"What was written before is kept in {self.writer.folder}."
            raise NfbError(f"{self.writer.trouble} {kept}")

    def _write_raw(self, raw: BdfEncoder, samples: Floats | None, news: News) -> None:
        for event in news.events:
            if event["type"] == "phase":
                raw.annotate(event["t"], event["phase"])
        if samples is not None:
            self.writer.append(RAW, raw.push(samples))
        if self._summary.ended != "running":
            self.writer.append(RAW, raw.finish())
            self._raw = None

    def _format(self, update: Update) -> str:
        if update.thresholds != self._thresholds:
            self._thresholds = update.thresholds
            self._thresholds_text = ",".join(f"{value:.6g}" for value in update.thresholds)
        return self._row % (*update[:2], *update.values, self._thresholds_text, *update[4:])
