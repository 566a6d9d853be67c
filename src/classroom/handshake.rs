//! The start of a connection: versions are compared, SPAKE2 makes a key of the code, and Noise proves that key.

use super::code::Code;
use super::guesses::Guesses;
use super::locked;
use super::messages::Failure;
use super::wire::{self, Inbox, LONGEST_SILENCE, Outbox, garbled, read_frame, write_frame};
use spake2::{Ed25519Group, Identity, Password, Spake2};
use std::io;
use std::net::TcpStream;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Every version begins its greeting so, to be able to name another.
pub const GREETING: &str = "Contravia classroom ";
/// Seats replay the host's acts, so nothing but the same release will do. The letter is the protocol's.
pub const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "/a");
const NOISE: &str = "Noise_NNpsk0_25519_ChaChaPoly_BLAKE2s";
const PATIENCE: Duration = Duration::from_secs(5);
const LONGEST_FRAME: usize = 128;
/// What the host sends in place of its last message.
const WRONG_CODE: &[u8] = &[1];
const TOO_SOON: &[u8] = &[2];

struct Opening<'a> {
    socket: &'a TcpStream,
    deadline: Instant,
}

impl<'a> Opening<'a> {
    fn on(socket: &'a TcpStream) -> io::Result<Self> {
        // On Windows a socket takes after its listener, which does not block.
        socket.set_nonblocking(false)?;
        socket.set_nodelay(true)?;
        socket.set_write_timeout(Some(LONGEST_SILENCE))?;
        Ok(Self { socket, deadline: Instant::now() + PATIENCE })
    }

    fn read(&self) -> io::Result<Vec<u8>> {
        read_frame(self.socket, LONGEST_FRAME, self.deadline)
    }

    fn swap(&self, own: &[u8]) -> io::Result<Vec<u8>> {
        write_frame(self.socket, own)?;
        self.read()
    }

    /// Noise, keyed alike at both ends if they have the same code.
    fn agree(&self, code: &Code, is_host: bool) -> Result<snow::HandshakeState, Failure> {
        let greeting = format!("{GREETING}{VERSION}");
        let theirs = self.swap(greeting.as_bytes())?;
        let version = theirs.strip_prefix(GREETING.as_bytes()).ok_or(Failure::Garbled)?;
        if version != VERSION.as_bytes() {
            let legible = version.iter().filter(|byte| byte.is_ascii_graphic()).take(24);
            return Err(Failure::OtherVersion(legible.copied().map(char::from).collect()));
        }
        let (password, seat, host) = (Password::new(code.secret()), Identity::new(b"seat"), Identity::new(b"host"));
        let (spake, own) = match is_host {
            true => Spake2::<Ed25519Group>::start_b(&password, &seat, &host),
            false => Spake2::<Ed25519Group>::start_a(&password, &seat, &host),
        };
        let key: [u8; 32] = spake.finish(&self.swap(&own)?).map_err(garbled)?.try_into().map_err(garbled)?;
        let noise = snow::Builder::new(NOISE.parse().map_err(garbled)?);
        let noise = noise.psk(0, &key).and_then(|noise| noise.prologue(greeting.as_bytes())).map_err(garbled)?;
        Ok((if is_host { noise.build_responder() } else { noise.build_initiator() }).map_err(garbled)?)
    }

    fn write_noise(&self, noise: &mut snow::HandshakeState) -> io::Result<()> {
        let mut frame = [0; LONGEST_FRAME];
        let length = noise.write_message(&[], &mut frame).map_err(garbled)?;
        write_frame(self.socket, &frame[..length])
    }
}

pub fn as_seat(socket: TcpStream, code: &Code) -> Result<(Inbox, Outbox), Failure> {
    let opening = Opening::on(&socket)?;
    let mut noise = opening.agree(code, false)?;
    opening.write_noise(&mut noise)?;
    match &opening.read()?[..] {
        WRONG_CODE => return Err(Failure::WrongCode),
        TOO_SOON => return Err(Failure::TooManyGuesses),
        answer => noise.read_message(answer, &mut [0; LONGEST_FRAME]).map_err(garbled)?,
    };
    Ok(wire::open(socket, noise.into_stateless_transport_mode().map_err(garbled)?)?)
}

/// The host sends nothing under the key until the seat has proved it, so each guess has to pass through `guesses`.
pub fn as_host(socket: TcpStream, code: &Code, guesses: &Mutex<Guesses>) -> Result<(Inbox, Outbox), Failure> {
    let (opening, address) = (Opening::on(&socket)?, socket.peer_addr()?.ip());
    let mut noise = opening.agree(code, true)?;
    let proof = opening.read()?;
    // Under one lock, or guesses made at the same time would all be tried.
    let mut guesses = locked(guesses);
    let refusal = if !guesses.allows(address, Instant::now()) {
        Some((TOO_SOON, Failure::TooManyGuesses))
    } else if noise.read_message(&proof, &mut [0; LONGEST_FRAME]).is_err() {
        guesses.note_wrong(address, Instant::now());
        Some((WRONG_CODE, Failure::WrongCode))
    } else {
        None
    };
    drop(guesses);
    if let Some((frame, failure)) = refusal {
        write_frame(&socket, frame)?;
        return Err(failure);
    }
    opening.write_noise(&mut noise)?;
    Ok(wire::open(socket, noise.into_stateless_transport_mode().map_err(garbled)?)?)
}
