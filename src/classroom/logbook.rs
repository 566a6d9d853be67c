//! The host's news on disk, one to a row, from which a host that was killed takes the class up again.
//!
//! The file is locked while its class is hosted. The system frees the lock however the program ends.

use super::code::Code;
use super::messages::{News, encoded};
use super::replica::Replica;
use serde::{Deserialize, Serialize};
use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, ErrorKind, Seek, SeekFrom, Write};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

const EXTENSION: &str = "classroom";

pub struct Logbook {
    path: PathBuf,
    file: File,
}

/// The first row. With it the seats find the class again by themselves.
#[derive(Serialize, Deserialize)]
pub struct Door {
    pub address: SocketAddr,
    pub code: Code,
}

pub struct Recovered {
    pub door: Door,
    pub replica: Replica,
    pub logbook: Logbook,
}

impl Logbook {
    /// It never replaces a file.
    pub fn create(path: &Path) -> io::Result<Self> {
        Self::open(path, true)
    }

    pub fn in_folder(folder: &Path) -> io::Result<Self> {
        std::fs::create_dir_all(folder)?;
        let now = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        Self::create(&folder.join(format!("{now}-{}.{EXTENSION}", std::process::id())))
    }

    fn open(path: &Path, is_new: bool) -> io::Result<Self> {
        let file = File::options().read(true).write(true).create_new(is_new).open(path)?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => Err(ErrorKind::ResourceBusy.into()),
            // A file system with no locks still gets its logbook.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Self { path: path.to_owned(), file }),
        }
    }

    pub(super) fn write(&mut self, row: &[u8]) -> io::Result<()> {
        self.file.write_all(&[row, b"\n"].concat())
    }

    /// A recovered logbook has its door already.
    pub(super) fn begin(&mut self, door: &Door) -> io::Result<()> {
        if self.file.stream_position()? == 0 { self.write(&encoded(door)) } else { Ok(()) }
    }

    /// One that cannot be removed is only offered once more.
    pub fn discard(self) {
        drop(self.file);
        _ = std::fs::remove_file(self.path);
    }

    /// The class up to the last row that is whole. A file that is no logbook is left as it is.
    pub fn recover(path: &Path) -> io::Result<Recovered> {
        let mut logbook = Self::open(path, false)?;
        let (mut reader, mut kept) = (BufReader::new(&logbook.file), 0);
        let mut next_row = || {
            let mut row = Vec::new();
            reader.read_until(b'\n', &mut row).ok().filter(|_| row.ends_with(b"\n")).map(|_| row)
        };
        let mut start = || {
            let (door, whole) = (next_row()?, next_row()?);
            kept = door.len() + whole.len();
            Some((serde_json::from_slice(&door).ok()?, Replica::of(&serde_json::from_slice(&whole).ok()?).ok()?))
        };
        let (door, mut replica): (Door, Replica) = start().ok_or(ErrorKind::InvalidData)?;
        while let Some(row) = next_row() {
            if !serde_json::from_slice::<News>(&row).is_ok_and(|news| replica.follow(&news).is_ok()) {
                break;
            }
            kept += row.len();
        }
        logbook.file.set_len(kept as u64)?;
        logbook.file.seek(SeekFrom::Start(kept as u64))?;
        Ok(Recovered { door, replica, logbook })
    }

    /// The newest in the folder that no running program hosts.
    pub fn find_orphan(folder: &Path) -> Option<Recovered> {
        let paths = std::fs::read_dir(folder).ok()?.filter_map(|entry| Some(entry.ok()?.path()));
        let mut paths: Vec<_> = paths.filter(|path| path.extension().is_some_and(|found| found == EXTENSION)).collect();
        paths.sort();
        paths.iter().rev().find_map(|path| Self::recover(path).ok())
    }
}
