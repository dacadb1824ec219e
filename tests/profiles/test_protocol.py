import pytest

from profiles import ProfileError
from profiles.loader import load
from profiles.protocol import Protocol

TWO = """signals = ["left", "right"]
site = "C3,C4"
average_s = 4

[bands]
alpha = [8, 12]
whole = [2, 30]
smr = { hz = [12, 15], signal = "right" }
upper = { hz = [0, 2], from_alpha = true }

[measures]
mine = { formula = "asymmetry", of = "alpha" }

[level]
measure = "mine"

[[criteria]]
measure = "alpha_uv2"
signal = "left"
keep = "above"
"""
SIGNALS = 'signals = ["left", "right"]'
MEASURE = 'formula = "asymmetry", of = "alpha"'
COHERENCE = (MEASURE, 'formula = "coherence", of = "alpha"')
CRITERION = 'measure = "alpha_uv2"\nsignal = "left"'
EACH_BAND = "alpha = [8, 12]\nwhole = [2, 30]"
UPPER = "upper = { hz = [0, 2], from_alpha = true }"


@pytest.fixture
def read(tmp_path):
    def read(*changes):
        text = TWO
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "two.toml").write_text(text)
        return load(Protocol, str(tmp_path / "two.toml"))

    return read


def measure(formula, rest):
    return [(MEASURE, f'formula = "{formula}", {rest}')]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ([(SIGNALS, 'signals = ["left", "left"]')], "signals: a name is there twice"),
        ([(SIGNALS, 'signals = ["a", "b", "c", "d", "e"]')], "signals: .*at most 4"),
        ([(SIGNALS, 'signals = ["F3", "F4"]')], r"signals\[1\]: .*lower-case"),
        ([(SIGNALS, 'signals = "left, right"')], r"signals: .*is no list.*\[brackets\]"),
        ([(SIGNALS, "")], r"bands\.smr\.signal: no signals are named"),
        ([('"C3,C4"', '["C3", "C4"]')], 'site: takes one text.*"C3,C4"'),
        ([("average_s = 4", "average_s = 61")], "average_s: .*60"),
        ([("average_s = 4", 'eyes = "shut"')], "eyes: .*'open' or 'closed'"),
        ([("average_s = 4", 'sleep_guard = "delta"')], "sleep_guard: 'delta' is not defined"),
        ([("average_s = 4", 'sleep_guard = "whole"')], "sleep_guard: .*whole_left, whole_right"),
        ([("[8, 12]", "[8, 8.2]")], r"bands\.alpha: \[8, 8\.2\] is no band"),
        ([("[8, 12]", "[8, inf]")], r"bands\.alpha\[2\]: .*finite"),
        ([("[8, 12]", '"8-12"')], r"bands\.alpha: '8-12' is no list"),
        ([("[12, 15]", "[0, 15]")], r"bands\.smr: .*from 0\.5 Hz up"),
        ([("[0, 2]", "[-7, 2]")], r"bands\.upper: .*from -6\.5 Hz up"),
        ([("hz = [0, 2], ", "")], r"bands\.upper\.hz: is missing"),
        ([("from_alpha", "from_peak")], r"bands\.upper\.from_peak: is not a known key"),
        ([('signal = "right"', 'signal = "mid"')], r"bands\.smr\.signal: 'mid'.*left, right"),
        ([("smr =", "alpha_right =")], "bands: one has the name of another band and its signal"),
        ([(UPPER, "\n".join(f"b{n} = [1, 2]" for n in range(10)))], "bands: .*at most 12"),
        ([(EACH_BAND, ""), (UPPER, "")], "signals: left has no band"),
        ([("mine =", "level =")], r"measures\.level: the record uses that name"),
        ([("mine =", "mine_uv2 =")], r"measures\.mine_uv2: the record uses that name"),
        ([(SIGNALS, 'signals = ["right"]')], r"measures\.mine: asymmetry needs two signals"),
        (measure("power", 'of = "alpha"'), r"mine\.formula: .*'coherence', not 'power'"),
        (measure("focus", 'of = "smr", over = "smr"'), r"mine\.over: focus is made of one band"),
        (measure("focus", 'of = "alpha"'), r"mine\.of: alpha is measured in each signal"),
        (measure("focus", 'of = "smr", signal = "left"'), "smr is not measured in left"),
        (measure("focus", 'of = "smr", signal = "mid"'), r"mine\.signal: 'mid' is not defined"),
        (measure("ratio", 'of = "smr"'), r"mine\.over: is missing"),
        (measure("asymmetry", 'of = "beta"'), r"mine\.of: 'beta' is not defined"),
        (measure("asymmetry", 'of = "smr"'), "asymmetry compares two signals"),
        (measure("relative", 'of = "smr", over = "alpha_right"'), "needs smr within alpha"),
        (measure("relative", 'of = "smr", over = "whole_left"'), "in one signal"),
        (measure("coherence", 'of = "smr", over = "alpha_left"'), "coherence is of one band"),
        ([COHERENCE, ("average_s = 4", 'estimator = "fft"')], "needs the default estimator"),
        ([COHERENCE, ("average_s = 4", "average_s = 3")], "Set average_s to 4 or more"),
        ([('measure = "mine"', 'measure = "alpha"')], r"level\.measure: 'alpha'.*alpha_left_uv2"),
        ([('measure = "mine"', 'measure = "alpha_uv2"')], r"level\.measure: .*Add signal"),
        ([('"alpha_uv2"', '"mine"')], r"criteria\[1\]\.signal: only a band's power"),
        ([('"alpha_uv2"', '"smr_uv2"')], r"criteria\[1\]\.measure: smr is not measured in left"),
        ([('"above"', '"inside"\nfactor = 1')], r"criteria\[1\]\.factor: a range"),
        ([(CRITERION, 'measure = "mine"\nfactor = 1')], "asymmetry can be 0 or negative"),
        (
            [('"above"', '"above"\n[[criteria]]\nmeasure = "alpha_left_uv2"\nkeep = "below"')],
            r"criteria\[2\]\.measure: it has a criterion already",
        ),
    ],
)
def test_a_mistake_is_named_by_its_key(read, changes, message):
    with pytest.raises(ProfileError, match=rf"two\.toml: .*{message}"):
        read(*changes)


def test_a_band_without_a_signal_is_measured_in_each(read):
    protocol = read()
    assert protocol.measure_names[:2] == ("alpha_left_uv2", "alpha_right_uv2")
    assert protocol.signal_bands["smr"].signal == 1
    assert protocol.measure_of(protocol.criteria[0]) == "alpha_left_uv2"
    assert protocol.parts("mine") == ("alpha_right", "alpha_left")


def test_edges_follow_the_alpha_peak(read):
    assert (read().bands_for(None)["upper"], read().bands_for(9)["upper"]) == ((10, 12), (9, 11))
    assert read().bands_for(9)["alpha"] == pytest.approx((7.2, 10.8))
    fixed = read().with_edges(read().bands_for(9))
    assert fixed.bands_for(12) == read().bands_for(9)
    assert fixed.signal_bands == read().signal_bands
