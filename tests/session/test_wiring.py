"""Sessions with a remembered wiring, and with inputs that nobody named."""

import pytest

from nfb_tui.errors import NfbError
from nfb_tui.records.home import private_folder
from nfb_tui.records.summary import Wiring
from nfb_tui.records.wiring import remember_wiring
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.resolve import resolve
from nfb_tui.session.start import run_unattended
from sources import InputOptions
from sources.files import open_recording
from sources.opening import open_source

SHORT = {"baseline_s": 3, "duration_s": 1, "fast": True}


def electrodes(folder, labels=None):
    channels = open_recording(folder, InputOptions(labels=labels)).info.channels
    return [one.label for one in channels if one.kind != "other"]


def test_unnamed_inputs_are_no_eeg_in_the_record_until_they_are_named():
    options = InputOptions(labels=("Fz", "-", "-"))
    folder = run_unattended(SessionRequest(source="sim", options=options, **SHORT)).folder
    assert electrodes(folder) == ["Fz"]
    assert electrodes(folder, ("Fz", "Cz")) == ["Fz", "Cz"]


def test_a_session_without_a_console_says_that_it_uses_the_remembered_wiring():
    remember_wiring("lsl:amp", Wiring(inputs=["Fz"]))
    said = []
    source = open_source("sim", InputOptions(), fast=True)
    run_unattended(SessionRequest(source="lsl:amp", **SHORT), said.append, source=source)
    assert "remembered wiring, as with --channels Fz" in said[0].text


def test_a_damaged_wiring_file_stops_only_a_session_that_needs_it():
    (private_folder() / "wiring.json").write_text("{")
    with pytest.raises(NfbError, match=r"\)\. Press w"):
        resolve(SessionRequest(source="lsl:amp"))
    named = SessionRequest(source="lsl:amp", options=InputOptions(labels=("Cz",)))
    assert resolve(named).source_options.labels == ("Cz",)
