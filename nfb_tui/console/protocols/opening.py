"""From a protocol to a draft."""

from nfb_tui.console.protocols.draft import Draft, as_name, as_text
from profiles.protocol import Protocol, plain_label


def draft_of(protocol: Protocol) -> Draft:
    draft = Draft()
    draft.add(
        "general",
        title=protocol.title,
        description=protocol.description,
        count=str(protocol.signal_count),
        signals=_signal_names(protocol),
        site=protocol.site or "",
        eyes=protocol.eyes,
        game=protocol.game or "",
    )
    bands = _add_bands(draft, protocol)
    targets = {f"{key}_uv2": reference for key, reference in bands.items()}
    for name, measure in protocol.measures.items():
        of, *over = (bands[key] for key in protocol.parts(name))
        targets[name] = draft.add(
            "measure",
            name=_as_typed(name),
            formula=measure.formula,
            of=of,
            over=over[0] if over else "",
            scale=as_text(measure.scale),
            label=measure.label,
        ).id
    draft.add("level", measure=targets[protocol.trained], better=protocol.level.better)
    for criterion in protocol.criteria:
        draft.add(
            "criterion",
            measure=targets[protocol.measure_of(criterion)],
            keep=criterion.keep,
            role=criterion.role,
            factor=as_text(criterion.factor) if criterion.factor else "",
        )
    draft.add(
        "measuring",
        individual_bands="yes" if protocol.individual_bands else "",
        average_s=as_text(protocol.average_s),
        estimator=protocol.estimator,
        gate=protocol.gate,
        sleep_guard=bands.get(protocol.sleep_guard or "", ""),
        baseline_trim_s=as_text(protocol.baseline_trim_s),
    )
    draft.add(
        "points",
        dwell_s=as_text(protocol.dwell_s),
        point_interval_s=as_text(protocol.point_interval_s),
    )
    return draft


def _signal_names(protocol: Protocol) -> str:
    """The usual names are left out, so that they follow a change in the number of signals."""
    is_usual = protocol.signal_count == 1 or protocol.signals == ("left", "right")
    return "" if is_usual else ", ".join(protocol.signals)


def _add_bands(draft: Draft, protocol: Protocol) -> dict[str, str]:
    """Return a reference for each key of `Protocol.signal_bands`."""
    ids = {}
    for name in protocol.bands:
        band = protocol.band(name)
        ids[name] = draft.add(
            "band",
            name=_as_typed(name),
            low=as_text(band.hz[0]),
            high=as_text(band.hz[1]),
            from_alpha="yes" if band.from_alpha else "",
            signal=str(protocol.signals.index(band.signal)) if band.signal else "",
        ).id
    return {key: f"{ids[band]}:{signal}" for key, (band, signal) in protocol.signal_bands.items()}


def _as_typed(name: str) -> str:
    """A name as people write it, if that spells the same name again."""
    return plain_label(name) if as_name(plain_label(name)) == name else name
