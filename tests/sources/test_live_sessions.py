"""Whole sessions of `nfb run`, against senders that keep real time."""

import csv
import json
import subprocess
import sys
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import edfio
import mne
import numpy as np
import pytest

from nfb_tui.cli.app import app
from sources.emulators import SerialEmulator, make_firmware
from sources.simulator import Script, Simulator
from tests.sources.hardware import (
    assert_stretch_of,
    brain_waves,
    emulate,
    needs_terminals,
    playing,
    process,
)

PLAYER = """
import sys, time
from mne_lsl.player import PlayerLSL
import mne
mne.set_log_level("ERROR")
player = PlayerLSL(sys.argv[1], name=sys.argv[2]).start()
print("playing", flush=True)
time.sleep(200)
"""
CALM = "sim:blinks=0,clenches=0"


@pytest.fixture(autouse=True)
def no_endless_wait(monkeypatch):
    """A session in this process would wait half an hour for a sender that has failed."""
    monkeypatch.setattr("nfb_tui.session.loop._GIVE_UP_MINUTES", 1)


def run_words(folder, *arguments, duration_s=3):
    words = ["run", "--headless", "--out", folder, *arguments]
    return list(map(str, [*words, "--site", 1, "--baseline", 5, "--duration", duration_s]))


@contextmanager
def session(folder, *arguments, duration_s):
    words = run_words(folder, *arguments, duration_s=duration_s)
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen([sys.executable, "-m", "nfb_tui", *words], **pipes) as child:
        try:
            yield child
        finally:
            child.kill()


def finish(child):
    told = child.communicate(timeout=150)[1]
    assert child.returncode == 0, told
    assert "Traceback" not in told
    return told


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def recorded(folder):
    return np.column_stack([signal.data for signal in edfio.read_bdf(folder / "raw.bdf").signals])


def wait_for_training(child, folder):
    deadline_s, path = time.monotonic() + 90, folder / "feedback.csv"
    while not (path.exists() and b",train," in path.read_bytes()):
        assert child.poll() is None, child.stderr.read()
        assert time.monotonic() < deadline_s
        time.sleep(0.1)


class LosslessEmulator(SerialEmulator):
    """Keeps the bytes for which the port has no room, as after a stall of this machine."""

    _unsent = b""

    def write(self, data):
        waiting = self._unsent + data
        self._unsent = waiting[super().write(waiting) :]
        return len(data)


@pytest.fixture
def patience(monkeypatch):
    """A stall of this machine makes no sample stale or lost, and no device silent."""
    for limit in (
        *(f"live.timeline.{name}" for name in ("_SILENCE_S", "STALE_AFTER_S", "LOST_AFTER_S")),
        *(f"serial.driver.{name}" for name in ("_FIRST_BYTE_S", "_LISTEN_S", "_RESTART_AFTER_S")),
        "live.link.Link.silence_timeout_s",
    ):
        monkeypatch.setattr(f"sources.{limit}", 30)


def run_here(folder, *arguments):
    """Unlike the `nfb` fixture, this may run in several threads at once."""
    app(run_words(folder, *arguments), standalone_mode=False)


@needs_terminals
@pytest.mark.usefixtures("patience")
@pytest.mark.slow
def test_a_session_runs_from_each_device_and_records_what_was_sent(tmp_path):
    devices = {
        "daisy": ("cyton", {"model": "daisy"}, 0.05),
        "p2": ("openeeg", {}, 0.3),
        "thinkgear": ("thinkgear", {}, 0.15),
        "five-channel": ("five-channel", {}, 0.12),
        "chords": ("chords", {}, 0.55),
        "lines": ("lines", {}, 0.55),
    }
    with ExitStack() as stack, ThreadPoolExecutor(len(devices)) as side_by_side:
        running = []
        for name, (device, model, tolerance) in devices.items():
            firmware = make_firmware(device, **model)
            sent = brain_waves(firmware, 150)
            board = stack.enter_context(playing(LosslessEmulator(firmware), sent))
            arguments = "--source", f"serial:{board.address}", "--device", device, "--no-gate"
            if device == "lines":  # A rate cannot be measured on a busy machine.
                arguments += ("--rate", firmware.rate_hz)
            run = side_by_side.submit(run_here, tmp_path / name, *arguments)
            mid_scale = 512 if device in ("chords", "lines") else 0
            running.append((run, tmp_path / name, sent + mid_scale, tolerance))
        for run, folder, sent, tolerance in running:
            run.result(timeout=150)
            training = [row for row in rows_of(folder / "feedback.csv") if row["phase"] == "train"]
            assert len(training) >= 3 * 50, folder.name
            assert {row["artifact"] for row in training} == {""}, folder.name
            assert_stretch_of(recorded(folder)[-900:-300], sent, tolerance)


