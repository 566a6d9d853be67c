//! Marking what a trainee does in an exam.

use super::simulation::Simulation;
use crate::guide;

use crate::rules::{Action, Formula, Party, Telefonema, Treatment};
use crate::sim::clock::Clock;
use crate::sim::inputs::{Blank, Filled, Mode};
use crate::sim::record::{Exam, Record, Sheet, Slip};

/// Seconds by which a time that has passed may be off, and one that is only expected.
const TIME_MARGINS: [f64; 2] = [90.0, 600.0];

impl Record {
    fn exam_under_way(&mut self) -> Option<&mut Exam> {
        self.exam.as_mut().filter(|exam| exam.handed_in.is_none())
    }
}

impl Simulation {
    /// What belongs in each blank of the telefonema.
    pub fn blanks_of(&self, telefonema: &Telefonema) -> Vec<Blank> {
        let mut blanks = vec![
            Blank::Train(telefonema.train.map(|id| self.world().service(id).number)),
            Blank::From(telefonema.between.0),
            Blank::To(telefonema.between.1),
            Blank::Track(telefonema.track),
            Blank::Time(self.quoted_time(telefonema)),
            Blank::Contravia(telefonema.contravia),
            Blank::OnSight(telefonema.on_sight),
        ];
        blanks.extend(telefonema.go_from_track.map(Blank::Platform));
        blanks
    }

    pub(super) fn slips_in(&self, telefonema: &Telefonema, filled: &Filled) -> Vec<Slip> {
        let formula = telefonema.formula;
        if filled.formula != formula {
            return vec![Slip::Form { right: formula, written: filled.formula }];
        }
        let (from, to) = telefonema.between;
        // A stretch may be named from either end; a train's way may not.
        let names_a_stretch = match formula {
            Formula::LongBtNotice | Formula::LongContraviaNotice => false,
            Formula::ProposeBt
            | Formula::AgreeBt
            | Formula::ProposeBtv
            | Formula::AgreeBtv
            | Formula::HandOverBt
            | Formula::HandOverBtv
            | Formula::AgreeJoinBt
            | Formula::AgreeJoinBtv
            | Formula::EvbRequest
            | Formula::EvbGrant
            | Formula::EvbPropose
            | Formula::EvbAgree
            | Formula::EvbHandBack
            | Formula::EvbReportEnd
            | Formula::EvbAgreeEnd => true,
            _ => telefonema.train.is_none(),
        };
        let is_turned =
            names_a_stretch && [Blank::From(to), Blank::To(from)].iter().all(|blank| filled.blanks.contains(blank));
        let is_expected = telefonema.moment.is_some_and(|moment| self.record().time_of(moment).is_none());
        let agrees = |right, written| match (right, written) {
            (Blank::Time(Some(right)), Blank::Time(Some(written))) => {
                let apart = (right.0 - written.0).rem_euclid(Clock::DAY);
                apart.min(Clock::DAY - apart) <= TIME_MARGINS[usize::from(is_expected)]
            }
            (Blank::From(_) | Blank::To(_), _) if is_turned => true,
            _ => right == written,
        };
        let slip = |right: Blank| {
            let kind = std::mem::discriminant(&right);
            let &written = filled.blanks.iter().find(|written| std::mem::discriminant(*written) == kind)?;
            (!agrees(right, written)).then_some(Slip::Blank { formula, right, written })
        };
        self.blanks_of(telefonema).into_iter().filter_map(slip).collect()
    }

    pub(in crate::sim) fn mark_step(&mut self, action: Action, filled: Option<&Filled>) {
        let slips = self.world().telefonema(action).zip(filled).map(|(right, filled)| self.slips_in(&right, filled));
        let now = self.now();
        if let Some(exam) = self.record.exam_under_way() {
            exam.steps += 1;
            exam.slips.extend(slips.into_iter().flatten().map(|slip| slip.at(now)));
        }
    }

    /// For something that is work, and has no telefonema to mark.
    pub(in crate::sim) fn mark_work(&mut self) {
        self.record.exam_under_way().into_iter().for_each(|exam| exam.steps += 1);
    }

