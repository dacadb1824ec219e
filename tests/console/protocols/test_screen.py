from nfb_tui.console.preferences import load_preferences
from nfb_tui.records.home import private_folder
from profiles.loader import load, save
from profiles.protocol import Protocol
from tests.console.bench import Bench


async def open_maker(bench, protocol):
    await bench.sees("Suggested: Normal")
    bench.app.screen.query_one("#protocol").value = protocol
    await bench.press("p", then="Typical EEG")


async def type_over(bench, text):
    bench.app.focused.value = text
    await bench.pilot.pause()


def test_a_protocol_is_made_by_keys_saved_and_selected(home):
    async def script(bench):
        await open_maker(bench, "smr")
        await bench.press("enter")
        await type_over(bench, "[b]Low[/] SMR")
        await bench.press("escape", "down", "down", "left", "left", then="SMR 11-14 Hz")
        await bench.press("enter", "down", "1", "9", then="19 to 14 Hz is no band")
        await bench.press("escape", "up", "ctrl+s", then="Not saved yet")
        await type_over(bench, "10,5")
        await bench.press("escape", "up", "d", then="Removed “Theta 4-8 Hz” and “Theta down”")
        await bench.press("s", then="The file's name")
        await type_over(bench, "smr")
        await bench.press("enter", then="called 'smr' already")
        await type_over(bench, "low")
        await bench.press("enter", then="New session")
        await bench.sees("Protocol     [b]Low[/] SMR")

    Bench().drive(script)
    made = load(Protocol, "low", home)
    assert (made.bands, len(made.criteria)) == ({"smr": (10.5, 14), "high_beta": (22, 35)}, 2)


def test_unsaved_changes_are_not_lost_and_a_file_is_replaced_only_if_agreed(home):
    path = save(load(Protocol, "smr"), "SMR", private_folder(), name="mine")
    before = path.read_text()

    async def script(bench):
        await open_maker(bench, "mine")
        await bench.press("down", "plus", "escape", then="Discard them?")
        await bench.press("n", then="Theta 3.75-8.25 Hz")
        await bench.press("s", then="The file's name")
        await bench.press("enter", then="Replace mine.toml?")
        assert path.read_text() == before
        await bench.press("y", then="Protocol     SMR (mine)")

    Bench().drive(script)
    assert load(Protocol, "mine", home).bands["theta"] == (3.75, 8.25)
    assert path.with_suffix(".toml.bak").read_text() == before


def test_a_protocols_game_comes_and_goes_with_it_and_must_suit_the_eyes():
    closed = load(Protocol, "smr").model_copy(update={"eyes": "closed", "game": "tones"})
    save(closed, "Closed", private_folder())

    async def script(bench):
        async def choose(name, value, then):
            bench.app.screen.query_one(f"#{name}").value = value
            await bench.sees(then)

        await bench.sees("Suggested: Normal")
        started = []
        bench.app.screen._start = started.append
        await choose("game", "comet", "Game         Comet")
        await choose("protocol", "closed", "Game         Tones")
        await bench.sees("in the baseline too")
        await bench.press("s")
        assert (started.pop().game, load_preferences().choices.game) == ("tones", "comet")
        await choose("game", "ball", "is played with open eyes")
        await bench.press("s")
        assert not started
        await choose("protocol", "beta-smr", "Game         Comet")
        await bench.sees("left at C3, right at C4")

    Bench().drive(script, (200, 40))


def test_maker(snap_compare, monkeypatch):
    monkeypatch.delenv("NO_COLOR", raising=False)
    bench = Bench()

    async def reach(pilot):
        bench.pilot = pilot
        await open_maker(bench, "beta-smr")
        await bench.press("down", "down", "left", then="SMR 11.5-14.5 Hz")

    assert snap_compare(bench.app, terminal_size=(80, 24), run_before=reach)
