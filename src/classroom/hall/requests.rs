//! What a trainee asks of the hall. The run says what a seat may do; the hall, whose seat it is.

use super::Hall;
use crate::classroom::messages::{Denial, Failure, News, Request};
use crate::classroom::roll::Member;
use crate::files::in_memory;
use crate::sim::{ClassInput, Input, Mode, Role, SeatAct};

impl Hall {
    /// A message that makes no sense is an error, which closes its connection.
    pub(in crate::classroom) fn hear(&mut self, id: u64, message: &[u8]) -> Result<(), Failure> {
        let peer = self.peers.iter().find(|peer| peer.id == id);
        let member = peer.and_then(|peer| self.replica.roll.member(&peer.name)).ok_or(Failure::Over)?.clone();
        let outcome = match serde_json::from_slice(message).map_err(|_| Failure::Garbled)? {
            Request::Seat(seat) => self.give_seat(&member, &seat),
            Request::Act { text, only_if_lawful } => match in_memory::read_act(&text, &self.replica.document.line) {
                Ok((_, Input::Class(ClassInput::Act(seat, act)))) => self.act(&member, seat, act, only_if_lawful),
                Ok(_) => Err(Denial::AnothersSeat),
                Err(_) => return Err(Failure::Garbled),
            },
        };
        self.settle();
        self.send(Some(id), &News::Answer(outcome.err()));
        Ok(())
    }

    /// Only the instructor moves one who has a seat.
    fn give_seat(&mut self, member: &Member, seat: &str) -> Result<(), Denial> {
        let seat = self.free_seat(seat).ok().filter(|_| member.seat.is_none()).ok_or(Denial::SeatTaken)?;
        let members = self.replica.roll.members.iter_mut();
        members.filter(|each| each.name == member.name).for_each(|each| each.seat = Some(seat.clone()));
        Ok(())
    }

    fn act(&mut self, member: &Member, seat: Role, mut act: SeatAct, only_if_lawful: bool) -> Result<(), Denial> {
        let (run, roll) = (self.run(), &self.replica.roll);
        if roll.seat_of(run, &member.name) != Some(seat) {
            return Err(Denial::AnothersSeat);
        }
        if !roll.is_running {
            return Err(Denial::Paused);
        }
        let is_guided = run.class().is_some_and(|class| class.mode == Mode::Guided);
        if let Some(action) = run.vet(seat, &act)? {
            let is_barred = (is_guided || only_if_lawful) && run.obstacle(action, Mode::Guided).is_some();
            // Staff who have chosen a step on old news choose again.
            if is_barred || (member.is_automatic && run.steps_of(seat).all(|step| step != action)) {
                return Err(Denial::Overtaken);
            }
        }
        if let (SeatAct::Step(_, written), true) = (&mut act, is_guided) {
            *written = None;
        }
        self.record(Input::Class(ClassInput::Act(seat, act)))?;
        self.hurry_past_a_step();
        Ok(())
    }
}
