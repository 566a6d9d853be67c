//! A class's seats: who holds each, what each may do and see, and each trainee's marks.

use super::simulation::Simulation;
use crate::rules::Action;
use crate::sim::inputs::{ClassInput, Input, Mode, Participation, Role, SeatAct};
use crate::sim::record::{Classwork, Ending, Exam, Mistake, Slip, Speaker, Trainee};

/// Why a seat's act is not taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Objection {
    NotItsOwn,
    /// Its last telefonema has not been answered.
    OnThePhone,
    NotPossible,
}

impl Simulation {
    /// The class, while it is under way.
    pub fn class(&self) -> Option<&Classwork> {
        self.record.class.as_ref().filter(|class| class.closed.is_none())
    }

    pub(super) fn class_mut(&mut self) -> Option<&mut Classwork> {
        self.record.class.as_mut().filter(|class| class.closed.is_none())
    }

    pub fn is_of_seat(&self, seat: Role, action: Action) -> bool {
        seat.party(self.world()).is_some_and(|party| self.world().actor(action) == Some(party))
    }

    /// The guide's steps that wait for that seat.
    pub fn steps_of(&self, seat: Role) -> impl Iterator<Item = Action> {
        self.users_steps().filter(move |&action| self.is_of_seat(seat, action))
    }

    /// Whether some trainee has a step to take, a telephone to answer or signals to mark.
    pub fn awaits_a_trainee(&self) -> bool {
        let Some(class) = self.class().filter(|_| !self.is_halted()) else { return false };
        let is_asked = |seat| matches!(seat, Role::Driver(_)) && self.seen_from(Some(seat)).question().is_some();
        self.users_steps().next().is_some()
            || class.ringing().next().is_some()
            || (class.mode == Mode::Exam && class.held_seats().any(is_asked))
    }

    /// Whether a trainee drives one that has yet to arrive.
    pub fn has_a_train_in_hand(&self) -> bool {
        let mut trains = self.world().trains().iter().map(|train| train.id);
        trains.any(|id| self.is_driven(id) && self.record.journeys[id.index()].arrived.is_none())
    }

    /// A copy to be looked at and never run on: as if one user played that seat, or else as the instructor has it.
    pub fn seen_from(&self, seat: Option<Role>) -> Self {
        let mut seen = self.clone();
        seen.staff.seats = Some(Vec::from_iter(seat));
        if let Some((seat, class)) = seat.zip(self.class()) {
            let holder = class.holder_of(seat).map(|index| &class.trainees[index]);
            seen.staff.participation = Participation { role: seat, mode: class.mode, ..self.participation() };
            seen.record.exam = holder.filter(|_| class.mode == Mode::Exam).map(|trainee| trainee.work.clone());
            for (index, mistake) in seen.record.mistakes.iter_mut().enumerate() {
                mistake.by_user = holder.is_some_and(|trainee| self.is_made_by(trainee, index, mistake));
            }
        }
        seen
    }

    /// What no mode allows a seat. The action is the one that its step names.
    pub fn vet(&self, seat: Role, act: &SeatAct) -> Result<Option<Action>, Objection> {
        let class = self.class().filter(|class| class.holder_of(seat).is_some()).ok_or(Objection::NotItsOwn)?;
        let only_if = |is_met: bool, objection| if is_met { Ok(None) } else { Err(objection) };
        match act {
            SeatAct::Step(step, _) => {
                let action = step.action(self.world()).ok_or(Objection::NotPossible)?;
                only_if(!action.is_motion() && step.service(&self.railway).is_none(), Objection::NotItsOwn)?;
                only_if(self.obstacle(action, Mode::Free).is_none(), Objection::NotPossible)?;
                only_if(self.is_of_seat(seat, action), Objection::NotItsOwn)?;
                only_if(class.call_from(seat).is_none(), Objection::OnThePhone).map(|_| Some(action))
            }
            SeatAct::ReadBack(index) | SeatAct::Challenge(index) => {
                let exchange = class.exchanges.get(*index).ok_or(Objection::NotPossible)?;
                only_if(exchange.listener.seat == seat, Objection::NotItsOwn)?;
                only_if(exchange.ending.is_none(), Objection::NotPossible)
            }
            SeatAct::HangUp => only_if(class.call_from(seat).is_some(), Objection::NotPossible),
            SeatAct::Drive(_) | SeatAct::Mark(_) => only_if(matches!(seat, Role::Driver(_)), Objection::NotItsOwn),
        }
    }

    pub fn would_take(&self, input: &Input) -> bool {
        self.clone().take(input)
    }

    pub(super) fn take_from_class(&mut self, input: &ClassInput) -> Option<()> {
        match input {
            ClassInput::Open(mode) => self.open_class(*mode),
            ClassInput::Seat(seat, name) => self.seat(*seat, name.as_deref())?,
            ClassInput::Act(seat, act) => return self.act_from(*seat, act),
            ClassInput::Close => self.close_class()?,
        }
        self.staff.seats = self.class().map(|class| class.held_seats().collect());
        Some(())
    }

    fn open_class(&mut self, mode: Mode) {
        if let Some(class) = self.class_mut() {
            return class.mode = mode;
        }
        self.participate(Participation::default());
        self.record.exam = None;
        let (trainees, exchanges) = Default::default();
        self.record.class = Some(Classwork { mode, opened: self.now, closed: None, trainees, exchanges });
    }

