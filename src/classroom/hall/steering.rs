//! What the instructor does to a class. None of it can come from the network.

use super::Hall;
use crate::classroom::messages::{Denial, News};
use crate::classroom::replica::Replica;
use crate::sim::{ClassInput, Clock, Input, Mode};

pub enum Steering {
    Run(bool),
    Speed(u32),
    SlowForTrainees(bool),
    Mode(Mode),
    /// Whoever has that seat gets this trainee's.
    Move {
        name: String,
        seat: Option<String>,
    },
    /// For a trainee who is away: automatic staff, or else waiting.
    StandIn {
        name: String,
        is_wanted: bool,
    },
    /// To just before whatever was done at that time. What came after is gone, for everyone.
    Rewind(Clock),
    /// An order, a train, or a step of a seat that no trainee has.
    Give(Input),
    End,
}

impl Hall {
    pub fn steer(&mut self, steering: Steering) -> Result<(), Denial> {
        let mode = self.run().class().ok_or(Denial::Overtaken)?.mode;
        let roll = &mut self.replica.roll;
        match steering {
            Steering::Run(is_running) => {
                roll.is_running = is_running;
                self.log(&News::Clock(self.run().now().exact(), self.run().actions()));
            }
            Steering::Speed(speed) => roll.speed = speed,
            Steering::SlowForTrainees(slows) => roll.slows_for_trainees = slows,
            Steering::Mode(mode) => self.record(Input::Class(ClassInput::Open(mode)))?,
            Steering::Move { name, seat } => {
                let left = roll.member(&name).ok_or(Denial::Overtaken)?.seat.clone();
                for member in &mut roll.members {
                    if member.name == name {
                        member.seat = seat.clone();
                    } else if seat.is_some() && member.seat == seat {
                        member.seat = left.clone();
                    }
                }
            }
            Steering::StandIn { name, is_wanted } => {
                let away = roll.members.iter_mut().filter(|member| member.name == name && !member.is_present);
                away.for_each(|member| member.has_stand_in = is_wanted);
            }
            Steering::Rewind(time) => self.rewind(time, mode)?,
            Steering::Give(input) => self.give(input)?,
            Steering::End => self.record(Input::Class(ClassInput::Close))?,
        }
        self.settle();
        Ok(())
    }

    fn give(&mut self, input: Input) -> Result<(), Denial> {
        let run = self.run();
        let action = if let Input::Step(step, _) = &input { step.action(run.world()) } else { None };
        let mut held = run.class().into_iter().flat_map(|class| class.held_seats());
        if action.is_some_and(|action| held.any(|seat| run.is_of_seat(seat, action))) {
            return Err(Denial::AnothersSeat);
        }
        drop(held);
        self.record(input)
    }

    /// People keep their seats, and the class its mode.
    fn rewind(&mut self, time: Clock, mode: Mode) -> Result<(), Denial> {
        let (past, opened) = (self.replica.timeline.past(), self.run().class().ok_or(Denial::Overtaken)?.opened);
        let time = Clock(time.0.min(self.run().now().0)).max(opened);
        let is_input = |wanted: fn(&ClassInput) -> bool| move |(_, input): &(Clock, Input)| matches!(input, Input::Class(input) if wanted(input));
        // The scene may have been set by an earlier class.
        let earlier = past.iter().rposition(is_input(|input| *input == ClassInput::Close)).unwrap_or(0);
        let opening = past[earlier..].iter().position(is_input(|input| matches!(input, ClassInput::Open(_))));
        let kept =
            past.partition_point(|&(other, _)| other < time).max(earlier + opening.ok_or(Denial::Overtaken)? + 1);
        let news = Replica::whole(&self.replica.document, past[..kept].to_vec(), time);
        self.replica.follow(&news).map_err(|_| Denial::Overtaken)?;
        self.replica.roll.is_running = false;
        self.publish(&news);
        if self.run().class().is_some_and(|class| class.mode != mode) {
            self.record(Input::Class(ClassInput::Open(mode)))?;
        }
        Ok(())
    }
}
