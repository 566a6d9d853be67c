//! Moving a session's clock: playing, skipping and going back, and what makes it stop.

use super::briefing::own_check_of;
use super::session::{Alert, Session, SessionCommand, View};
use crate::rules::{Action, Move};
use crate::sim::{Clock, Deed, Mode, Remark, Simulation, Staffing, Trigger};

pub const SPEEDS: [u32; 7] = [1, 2, 5, 10, 30, 60, 300];
pub const USUAL_SPEED: u32 = 30;
const READING_SPEED: f64 = 3.0;
/// A skip that finds nothing for the user stops after this many seconds, and not at the day's end.
const LONGEST_SKIP: f64 = 1800.0;
/// The same for a trainee who waits although there is something to do.
const LONGEST_IDLING: f64 = 60.0;

pub struct Playback {
    pub speed: u32,
    pub playing: bool,
    /// The clock holds for something that has come up to be read.
    pub reading: bool,
    pub is_lesson: bool,
    /// Steps that the user has let the clock run past.
    passed_over: Vec<Action>,
}

/// How many things have come up that the user should stop to read.
#[derive(Clone, Copy, PartialEq)]
pub struct Tally {
    refusals: usize,
    mistakes: usize,
    hazards: usize,
    remarks: usize,
    /// Telefonemas to the one party that the user plays.
    received: usize,
    has_news_for_the_driver: bool,
}

impl Playback {
    pub fn at(speed: u32) -> Self {
        Self { speed, playing: false, reading: false, is_lesson: false, passed_over: Vec::new() }
    }

    pub fn resume(&mut self, play: bool) {
        self.passed_over.clear();
        (self.playing, self.reading) = (self.playing || play, false);
    }

    pub fn forget_steps_gone(&mut self, run: &Simulation) {
        self.passed_over.retain(|&step| run.users_steps().any(|action| action == step));
    }
}

impl Tally {
    /// An exam has no remarks, and keeps its mistakes for the end.
    fn of(run: &Simulation, remarks: &[Remark]) -> Self {
        let (record, participation) = (run.record(), run.participation());
        let received = |party| record.book(party).filter(|(_, message)| message.telefonema.from != party).count();
        let unless_exam = |count| if participation.mode == Mode::Exam { 0 } else { count };
        Self {
            refusals: record.refusals.len(),
            mistakes: unless_exam(record.mistakes.len()),
            hazards: unless_exam(record.hazards.len()),
            remarks: unless_exam(remarks.iter().filter(|remark| remark.when.shown(run).is_some()).count()),
            received: participation.role.party(run.world()).map_or(0, received),
            has_news_for_the_driver: run.has_news_for_the_driver(),
        }
    }
}

fn has_new_step(run: &Simulation, passed_over: &[Action]) -> bool {
    run.users_steps().any(|step| !passed_over.contains(&step)) || run.question().is_some()
}

impl Session {
    /// The clock holds while a step is the user's to take.
    pub fn awaits_user(&self) -> bool {
        has_new_step(self.run(), &self.playback.passed_over)
    }

    /// The guide's step, if it is the user's.
    pub fn own_step(&self) -> Option<Action> {
        self.briefing
            .step()
            .filter(|&step| self.run().users_steps().any(|action| action == step) && !self.run().is_halted())
    }

    /// Whether a skip could end at a step of the user's.
    pub fn expects_steps(&self) -> bool {
        let (run, world) = (self.run(), self.run().world());
        let is_manual = world.line().sections.iter().any(|section| !section.block.family().detects_trains());
        let is_troubled =
            world.procedures().next().is_some() || world.evbs().next().is_some() || !self.briefing.dilemmas.is_empty();
        let is_lesson = self.playback.is_lesson || self.document.plan.is_lesson();
        is_lesson
            || ((is_manual || is_troubled || run.next_order().is_some())
                && run.participation().staffing == Staffing::User)
    }

    pub fn has_future(&self) -> bool {
        self.timeline.is_rewound() || self.run().has_future()
    }

    /// What the user did before is done again as the clock passes it, and so is not waited for.
    pub fn is_running(&self) -> bool {
        let is_held = self.playback.reading || (self.awaits_user() && !self.timeline.is_rewound());
        self.playback.playing && self.form.is_none() && self.view != View::Debrief && !is_held && self.has_future()
    }

    pub fn tick(&mut self, seconds: f64) {
        // Steps that others take have to be readable as they go by.
        let shows_step = self.briefing.step().is_some() && (self.own_step().is_none() || self.timeline.is_rewound());
        let speed = f64::from(self.playback.speed);
        let speed = if shows_step { speed.min(READING_SPEED).max(speed / 10.0) } else { speed };
        if self.timeline.is_rewound() {
            self.playback.passed_over = self.run().users_steps().collect();
        }
        self.run_until(self.run().now().after(seconds * speed), |_| false);
    }

    pub(super) fn tally(&self) -> Tally {
        Tally::of(self.run(), &self.document.plan.remarks)
    }

    pub(super) fn take_note(&mut self, before: Tally) {
        let now = self.tally();
        self.show_refusals_after(before.refusals);
        if now.mistakes > before.mistakes {
            self.alert = Some(Alert::Mistakes(before.mistakes));
        }
        if now.hazards > before.hazards {
            self.alert = Some(Alert::Hazard(before.hazards));
        }
        // The guide's place shows a hazard that stops the clock, with its causes.
        self.alert.take_if(|alert| {
            matches!(alert, Alert::Mistakes(_) | Alert::Hazard(_)) && self.timeline.present().is_halted()
        });
        self.playback.reading |= Tally { refusals: before.refusals, ..now } != before;
    }

