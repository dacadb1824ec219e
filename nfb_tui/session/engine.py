"""The engine: a deterministic function of samples and commands, clocked by the sample count."""

from collections import deque
from contextlib import suppress

import numpy as np

from games import Feedback
from nfb_tui.dsp.arrays import Floats
from nfb_tui.dsp.bridge import Bridge
from nfb_tui.dsp.gate import LEAD_IN_S, Signs
from nfb_tui.records.summary import SessionSummary
from nfb_tui.session import commands
from nfb_tui.session.conductor import Conductor
from nfb_tui.session.journal import Journal, Update
from nfb_tui.session.recent import RECENT_S, Recent
from nfb_tui.session.sensing import Sensor
from nfb_tui.session.setup import Setup
from nfb_tui.session.steering import ADAPT_EVERY_S

LOST_AFTER_S = 1.0
_LONGEST_BLOCK_HOPS = 2000


class Engine:
    def __init__(self, setup: Setup, summary: SessionSummary | None = None) -> None:
        montage = setup.montage
        self.setup = setup
        self.journal = Journal(summary or setup.new_summary())
        self.sensor = Sensor(montage, setup.protocol, setup.iaf_hz, gated=setup.gated)
        self.recent = Recent(montage.hops(RECENT_S), len(setup.protocol.measure_names))
        self.conductor = Conductor(setup, self.sensor, self.recent, self.journal)
        self.latest: Update | None = None
        self._script = deque(setup.script)
        self._bridge = Bridge(montage.rate_hz, len(montage.channels))
        self._gate = self.sensor.new_gate()
        self._provisional_limits = self.sensor.limits_from([])
        self._waiting: Floats = np.empty((0, len(montage.channels)))
        self._stale_span = (0, 0)
        self._hops = self._missing_hops = 0
        self._second_hops = montage.hops(1)
        self._cause = ""
        self._was_paused = False
        self._held: list[float] | None = None
        self._misses: tuple[str, ...] = ()

    @property
    def finished(self) -> bool:
        return self.conductor.finished

    def feed(self, samples: Floats, stale: int = 0) -> int:
        """Gives how many of the samples belong to the session: all, unless it ends among them."""
        hop, schedule = self.setup.montage.hop, self.conductor.schedule
        first = self._hops * hop + len(self._waiting)
        if stale:
            self._stale_span = (first, first + stale)
        self._waiting = np.concatenate([self._waiting, samples[:, self.setup.montage.channels]])
        while len(self._waiting) >= hop and not self.finished:
            # A block ends with its step, since the next step may measure in other bands.
            left = max(min(schedule.length_hops - schedule.hops, self._follow_script()), 1)
            count = int(min(len(self._waiting) // hop, left, _LONGEST_BLOCK_HOPS)) * hop
            block, self._waiting = self._waiting[:count], self._waiting[count:]
            self._process(block)
        return max(self._hops * hop - first, 0) if self.finished else len(samples)

    def obey(self, command: commands.Command) -> None:
        """Takes effect with the next update. Raises RefusedError if it cannot."""
        if isinstance(command, commands.RecordCommand):
            self.journal.obey(command)
        elif self.finished:
            return
        elif isinstance(command, commands.ScheduleCommand):
            if isinstance(command, commands.Stop):
                self._end_gap()
            self.conductor.obey(command)
        elif self.conductor.steering is None:
            raise commands.RefusedError("Thresholds come from the baseline. Wait for its end.")
        else:
            self.conductor.steering.obey(command)

    def feedback(self, *, silent: bool = False) -> Feedback:
        """What a game is to show now. `silent` says that the source has stopped delivering."""
        conductor, latest, schedule = self.conductor, self.latest, self.conductor.schedule
        obstacles = self.setup.profile.obstacles
        lost = (silent or conductor.lost) and not self.finished
        phase = "rest" if self.finished else "paused" if lost else conductor.phase
        until_end_s = schedule.elapsed_s + self.setup.ends_at_s - self.journal.t_s
        rules = conductor.steering.rules if conductor.steering else None
        return Feedback(
            t_s=self.journal.t_s,
            phase=phase,
            trial=schedule.trial,
            elapsed_s=0.0 if self.finished else schedule.elapsed_s,
            duration_s=np.inf
            if self.finished
            else _shorter(schedule.duration_s, until_end_s, phase),
            level=latest.level if latest else 0.5,
            goal=rules.goal if rules else 0.5,
            reward=bool(latest and latest.reward and latest.phase == phase),
            points=conductor.points.count,
            misses=self._misses,
            artifact="missing" if lost else "" if self.finished else self._cause,
            signal_lost=lost,
            eyes_closed=schedule.step.kind == "calibration" and not self.finished,
            obstacle_heights=rules.obstacle_heights if rules else obstacles.heights,
            obstacle_interval_s=obstacles.interval_s,
        )

    def _follow_script(self) -> float:
        """Carry out what is due. Gives the hops until the next command."""
        while self._script:
            hops_left = self.setup.montage.hops(self._script[0][0]) - self._hops
            if hops_left > 0:
                return hops_left
            with suppress(commands.RefusedError):
                self.obey(self._script.popleft()[1])
        return np.inf

    def _process(self, block: Floats) -> None:
        montage, schedule = self.setup.montage, self.conductor.schedule
        lost = np.isnan(block[:, 0].reshape(-1, montage.hop).sum(axis=1)).tolist()
        block = self._bridge.push(block)
        site = np.ascontiguousarray(block[:, 0])
        values, signs = self.sensor.push(block)
        for one_hop in zip(site.reshape(-1, montage.hop), values, signs, lost, strict=True):
            self._step(*one_hop)
        if schedule.hops >= schedule.length_hops:
            self.conductor.next_step()

    def _step(self, raw: Floats, values: list[float], signs: Signs, lost: bool) -> None:
        conductor, montage = self.conductor, self.setup.montage
        self._follow_gap(lost or signs.missing)
        start = self._hops * montage.hop
        self._hops += 1
        self.journal.t_s = self._hops * montage.hop / montage.rate_hz
        settled = self._hops > self.sensor.memory_hops
        stale = self._stale_span[0] - montage.hop < start < self._stale_span[1]
        clean = self._screen(signs, stale) and settled
        self.recent.add(values if clean else None, signs)
        if clean:
            self._held = values
        reward = self._judge(self._held or values, clean, settled)
        # The hop after a pause is left out, so that no spectrum spans the seam.
        joined, self._was_paused = not self._was_paused, conductor.phase == "paused"
        if self._was_paused:
            return
        conductor.schedule.hops += 1
        if conductor.surveyor:
            conductor.surveyor.add(raw, values, signs, settled=settled and joined and not stale)
        elif conductor.tally and conductor.steering:
            steering = conductor.steering
            conductor.tally.add(raw, values, clean and joined, reward, steering.rules.demand)
            if conductor.tally.minute_is_full:
                conductor.close_minute(conductor.tally)
            if steering.adapting and conductor.schedule.hops % montage.hops(ADAPT_EVERY_S) == 0:
                steering.adapt()

    def _screen(self, signs: Signs, stale: bool) -> bool:
        """Whether the gate is open. As it closes, the moments before are disowned too."""
        steering, tally = self.conductor.steering, self.conductor.tally
        if steering is None and self._hops % self._second_hops == 0:
            self._provisional_limits = self.sensor.limits_from(self.recent.signs)
        limits = steering.rules.limits if steering else self._provisional_limits
        was_open = not self._cause
        self._cause = self._gate.step(signs, limits, stale)
        if self._cause and was_open:
            lead_in = self.setup.montage.hops(LEAD_IN_S)
            self._held = self.recent.take_back(lead_in) or self._held
            if tally:
                tally.take_back(lead_in)
        return not self._cause

    def _judge(self, values: list[float], clean: bool, settled: bool) -> bool:
        conductor = self.conductor
        rules = conductor.steering.rules if conductor.steering else None
        scoring = clean and conductor.tally is not None and conductor.phase != "paused"
        self._misses = rules.misses(values) if rules and scoring else ()
        reward = scoring and not self._misses
        conductor.points.step(reward)
        if settled:
            self.latest = Update(
                self.journal.t_s,
                conductor.phase,
                values,
                rules.in_force if rules else (),
                rules.level(values) if rules else 0.5,
                reward,
                self._cause,
                rules.goal if rules else 0.5,
                conductor.schedule.trial,
                conductor.points.count,
            )
            self.journal.news.updates.append(self.latest)
        return reward

    def _follow_gap(self, missing: bool) -> None:
        conductor = self.conductor
        if not missing:
            if self._missing_hops:
                self._end_gap()
            return
        self._missing_hops += 1
        if self._missing_hops > self._second_hops * LOST_AFTER_S and not conductor.lost:
            conductor.lost = True
            conductor.announce_phase()

    def _end_gap(self) -> None:
        if self._missing_hops:
            seconds = round(self._missing_hops * self.setup.montage.hop_s, 6)
            self.journal.event("gap", t=round(self.journal.t_s - seconds, 6), seconds=seconds)
        self._missing_hops = 0
        self.conductor.lost = False
        self.conductor.announce_phase()


def _shorter(duration_s: float, until_end_s: float, phase: str) -> float:
    """A step that waits for the operator stays endless, whenever the source will end."""
    return duration_s if phase in ("check", "rest") else min(duration_s, until_end_s)
