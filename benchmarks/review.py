"""The review: how often its sentence is right, and how long its jobs take."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.made_records import THETA_BETA, course, write_trainee
from nfb_tui.dsp.arrays import Floats
from nfb_tui.review.progress.trend import fit_trend
from nfb_tui.review.stats.analysis import Fit, analyse
from nfb_tui.review.stats.anova import two_way_anova
from nfb_tui.review.stats.grid import Grid, Observation, build_grid

_CHILDREN_SITES = "Fp1,Fp2,F3,F4,C3,C4,P3,P4,O1,O2,F7,F8,T7,T8,P7,P8,Fz,Cz,Pz"
_TRAINEES = 2000
_TABLES = 500

# In a fresh process, so that every import that the screen needs is paid for.
_OPEN_TRAINEE = """
import time
from textual.app import App

class Console(App):
    def on_ready(self):
        self.began = time.perf_counter(), time.process_time()
        from nfb_tui.console.review import TraineeReviewScreen
        self.push_screen(TraineeReviewScreen("t00"))
        self.timer = self.set_interval(0.01, self.look)

    def look(self):
        if any(table.row_count == 40 for table in self.screen.query("#sessions")):
            self.timer.stop()
            self.screen.call_after_refresh(self.done)

    def done(self):
        self.exit((time.perf_counter() - self.began[0], time.process_time() - self.began[1]))

print(*Console().run(headless=True, size=(140, 40)))
"""


def main() -> None:
    _print_error_rates()
    _print_fit_rates()
    print("\n| Job | Seconds | CPU seconds | Target |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        usual_home = os.environ.get("NFB_HOME", "")
        os.environ["NFB_HOME"] = folder
        try:
            _print_times(Path(folder))
        finally:
            os.environ["NFB_HOME"] = usual_home


def _print_error_rates() -> None:
    print(f"| Simulated trainees | Improving, of 200 | Of {_TRAINEES} |\n|---|---|---|")
    cases = {
        "No learning, 12 sessions": (12, 1.0, 0.0),
        "No learning, 12 sessions, days correlated 0.4": (12, 1.0, 0.4),
        "No learning, 40 sessions, days correlated 0.4": (40, 1.0, 0.4),
        "A fall of 30 % over 12 sessions": (12, 0.7, 0.0),
    }
    for name, (sessions, change, correlation) in cases.items():
        said = []
        for seed in range(_TRAINEES):
            table = course(seed, sessions=sessions, change=change, day_correlation=correlation)
            trend = fit_trend(dict(enumerate(np.exp(np.log(table).mean(axis=1)))), THETA_BETA)
            said.append(trend is not None and trend.change.verdict == "improving")
        print(f"| {name} | {100 * np.mean(said[:200]):.1f} % | {100 * np.mean(said):.1f} % |")
    print("\n| ANOVA of 1000 tables with no effect | Raw p < 0.05 | Corrected |\n|---|---|---|")
    results = [two_way_anova(np.log(course(seed, day_to_day=0))) for seed in range(1000)]
    for factor in ("session", "minute"):
        effects = [getattr(result, factor) for result in results]
        raw, corrected = 100 * np.mean(
            [(e.p < 0.05, e.p_dependent < 0.05) for e in effects], axis=0
        )
        print(f"| {factor.capitalize()} | {raw:.1f} % | {corrected:.1f} % |")


def _print_fit_rates() -> None:
    def dropout(seed: int, *, levelled: bool) -> Fit:
        grid = _group_with_dropout(seed)
        return analyse(grid if levelled else replace(grid, levelled=grid.means)).linear["x"]

    def over_minutes(seed: int, sessions: int) -> Fit:
        return analyse(_grid(x=course(seed, sessions=sessions))).logarithmic["x"]

    cases: dict[str, Callable[[int], Fit]] = {
        "Line over sessions": lambda seed: analyse(_grid(x=course(seed))).linear["x"],
        "The same, days correlated at 0.4": lambda seed: analyse(
            _grid(x=course(seed, day_correlation=0.4))
        ).linear["x"],
        "Three of six leave early, levels left in": lambda seed: dropout(seed, levelled=False),
        "Three of six leave early": lambda seed: dropout(seed, levelled=True),
        "Logarithm over minutes, 12 sessions": lambda seed: over_minutes(seed, 12),
        "The same, 3 sessions": lambda seed: over_minutes(seed, 3),
        "The same, 1 session": lambda seed: over_minutes(seed, 1),
        "Correlation with Focus": lambda seed: analyse(
            _grid(x=course(seed), focus=course(_TABLES + seed))
        ).with_focus["x"],
    }
    print(
        f"\n| Fits to {_TABLES} tables with no effect | Raw p < 0.05 | Corrected |\n|---|---|---|"
    )
    for name, fit_of in cases.items():
        fits = map(fit_of, range(_TABLES))
        raw, corrected = 100 * np.mean([(f.p < 0.05, f.p_corrected < 0.05) for f in fits], axis=0)
        print(f"| {name} | {raw:.1f} % | {corrected:.1f} % |")


def _grid(**tables: Floats) -> Grid:
    sessions, minutes = tables["x"].shape
    return Grid(range(1, sessions + 1), range(1, minutes + 1), 1, tables, tables)


def _group_with_dropout(seed: int) -> Grid:
    """Six trainees who do not learn, each at their own level. Three of them leave early."""
    levels = np.random.default_rng(seed).lognormal(sigma=0.3, size=6)
    return build_grid(
        Observation(str(who), session + 1, minute + 1, {"x": level * value})
        for who, (level, sessions) in enumerate(zip(levels, (4, 6, 8, 12, 12, 12), strict=True))
        for (session, minute), value in np.ndenumerate(course(6 * seed + who, sessions=sessions))
    )


def _print_times(folder: Path) -> None:
    for number in range(18):
        ratios = course(number, sessions=40, minutes=30, change=0.8)
        write_trainee(f"t{number:02}", f"Trainee {number}", ratios)
    opened = [_python("-c", _OPEN_TRAINEE).split() for _ in range(5)]
    seconds, cpu = (median(map(float, column)) for column in zip(*opened, strict=True))
    print(f"| Open a trainee of 40 sessions, imports included | {seconds:.2f} | {cpu:.2f} | 1 |")
    _time("Report a group of 18 × 40 sessions", "30", "report", "--all", f"--out={folder}/g.html")
    _time("Export that group", "", "export", f"--out={folder}/export")
    _time("Make the example trainee", "", "example")
    if data := os.environ.get("NFB_TEST_DATA"):
        cohort = f"{data}/adhd/cohort.csv"
        options = ("--rate=128", "--unit=counts", f"--channels={_CHILDREN_SITES}", "--json")
        _time("Assess 61 children at 19 sites", "60", "assess", cohort, *options)


def _time(job: str, target: str, *arguments: str) -> None:
    began, before = time.perf_counter(), os.times()
    _python("-m", "nfb_tui", *arguments)
    seconds, after = time.perf_counter() - began, os.times()
    cpu = (
        after.children_user + after.children_system - before.children_user - before.children_system
    )
    print(f"| {job} | {seconds:.1f} | {cpu:.1f} | {target} |")


def _python(*arguments: str) -> str:
    command = [sys.executable, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


if __name__ == "__main__":
    main()
