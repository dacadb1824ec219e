"""Leading a session through its steps, and what happens as each begins and ends."""

from nfb_tui.dsp.mains import detect_mains
from nfb_tui.dsp.spectra import Spectrum
from nfb_tui.records.summary import TRIAL_KINDS, Baseline, Ending, Trial
from nfb_tui.session import commands
from nfb_tui.session.commands import RefusedError
from nfb_tui.session.journal import Journal
from nfb_tui.session.recent import Recent
from nfb_tui.session.rules import Points, Rules
from nfb_tui.session.schedule import Schedule, Step
from nfb_tui.session.sensing import Sensor
from nfb_tui.session.setup import Setup
from nfb_tui.session.steering import Steering
from nfb_tui.session.survey import Survey, Surveyor
from nfb_tui.session.tally import Tally

_CALIBRATION_SEGMENT_S = 4.0
_LEAST_CALIBRATION_S = 30.0


class Conductor:
    def __init__(self, setup: Setup, sensor: Sensor, recent: Recent, journal: Journal) -> None:
        self._setup = setup
        self._sensor = sensor
        self._recent = recent
        self._journal = journal
        self._summary = journal.summary
        self.schedule = Schedule(setup.steps, setup.montage.hop_s)
        self.steering: Steering | None = None
        self.surveyor: Surveyor | None = None
        self.tally: Tally | None = None
        self.points = self._new_points()
        self.paused = self.lost = self.finished = False
        self.phase = ""
        self._begin_step()

    def obey(self, command: commands.ScheduleCommand) -> None:
        kind = self.schedule.step.kind
        match command:
            case commands.Stop(ending, problem):
                self._end_step(completed=False)
                self._finish(ending, problem)
            case commands.Pause(paused):
                self.paused = not self.paused if paused is None else paused
                self.announce_phase()
            case commands.Extend(seconds):
                self.schedule.extend(seconds)
                self._journal.event("extend", seconds=seconds)
            case commands.Proceed(step) if step not in (None, kind):
                pass
            case commands.Proceed() if kind != "refusal":
                self._journal.event("proceed", step=kind)
                too_soon = kind == "calibration" and self.schedule.elapsed_s < _LEAST_CALIBRATION_S
                self._resume_at_next_step(completed=not too_soon)
            case commands.Proceed() | commands.RepeatBaseline():
                self._repeat_baseline()
            case commands.Calibrate(seconds):
                if kind != "check":
                    raise RefusedError("The alpha frequency is measured in the signal check.")
                self.schedule.put_next(Step("calibration", seconds), self.schedule.step)
                self._resume_at_next_step(completed=True)

    def next_step(self, *, completed: bool = True) -> None:
        self._end_step(completed=completed)
        if self.finished:
            return
        if self.schedule.advance():
            self._begin_step()
        else:
            self._finish("completed")

    def announce_phase(self, *, begins: bool = False) -> None:
        phase = "paused" if self.paused or self.lost else self.schedule.step.phase
        if begins or phase != self.phase:
            self.phase = phase
            step = self.schedule.step.kind
            self._journal.event(
                "phase", phase=phase, trial=self.schedule.trial, step=step, begins=begins
            )

    def close_minute(self, tally: Tally) -> None:
        journal = self._journal
        tally.trial.points = self.points.count
        journal.minute(tally.close_minute(journal.minute_count + 1, journal.t_s))

    def _resume_at_next_step(self, *, completed: bool) -> None:
        self.paused = False
        self.next_step(completed=completed)

    def _repeat_baseline(self) -> None:
        schedule = self.schedule
        if schedule.step.kind in ("check", "calibration"):
            raise RefusedError("The baseline is still to come.")
        left_s = schedule.duration_s - schedule.elapsed_s
        remainder = [Step(schedule.step.kind, left_s)] if schedule.step.is_trial else []
        schedule.put_next(schedule.baseline, *remainder)
        self._resume_at_next_step(completed=False)

    def _new_points(self) -> Points:
        hops, protocol = self._setup.montage.hops, self._setup.protocol
        return Points(hops(protocol.dwell_s), hops(protocol.point_interval_s))

    def _begin_step(self) -> None:
        kind, montage = self.schedule.step.kind, self._setup.montage
        if kind in ("baseline", "calibration"):
            self.surveyor = Surveyor(self._sensor)
        if self.steering:
            self.steering.rules.turn(inverse=kind == "inverse")
        if kind in TRIAL_KINDS:
            trial = Trial(number=self.schedule.trial, kind=kind, t=round(self._journal.t_s, 6))
            self._summary.trials.append(trial)
            self.tally = Tally(trial, self._sensor.measures, montage.rate_hz, montage.hop)
            self.points = self._new_points()
        self._journal.news.summary_changed = True
        self.announce_phase(begins=True)

    def _end_step(self, *, completed: bool) -> None:
        tally, surveyor, self.tally, self.surveyor = self.tally, self.surveyor, None, None
        if tally:
            self.close_minute(tally)
        if surveyor is None:
            return
        survey = surveyor.finish()
        if self.schedule.step.kind == "baseline":
            for row in survey.baseline_minutes(self._journal.t_s, self._sensor.measures):
                self._journal.minute(row)
            if completed:
                self._judge_baseline(survey)
        elif completed:
            self._judge_calibration(survey)

    def _judge_baseline(self, survey: Survey) -> None:
        baseline = Baseline(
            t=round(self._journal.t_s, 6),
            seconds=survey.seconds,
            clean_seconds=survey.clean_seconds,
            refused=survey.refusal(self._summary.eog),
        )
        if not baseline.refused:
            self._accept_baseline(survey, baseline)
        self._summary.baselines.append(baseline)
        self._journal.event("baseline", **baseline.model_dump(exclude={"t"}))
        if baseline.refused and self._setup.attended:
            self.schedule.put_next(Step("refusal"))
        elif baseline.refused:
            self._finish("baseline_refused", f"The baseline was refused. {baseline.refused}")
        elif self._setup.approve_baseline:
            self.schedule.put_next(Step("approval"))

    def _accept_baseline(self, survey: Survey, baseline: Baseline) -> None:
        setup, measures = self._setup, self._sensor.measures
        values = survey.clean_values(setup.protocol.baseline_trim_s)
        rules = Rules(measures, setup.profile, values, survey.limits)
        adapting = self.steering.adapting if self.steering else setup.profile.adapt
        self.steering = Steering(rules, self._recent, self._journal, adapting=adapting)
        baseline.medians = dict(zip(measures.names, rules.medians, strict=True))
        baseline.reward_percent = rules.reward_percent(values)
        baseline.thresholds = {one.name: one.value for one in rules.thresholds}
        self._show(survey.spectrum())

    def _judge_calibration(self, survey: Survey) -> None:
        refusal = survey.refusal(self._summary.eog)
        spectrum = None if refusal else survey.spectrum(_CALIBRATION_SEGMENT_S)
        if spectrum is None:
            why = refusal or "No clean stretch was long enough."
            self._journal.event("notice", text=f"The alpha frequency was not measured. {why}")
            return
        calibration = survey.calibration(spectrum, round(self._journal.t_s, 6))
        self._summary.calibration = calibration
        if calibration.iaf_hz:
            self._summary.iaf_hz = self._sensor.tune(calibration.iaf_hz)
        self._journal.event("calibration", **calibration.model_dump(exclude={"t"}))
        self._show(spectrum)

    def _show(self, spectrum: Spectrum | None) -> None:
        if spectrum is not None:
            self._summary.mains_hz = detect_mains(
                spectrum, self._setup.montage.rate_hz
            ).frequency_hz
            self._journal.news.spectrum = spectrum

    def _finish(self, ending: Ending, problem: str = "") -> None:
        self.finished = True
        self._summary.ended, self._summary.problem = ending, problem
        self._journal.news.summary_changed = True
        self._journal.event("end", ended=ending)
