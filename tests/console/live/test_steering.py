"""The keys of a replay, and the change of site or protocol."""

from datetime import UTC, datetime

import pytest

from nfb_tui.console.live.dashboard import Dashboard
from nfb_tui.console.live.scope.history import BandHistory
from nfb_tui.records.sessions import every_session_folder, load_sessions
from nfb_tui.session.request import SessionRequest
from nfb_tui.session.simulation import simulate_session
from tests.console.bench import Bench


def test_a_replay_has_the_keys_and_the_help_of_a_player():
    started = datetime(2026, 1, 5, tzinfo=UTC)
    folder = simulate_session(
        trainee_id=None, started=started, seed=1, baseline_s=15, duration_s=20
    )

    async def script(bench):
        await bench.sees("Playing 1×")
        await bench.press("space", "plus", "plus", "home", "n", "right", then="0:25 of 0:35")
        await bench.sees("Paused 4×")
        await bench.sees("Trial 1 of 1 · 0:10 left")
        await bench.press("end", then="The end")
        await bench.press("pageup", then="Baseline · 0:15 left")
        await bench.press("question_mark", then="Go back a minute")
        assert "Raise" not in bench.text

    Bench(SessionRequest(source=f"replay:{folder}", replay_of=folder)).drive(script)


@pytest.mark.slow
def test_site_and_protocol_are_changed_in_a_rest_and_the_summary_has_both_parts():
    async def script(bench):
        await bench.sees("How do you feel?")
        await bench.press("escape", "enter", then="Baseline ·")
        await bench.flow(6, then="Enter accepts it")
        await bench.press("enter", then="Trial 1 of 3")
        assert "s Site" not in bench.text
        await bench.flow(3, then="s Site")
        await bench.answer("s", "[b]Oz", then="no channel '[b]Oz'")
        assert "Channels: Fz, C3, C4" in bench.text
        await bench.until(lambda: bench.app.client.snapshot.feedback.phase == "paused")
        bench.app.focused.value = "C3-C4"
        bench.app.screen.query_one("#protocol").value = "smr"
        await bench.press("enter", then="SMR at C3-C4")
        bench.source.start = bench.source.allowed
        await bench.press("enter", then="Baseline ·")
        await bench.flow(6, then="Enter accepts it")
        await bench.press("enter", then="Trial 1 of 2")
        await bench.press("q", then="End the session?")
        await bench.press("y", then="How hard did you try?")
        await bench.press("escape", then="Part 2: SMR at C3-C4")
        assert "Part 1: Theta/beta at Fz" in bench.text

    request = SessionRequest(source="sim", plan="short", baseline_s=5, duration_s=2)
    Bench(request, blinks_per_minute=0).drive(script)
    first, second = load_sessions(every_session_folder())[0]
    assert second.summary.continues == first.summary.id


def test_the_crossover_chart_gives_way_when_the_protocol_changes():
    async def script(bench):
        await bench.sees("Baseline ·")
        await bench.flow(7, then="Amplitudes over the session")
        await bench.press("p", then="s Site")
        # The next part's first snapshot may come before the chart has lost its place.
        dashboard = bench.app.screen.query_one(Dashboard)
        dashboard.scope.band_history, dashboard.scope._drawn = BandHistory(()), {}
        dashboard.update(force=True)
        await bench.press("s", then="Channels:")
        bench.app.screen.query_one("#protocol").value = "smr"
        await bench.press("enter", then="SMR at C4")
        assert "Amplitudes over the session" not in bench.text

    request = SessionRequest(source="sim", protocol="alpha-theta", site="C3", baseline_s=5)
    Bench(request, blinks_per_minute=0).drive(script)