    /// For the mistake that was recorded last.
    pub(in crate::sim) fn mark_mistake(&mut self) {
        let (now, index) = (self.now(), self.record.mistakes.len() - 1);
        let by_user = self.record.mistakes[index].by_user;
        if let Some(exam) = self.record.exam_under_way().filter(|_| by_user) {
            exam.slips.push(Slip::Rule(index).at(now));
        }
    }

    /// The signals that the trainee, as a driver with a new notice, has yet to mark.
    pub fn question(&self) -> Option<Sheet> {
        let (world, participation) = (self.world(), self.participation());
        let Party::Driver(id) = participation.role.party(world).filter(|_| participation.mode == Mode::Exam)? else {
            return None;
        };
        let train = world.train(id).filter(|train| world.notice_of(train).is_some() && !self.is_halted())?;
        let message = self.record().notice_given(id)?;
        let is_answered = self.record().exam.as_ref()?.sheets.iter().any(|sheet| sheet.message == message);
        let signals = || guide::signals_under_notice(world, train).into_iter().map(|duty| (duty, false)).collect();
        (!is_answered).then(|| Sheet { message, train: id, signals: signals() })
    }

    pub(in crate::sim) fn answer(&mut self, marked: &[u16]) -> Option<()> {
        let (mut sheet, now) = (self.question()?, self.now());
        // An exam keeps the marks that it was saved with, and a check of points then had to be left unticked.
        let is_marked_as_before = self.is_before_journals();
        let exam = self.record.exam_under_way()?;
        for (number, (duty, is_marked)) in (1..).zip(&mut sheet.signals) {
            *is_marked = marked.contains(&number);
            let was_wrong = is_marked_as_before && *is_marked && duty.treatment == Treatment::CheckOnly;
            if was_wrong || !duty.treatment.agrees_with(*is_marked) {
                exam.slips.push(Slip::Signal(*duty).at(now));
            }
        }
        exam.sheets.push(sheet);
        Some(())
    }

    /// Whether the run would ever come to something for the user to do.
    pub fn has_work_left(&self) -> bool {
        let driven = self.journey_in_hand();
        let has_work = |run: &Self| {
            let would_arrive = driven.is_some_and(|id| run.record.journeys[id.index()].arrived.is_some());
            would_arrive || run.question().is_some() || run.users_steps().next().is_some()
        };
        !self.is_halted() && (has_work(self) || self.left_to_itself().run_until(Clock::LAST, has_work))
    }

    /// A copy with which to see what would happen if the user did no more.
    fn left_to_itself(&self) -> Self {
        let mut copy = self.clone();
        copy.stop_following();
        copy.release_controls();
        copy
    }

    pub(in crate::sim) fn hand_in(&mut self) {
        if let Some(recorded) = self.recorded_exam().filter(|exam| exam.handed_in == Some(self.now())) {
            return self.record.exam = Some(recorded);
        }
        let (now, is_unfinished) = (self.now(), self.has_work_left());
        // What the trainee's last steps would lead to counts, although he has not waited to see it.
        let mut later = self.left_to_itself();
        later.run_until(Clock::LAST, |_| is_unfinished);
        // A shared canton cost no marks then, and an exam keeps those that it was handed in with.
        let is_marked_as_before = self.is_before_journals();
        let counted =
            later.record.hazards.iter().filter(|mishap| mishap.hazard.kind.stops_the_clock() || !is_marked_as_before);
        let causes: Vec<_> = counted.flat_map(|mishap| later.record.causes_of(mishap)).collect();
        let Some(exam) = self.record.exam_under_way() else { return };
        let is_to_blame =
            exam.slips.iter().any(|deduction| matches!(&deduction.slip, Slip::Rule(index) if causes.contains(index)));
        exam.slips.extend(is_to_blame.then(|| Slip::Hazard.at(later.now())));
        exam.slips.extend(is_unfinished.then(|| Slip::Unfinished.at(now)));
        exam.handed_in = Some(now);
    }
}