    fn seat(&mut self, seat: Role, name: Option<&str>) -> Option<()> {
        let known = self.class()?.trainees.iter().position(|trainee| Some(trainee.name.as_str()) == name);
        if name.is_some() {
            seat.party(self.world())?;
        }
        let former = known.and_then(|index| self.class()?.trainees[index].seat);
        former.into_iter().chain([seat]).for_each(|seat| _ = self.vacate(seat));
        let Some(name) = name else { return Some(()) };
        let (work, mistakes) = (Exam::new(self.now, seat), self.record.mistakes.len());
        let trainees = &mut self.class_mut()?.trainees;
        let index = known.unwrap_or(trainees.len());
        trainees.extend(known.is_none().then(|| Trainee { name: name.into(), seat: None, tenures: Vec::new(), work }));
        let trainee = &mut trainees[index];
        (trainee.seat, trainee.work.role) = (Some(seat), seat);
        trainee.tenures.push((seat, mistakes..usize::MAX));
        Some(())
    }

    /// Its calls are cut off, and its train drives itself.
    fn vacate(&mut self, seat: Role) -> Option<()> {
        let index = self.class()?.holder_of(seat)?;
        self.as_trainee(Speaker { seat, trainee: index }, Self::release_controls);
        let (now, mistakes) = (self.now, self.record.mistakes.len());
        let class = self.class_mut()?;
        while let Some((call, _)) = class.call_to(seat).or(class.call_from(seat)) {
            class.exchanges[call].ending = Some((now, Ending::HungUp));
        }
        class.trainees[index].seat = None;
        class.trainees[index].tenures.last_mut()?.1.end = mistakes;
        Some(())
    }

    fn close_class(&mut self) -> Option<()> {
        let (class, now) = (self.class()?, self.now);
        let is_examined = class.mode == Mode::Exam && !self.is_halted();
        // One whose telefonema is still ringing has done his part.
        let is_behind = |seat| is_examined && self.steps_of(seat).next().is_some() && class.call_from(seat).is_none();
        let seats: Vec<_> = class.held_seats().map(|seat| (seat, class.holder_of(seat), is_behind(seat))).collect();
        for (seat, holder, is_behind) in seats {
            self.class_mut()?.trainees[holder?].work.slips.extend(is_behind.then(|| Slip::Unfinished.at(now)));
            self.vacate(seat);
        }
        self.class_mut()?.closed = Some(now);
        Some(())
    }

    fn act_from(&mut self, seat: Role, act: &SeatAct) -> Option<()> {
        let action = self.vet(seat, act).ok()?;
        let speaker = Speaker { seat, trainee: self.class()?.holder_of(seat)? };
        match act {
            SeatAct::Step(step, written) => self.step_from(speaker, action?, step, written.as_ref()),
            SeatAct::Drive(control) => self.as_trainee(speaker, |run| run.work(*control))?,
            SeatAct::Mark(marked) => self.as_trainee(speaker, |run| run.answer(marked))?,
            SeatAct::ReadBack(index) => self.read_back(*index),
            SeatAct::Challenge(index) => self.end_exchange(*index, Ending::Challenged),
            SeatAct::HangUp => self.end_exchange(self.class()?.call_from(seat)?.0, Ending::HungUp),
        }
    }

    /// For that while the trainee is the run's one user, so that driving and marking need not know of classes.
    pub(super) fn as_trainee<T>(&mut self, speaker: Speaker, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let (class, usual) = (self.class()?, self.participation());
        let (mode, exam) = (class.mode, class.trainees[speaker.trainee].work.clone());
        (self.staff.participation, self.record.exam) =
            (Participation { role: speaker.seat, mode, ..usual }, Some(exam));
        let outcome = work(self);
        self.staff.participation = usual;
        let exam = self.record.exam.take()?;
        self.class_mut()?.trainees[speaker.trainee].work = exam;
        Some(outcome)
    }

    fn is_made_by(&self, trainee: &Trainee, index: usize, mistake: &Mistake) -> bool {
        let is_actor = |seat: Role| seat.party(self.world()).is_some_and(|party| mistake.deed.actor == Some(party));
        mistake.by_user
            && !matches!(mistake.deed.action, Action::Order(_))
            && trainee.tenures.iter().any(|(seat, during)| during.contains(&index) && is_actor(*seat))
    }

    /// On the scale of an exam, in any mode.
    pub fn marks_of(&self, trainee: &Trainee) -> Exam {
        let (record, mut exam) = (&self.record, trainee.work.clone());
        let is_own = |&index: &usize| self.is_made_by(trainee, index, &record.mistakes[index]);
        let own = (0..record.mistakes.len()).filter(is_own);
        exam.slips.extend(own.map(|index| Slip::Rule(index).at(record.mistakes[index].time)));
        let caused = record.hazards.iter().find(|mishap| record.causes_of(mishap).iter().any(is_own));
        exam.slips.extend(caused.map(|mishap| Slip::Hazard.at(mishap.time)));
        exam.slips.sort_by(|a, b| a.time.0.total_cmp(&b.time.0));
        Exam { handed_in: record.class.as_ref().and_then(|class| class.closed), ..exam }
    }
}
