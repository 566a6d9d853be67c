//! A trainee's connection to a class. A thread keeps the replica up to date, and joins again whenever it is cut off.

use super::code::Code;
use super::messages::{Denial, Failure, Hello, LONGEST_NEWS, News, Request, encoded};
use super::replica::Replica;
use super::roll::tidy_name;
use super::wire::Outbox;
use super::{handshake, locked};
use crate::files::in_memory;
use crate::sim::{ClassInput, Input, Role, SeatAct};
use std::net::{SocketAddr, TcpStream};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

const CONNECTING: Duration = Duration::from_secs(4);
const BETWEEN_TRIES: Duration = Duration::from_millis(500);

#[derive(Clone)]
pub struct Application {
    pub address: SocketAddr,
    pub code: Code,
    pub name: String,
    pub seat: Option<String>,
    pub is_automatic: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Presence {
    #[default]
    Joining,
    Present,
    /// Cut off, and trying to get back.
    Away,
    /// The class has ended, and the replica has all of it.
    Finished,
    Failed(Failure),
}

#[derive(Default)]
pub struct Standing {
    pub presence: Presence,
    pub replica: Option<Replica>,
    /// As the host has it.
    pub name: String,
    /// The host has yet to answer the last request.
    pub is_asking: bool,
    pub denial: Option<Denial>,
    outbox: Option<Outbox>,
    has_left: bool,
}

#[derive(Default)]
struct Shared {
    standing: Mutex<Standing>,
    changed: Condvar,
}

/// Dropping it leaves the class.
pub struct Link(Arc<Shared>);

impl Link {
    /// Returns at once.
    pub fn join(application: Application) -> Self {
        let shared = Arc::<Shared>::default();
        let own = shared.clone();
        if std::thread::Builder::new().spawn(move || own.attend(&application)).is_err() {
            shared.change(|standing| standing.presence = Presence::Failed(Failure::Unreachable));
        }
        Self(shared)
    }

    /// Returns once the trainee is in, or has been refused.
    pub fn joined(application: Application) -> Result<Self, Failure> {
        let link = Self::join(application);
        let presence =
            link.wait_until(Duration::MAX, |standing| standing.presence != Presence::Joining).presence.clone();
        if let Presence::Failed(failure) = presence { Err(failure) } else { Ok(link) }
    }

    pub fn standing(&self) -> MutexGuard<'_, Standing> {
        locked(&self.0.standing)
    }

    /// Or until the time is up.
    pub fn wait_until(&self, longest: Duration, is_met: impl Fn(&Standing) -> bool) -> MutexGuard<'_, Standing> {
        let waited = self.0.changed.wait_timeout_while(self.standing(), longest, |standing| !is_met(standing));
        waited.unwrap_or_else(PoisonError::into_inner).0
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.0.change(|standing| (standing.has_left, standing.outbox) = (true, None));
    }
}

impl Standing {
    pub fn seat(&self) -> Option<Role> {
        self.replica.as_ref().and_then(|replica| replica.roll.seat_of(replica.run(), &self.name))
    }

    pub fn ask_for_seat(&mut self, seat: String) {
        self.ask(&Request::Seat(seat));
    }

    pub fn act(&mut self, seat: Role, act: SeatAct, only_if_lawful: bool) {
        let Some(replica) = &self.replica else { return };
        let input = Input::Class(ClassInput::Act(seat, act));
        let text = in_memory::write_act(&replica.document.line, replica.run().now(), &input);
        self.ask(&Request::Act { text, only_if_lawful });
    }

    /// One at a time, so that a double click does nothing twice.
    fn ask(&mut self, request: &Request) {
        if let Some(outbox) = self.outbox.as_ref().filter(|_| !self.is_asking) {
            (self.is_asking, self.denial) = (outbox.try_send(encoded(request)).is_ok(), None);
        }
    }

    fn hear(&mut self, news: News) -> Result<(), Failure> {
        match (news, &mut self.replica) {
            (News::Refused(failure), _) => return Err(failure),
            (News::Admitted(name), Some(_)) => (self.name, self.presence) = (name, Presence::Present),
            (News::Answer(denial), _) => (self.denial, self.is_asking) = (denial, false),
            (news, Some(replica)) => replica.follow(&news)?,
            (news, None) => self.replica = Some(Replica::of(&news)?),
        }
        Ok(())
    }
}

impl Shared {
    fn change<T>(&self, change: impl FnOnce(&mut Standing) -> T) -> T {
        let outcome = change(&mut locked(&self.standing));
        self.changed.notify_all();
        outcome
    }

    fn attend(&self, application: &Application) {
        let Application { name, seat, is_automatic, .. } = application.clone();
        let mut hello = Hello { name, seat, is_automatic, ticket: getrandom::u64().unwrap_or_default() };
        loop {
            let outcome = self.connect(application, &hello);
            let tries_again = self.change(|standing| {
                (standing.outbox, standing.is_asking) = (None, false);
                standing.presence = match outcome {
                    Ok(()) => Presence::Finished,
                    Err(Failure::Unreachable | Failure::TooManyGuesses) if standing.presence != Presence::Joining => {
                        Presence::Away
                    }
                    Err(failure) => Presence::Failed(failure),
                };
                standing.presence == Presence::Away && !standing.has_left
            });
            if !tries_again {
                return;
            }
            // The host knows the seat by now, and the instructor may have changed it.
            hello.seat = None;
            std::thread::sleep(BETWEEN_TRIES);
        }
    }

    /// Follows the class until it ends, or the trainee leaves.
    fn connect(&self, application: &Application, hello: &Hello) -> Result<(), Failure> {
        tidy_name(&hello.name).ok_or(Failure::BadName)?;
        if locked(&self.standing).has_left {
            return Ok(());
        }
        let socket = TcpStream::connect_timeout(&application.address, CONNECTING)?;
        // With nobody listening, a socket on the same computer can be given that very port, and reach itself.
        if socket.local_addr()? == socket.peer_addr()? {
            return Err(Failure::Unreachable);
        }
        let (mut inbox, outbox) = handshake::as_seat(socket, &application.code)?;
        outbox.try_send(encoded(hello)).map_err(|_| Failure::Unreachable)?;
        self.change(|standing| standing.outbox = Some(outbox).filter(|_| !standing.has_left));
        loop {
            let message = inbox.receive(LONGEST_NEWS)?;
            if !message.is_empty() {
                let news = serde_json::from_slice(&message).map_err(|_| Failure::Garbled)?;
                self.change(|standing| standing.hear(news))?;
            }
            let standing = locked(&self.standing);
            if standing.has_left || standing.replica.as_ref().is_some_and(Replica::is_over) {
                return Ok(());
            }
        }
    }
}
