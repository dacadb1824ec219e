import pytest
from hypothesis import given
from hypothesis import strategies as st

from sources import Channel, SourceError, SourceInfo
from sources.signals import Site, choose_sites, find_sites, parse_sites
from sources.sites import kind_from_label

PLAIN = ("C3", "C4", "Cz", "P3", "Pz", "P4", "T7", "EOG")
REFERENCED = ("EEG C3-A2", "EEG C4-A1", "CZ-A2", "Fpz-Cz")


def source(labels):
    channels = tuple(Channel(label, kind_from_label(label)) for label in labels)
    return SourceInfo(kind="sim", name="The amplifier", channels=channels, sampling_rate_hz=250)


@pytest.mark.parametrize(
    ("labels", "text", "sites"),
    [
        (PLAIN, "cz", [((2,), ())]),
        (PLAIN, "2", [((1,), ())]),
        (PLAIN, "C3-C4", [((0,), (1,))]),
        (PLAIN, " c4 − c3 ", [((1,), (0,))]),
        (PLAIN, "1-2", [((0,), (1,))]),
        (PLAIN, "T3–C3", [((6,), (0,))]),
        (PLAIN, "P3 + Pz + P4", [((3, 4, 5), ())]),
        (PLAIN, "Cz-C3+C4", [((2,), (0, 1))]),
        (PLAIN, "C4, C3", [((1,), ()), ((0,), ())]),
        (PLAIN, "C3-Cz,C4-Cz", [((0,), (2,)), ((1,), (2,))]),
        (PLAIN, "Cz-A2", [((2,), ())]),
        (PLAIN, "Cz - REF", [((2,), ())]),
        (PLAIN, "EEG Cz", [((2,), ())]),
        (PLAIN, "Cz_A2", [((2,), ())]),
        (("C3..", "C4.."), "C3-C4", [((0,), (1,))]),
        (("C3", "A2"), "C3-A2", [((0,), (1,))]),
        (("C3", "C4", "C3-C4"), "c3-c4", [((2,), ())]),
        (("C3", "C4", "EEG C3-C4"), "C3-C4", [((2,), ())]),
        (("A", "B", "A+B", "A,B"), "A+B", [((2,), ())]),
        (("A", "B", "A+B", "A,B"), "A,B", [((3,), ())]),
        (REFERENCED, "Cz-A2", [((2,), ())]),
        (REFERENCED, "C3-C4", [((0,), (1,))]),
        (REFERENCED, "Fpz-Cz", [((3,), ())]),
        (REFERENCED, "C3-A2,C4-A1", [((0,), ()), ((1,), ())]),
        (REFERENCED, "C3-A2+C4-A1", [((0, 1), ())]),
    ],
)
def test_a_site_is_read_as_it_is_meant(labels, text, sites):
    assert parse_sites(source(labels), text) == tuple(Site(*site) for site in sites)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("C3-F4", "has no channel 'F4'.*1 C3, 2 C4"),
        ("P3+Oz", "has no channel 'Oz'"),
        ("C3,9", "has no channel '9'"),
        ("C3-C3", "one channel twice"),
        ("C3+1", "one channel twice"),
        ("C3,c3", "one signal twice"),
        ("P3+P4,P4+P3", "one signal twice"),
        ("C3-C4,C4-C3", "one signal twice"),
        *((text, "is no site.*C3-C4") for text in ("C3,", "C3-", "-C3", "C3++C4", "C3-C4-Cz")),
        *((text, "is no site.*F3,F4") for text in ("C3/C4", "C3 C4", "C3;C4", "C3_C4")),
    ],
)
def test_a_site_that_cannot_be_made_is_refused_with_its_cause(text, message):
    with pytest.raises(SourceError, match=message):
        parse_sites(source(PLAIN), text)


@pytest.mark.parametrize("labels", [PLAIN, REFERENCED])
@given(data=st.data())
def test_a_written_site_reads_back(labels, data):
    order = data.draw(st.permutations(range(len(labels))))
    cut = data.draw(st.integers(1, 3))
    site = Site(tuple(order[:cut]), tuple(order[cut : data.draw(st.integers(cut, 4))]))
    assert parse_sites(source(labels), site.written(labels)) == (site,)


def test_asked_sites_come_before_the_usual_ones():
    assert choose_sites(source(PLAIN), "P3,P4", "C3,C4", 2) == (Site((3,)), Site((5,)))
    assert choose_sites(source(PLAIN), None, "C3,C4", 2) == (Site((0,)), Site((1,)))


def test_a_single_channel_serves_one_signal_whatever_its_label():
    assert choose_sites(source(("ch1", "EOG")), None, "Fz", 1) == (Site((0,)),)


@pytest.mark.parametrize(
    ("labels", "asked", "usual", "count", "message"),
    [
        (PLAIN, "C3", "C3,C4", 2, "trains 2 signals, and 'C3' names 1.*with commas"),
        (PLAIN, None, "F3,F4", 2, "no channel at F3,F4, and 2 signals are needed"),
        (PLAIN, None, None, 2, "2 signals are needed"),
        (PLAIN, None, None, 1, "has several channels"),
        (PLAIN, None, "C3-F4", 1, "no channel at C3-F4"),
        (PLAIN, None, "C3", 2, "trains 2 signals, and 'C3' names 1"),
        (PLAIN, None, "C3,C4", 1, "trains 1 signal, and 'C3,C4' names 2"),
        (("ch1",), None, "F3,F4", 2, "2 signals are needed"),
    ],
)
def test_too_few_sites_are_refused(labels, asked, usual, count, message):
    with pytest.raises(SourceError, match=message):
        choose_sites(source(labels), asked, usual, count)


def test_remembered_sites_that_no_longer_fit_are_not_found():
    texts = ("C3,C4", "C3", "C3,F4", None)
    assert [len(find_sites(source(PLAIN), text, 2)) for text in texts] == [2, 0, 0, 0]


@pytest.mark.parametrize(
    ("labels", "site"),
    [
        (("EEG Cz", "EEG A2-A1"), Site((0,))),
        (("Cz-A1", "A2-A1"), Site((0,), (1,))),
        (("Cz-Ref", "A2-Ref"), Site((0,), (1,))),
    ],
)
def test_an_ear_is_subtracted_only_if_it_shares_the_sites_reference(labels, site):
    assert parse_sites(source(labels), "Cz-A2") == (site,)


@pytest.mark.parametrize("text", ["Cz-(C3+C4)", "(P3+P4)/2", "C3,C4,"])
def test_brackets_and_stray_commas_are_answered_with_the_syntax(text):
    with pytest.raises(SourceError, match="Write a difference like") as refusal:
        parse_sites(source(PLAIN), text)
    assert repr(text) in str(refusal.value)
