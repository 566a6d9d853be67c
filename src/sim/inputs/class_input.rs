//! What is done to a run while a class works it, with a trainee at each of several seats.

use super::controls::Control;
use super::input::{Blank, Filled};
use super::named_step::NamedStep;
use super::roles::{Mode, Role};
use crate::line::StationId;
use crate::rules::{Telefonema, World};
use crate::sim::clock::Clock;

#[derive(Clone, Debug, PartialEq)]
pub enum ClassInput {
    /// The class begins, or goes on in another mode.
    Open(Mode),
    /// The trainee of that name takes the seat. With none, automatic staff do.
    Seat(Role, Option<String>),
    Act(Role, SeatAct),
    Close,
}

#[derive(Clone, Debug, PartialEq)]
pub enum SeatAct {
    /// With its telefonema as the trainee wrote it, unless the guide did.
    Step(NamedStep, Option<Filled>),
    Drive(Control),
    Mark(Vec<u16>),
    /// These two answer the exchange of that index.
    ReadBack(usize),
    Challenge(usize),
    HangUp,
}

impl ClassInput {
    /// The station of its seat, for an edit of the line to bring along.
    pub fn station_mut(&mut self) -> Option<&mut StationId> {
        let (Self::Seat(role, _) | Self::Act(role, _)) = self else { return None };
        let (Role::Station(station) | Role::Ctc(station)) = role else { return None };
        Some(station)
    }
}

impl Filled {
    /// The telefonema, and the time that it quotes, with what was written in place of what belongs there.
    pub fn over(&self, world: World, right: Telefonema, mut time: Option<Clock>) -> (Telefonema, Option<Clock>) {
        let mut telefonema = right;
        if telefonema.formula != self.formula {
            telefonema = Telefonema { formula: self.formula, notice: None, particulars: None, ..telefonema };
        }
        for &blank in &self.blanks {
            match blank {
                Blank::Train(number) => telefonema.train = number.and_then(|number| world.train_numbered(number)),
                Blank::From(station) => telefonema.between.0 = station,
                Blank::To(station) => telefonema.between.1 = station,
                Blank::Track(track) => telefonema.track = track,
                Blank::Time(written) => time = written,
                Blank::Platform(number) => telefonema.go_from_track = Some(number),
                Blank::Contravia(contravia) => telefonema.contravia = contravia,
                Blank::OnSight(on_sight) => telefonema.on_sight = on_sight,
            }
        }
        (telefonema, time)
    }
}
