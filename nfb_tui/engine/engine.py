"""The engine's one entrance: samples and commands go in, and feedback and output come out."""

from collections import deque
from contextlib import suppress

import numpy as np

from games import Feedback
from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.artifact_features import ArtifactFeatures
from nfb_tui.dsp.bridge import GapBridge
from nfb_tui.engine import commands
from nfb_tui.engine.adaptation import ADAPT_EVERY_S
from nfb_tui.engine.config import EngineConfig
from nfb_tui.engine.output import Output, OutputBuffer
from nfb_tui.engine.phases import PhaseControl
from nfb_tui.engine.pipeline import Pipeline
from nfb_tui.engine.recent import RecentUpdates
from nfb_tui.engine.status import Gauge, RecentRates, Status
from nfb_tui.engine.thresholds import Threshold
from nfb_tui.records.events import GapEvent
from nfb_tui.records.feedback import Update
from nfb_tui.records.summary import SessionSummary
from profiles.difficulty import Profile

_LOST_AFTER_S = 1.0
_LONGEST_BLOCK_HOPS = 2000


class Engine:
    """One session as a deterministic function of its samples and commands.

    Its clock is the sample count, and it updates once a hop. So any chunking of the same samples
    gives the same result, whether they are live, replayed or simulated.
    """

    def __init__(self, config: EngineConfig, summary: SessionSummary) -> None:
        montage = config.montage
        self.config = config
        self.summary = summary
        """The engine fills this in as the session goes on."""
        self.latest: Update | None = None
        self._output = OutputBuffer(summary)
        self._pipeline = Pipeline(montage, config.protocol, config.iaf_hz, use_gate=config.use_gate)
        self._recent = RecentUpdates(montage, len(config.protocol.measure_names))
        self._phases = PhaseControl(config, self._pipeline, self._recent, self._output)
        self._script = deque(config.script)
        self._bridge = GapBridge(montage.rate_hz, len(montage.channels))
        self._gate = self._pipeline.new_gate()
        self._provisional_limits = self._pipeline.limits_from([])
        self._unprocessed: Floats = np.empty((0, len(montage.channels)))
        self._stale_span = (0, 0)
        self._hops = self._missing_hops = 0
        self._hops_a_second = montage.hops(1)
        self._artifact = ""
        self._was_paused = False
        self._held_values: list[float] | None = None
        self._misses: tuple[str, ...] = ()

    @property
    def finished(self) -> bool:
        return self._phases.finished

    @property
    def t_s(self) -> float:
        """Seconds of signal so far."""
        return self._output.t_s

    @property
    def bands(self) -> dict[str, tuple[float, float]]:
        """The edges of the bands in force, in hertz."""
        return self._pipeline.measures.bands

    def feed(self, samples: Floats, stale: int = 0) -> int:
        """Process samples, of which the first `stale` came too late to be rewarded.

        Gives how many of them belong to the session: all, unless it ends among them.
        """
        montage, schedule = self.config.montage, self._phases.schedule
        hop = montage.hop
        first = self._hops * hop + len(self._unprocessed)
        if stale:
            self._stale_span = (first, first + stale)
        self._unprocessed = np.concatenate([self._unprocessed, samples[:, montage.channels]])
        while len(self._unprocessed) >= hop and not self.finished:
            # A block ends with its step, since the next step may measure in other bands.
            left = max(min(schedule.length_hops - schedule.hops, self._follow_script()), 1)
            count = int(min(len(self._unprocessed) // hop, left, _LONGEST_BLOCK_HOPS)) * hop
            block, self._unprocessed = self._unprocessed[:count], self._unprocessed[count:]
            self._process(block)
        return max(self._hops * hop - first, 0) if self.finished else len(samples)

    def apply(self, command: commands.Command) -> None:
        """Carry out a command, with effect from the next update, or raise RefusedError."""
        if isinstance(command, commands.RecordCommand):
            self._output.apply(command)
        elif self.finished:
            return
        elif isinstance(command, commands.ScheduleCommand):
            if isinstance(command, commands.Stop):
                self._end_gap()
            self._phases.apply(command)
        elif self._phases.threshold_control is None:
            raise commands.RefusedError("Thresholds come from the baseline. Wait for its end.")
        else:
            self._phases.threshold_control.apply(command)

    def take_output(self) -> Output:
        """Hand over the rows and events that were produced since the last call."""
        return self._output.take()

    def feedback(self, *, silent: bool = False) -> Feedback:
        """What a game is to show now. `silent` says that the source has stopped delivering."""
        phases, latest, schedule = self._phases, self.latest, self._phases.schedule
        obstacles, rules = self.config.profile.obstacles, phases.rules
        lost = (silent or phases.signal_lost) and not self.finished
        phase = "rest" if self.finished else "paused" if lost else phases.phase
        return Feedback(
            t_s=self.t_s,
            phase=phase,
            trial=schedule.trial,
            elapsed_s=0.0 if self.finished else schedule.elapsed_s,
            duration_s=np.inf if self.finished else self._duration_s(phase),
            level=latest.level if latest else 0.5,
            goal=rules.goal if rules else 0.5,
            reward=bool(latest and latest.reward and latest.phase == phase),
            points=phases.points.count,
            misses=self._misses,
            artifact="missing" if lost else "" if self.finished else self._artifact,
            signal_lost=lost,
            eyes_closed=schedule.step.kind == "calibration" and not self.finished,
            obstacle_heights=rules.obstacle_heights if rules else obstacles.heights,
            obstacle_interval_s=obstacles.interval_s,
        )

    def status(self) -> Status:
        """What an operator is to see now."""
        schedule, control = self._phases.schedule, self._phases.threshold_control
        return Status(
            step="ended" if self.finished else schedule.step.kind,
            next_step=schedule.next_kind,
            trial_count=schedule.trial_count,
            gauges=tuple(map(self._gauge, control.rules.thresholds)) if control else (),
            adapting=bool(control and control.adapting),
            artifact_spans=self._recent.artifact_spans(),
        )

    def recent_rates(self) -> RecentRates:
        """The pass rates of the last 30 s. They cost more to work out than the status does."""
        recent, rules = self._recent, self._phases.rules
        if rules is None:
            return RecentRates(clean_percent=recent.clean_percent())
        values = recent.clean_values()
        return RecentRates(
            clean_percent=recent.clean_percent(),
            pass_percent={
                threshold.name: threshold.percent_passing(series)
                for threshold in rules.thresholds
                if len(series := recent.series(threshold))
            },
            joint_percent=rules.reward_percent(values) if len(values) else None,
        )

    def current_profile(self) -> Profile:
        """A profile that would give the thresholds in force from today's baseline."""
        control = self._phases.threshold_control
        if control is None:
            raise commands.RefusedError("There are no thresholds to save before the baseline.")
        return control.rules.as_profile().model_copy(update={"adapt": control.adapting})

    def _gauge(self, threshold: Threshold) -> Gauge:
        if threshold.is_limit:
            return Gauge.of(threshold, float(self._recent.features[-1][threshold.column]))
        latest = self.latest
        return Gauge.of(threshold, latest.values[threshold.column] if latest else threshold.value)

    def _duration_s(self, phase: str) -> float:
        """The step's length, cut to the source's end unless the step waits for the operator."""
        schedule = self._phases.schedule
        if phase in ("check", "rest"):
            return schedule.duration_s
        return min(schedule.duration_s, schedule.elapsed_s + self.config.ends_at_s - self.t_s)

    def _follow_script(self) -> float:
        """Carry out the scripted commands that are due, and give the hops until the next one."""
        while self._script:
            hops_left = self.config.montage.hops(self._script[0][0]) - self._hops
            if hops_left > 0:
                return hops_left
            with suppress(commands.RefusedError):
                self.apply(self._script.popleft()[1])
        return np.inf

    def _process(self, block: Floats) -> None:
        hop, schedule = self.config.montage.hop, self._phases.schedule
        lost = np.isnan(block[:, 0].reshape(-1, hop).sum(axis=1)).tolist()
        block = self._bridge.push(block)
        site = np.ascontiguousarray(block[:, 0])
        values, features = self._pipeline.push(block)
        for one_hop in zip(site.reshape(-1, hop), values, features, lost, strict=True):
            self._update(*one_hop)
        if schedule.hops >= schedule.length_hops:
            self._phases.next_step()

    def _update(
        self, raw: Floats, values: list[float], features: ArtifactFeatures, lost: bool
    ) -> None:
        """Take one hop through the gate, the reward and the statistics."""
        phases, montage = self._phases, self.config.montage
        self._follow_gap(lost or features.missing)
        start = self._hops * montage.hop
        self._hops += 1
        self._output.t_s = self._hops * montage.hop / montage.rate_hz
        filled = self._hops > self._pipeline.memory_hops
        stale = self._stale_span[0] - montage.hop < start < self._stale_span[1]
        gated = self._step_gate(features, stale)
        clean = filled and not gated
        self._recent.add(values if clean else None, features, gated=gated and filled)
        if clean:
            self._held_values = values
        reward = self._score(self._held_values or values, clean, filled)
        # The hop after a pause is left out, so that no spectrum spans the pause.
        usable = filled and not stale and not self._was_paused
        self._was_paused = phases.phase == "paused"
        if self._was_paused:
            return
        phases.schedule.hops += 1
        stats, control = phases.trial_stats, phases.threshold_control
        if phases.collector:
            phases.collector.add(raw, values, features, usable=usable)
        elif stats and control:
            score_weight = control.rules.score_weight
            stats.add(
                raw, values, gated=gated, usable=usable, reward=reward, score_weight=score_weight
            )
            if stats.minute_is_full:
                phases.close_minute(stats)
            if control.adapting and phases.schedule.hops % montage.hops(ADAPT_EVERY_S) == 0:
                control.adapt()

    def _step_gate(self, features: ArtifactFeatures, stale: bool) -> bool:
        """Give whether the gate is closed for this hop."""
        rules = self._phases.rules
        if rules is None and self._hops % self._hops_a_second == 0:
            self._provisional_limits = self._pipeline.limits_from(self._recent.features)
        limits = rules.limits if rules else self._provisional_limits
        was_open = not self._artifact
        self._artifact = self._gate.step(features, limits, stale)
        if self._artifact and was_open:
            # The artifact began before it was detected, so the game holds an earlier value.
            self._held_values = self._recent.values_before_lead_in() or self._held_values
        return bool(self._artifact)

    def _score(self, values: list[float], clean: bool, filled: bool) -> bool:
        """Give whether this hop is rewarded, and write its update once the filters have filled."""
        phases, rules = self._phases, self._phases.rules
        scoring = clean and phases.trial_stats is not None and phases.phase != "paused"
        self._misses = rules.misses(values) if rules and scoring else ()
        reward = scoring and not self._misses
        phases.points.step(reward)
        if filled:
            self.latest = Update(
                self._output.t_s,
                phases.phase,
                values,
                rules.in_force if rules else (),
                rules.level(values) if rules else 0.5,
                reward,
                self._artifact,
                rules.goal if rules else 0.5,
                phases.schedule.trial,
                phases.points.count,
            )
            self._output.pending.updates.append(self.latest)
        return reward

    def _follow_gap(self, missing: bool) -> None:
        """Count lost hops, and pause the session once a gap has lasted for a second."""
        phases = self._phases
        if not missing:
            if self._missing_hops:
                self._end_gap()
            return
        self._missing_hops += 1
        if self._missing_hops > self._hops_a_second * _LOST_AFTER_S and not phases.signal_lost:
            phases.signal_lost = True
            phases.update_phase()

    def _end_gap(self) -> None:
        if self._missing_hops:
            seconds = round(self._missing_hops * self.config.montage.hop_s, 6)
            self._output.log(GapEvent(t=round(self.t_s - seconds, 6), seconds=seconds))
        self._missing_hops = 0
        self._phases.signal_lost = False
        self._phases.update_phase()
