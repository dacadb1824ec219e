from dataclasses import replace

import numpy as np

from nfb_tui.console.wiring.checks import Checks
from sources.naming import name_inputs
from sources.simulator import Script, Simulator

CALM = Script(blinks_per_minute=0, clenches_per_minute=0)


def feed(checks, samples):
    return [checks.feed(second) for second in np.split(samples, len(samples) // 250)][-1]


def test_each_check_waits_for_its_own_gesture():
    person = Simulator(1, labels=["Fz"], script=replace(CALM, clenches=((29, 31),)))
    checks, t_s = Checks(person.info), np.arange(6 * 250)[:, None] / 250
    assert feed(checks, person.generate(11 * 250)).check == "blink"
    waiting = feed(checks, person.generate(11 * 250))
    assert (waiting.check, waiting.is_overdue) == ("blink", True)
    blinks = 120 * np.exp(-0.5 * ((t_s % 1 - 0.5) / 0.06) ** 2)
    assert feed(checks, person.generate(6 * 250) + blinks).check == "clench"
    assert feed(checks, person.generate(6 * 250)).check == "eyes"
    alpha = 25 * np.sin(2 * np.pi * 10 * t_s)
    assert feed(checks, person.generate(6 * 250) + alpha).outcomes == ("passed",) * 4


def test_hum_is_pointed_out_and_holds_nobody_up():
    person = Simulator(1, labels=["Fz"], script=replace(CALM, mains_uv=200))
    progress = feed(Checks(person.info), person.generate(11 * 250))
    assert (progress.check, progress.problems) == ("blink", (("Fz", "mains"),))


def test_a_wire_on_the_wrong_pin_is_found_and_passes_nothing():
    person = Simulator(1, labels=["Fz", "Cz", "Pz"], script=CALM)
    checks = Checks(replace(person.info, channels=name_inputs(person.info.channels, ["Fz"])))
    progress = feed(checks, person.generate(12 * 250) * [0, 0, 1])
    assert (progress.check, progress.stray_input) == ("contact", 3)
    checks.skip()
    progress = feed(checks, person.generate(10 * 250) * [0, 0, 1])
    assert (progress.outcomes, progress.has_rest) == (("skipped",), False)
