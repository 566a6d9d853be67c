//! Who comes and goes, and which seat each has.

use super::{Hall, Peer};
use crate::classroom::messages::{Failure, Hello, News};
use crate::classroom::roll::{MOST_MEMBERS, Member, seat_named, tidy_name};
use crate::classroom::wire::Outbox;
use crate::sim::{ClassInput, Input, Role};

impl Hall {
    /// Returns the number by which the peer is known.
    pub(in crate::classroom) fn admit(&mut self, hello: &Hello, outbox: Outbox) -> Result<u64, Failure> {
        if self.replica.is_over() {
            return Err(Failure::Over);
        }
        let typed = tidy_name(&hello.name).ok_or(Failure::BadName)?;
        let known = self.replica.roll.member(&typed).cloned();
        let name = known.as_ref().map_or(typed, |member| member.name.clone());
        let seat = match (known.as_ref().and_then(|member| member.seat.clone()), &hello.seat) {
            (None, Some(wanted)) => Some(self.free_seat(wanted)?),
            (kept, _) => kept,
        };
        if self.peers.iter().any(|peer| peer.name == name && peer.ticket != hello.ticket) {
            return Err(if hello.seat.is_some() && hello.seat == seat {
                Failure::SeatTaken
            } else {
                Failure::NameTaken
            });
        }
        let (members, is_automatic) = (&mut self.replica.roll.members, hello.is_automatic);
        let member = Member { name: name.clone(), seat, is_present: true, has_stand_in: false, is_automatic };
        match members.iter().position(|other| other.name == name) {
            Some(index) => members[index] = member,
            None if members.len() < MOST_MEMBERS => members.push(member),
            None => return Err(Failure::Full),
        }
        self.admissions += 1;
        let id = self.admissions;
        self.peers.retain(|peer| peer.name != name);
        self.peers.push(Peer { id, name: name.clone(), ticket: hello.ticket, outbox });
        self.send(Some(id), &self.whole());
        self.send(Some(id), &News::Roll(self.replica.roll.clone()));
        self.settle();
        self.send(Some(id), &News::Admitted(name));
        Ok(id)
    }

    pub(in crate::classroom) fn dismiss(&mut self, id: u64) {
        self.peers.retain(|peer| peer.id != id);
        self.settle();
    }

    pub(in crate::classroom) fn has_peer(&self, id: u64) -> bool {
        self.peers.iter().any(|peer| peer.id == id)
    }

    pub(super) fn free_seat(&self, name: &str) -> Result<String, Failure> {
        let roll = &self.replica.roll;
        seat_named(self.run(), name).filter(|_| roll.offers(name)).ok_or(Failure::SeatUnknown)?;
        if roll.holder_of(name).is_some() { Err(Failure::SeatTaken) } else { Ok(name.into()) }
    }

    pub(super) fn call_the_roll(&mut self) {
        let (roll, run) = (&mut self.replica.roll, self.replica.timeline.present());
        for member in &mut roll.members {
            let is_present = self.peers.iter().any(|peer| peer.name == member.name);
            member.has_stand_in |= member.is_present && !is_present && self.setting.stands_in;
            member.is_present = is_present;
            // Rewinding may have taken a driver's train away.
            member.seat.take_if(|seat| seat_named(run, seat).is_none());
        }
        roll.members.retain(|member| member.is_present || member.seat.is_some());
        let is_manned = |seat: &String| roll.holder_of(seat).is_some_and(|member| member.is_present);
        let is_complete = !roll.offered.is_empty() && roll.offered.iter().all(is_manned);
        roll.is_running |= is_complete;
    }

    pub(super) fn seat_the_members(&mut self) {
        let (run, members) = (self.run(), self.replica.roll.members.iter().filter(|member| !member.has_stand_in));
        let wanted: Vec<(Role, String)> = members
            .filter_map(|member| Some((seat_named(run, member.seat.as_deref()?)?, member.name.clone())))
            .collect();
        let trainees = run.class().into_iter().flat_map(|class| &class.trainees);
        let seated: Vec<_> = trainees.filter_map(|trainee| Some((trainee.seat?, trainee.name.clone()))).collect();
        let leaving = seated.iter().filter(|each| !wanted.contains(each)).map(|(seat, _)| (*seat, None));
        let coming =
            wanted.iter().filter(|each| !seated.contains(each)).map(|(seat, name)| (*seat, Some(name.clone())));
        for (seat, name) in leaving.chain(coming) {
            // Only a full journal refuses it, and then nobody can act anyway.
            self.record(Input::Class(ClassInput::Seat(seat, name))).ok();
        }
    }
}
