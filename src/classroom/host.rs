//! A hall on the network: one thread lets people in and moves the clock, and each connection has its own.

use super::code::Code;
use super::guesses::Guesses;
use super::hall::Hall;
use super::logbook::{Door, Logbook};
use super::messages::{Failure, LONGEST_REQUEST, News, encoded};
use super::wire::{Inbox, LONGEST_SILENCE};
use super::{handshake, locked};
use std::io;
use std::net::{IpAddr, SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(40);
/// A longer tick was a stall or a sleep, and not time that the class watched.
const LONGEST_TICK: f64 = 0.25;
const MOST_CONNECTIONS: usize = 128;
/// Of one address's connections, those that have yet to prove the code.
pub const MOST_UNPROVED: usize = 8;
/// After each message of a seat's, so that none can keep the hall to itself.
const BREATH: Duration = Duration::from_millis(5);

/// It listens until the class ends, or it is dropped.
pub struct Host {
    pub address: SocketAddr,
    shared: Arc<Shared>,
    doorkeeper: Option<JoinHandle<()>>,
}

struct Shared {
    hall: Mutex<Hall>,
    code: Code,
    guesses: Mutex<Guesses>,
    /// Each one's address, until it has proved the code.
    connections: Mutex<Vec<Option<IpAddr>>>,
    is_shut: AtomicBool,
}

impl Host {
    /// At the first of the addresses that can be had.
    pub fn open(mut hall: Hall, code: Code, addresses: &[SocketAddr], logbook: Option<Logbook>) -> io::Result<Self> {
        let listener = TcpListener::bind(addresses)?;
        listener.set_nonblocking(true)?;
        let address = listener.local_addr()?;
        logbook.into_iter().for_each(|logbook| hall.keep(logbook, &Door { address, code: code.clone() }));
        let (guesses, connections, is_shut) = Default::default();
        let shared = Arc::new(Shared { hall: Mutex::new(hall), code, guesses, connections, is_shut });
        let own = shared.clone();
        let doorkeeper = thread::Builder::new().spawn(move || keep_door(&listener, &own))?;
        Ok(Self { address, shared, doorkeeper: Some(doorkeeper) })
    }

    pub fn code(&self) -> &Code {
        &self.shared.code
    }

    pub fn hall(&self) -> MutexGuard<'_, Hall> {
        locked(&self.shared.hall)
    }

    /// Returns once the class has ended, and its seats have had time to hear of it.
    pub fn wait_for_end(&self) {
        while self.doorkeeper.as_ref().is_some_and(|thread| !thread.is_finished()) {
            thread::sleep(TICK);
        }
        let deadline = Instant::now() + LONGEST_SILENCE;
        while locked(&self.shared.connections).contains(&None) && Instant::now() < deadline {
            thread::sleep(TICK);
        }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.shared.is_shut.store(true, Ordering::SeqCst);
        self.doorkeeper.take().into_iter().for_each(|thread| _ = thread.join());
        self.hall().shut();
    }
}

fn keep_door(listener: &TcpListener, shared: &Arc<Shared>) {
    let mut last = Instant::now();
    while !shared.is_shut.load(Ordering::SeqCst) {
        for (socket, address) in std::iter::from_fn(|| listener.accept().ok()).take(MOST_CONNECTIONS) {
            if let Some(mut connection) = Connection::counted(shared, address.ip()) {
                _ = thread::Builder::new().spawn(move || connection.serve(socket));
            }
        }
        let mut hall = locked(&shared.hall);
        hall.tick(std::mem::replace(&mut last, Instant::now()).elapsed().as_secs_f64().min(LONGEST_TICK));
        if hall.replica().is_over() {
            return;
        }
        drop(hall);
        thread::sleep(TICK);
    }
}

/// It gives up its place however its thread ends.
struct Connection {
    shared: Arc<Shared>,
    unproved: Option<IpAddr>,
    peer: Option<u64>,
}

impl Connection {
    fn counted(shared: &Arc<Shared>, address: IpAddr) -> Option<Self> {
        let (mut all, unproved) = (locked(&shared.connections), Some(address));
        let has_room =
            all.len() < MOST_CONNECTIONS && all.iter().filter(|&&each| each == unproved).count() < MOST_UNPROVED;
        all.extend(has_room.then_some(unproved));
        has_room.then(|| Self { shared: shared.clone(), unproved, peer: None })
    }

    fn serve(&mut self, socket: TcpStream) -> Result<(), Failure> {
        let (mut inbox, outbox) = handshake::as_host(socket, &self.shared.code, &self.shared.guesses)?;
        let unproved = self.unproved.take();
        locked(&self.shared.connections).iter_mut().find(|each| **each == unproved).map(Option::take);
        let hello = serde_json::from_slice(&inbox.receive(LONGEST_REQUEST)?).map_err(|_| Failure::Garbled)?;
        let mut hall = locked(&self.shared.hall);
        if self.shared.is_shut.load(Ordering::SeqCst) {
            return Ok(());
        }
        let admission = hall.admit(&hello, outbox.clone());
        drop(hall);
        match admission {
            Ok(id) => self.peer = Some(id),
            Err(failure) => _ = outbox.try_send(encoded(&News::Refused(failure))),
        }
        drop(outbox);
        while let Some(id) = self.peer {
            let message = inbox.receive(LONGEST_REQUEST)?;
            let mut hall = locked(&self.shared.hall);
            if !hall.has_peer(id) {
                break;
            } else if !message.is_empty() {
                hall.hear(id, &message)?;
            }
            drop(hall);
            thread::sleep(BREATH);
        }
        linger(inbox);
        Ok(())
    }
}

/// Closing a socket that has something unread resets it, and the peer would lose the last that it was sent.
fn linger(mut inbox: Inbox) {
    let deadline = Instant::now() + LONGEST_SILENCE;
    while Instant::now() < deadline && inbox.receive(LONGEST_REQUEST).is_ok() {
        thread::sleep(BREATH);
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        if let Some(id) = self.peer.filter(|_| !self.shared.is_shut.load(Ordering::SeqCst)) {
            locked(&self.shared.hall).dismiss(id);
        }
        let mut all = locked(&self.shared.connections);
        if let Some(index) = all.iter().position(|&each| each == self.unproved) {
            all.swap_remove(index);
        }
    }
}
