import sys
import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest

from sources import SourceError
from sources.lsl import library, search
from sources.lsl.search import Search, Stream, streams_by_spec
from sources.lsl.stamps import StampAge


def stream(name, kind="EEG", source_id="one", rate_hz=256.0, numeric=True):
    return Stream(name, source_id, kind, 4, rate_hz, numeric, None)


MARKERS = stream("Events", "Markers", rate_hz=0.0, numeric=False)


@pytest.fixture
def network(monkeypatch):
    streams = []
    monkeypatch.setattr(search, "find_streams", lambda _: list(streams))
    monkeypatch.setattr(search, "sending", lambda some: [it for it in some if it.handle is None])
    monkeypatch.setattr(search, "_SEARCH_S", 0)
    return streams


def find(name, **options):
    return Search(name, **({"irregular_too": False} | options)).find(threading.Event())


@pytest.mark.parametrize("name", [None, "muse"])
@pytest.mark.parametrize("kind", ["EEG", "eeg", "EXG", ""])
def test_the_eeg_is_picked_from_among_its_companions(network, name, kind):
    network += [stream("Muse", "PPG"), MARKERS, stream("Muse", kind), stream("Muse", "ACC")]
    assert find(name).type == kind


def test_between_two_headsets_the_user_chooses(network):
    network += [stream("Muse"), stream("Muse", source_id="two"), MARKERS]
    assert list(streams_by_spec(network)) == ["lsl:Muse@one", "lsl:Muse@two"]
    with pytest.raises(SourceError, match=r"lsl:Muse@one.*lsl:Muse@two"):
        find(None)
    assert find("Muse@two").source_id == "two"


def test_markers_and_absence_are_explained(network):
    network += [MARKERS, stream("Odd", rate_hz=0.0)]
    for name, words in ((None, "No LSL stream of EEG"), ("Events", "markers"), ("Odd", "markers")):
        with pytest.raises(SourceError, match=words):
            find(name)
    assert find("Odd", irregular_too=True).name == "Odd"
    network.append(stream("Muse"))
    with pytest.raises(SourceError, match=r"named Mouse.*lsl:Muse"):
        find("Mouse")


def test_a_restarted_sender_is_found_again_but_a_neighbours_is_not(network):
    network += [stream("Muse"), stream("Muse", source_id="neighbour")]
    ours = Search("Muse@one", irregular_too=False)
    ours.find(threading.Event())
    del network[0]
    with pytest.raises(SourceError, match="stopped"):
        ours.find(threading.Event())
    network.append(stream("Muse", source_id="restarted"))
    assert ours.find(threading.Event()).source_id == "restarted"


@pytest.mark.parametrize("source_id", ["one", "restarted"])
def test_a_silent_old_outlet_does_not_hide_a_live_one(network, source_id):
    network.append(stream("Muse"))
    ours = Search("Muse", irregular_too=False)
    ours.find(threading.Event())
    network[:] = [replace(network[0], handle="silent"), stream("Muse", source_id=source_id)]
    assert ours.find(threading.Event()) is network[1]
    assert "sends samples" in ours.notices[0]
    assert find("Muse") is network[1]


@pytest.mark.parametrize("origin_s", [0, 1.8e9, -5000])
def test_lateness_shows_in_any_clock_and_drift_does_not(origin_s):
    stamps = StampAge()
    ages_s = [stamps.age_s(origin_s + 5000 + n * 0.998, 5000.0 + n) for n in range(3600)]
    assert max(ages_s) < 0.01
    assert stamps.age_s(origin_s + 5000 + 3600 * 0.998, 8602.0) == pytest.approx(2, abs=0.05)


def test_an_old_liblsl_that_takes_no_settings_is_used_all_the_same(monkeypatch):
    def refuse(_):
        raise NotImplementedError

    old = SimpleNamespace(set_config_content=refuse)
    monkeypatch.setitem(sys.modules, "pylsl", old)
    monkeypatch.setattr(library, "_CONFIG_FILES", ())
    with monkeypatch.context() as patch:
        patch.delenv("LSLAPICFG")
        assert library.load_pylsl.__wrapped__() is old


def test_a_users_own_lsl_settings_are_never_replaced(monkeypatch):
    given = []
    monkeypatch.setitem(sys.modules, "pylsl", SimpleNamespace(set_config_content=given.append))
    monkeypatch.setattr(library, "_CONFIG_FILES", ())
    library.load_pylsl.__wrapped__()
    assert given == []
    with monkeypatch.context() as patch:
        patch.delenv("LSLAPICFG")
        library.load_pylsl.__wrapped__()
    assert given == ["[log]\nlevel = -3\n"]
