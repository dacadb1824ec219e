"""Valid protocols of every shape, from a seed."""

import random

from profiles.protocol import Protocol

TEXTS = ("Plain", 'He said "β" \\ 北', "[bold]x[/]", "# a = 1", "it's\ttabbed\nand \x7f 🙂")


def made_protocol(seed, texts=TEXTS):
    chance = random.Random(seed)
    signals = ["a", "left", "c3", "far_back"][: chance.choice([0, 0, 1, 2, 2, 3, 4])]

    def some(**choices):
        return {key: chance.choice(one) for key, one in choices.items() if chance.random() < 0.5}

    def edges(least):
        low = least + chance.choice([0, 1, 2.5, chance.uniform(0, 9)])
        return [low, low + chance.choice([1, 2.25, chance.uniform(0.6, 9)])]

    def signal():
        return {"signal": chance.choice(signals)} if signals else {}

    bands = {"whole": [0.5, 45], "alpha": edges(7), "own": {"hz": edges(1), **signal()}}
    bands |= some(peak=[{"hz": edges(-4), "from_alpha": True}])
    measures = some(
        ratio=[{"formula": "ratio", "of": "alpha", "over": "whole", **signal()}],
        calm=[{"formula": "focus", "of": "own", **some(scale=[1e-7, 100, 1e22], label=texts)}],
        share=[{"formula": "relative", "of": "alpha", "over": "whole", **signal()}],
    )
    if len(signals) > 1:
        measures |= some(
            tilt=[{"formula": "asymmetry", "of": "alpha"}],
            step=[{"formula": "coherence", "of": "alpha"}],
            cross=[{"formula": "ratio", "of": "alpha_a", "over": "whole_left"}],
        )
    targets = [{"measure": name} for name in [*measures, "own_uv2"]]
    targets.append({"measure": "alpha_uv2", **(signal() if len(signals) > 1 else {})})
    criteria = [
        target | {"keep": chance.choice(["above", "below", "inside"])} | some(role=["guard"])
        for target in chance.sample(targets, chance.randint(1, len(targets)))
    ]
    for criterion in criteria:
        if criterion["keep"] != "inside" and criterion["measure"] != "tilt":
            criterion |= some(factor=[1, 0.8])
    options = some(
        description=texts,
        site=[",".join(["C3-C4", "P3+P4", "Fz", "2"][: len(signals) or 1])],
        eyes=["open", "closed"],
        game=["tones"],
        estimator=["least-squares", "fft"],
        average_s=[0, 2.5],
        individual_bands=[True, False],
        gate=["eyes"],
        sleep_guard=["own"],
        dwell_s=[0, 0.25, 1],
        baseline_trim_s=[10],
    )
    if "step" in measures:
        options |= {"estimator": "least-squares", "average_s": 4}
    level = chance.choice(targets) | some(better=["lower"])
    parts = {"bands": bands, "measures": measures, "level": level, "criteria": criteria}
    return Protocol(name="made", title=chance.choice(texts), signals=signals, **parts, **options)
