import random
from contextlib import suppress

import pytest

from games.catalogue import available_games
from nfb_tui.console.protocols.building import Mistake, build
from nfb_tui.console.protocols.editing import Editor
from nfb_tui.console.protocols.fields import fields_of
from nfb_tui.console.protocols.opening import draft_of
from nfb_tui.console.protocols.outline import summary
from nfb_tui.console.protocols.spectrum import marks_of, spectrum_lines
from nfb_tui.errors import NfbError
from profiles.loader import catalogue, load
from profiles.protocol import Protocol
from tests.profiles.made_protocols import made_protocol

GAMES = available_games()
BUILT_IN = catalogue(Protocol)[0]


def editor_of(name, *changes):
    editor = Editor(draft_of(load(Protocol, name)), GAMES)
    for kind, place, key, value in changes:
        editor.set(editor.draft.of_kind(kind)[place], key, value)
    return editor


def meaning(protocol):
    """What the engine takes from a protocol, however its file spells that."""
    measures = protocol.measures.items()
    return (
        protocol.model_dump(exclude={"name", "signals", "bands", "measures", "level", "criteria"}),
        (protocol.signal_bands, protocol.bands_for(9), protocol.trained, protocol.level.better),
        [(name, one.formula, protocol.parts(name), one.scale, one.label) for name, one in measures],
        [(protocol.measure_of(one), one.keep, one.role, one.factor) for one in protocol.criteria],
    )


def test_a_protocol_that_is_only_opened_stays_as_it_is():
    for protocol in BUILT_IN:
        assert dict(build(draft_of(protocol), GAMES)) == dict(protocol) | {"name": ""}
    for protocol in map(made_protocol, range(100)):
        assert meaning(build(draft_of(protocol), GAMES)) == meaning(protocol)


def test_references_outlast_renaming():
    editor = editor_of(
        "beta-smr", ("band", 2, "name", "Slow wave"), ("general", 0, "signals", "C3, C4")
    )
    protocol = build(editor.draft, GAMES)
    assert protocol.measure_of(protocol.criteria[3]) == "slow_wave_c4_uv2"
    assert protocol.band("smr").signal == "c4"


def test_a_band_stays_in_place_when_it_is_counted_from_the_peak():
    protocol = build(editor_of("smr", ("band", 1, "from_alpha", "yes")).draft, GAMES)
    assert (protocol.band("smr").hz, protocol.bands_for(None)["smr"]) == ((2, 5), (12, 15))


def test_closed_eyes_bring_a_game_for_them_and_open_eyes_drop_it():
    editor = editor_of("smr", ("general", 0, "eyes", "closed"))
    assert GAMES[build(editor.draft, GAMES).game].eyes_closed
    editor.set(editor.draft.the("general"), "eyes", "open")
    assert not editor.is_changed


def test_removing_a_band_takes_what_needs_it_and_can_be_undone():
    editor = editor_of("theta-beta")
    gone = editor.remove(editor.draft.the("band"))
    assert [part.kind for part in gone] == ["measure", "criterion"]
    with pytest.raises(Mistake, match="Choose a band or a measure") as caught:
        build(editor.draft, GAMES)
    assert caught.value.part.kind == "level"
    assert editor.undo().name == "theta"
    assert (editor.is_changed, editor.undo()) == (False, None)


COHERENCE = ("measure", 0, "formula", "coherence")
ONE_SIGNAL = [("general", 0, "count", "1"), ("general", 0, "site", "Cz")]


