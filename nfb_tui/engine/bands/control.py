"""Moving a band while the session runs, with its thresholds worked out again from the baseline."""

from collections.abc import Mapping

import numpy as np

from nfb_tui.dsp.arrays import Band
from nfb_tui.dsp.band_power import design_steps
from nfb_tui.engine import commands
from nfb_tui.engine.artifacts import ArtifactWatch
from nfb_tui.engine.bands.meter import estimator_of, refuse_bands_in_hum
from nfb_tui.engine.commands import RefusedError
from nfb_tui.engine.measures import Measures
from nfb_tui.engine.output import OutputBuffer
from nfb_tui.engine.phases import PhaseControl
from nfb_tui.engine.pipeline import Pipeline
from nfb_tui.engine.reference import MeasuredBaseline, Work, finish
from nfb_tui.engine.undo import BandChange
from nfb_tui.errors import NfbError
from nfb_tui.records.events import BandEvent
from profiles.bands import LEAST_HZ


class BandControl:
    """Carries out the operator's changes to bands.

    Measuring the baseline again takes longer than a hop, so it is done a little at each hop while
    feedback goes on in the old band. The change is logged when it takes effect, and a replay
    makes it at once at that time.
    """

    def __init__(
        self,
        pipeline: Pipeline,
        phases: PhaseControl,
        artifacts: ArtifactWatch,
        output: OutputBuffer,
    ) -> None:
        self._pipeline = pipeline
        self._phases = phases
        self._artifacts = artifacts
        self._output = output
        self.wanted: dict[str, Band] = {}
        """The edges that have been asked for and are not yet in force."""
        self._work: Work[None] | None = None

    @property
    def is_busy(self) -> bool:
        return self._work is not None

    def apply(self, command: commands.BandCommand) -> None:
        self._require_movable()
        if isinstance(command, commands.RepeatBandChange):
            for name, hz in command.bands.items():
                self._require_known(name)
                self._check(name, hz, command.bands)
            for name, hz in command.bands.items():
                self._want(name, hz)
            if self._work:
                finish(self._work)
            return
        self._require_known(command.band)
        bands = self._pipeline.measures.bands | self.wanted
        before = bands[command.band]
        if isinstance(command, commands.MoveBand):
            edges = round(before[0] + command.low_hz, 9), round(before[1] + command.high_hz, 9)
        else:
            edges = command.low_hz, command.high_hz
        self._check(command.band, edges, self.wanted)
        self._phases.undo.changes.append(BandChange(command.band, before))
        self._want(command.band, edges)

    def undo(self) -> None:
        """Take back the newest change by hand, to a band or to a threshold."""
        control, history = self._phases.threshold_control, self._phases.undo
        position = history.newest(control.rules.thresholds if control else ())
        change = history.changes[position]
        if isinstance(change, BandChange):
            self._require_movable()
            self._want(change.band, change.before)
        elif control:
            control.restore(change)
        del history.changes[position]

    def step(self) -> None:
        """Do one hop's share of a change that is under way."""
        if self._work and self._phases.collector:
            self._output.log_notice("The band was not moved, since a baseline had begun.")
            self._work, self.wanted = None, {}
        elif self._work:
            next(self._work, None)

    def _require_movable(self) -> None:
        if self._phases.collector:
            step = self._phases.schedule.step.kind
            raise RefusedError(f"Bands stay as they are during the {step}. Wait for its end.")

    def _want(self, band: str, edges: Band) -> None:
        self.wanted[band] = edges
        self._work = self._move()

    def _require_known(self, band: str) -> None:
        if band not in (bands := self._pipeline.measures.bands):
            raise RefusedError(f"There is no band {band!r}. Use one of {', '.join(bands)}.")

    def _check(self, band: str, edges: Band, others: Mapping[str, Band]) -> None:
        measures, info = self._pipeline.measures, self._pipeline.montage.info
        protocol = measures.protocol
        refusal = f"{protocol.label(band)} cannot be {edges[0]:.3g}-{edges[1]:.3g} Hz"
        if not LEAST_HZ <= edges[0] <= edges[1] - LEAST_HZ + 1e-9:
            raise RefusedError(f"{refusal}. Its lower edge and its width must be 0.5 Hz or more.")
        bands = {**measures.bands, **others, band: edges}
        try:
            moved = Measures(protocol, None, info, bands)
            refuse_bands_in_hum(protocol.name, {band: edges}, info.sampling_rate_hz)
        except NfbError as error:
            raise RefusedError(str(error)) from None
        for name, measure in protocol.measures.items():
            if measure.formula == "relative" and moved.formulas[name].shared < 1 - 1e-9:
                raise RefusedError(
                    f"{refusal}: {protocol.label(name)} needs {measure.of} within {measure.over}."
                )

    def _move(self) -> Work[None]:
        pipeline, reference = self._pipeline, self._phases.reference
        own = pipeline.own_measures.bands
        moved = {
            name: edges
            for name, edges in (pipeline.moved | self.wanted).items()
            if not np.allclose(edges, own[name], rtol=0, atol=1e-6)
        }
        measured = None
        estimator = estimator_of(pipeline.measures.protocol)
        for edges in self.wanted.values():
            for _ in design_steps(estimator, edges, pipeline.montage.rate_hz, pipeline.alpha_hz):
                yield
        if reference:
            meter = pipeline.new_meter(moved)
            yield
            measured = yield from reference.measure_again(meter)
            yield
        self._put_in_force(moved, measured)

    def _put_in_force(self, moved: dict[str, Band], measured: MeasuredBaseline | None) -> None:
        pipeline, output = self._pipeline, self._output
        reference, control = self._phases.reference, self._phases.threshold_control
        before = pipeline.measures.bands
        self._work, self.wanted = None, {}
        pipeline.move_bands(moved)
        if reference and control and measured:
            self._artifacts.rescale(_factors(reference.measured, measured), measured.measures)
            reference.rebase(measured)
            control.rebase(measured.measures, *reference.for_thresholds())
        output.summary.moved_bands = moved
        output.pending.summary_changed = True
        changed = {name: hz for name, hz in pipeline.measures.bands.items() if hz != before[name]}
        if changed:
            output.log(
                BandEvent(
                    t=output.timestamp,
                    bands=changed,
                    previous={name: before[name] for name in changed},
                    thresholds={one.name: one.value for one in control.rules.criteria}
                    if control
                    else {},
                    reward_percent=control.rules.baseline_reward_percent() if control else None,
                )
            )


def _factors(old: MeasuredBaseline, new: MeasuredBaseline) -> list[float]:
    """How many times larger each power was in the baseline, in the new bands."""
    count = len(new.measures.signal_bands)
    factors = (new.powers[:, :count].mean(axis=0) / old.powers[:, :count].mean(axis=0)).tolist()
    for formula in new.measures.coherences:
        factors += 2 * [(factors[formula.of] * factors[formula.over]) ** 0.5]
    return list(factors)