@pytest.mark.slow
def test_a_session_from_mne_lsls_player_has_the_band_powers_of_a_direct_replay(nfb, tmp_path):
    script = Script(blinks_per_minute=0, clenches_per_minute=0)
    sent_uv = Simulator(2, 250.0, ["Fz", "Cz"], script).generate(250 * 150)
    raw = mne.io.RawArray(sent_uv.T / 1e6, mne.create_info(["Fz", "Cz"], 250, "eeg"), verbose=False)
    raw.save(tmp_path / "sent_raw.fif", verbose=False)
    name, live = uuid.uuid4().hex, tmp_path / "live"
    with process("-c", PLAYER, tmp_path / "sent_raw.fif", name):
        nfb(*run_words(live, "--source", f"lsl:{name}", "--no-gate", duration_s=11))

    # The player was under way when the session joined, so the replay starts at the same sample.
    first = recorded(live)[:20, 0]
    windows = np.lib.stride_tricks.sliding_window_view(sent_uv[:, 0], len(first))
    joined_at = np.abs(windows - first).max(axis=1).argmin()
    raw.crop(joined_at / 250).save(tmp_path / "same_raw.fif", verbose=False)
    replay = "--source", f"replay:{tmp_path / 'same_raw.fif'}", "--no-gate", "--fast"
    nfb(*run_words(tmp_path / "direct", *replay, duration_s=11))
    streamed, direct = (rows_of(tmp_path / it / "minutes.csv")[-1] for it in ("live", "direct"))
    for band in ("delta", "theta", "alpha", "low_beta", "high_beta", "gamma"):
        assert float(streamed[f"{band}_uv2"]) == pytest.approx(float(direct[f"{band}_uv2"]), 0.05)


@pytest.mark.parametrize("device", [pytest.param("cyton", marks=needs_terminals), "lsl"])
@pytest.mark.slow
def test_killing_and_restarting_the_sender_leaves_one_session_with_a_gap(tmp_path, device):
    name, link, folder = uuid.uuid4().hex, tmp_path / "port", tmp_path / "session"
    if device == "lsl":
        sender, source = (device, "--name", name), (f"lsl:{name}",)
    else:
        sender, source = (device, "--link", link), (f"serial:{link}", "--device", device)
    with (
        emulate(*sender, "--source", CALM) as (first, _),
        session(folder, "--source", *source, duration_s=6) as child,
    ):
        wait_for_training(child, folder)
        link.unlink(missing_ok=True)  # Its terminal may go to another test.
        first.kill()
        killed_s = time.monotonic()
        time.sleep(1.5)
        with emulate(*sender, "--source", CALM):
            away_s = time.monotonic() - killed_s
            assert "reconnecting" in finish(child)
            at_most_s = time.monotonic() - killed_s

    events = map(json.loads, (folder / "events.jsonl").read_text(encoding="utf-8").splitlines())
    gap = max((it for it in events if it["type"] == "gap"), key=lambda it: it["seconds"])
    assert away_s - 0.3 < gap["seconds"] < at_most_s
    rows = rows_of(folder / "feedback.csv")
    inside = [row for row in rows if 0.02 < float(row["t"]) - gap["t"] < gap["seconds"]]
    assert {(row["reward"], row["artifact"]) for row in inside} == {("0", "missing")}
    assert inside[-1]["phase"] == "paused"
    assert (rows[-1]["phase"], float(rows[-1]["t"]) > gap["t"] + gap["seconds"]) == ("train", True)
    annotations = mne.io.read_raw_bdf(folder / "raw.bdf", verbose="error").annotations
    assert any("gap" in text.casefold() for text in annotations.description)
