//! The one authority on a class. It knows no socket: each peer is an outbox, which it never waits for.

mod admission;
mod pacing;
mod requests;
mod steering;

pub use steering::Steering;

use super::logbook::{Door, Logbook};
use super::messages::{Denial, Failure, News, encoded};
use super::replica::Replica;
use super::roll::{Roll, seat_named};
use super::wire::Outbox;
use crate::edit::{Document, Plan};
use crate::files::in_memory;
use crate::sim::{ClassInput, Clock, Input, Mode, Past, Simulation};

const USUAL_SPEED: u32 = 30;

#[derive(Clone, Default)]
pub struct Setting {
    pub mode: Mode,
    /// With no instructor: the class begins once these seats are taken, and ends by itself.
    pub unattended_seats: Vec<String>,
    /// Automatic staff take over from a trainee who drops out, without being told to.
    pub stands_in: bool,
}

struct Peer {
    id: u64,
    name: String,
    ticket: u64,
    outbox: Outbox,
}

pub struct Hall {
    replica: Replica,
    setting: Setting,
    peers: Vec<Peer>,
    admissions: u64,
    /// The roll as the seats last had it.
    told: Roll,
    logbook: Option<Logbook>,
    /// Seconds of real time since the logbook last had the clock.
    unlogged: f64,
    /// Why the class could not be recovered if the host were killed now.
    pub logbook_trouble: Option<String>,
}

impl Hall {
    /// A class on the document, from where those acts leave it at that time. It begins paused.
    pub fn open(document: &Document, mut past: Past, now: Clock, setting: Setting) -> Result<Self, Failure> {
        // The document may be a class itself, saved while it was being gone over.
        past.retain(|(_, input)| *input != Input::Pause);
        let mut hall = Self::of(Replica::of(&Replica::whole(document, past, now))?, setting);
        hall.record(Input::Class(ClassInput::Close)).ok();
        hall.record(Input::Class(ClassInput::Open(hall.setting.mode))).map_err(|_| Failure::Garbled)?;
        let offered = hall.setting.unattended_seats.clone();
        if offered.iter().any(|seat| seat_named(hall.run(), seat).is_none()) {
            return Err(Failure::SeatUnknown);
        }
        hall.replica.roll = Roll { offered, speed: USUAL_SPEED, slows_for_trainees: true, ..Roll::default() };
        Ok(hall)
    }

    /// A recovered class: paused, and with each seat kept for its trainee.
    pub fn reopen(mut replica: Replica, setting: Setting) -> Self {
        (replica.roll.is_running, replica.roll.offered) = (false, setting.unattended_seats.clone());
        replica.roll.members.iter_mut().for_each(|member| (member.is_present, member.has_stand_in) = (false, false));
        Self::of(replica, setting)
    }

    fn of(replica: Replica, setting: Setting) -> Self {
        let (peers, told) = Default::default();
        Self { replica, setting, peers, admissions: 0, told, logbook: None, unlogged: 0.0, logbook_trouble: None }
    }

    pub fn replica(&self) -> &Replica {
        &self.replica
    }

    fn run(&self) -> &Simulation {
        self.replica.run()
    }

    fn whole(&self) -> News {
        Replica::whole(&self.replica.document, self.replica.timeline.past().to_vec(), self.run().now())
    }

    pub(super) fn keep(&mut self, mut logbook: Logbook, door: &Door) {
        self.logbook_trouble = logbook.begin(door).err().map(|error| error.to_string());
        self.logbook = Some(logbook);
        self.log(&self.whole());
        self.log(&News::Roll(self.replica.roll.clone()));
    }

    /// Once the class is safe elsewhere.
    pub fn discard_logbook(&mut self) {
        self.logbook.take().into_iter().for_each(Logbook::discard);
    }

    /// The host is going. A class that nobody has joined is not worth recovering.
    pub(super) fn shut(&mut self) {
        if self.run().record().class.as_ref().is_none_or(|class| class.trainees.is_empty()) {
            self.discard_logbook();
        }
        self.logbook = None;
        self.peers.clear();
    }

    fn log(&mut self, news: &News) {
        if let Some(Err(error)) = self.logbook.as_mut().map(|logbook| logbook.write(&encoded(news))) {
            self.logbook_trouble = Some(error.to_string());
        }
    }

    /// A peer that cannot take it is dropped.
    fn send(&mut self, to: Option<u64>, news: &News) {
        let message = encoded(news);
        self.peers.retain(|peer| to.is_some_and(|id| id != peer.id) || peer.outbox.try_send(message.clone()).is_ok());
    }

    /// It is on disk before any seat has it.
    fn publish(&mut self, news: &News) {
        self.log(news);
        self.send(None, news);
    }

    /// The host takes the input as the seats will read it, so that no rounding can part them.
    fn record(&mut self, input: Input) -> Result<(), Denial> {
        let spare = if matches!(input, Input::Class(ClassInput::Close)) { 1 } else { 2 };
        if self.replica.timeline.past().len() + spare >= Plan::MOST_INPUTS {
            return Err(Denial::JournalFull);
        }
        let line = &self.replica.document.line;
        let text = in_memory::write_act(line, self.run().now(), &input);
        let (_, input) = in_memory::read_act(&text, line).map_err(|_| Denial::Overtaken)?;
        if !self.run().would_take(&input) {
            return Err(Denial::Overtaken);
        }
        self.replica.timeline.take(input);
        self.publish(&News::Act(text));
        Ok(())
    }

    /// After anything: brings the roll into line with the peers, and the run's seats with the roll.
    fn settle(&mut self) {
        if self.replica.is_over() {
            return self.peers.clear();
        }
        self.call_the_roll();
        self.seat_the_members();
        if self.told != self.replica.roll {
            self.told = self.replica.roll.clone();
            self.publish(&News::Roll(self.told.clone()));
        }
    }
}
