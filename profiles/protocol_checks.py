"""What a protocol's parts must have in common. Each mistake is named by its key, with its fix."""

from typing import TYPE_CHECKING

from profiles.formulas import FORMULAS

if TYPE_CHECKING:
    from profiles.protocol import Criterion, Level, Protocol

_COLUMNS_IN_USE = ("t", "phase", "trial", "level", "goal", "reward", "points", "artifact")
_LEAST_COHERENCE_S = 4.0


def check_protocol(protocol: "Protocol") -> None:
    """Raise ValueError at the first mistake."""
    _check_bands(protocol)
    _check_measures(protocol)
    _check_criteria(protocol)


def _check_bands(protocol: "Protocol") -> None:
    if len(set(protocol.signals)) < len(protocol.signals):
        raise ValueError("signals: a name is there twice. Give each signal its own")
    count = 0
    for name in protocol.bands:
        band = protocol.band(name)
        if problem := band.problem():
            raise ValueError(f"bands.{name}: {problem}")
        _require_signal(protocol, f"bands.{name}", band.signal)
        count += 1 if band.signal else protocol.signal_count
    if len(protocol.signal_bands) < count:
        raise ValueError("bands: one has the name of another band and its signal. Rename it")
    for unused in set(range(protocol.signal_count)) - {
        s for _, s in protocol.signal_bands.values()
    }:
        raise ValueError(f"signals: {protocol.signals[unused]} has no band. Give it one")
    if protocol.sleep_guard is not None:
        _require("sleep_guard", protocol.sleep_guard, tuple(protocol.signal_bands))


def _check_measures(protocol: "Protocol") -> None:
    for name, measure in protocol.measures.items():
        key, scale = f"measures.{name}", FORMULAS[measure.formula]
        if name in _COLUMNS_IN_USE or name.endswith(("_uv2", "_threshold", "_limit_uv")):
            raise ValueError(f"{key}: the record uses that name. Choose another")
        if scale.between_signals and protocol.signal_count < 2:
            raise ValueError(
                f'{key}: {measure.formula} needs two signals. Add signals = ["left", "right"]'
            )
        if scale.band_count == 1 and measure.over is not None:
            raise ValueError(f"{key}.over: {measure.formula} is made of one band. Remove it")
        _require_signal(protocol, key, measure.signal)
        parts = [*protocol.parts(name), None][: scale.band_count]
        for field, part in zip(("of", "over"), parts, strict=False):
            _require_band(protocol, f"{key}.{field}", part, measure.signal)
        if problem := _misfit(protocol, name):
            raise ValueError(f"{key}: {problem}")
    _require_measure(protocol, "level", protocol.level)


def _misfit(protocol: "Protocol", name: str) -> str:
    """Why a measure's bands do not suit its formula, or an empty string."""
    formula, parts = (
        protocol.formula(name),
        [protocol.signal_bands[key] for key in protocol.parts(name)],
    )
    if FORMULAS[formula].between_signals and parts[0].signal == parts[1].signal:
        return f"{formula} compares two signals. Name a band that is measured in both"
    if formula == "relative":
        (low, high), (lowest, highest) = (protocol.bands_for(None)[one.band] for one in parts)
        if parts[0].signal != parts[1].signal or not lowest <= low < high <= highest:
            return f"relative power needs {parts[0].band} within {parts[1].band}, in one signal"
    if formula == "coherence":
        if parts[0].band != parts[1].band:
            return "coherence is of one band in both signals. Remove over"
        if protocol.estimator != "least-squares":
            return "coherence needs the default estimator. Remove the key estimator"
        if protocol.average_s < _LEAST_COHERENCE_S:
            return f"coherence needs time. Set average_s to {_LEAST_COHERENCE_S:g} or more"
    return ""


def _check_criteria(protocol: "Protocol") -> None:
    for index, criterion in enumerate(protocol.criteria):
        key, measure = f"criteria[{index + 1}]", protocol.measure_of(criterion)
        _require_measure(protocol, key, criterion)
        if measure in map(protocol.measure_of, protocol.criteria[:index]):
            raise ValueError(f'{key}.measure: it has a criterion already. Use keep = "inside"')
        if criterion.keep == "inside" and criterion.factor is not None:
            raise ValueError(f"{key}.factor: a range is set by its pass rate. Remove it")
        if protocol.formula(measure) == "asymmetry" and criterion.factor is not None:
            raise ValueError(f"{key}.factor: asymmetry can be 0 or negative. Remove it")


def _require_signal(protocol: "Protocol", key: str, signal: str | None) -> None:
    if signal is not None and not protocol.signals:
        raise ValueError(f'{key}.signal: no signals are named. Add signals = ["{signal}"]')
    if signal is not None:
        _require(f"{key}.signal", signal, protocol.signals)


def _require_band(protocol: "Protocol", key: str, band: str | None, signal: str | None) -> None:
    if band in protocol.bands and band not in protocol.signal_bands:
        raise ValueError(
            f'{key}: {band} is measured in each signal. Add signal = "{protocol.signals[0]}", '
            "or another of them"
        )
    _require(key, band, tuple(protocol.signal_bands))
    if band and signal and protocol.signals[protocol.signal_bands[band].signal] != signal:
        raise ValueError(f"{key}: {band} is not measured in {signal}. Remove the key signal")


def _require_measure(protocol: "Protocol", key: str, part: "Criterion | Level") -> None:
    _require_signal(protocol, key, part.signal)
    measure = protocol.measure_of(part)
    band = measure.removesuffix("_uv2")
    if band != measure and (band in protocol.bands or band in protocol.signal_bands):
        _require_band(protocol, f"{key}.measure", band, part.signal)
    _require(f"{key}.measure", measure, protocol.measure_names)
    if measure in protocol.measures and part.signal:
        raise ValueError(f"{key}.signal: only a band's power takes it. Remove it")


def _require(key: str, value: str | None, known: tuple[str, ...]) -> None:
    if value not in known:
        problem = "is missing" if value is None else f"{value!r} is not defined"
        raise ValueError(f"{key}: {problem}. Use one of {', '.join(known)}")
