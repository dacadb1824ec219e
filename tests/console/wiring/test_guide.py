import pytest

from nfb_tui.console.wiring.amplifiers import AMPLIFIERS
from nfb_tui.console.wiring.guide import needs_guide
from nfb_tui.console.wiring.proposal import Need, propose
from nfb_tui.doctor import with_remembered_wiring
from nfb_tui.errors import NfbError
from nfb_tui.records.sessions import every_session_folder, open_session
from nfb_tui.records.summary import Wiring
from nfb_tui.records.wiring import remember_wiring, remembered_wiring
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.resolve import resolve
from profiles.loader import load
from profiles.protocol import Protocol
from sources import InputOptions, discovery
from sources.emulators import play
from sources.emulators.wiring import set_up
from sources.opening import open_source
from tests.console.bench import Bench
from tests.sources.hardware import in_thread, needs_terminals

ON_FZ = Wiring(inputs=["Fz"], reference="left earlobe", ground="right earlobe")


def cyton(device="cyton", port="COM3", labels=None):
    options = InputOptions(device=device, labels=labels)
    return SessionRequest(source=f"serial:{port}", options=options)


@pytest.mark.parametrize(
    ("known", "protocol", "proposed"),
    [
        (None, "alpha-asymmetry", ["F3", "F4"]),
        (["Fz", "EOG"], "smr", ["C4", "EOG"]),
        (["-", "C4"], "beta-smr", ["-", "C4", "C3"]),
        (["Cz", "Fz"], "theta-beta", ["Cz", "Fz"]),
    ],
)
def test_as_few_electrodes_as_possible_are_moved(known, protocol, proposed):
    need = Need(load(Protocol, protocol))
    assert propose(AMPLIFIERS["cyton"], need, known and Wiring(inputs=known)).inputs == proposed


def test_the_guide_is_needed_until_the_wiring_has_the_sites():
    at_fz, at_c4 = load(Protocol, "theta-beta"), load(Protocol, "smr")
    assert needs_guide(cyton(), at_fz)
    assert not needs_guide(cyton(labels=("Fz",)), at_fz)
    remember_wiring("cyton", ON_FZ)
    assert not needs_guide(cyton("Cyton,baud=115200", "COM7"), at_fz)
    assert needs_guide(cyton(), at_c4)
    assert needs_guide(cyton("openeeg"), at_fz)


def test_sessions_take_the_remembered_wiring_unless_the_inputs_are_named():
    remember_wiring("cyton", ON_FZ)
    assert resolve(cyton()).source_options.labels == ("Fz",)
    assert with_remembered_wiring("serial:COM3", cyton().options).labels == ("Fz",)
    assert resolve(cyton(labels=("Cz",))).wiring == Wiring(inputs=["Cz"])
    assert resolve(SessionRequest(source="sim")).wiring is None


def test_a_damaged_file_stops_a_session_and_is_kept_when_the_guide_replaces_it(home):
    remember_wiring("cyton", ON_FZ)
    (home / "wiring.json").write_text("{")
    with pytest.raises(NfbError, match="damaged"):
        resolve(cyton())
    assert needs_guide(cyton(), load(Protocol, "theta-beta"))
    remember_wiring("cyton", ON_FZ)
    assert remembered_wiring("cyton") == ON_FZ
    assert (home / "wiring.json.damaged").read_text() == "{"


@needs_terminals
@pytest.mark.slow
def test_from_set_up_to_a_session_on_a_cyton_with_one_live_input(monkeypatch):
    emulation = set_up("cyton", "sim", InputOptions(labels=("Fz",)))
    port = discovery.Found(f"serial:{emulation.emulator.address}", "[b]FT231X", "cyton")
    monkeypatch.setattr(discovery, "list_ports", lambda: [port])

    async def script(bench):
        await bench.sees("Theta/beta")
        await bench.press("w", then="([b]FT231X): perhaps OpenBCI Cyton")
        await bench.press("enter", then="Which amplifier")
        await bench.press("enter", then="Pin N1P → Fz")
        await bench.press("down", "down", "enter", then="Where is the reference?")
        await bench.press("down", "down", "enter", then="Pin SRB → bone behind the left ear")
        await bench.press("enter", then="Skip this check")
        await bench.press("s", then="New session")
        # The port is opened exclusively, so this fails unless the guide has let go of it.
        open_source(port.spec, InputOptions(device="cyton")).close()
        await bench.press("s")
        await bench.until(lambda: bench.app.client and bench.app.client.started)

    with (
        emulation.emulator as emulator,
        in_thread(lambda stop: play(emulator, emulation.supply, stop=stop)),
    ):
        Bench().drive(script)
    assert remembered_wiring("cyton").reference == "bone behind the left ear"
    (folder,) = every_session_folder()
    assert open_session(folder).summary.wiring == remembered_wiring("cyton")
