//! Frames on a socket, and encrypted messages made of them.

use snow::StatelessTransportState;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

/// A peer that sends nothing for so long, or takes nothing, is gone.
pub const LONGEST_SILENCE: Duration = Duration::from_secs(10);
const HEARTBEAT: Duration = Duration::from_secs(2);
/// A peer that falls so many messages behind is dropped, and catches up when it joins again.
pub const MOST_QUEUED: usize = 4096;
/// Of a message in one frame. Every frame but the last is full.
const PIECE: usize = 60_000;
const TAG: usize = 16;

/// Messages put here are sent by a thread of their own. Dropping it closes the connection once they have gone.
pub type Outbox = SyncSender<Arc<[u8]>>;

pub fn garbled<T>(_: T) -> io::Error {
    ErrorKind::InvalidData.into()
}

pub fn write_frame(mut socket: &TcpStream, bytes: &[u8]) -> io::Result<()> {
    let length = u16::try_from(bytes.len()).map_err(garbled)?;
    socket.write_all(&[&length.to_be_bytes()[..], bytes].concat())
}

pub fn read_frame(socket: &TcpStream, most: usize, deadline: Instant) -> io::Result<Vec<u8>> {
    let (mut source, mut length) = (Hurried { socket, deadline }, [0; 2]);
    source.read_exact(&mut length)?;
    let length = usize::from(u16::from_be_bytes(length));
    if length > most {
        return Err(garbled(length));
    }
    let mut frame = vec![0; length];
    source.read_exact(&mut frame).map(|()| frame)
}

/// A socket's own timeout starts again with each byte, so a peer could dribble for ever.
struct Hurried<'a> {
    socket: &'a TcpStream,
    deadline: Instant,
}

impl Read for Hurried<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.deadline.checked_duration_since(Instant::now()).filter(|left| !left.is_zero());
        self.socket.set_read_timeout(Some(left.ok_or(ErrorKind::TimedOut)?))?;
        self.socket.read(buffer)
    }
}

pub struct Inbox {
    socket: TcpStream,
    cipher: Arc<StatelessTransportState>,
    frames: u64,
}

impl Inbox {
    /// The next message, of at most so many bytes. An empty one only says that the peer is there.
    pub fn receive(&mut self, most: usize) -> io::Result<Vec<u8>> {
        let mut message = Vec::new();
        loop {
            let room = (most - message.len()).min(PIECE);
            let frame = read_frame(&self.socket, room + TAG, Instant::now() + LONGEST_SILENCE)?;
            let mut piece = vec![0; frame.len()];
            let length = self.cipher.read_message(self.frames, &frame, &mut piece).map_err(garbled)?;
            self.frames += 1;
            message.extend_from_slice(&piece[..length]);
            if length < PIECE {
                return Ok(message);
            }
        }
    }
}

/// The two directions of a connection whose handshake is done.
pub fn open(socket: TcpStream, cipher: StatelessTransportState) -> io::Result<(Inbox, Outbox)> {
    let (cipher, (outbox, queue)) = (Arc::new(cipher), mpsc::sync_channel::<Arc<[u8]>>(MOST_QUEUED));
    let inbox = Inbox { socket: socket.try_clone()?, cipher: cipher.clone(), frames: 0 };
    std::thread::Builder::new().spawn(move || {
        let mut frames = 0;
        let closing = loop {
            let message = match queue.recv_timeout(HEARTBEAT) {
                Ok(message) => message,
                Err(RecvTimeoutError::Timeout) => Arc::default(),
                Err(RecvTimeoutError::Disconnected) => break Shutdown::Write,
            };
            if send(&socket, &cipher, &mut frames, &message).is_err() {
                break Shutdown::Both;
            }
        };
        _ = socket.shutdown(closing);
    })?;
    Ok((inbox, outbox))
}

fn send(socket: &TcpStream, cipher: &StatelessTransportState, frames: &mut u64, message: &[u8]) -> io::Result<()> {
    let ending = message.len().is_multiple_of(PIECE).then_some(&[][..]);
    for piece in message.chunks(PIECE).chain(ending) {
        let mut frame = vec![0; piece.len() + TAG];
        let length = cipher.write_message(*frames, piece, &mut frame).map_err(garbled)?;
        *frames += 1;
        write_frame(socket, &frame[..length])?;
    }
    Ok(())
}
