import json
import subprocess
import sys

import numpy as np
import pytest

from nfb_tui import doctor
from nfb_tui.doctor import check_source
from sources import Channel, InputOptions, SourceError, SourceInfo, discovery
from sources.emulators.wiring import set_up
from sources.replay import Playback
from sources.simulator import Simulator
from tests.sources.hardware import emulate, needs_terminals, supply_from


@needs_terminals
def test_doctor_measures_an_emulated_board_whose_link_goes_with_it(nfb, tmp_path):
    link = tmp_path / "port"
    source = "sim:mains=60,mains_uv=70,mains_swell=0"
    with emulate("cyton", "--link", link, "--source", source) as (child, path):
        assert str(link.readlink()) == path
        arguments = "--source", f"serial:{link}", "--device", "cyton", "--duration", 3, "--json"
        report = json.loads(nfb("doctor", *arguments, spawn=True).stdout)
        child.terminate()
        assert child.wait(30) == 0
    assert not link.is_symlink()
    assert {"nfb", "libraries", "display", "sound", "liblsl", "ports"} < set(report)
    assert report["source"]["measured_rate_hz"] == pytest.approx(250, rel=0.03)
    first = report["source"]["channels"][0]
    assert (first["mains_hz"], first["mains_rms"]) == (60, pytest.approx(70 / 2**0.5, rel=0.05))
    assert "strong mains" in first["remark"]


def test_doctor_reports_in_words(nfb):
    report = nfb("doctor", "--source", "sim", "--duration", 2, spawn=True).stdout
    assert "250 Hz declared" in report
    assert "at 50 Hz" in report


def test_losses_and_dead_channels_are_found():
    samples = np.random.default_rng(0).normal(size=(1000, 3)) * (0, 0, 300)
    samples[:, :1] = Simulator(1, 250, ["O1"]).generate(1000)
    samples[:, 0] -= samples[:, 0].mean()
    samples[600:650] = np.nan
    channels = tuple(Channel(label, rails_uv=(-256, 256)) for label in ("Good", "Flat", "Railed"))
    info = SourceInfo(kind="serial", name="Box", channels=channels, sampling_rate_hz=250)
    health = check_source(Playback(info, supply_from(samples), fast=True), 30)
    assert (health.samples, health.lost_samples) == (1000, 50)
    assert [it.remark.split(":")[0] for it in health.channels] == ["", "flat", "off the scale"]


@pytest.mark.parametrize(
    ("measured_hz", "lost", "advised"), [(235, 0, False), (235, 12, False), (500, 0, True)]
)
def test_doctor_advises_no_rate_that_losses_explain(monkeypatch, measured_hz, lost, advised):
    monkeypatch.setattr(doctor, "measure_rate_hz", lambda _: measured_hz)
    samples = np.random.default_rng(0).normal(size=(600, 1))
    samples[300 : 300 + lost] = np.nan
    info = SourceInfo(kind="lsl", name="Muse", channels=(Channel("AF7"),), sampling_rate_hz=256)
    notices = " ".join(check_source(Playback(info, supply_from(samples), fast=True), 30).notices)
    assert ("--rate" in notices, "lost" in notices) == (advised, not advised)


@needs_terminals
def test_a_recording_is_wired_by_site_and_resampled(tmp_path):
    times_s = np.arange(5000) / 500
    tones = [30 * np.sin(2 * np.pi * hz * times_s) + 50_000.25 for hz in (7, 11)]
    path = tmp_path / "tones.csv"
    np.savetxt(path, np.transpose(tones), delimiter=",", header="Oz,F4", comments="")
    emulation = set_up("five-channel", f"replay:{path}", InputOptions(rate_hz=500, unit="uV"))
    with emulation.emulator:
        samples = emulation.supply(10_000)
    assert samples.shape == (1280, 5)
    assert np.abs(np.fft.rfft(samples, axis=0)).argmax(axis=0)[:2].tolist() == [70, 110]
    assert samples.std(axis=0) == pytest.approx(30 / 2**0.5, rel=0.02)


@needs_terminals
def test_the_emulator_ends_with_its_duration(nfb):
    assert nfb("emulate", "thinkgear", "--duration", 0.2, spawn=True).stdout.startswith("/dev/")


@needs_terminals
def test_a_link_never_replaces_a_file(tmp_path):
    (tmp_path / "notes").write_text("mine", encoding="utf-8")
    with pytest.raises(SourceError, match="--link"):
        set_up("cyton", "sim", InputOptions(), link=tmp_path / "notes")
    assert (tmp_path / "notes").read_text(encoding="utf-8") == "mine"


@pytest.mark.parametrize(
    ("source", "options", "choices", "words"),
    [
        ("sim", {}, {"channel_count": 5}, "cyton 8, daisy 16"),
        ("sim", {"rate_hz": 500}, {}, "250 Hz"),
        ("lsl", {}, {}, "sim or replay"),
    ],
)
def test_what_a_device_cannot_do_is_explained(source, options, choices, words):
    with pytest.raises(SourceError, match=words):
        set_up("cyton", source, InputOptions(**options), **choices)


def test_ports_are_listed_with_their_likely_device_first(monkeypatch):
    from serial.tools import list_ports, list_ports_common

    ports = [list_ports_common.ListPortInfo(f"COM{number}") for number in (1, 2, 3)]
    vars(ports[1]).update(vid=0x0403, pid=0x6015, description="FT231X")
    vars(ports[2]).update(vid=0x1A86, pid=0x7523, description="CH340")
    monkeypatch.setattr(list_ports, "comports", lambda: ports)
    assert discovery.list_ports() == [
        discovery.Found("serial:COM2", "FT231X", "cyton"),
        discovery.Found("serial:COM3", "CH340", "chords", "thinkgear,baud=115200"),
        discovery.Found("serial:COM1", "serial port"),
    ]


def test_importing_discovery_loads_no_driver():
    script = "import sys, sources.discovery; print({'pylsl', 'serial'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b"set()"