@pytest.mark.parametrize(
    ("name", "changes", "field", "message"),
    [
        ("smr", [("general", 0, "title", " ")], "title", "no title"),
        ("smr", [("general", 0, "site", "C3,C4")], "site", "1 signal and 2 sites"),
        ("beta-smr", [("general", 0, "site", "C3,c3")], "site", "the same site"),
        ("beta-smr", [("general", 0, "signals", "a")], "signals", "Give 2 names"),
        ("beta-smr", [("general", 0, "signals", "a, A")], "signals", "is there twice"),
        ("beta-smr", ONE_SIGNAL, "measure", "criterion already. Remove one of them"),
        ("alpha-theta", [("general", 0, "game", "flight")], "game", "played with open eyes"),
        ("smr", [("band", 1, "low", "16")], "low", "^16 to 15 Hz is no band"),
        ("smr", [("band", 1, "high", "x")], "high", "Upper edge: 'x' is no number"),
        ("smr", [("band", 1, "name", "Theta")], "name", "Another band has this name"),
        ("smr", [("band", 1, "name", "α")], "name", "starts with a letter"),  # noqa: RUF001
        ("smr", [("criterion", 0, "factor", "0")], "factor", "more than 0"),
        ("smr", [("measuring", 0, "average_s", "99")], "average_s", "Give 0 to 60"),
        ("theta-beta", [("measure", 0, "name", "Level")], "name", "record uses that name"),
        ("theta-beta", [("band", 1, "low", "")], "low", "is empty"),
        ("theta-beta", [COHERENCE], "formula", "Under General, set Signals to Two"),
        ("theta-beta", [("measure", 0, "formula", "relative")], "formula", "add a wider band"),
        ("alpha-asymmetry", [COHERENCE], "formula", "set Averaging to 4 or more"),
        ("alpha-asymmetry", [("measure", 0, "of", "2:0")], "formula", "Choose a band of each"),
        ("alpha-coherence", [("measuring", 0, "estimator", "fft")], "formula", "choose Least"),
    ],
)
def test_a_mistake_is_said_in_the_screens_words(name, changes, field, message):
    with pytest.raises(Mistake, match=message) as caught:
        build(editor_of(name, *changes).draft, GAMES)
    assert caught.value.key == field


def change_at_random(editor, chance):
    part = chance.choice(editor.draft.parts)
    key, field = chance.choice(list(fields_of(editor.draft, part, GAMES).items()))
    typed = [
        "",
        "3",
        "7,5",
        "-2",
        "1e308",
        "nan",
        "theta_left",
        "a,b",
        "北 [b]",
        "C3,C4",
        "x" * 200,
    ]
    action = chance.random()
    with suppress(NfbError):
        if action < 0.15:
            editor.add(chance.choice(["band", "measure", "criterion"]), part)
        elif action < 0.3:
            editor.remove(part)
        else:
            editor.set(part, key, chance.choice(list(field.choices or typed)))


def test_any_edits_give_a_protocol_or_a_mistake_and_can_all_be_undone():
    for seed in range(22):
        chance, editor = random.Random(seed), editor_of(BUILT_IN[seed % len(BUILT_IN)].name)
        for _ in range(25):
            change_at_random(editor, chance)
            draft, wrong = editor.draft, None
            try:
                build(draft, GAMES)
            except Mistake as mistake:
                wrong = mistake
            assert all(summary(draft, part)[0] for part in draft.parts)
            lines = spectrum_lines(marks_of(draft, draft.parts[1], 9), 9, False, 78, 7)
            assert len(lines) == 7
            if wrong:
                assert wrong.key in fields_of(draft, wrong.part, GAMES)
                if chance.random() < 0.8:
                    editor.undo()
        while editor.undo():
            pass
        assert not editor.is_changed


@pytest.mark.parametrize(
    ("name", "labels"),
    [
        ("theta-beta", ["Theta↓", "Beta↑", "High beta↓"]),
        ("focus-alertness", ["Wide↓", "Fast", "Main"]),
        ("alpha-asymmetry", ["Alpha"]),
    ],
)
def test_the_spectrum_says_which_way_each_band_is_trained(name, labels):
    assert [mark.label for mark in marks_of(editor_of(name).draft, None, None)] == labels


def test_a_band_is_drawn_at_its_frequencies_for_the_trainee():
    draft = editor_of("upper-alpha").draft
    *curve, axis, lane, _ = spectrum_lines(marks_of(draft, draft.the("band"), 8), 8, False, 81, 8)
    roles = [role for text, role in curve[-1] for _ in text]
    assert [place for place, role in enumerate(roles) if role == "chosen"] == [16, 17, 18, 19]
    assert axis[0][0].index("8") == "".join(text for text, _ in lane).index("└") == 16