    pub(super) fn run_until(&mut self, limit: Clock, mut stop: impl FnMut(&Simulation) -> bool) {
        let (before, now, remarks) = (self.tally(), self.run().now(), &self.document.plan.remarks);
        let timed =
            remarks.iter().filter_map(|remark| if let Trigger::Time(time) = remark.when { Some(time) } else { None });
        let replayed_to = self.timeline.is_rewound().then(|| self.timeline.farthest().now());
        let limit = timed.filter(|&time| time > now).chain(replayed_to).fold(limit, |a, b| Clock(a.0.min(b.0)));
        let passed_over = &self.playback.passed_over;
        self.timeline.run_until(limit, |run| {
            let is_over = replayed_to.is_none() && !run.has_future();
            has_new_step(run, passed_over) || is_over || Tally::of(run, remarks) != before || stop(run)
        });
        self.take_note(before);
        if !self.briefing.is_current(self.run()) {
            self.rebrief();
        }
    }

    fn go_on(&mut self) {
        self.playback.passed_over = self.run().users_steps().collect();
        self.playback.reading = false;
        self.alert.take_if(|alert| matches!(alert, Alert::Mistakes(_) | Alert::Hazard(_)));
    }

    pub(super) fn toggle_play(&mut self) {
        self.playback.playing = !self.is_running();
        if self.playback.playing {
            self.go_on();
        }
    }

    /// Runs until `stop` says so of a deed.
    fn skip(&mut self, longest: f64, stop: impl Fn(&Simulation, &Deed) -> bool) {
        if (!self.has_future() && !self.is_examining()) || self.run().question().is_some() {
            return;
        }
        self.go_on();
        // A skip would carry a driver past his signals.
        if self.run().needs_its_driver() && !self.timeline.is_rewound() {
            return self.playback.playing = true;
        }
        let is_idling = self.is_examining() && !self.playback.passed_over.is_empty();
        let mut seen = self.run().record().deeds.len();
        self.run_until(
            self.run().now().after(if is_idling || !self.has_future() { LONGEST_IDLING } else { longest }),
            |run| {
                let deeds = &run.record().deeds;
                (std::mem::replace(&mut seen, deeds.len())..deeds.len()).any(|index| stop(run, &deeds[index]))
                    || run.is_standing_needlessly()
            },
        );
    }

    pub(super) fn skip_to_event(&mut self) {
        self.skip(f64::INFINITY, |run, deed| deed.is_notable() || run.record().is_leg_event(deed));
    }

    pub(super) fn skip_to_step(&mut self) {
        if !self.expects_steps() {
            return self.skip_to_event();
        }
        let viewed = self.briefing.viewed;
        self.skip(LONGEST_SKIP, |run, deed| match deed.action {
            Action::Move(train, Move::Halt) => {
                run.world().is_incomplete(train) || (Some(train) == viewed && own_check_of(run, train).is_some())
            }
            action => matches!(action, Action::Order(_)),
        });
    }

    /// What Enter does: the order that is called for, the step in front, or else going on.
    pub fn main_command(&self) -> SessionCommand {
        let step = self.briefing.called_for.map(Action::Order).or(self.own_step());
        let onward = if self.is_reading() { SessionCommand::TogglePlay } else { SessionCommand::SkipToStep };
        let onward = if self.run().is_frozen() && !self.is_reading() { SessionCommand::StepForward } else { onward };
        step.map_or(onward, SessionCommand::Act)
    }

    /// Whether only something to be read holds the clock.
    pub fn is_reading(&self) -> bool {
        self.playback.reading && self.has_future() && !self.awaits_user() && !self.is_examining()
    }

    pub(super) fn seek(&mut self, time: Clock) {
        if !self.is_examining() {
            self.timeline.seek(time);
            self.after_jump();
        }
    }

    /// The moments that stepping stops at, in order.
    fn stops(&self) -> Vec<Clock> {
        let run = self.timeline.farthest();
        let remarks = self.document.plan.remarks.iter().filter_map(|remark| remark.when.shown(run));
        let marks = crate::text::chronicle(run.record()).into_iter().map(|(time, _)| time).chain(remarks);
        let mut stops: Vec<_> = marks.chain([self.timeline.start(), self.opening]).collect();
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        stops
    }

    pub fn can_step_back(&self) -> bool {
        !self.is_examining() && (self.timeline.start() < self.run().now() || self.timeline.has_just_acted())
    }

    pub(super) fn step_back(&mut self) {
        let now = self.run().now();
        let earlier = self.stops().into_iter().rfind(|&stop| stop < now);
        if let Some(time) = self.timeline.has_just_acted().then_some(now).or(earlier) {
            self.seek(time);
        }
    }

    /// Over what has been played, or else on to what comes next.
    pub(super) fn step_forward(&mut self) {
        let now = self.run().now();
        if self.timeline.is_rewound() {
            self.seek(self.stops().into_iter().find(|&stop| stop > now).unwrap_or(Clock(f64::INFINITY)));
        } else if let command @ SessionCommand::Act(_) = self.main_command() {
            self.apply(command);
        } else {
            self.skip_to_event();
        }
        self.playback.playing = false;
    }
}
