"""Emulated devices for the tests, in a thread or in a process of their own."""

import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import numpy as np
import pytest

from sources.emulators import play
from sources.simulator import Simulator

needs_terminals = pytest.mark.skipif(sys.platform == "win32", reason="needs pseudo-terminals")


def brain_waves(firmware, seconds):
    """Without electrode offsets or blinks, so that they fit every converter."""
    count = round(seconds * firmware.rate_hz)
    labels = ["O1"] * len(firmware.labels)
    samples = Simulator(1, firmware.rate_hz, labels).generate(count)
    return samples - samples.mean(axis=0)


def supply_from(samples):
    position = 0

    def supply(count):
        nonlocal position
        position += count
        return samples[position - count : position]

    return supply


@contextmanager
def in_thread(work):
    """Run `work(stop)` until the block ends."""
    stop = threading.Event()
    thread = threading.Thread(target=work, args=(stop,))
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


@contextmanager
def playing(emulator, samples):
    with emulator, in_thread(lambda stop: play(emulator, supply_from(samples), stop=stop)):
        yield emulator


@contextmanager
def process(*arguments):
    """A Python child that has printed its first line, which is given with it."""
    command = [sys.executable, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as child:
        try:
            yield child, child.stdout.readline().strip()
        finally:
            child.kill()


def emulate(*arguments):
    return process("-m", "nfb_tui", "emulate", *arguments)


class Listener:
    """Reads a source as the engine does, and keeps what came."""

    def __init__(self, source):
        self.source = source
        self.chunks = []

    @property
    def samples(self):
        nothing = np.empty((0, len(self.source.info.channels)))
        return np.concatenate([nothing, *(chunk.samples for chunk in self.chunks)])

    @property
    def notices(self):
        return " ".join(chunk.notice for chunk in self.chunks if chunk.notice)

    def until(self, condition, timeout_s=40):
        deadline_s = time.monotonic() + timeout_s
        while not (self.chunks and condition(self)):
            assert time.monotonic() < deadline_s, f"timed out; notices: {self.notices}"
            self.chunks.append(self.source.read(0.05))
        return self

    def until_rows(self, count):
        return self.until(lambda it: sum(len(chunk.samples) for chunk in it.chunks) >= count)

    def until_lost(self):
        return self.until(lambda it: it.chunks[-1].lost)

    def until_told(self, words):
        return self.until(lambda it: words in it.notices)

    def until_data(self):
        return self.until(lambda it: np.isfinite(it.chunks[-1].samples).any())


def assert_stretch_of(received, sent, tolerance):
    """The samples that arrived, gaps aside, are an unbroken stretch of those that were sent."""
    received = received[~np.isnan(received).all(axis=1)]
    room = len(sent) - len(received) + 1
    misfits = [
        np.abs(sent[at : at + room] - row).max(axis=1) for at, row in enumerate(received[:20])
    ]
    start = np.max(misfits, axis=0).argmin()
    np.testing.assert_allclose(received, sent[start : start + len(received)], atol=tolerance)
