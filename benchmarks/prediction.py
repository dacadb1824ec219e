"""Prediction on a simulated cohort with known coupling, and on real children."""

import os
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.io import savemat

from nfb_tui.dsp.arrays import Band, Floats
from nfb_tui.predict.evaluation import Evaluation, evaluate
from nfb_tui.predict.method import BANDS_HZ, PredictionSettings
from nfb_tui.predict.people import gather_people
from sources import InputOptions
from sources.scalp import site_position

PLANTED = ("F3", "Fz", "F4", "C3", "Cz", "C4")
SITES = (
    *("Fp1", "Fp2", "AF3", "AF4", "F7", "F3", "Fz", "F4", "F8", "FC5", "FC1", "FC2", "FC6"),
    *("T7", "C3", "Cz", "C4", "T8", "CP5", "CP1", "CP2", "CP6", "P7", "P3", "Pz", "P4", "P8"),
    *("PO3", "PO4", "O1", "Oz", "O2"),
)
ADHD_CHANNELS = "Fp1,Fp2,F3,F4,C3,C4,P3,P4,O1,O2,F7,F8,T7,T8,P7,P8,Fz,Cz,Pz"
_EPOCHS, _EPOCH_S = 20, 1.1


def simulate_cohort(
    folder: Path,
    *,
    people: int = 60,
    sites: tuple[str, ...] = SITES,
    rate_hz: int = 500,
    bands: tuple[str, ...] = ("alpha", "beta"),
    seed: int = 0,
) -> Path:
    """Write epochs of 1/f noise that spreads between neighbours, differently in each person.

    Everyone has a rhythm shared among the planted sites. It is stronger in the responders.
    """
    random = np.random.default_rng(seed)
    length = round(_EPOCH_S * rate_hz)
    frequencies_hz = np.fft.rfftfreq(length, 1 / rate_hz)

    def noise(channels: int, band: Band) -> Floats:
        white = np.fft.rfft(random.normal(size=(_EPOCHS, channels, length)))
        inside = (frequencies_hz >= band[0]) & (frequencies_hz <= band[1])
        return np.fft.irfft(white * inside / np.sqrt(np.maximum(frequencies_hz, 1)), length)

    places = np.array([site_position(site) for site in sites], float)
    distances = np.linalg.norm(places[:, None] - places, axis=-1)
    rows = ["file,person,label"]
    for person in range(people):
        responds = person % 2
        spread = np.exp(-distances / random.uniform(0.12, 0.2))
        spread *= random.uniform(0.6, 1.4, spread.shape)
        epochs = spread / np.linalg.norm(spread, axis=1, keepdims=True) @ noise(len(sites), (1, 99))
        for band in bands:
            strength = random.normal(0.9 if responds else 0.35, 0.15)
            epochs += strength * np.isin(sites, PLANTED)[:, None] * noise(1, BANDS_HZ[band])
        fields = {"data": 100 * epochs, "fs": rate_hz, "labels": np.array(sites, object)}
        savemat(folder / f"p{person}.mat", fields)
        rows.append(f"p{person}.mat,p{person},{'responder' if responds else 'non-responder'}")
    (folder / "cohort.csv").write_text("\n".join(rows), encoding="utf-8")
    return folder / "cohort.csv"


def _row(name: str, evaluation: Evaluation, note: str) -> None:
    found = evaluation.accuracy
    print(
        f"| {name} | {found.accuracy:.0%} ({found.ci95[0]:.0%} to {found.ci95[1]:.0%}) "
        f"| {found.auc:.2f} | {evaluation.by_epoch.max():.0%} | {note} |",
        flush=True,
    )


def main() -> None:
    print("| Cohort | By person (95 % interval) | AUC | By epoch | Note |\n|---|---|---|---|---|")
    for bands in (("alpha", "beta"), ("beta",)):
        with tempfile.TemporaryDirectory() as folder:
            people = gather_people(
                simulate_cohort(Path(folder), bands=bands), PredictionSettings(), None
            )
        evaluation = evaluate(people, PredictionSettings())
        chosen = {people.channels[channel] for channel in evaluation.selection.chosen}
        note = f"{len(chosen & set(PLANTED))} of 6 chosen, {len(chosen - set(PLANTED))} others"
        _row(f"Simulated, coupling in {' and '.join(bands)}", evaluation, note)
    if not (data := os.environ.get("NFB_TEST_DATA")):
        print("\nNFB_TEST_DATA is not set, so the real cohort is left out.")
        return
    settings = PredictionSettings(
        options=InputOptions.parse(rate=128, unit="counts", channels=ADHD_CHANNELS)
    )
    began_s, cpu_s = time.perf_counter(), sum(os.times()[:4])
    people = gather_people(Path(data) / "adhd" / "cohort.csv", settings, None)
    evaluation = evaluate(people, settings)
    took = f"{time.perf_counter() - began_s:.0f} s, {sum(os.times()[:4]) - cpu_s:.0f} s of CPU"
    _row("61 children, diagnoses", evaluation, took)
    accuracies = []
    for seed in range(1, 6):
        labels = np.random.default_rng(seed).permutation(people.is_positive)
        shuffled = evaluate(replace(people, is_positive=labels), settings)
        accuracies.append(shuffled.accuracy.accuracy)
        _row(f"The same, shuffle {seed}", shuffled, f"mean so far {np.mean(accuracies):.0%}")


if __name__ == "__main__":
    main()
