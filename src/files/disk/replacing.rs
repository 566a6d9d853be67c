//! Putting new contents in a file's place, so that a failure spoils nothing and the file stays whose it was.

use super::names::suits_windows;
use super::source::{FileError, MOST_MEGABYTES, is_held_open};
use crate::text::phrase;
use atomic_write_file::AtomicWriteFile;
use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};

/// New contents, written whole beside the file that they are for.
pub struct Staged<'a> {
    path: PathBuf,
    bytes: &'a [u8],
    beside: AtomicWriteFile,
    /// The file itself, where renaming the new one over it would lose its owner, its permissions or its other names.
    in_place: Option<File>,
}

impl<'a> Staged<'a> {
    /// For what is read back, and so has to be within the limit for that.
    pub fn text(path: &Path, text: &'a str) -> Result<Self, FileError> {
        if text.len() as u64 > MOST_MEGABYTES << 20 {
            return Err(FileError::of(path, phrase!("file-too-large", most = MOST_MEGABYTES)));
        }
        Self::bytes(path, text.as_bytes())
    }

    pub fn bytes(path: &Path, bytes: &'a [u8]) -> Result<Self, FileError> {
        if cfg!(windows) && path.file_name().is_some_and(|name| !suits_windows(&name.to_string_lossy())) {
            return Err(FileError::of(path, phrase!("file-bad-name")));
        }
        // Through a link, it is the file linked to that is replaced.
        let target = std::fs::canonicalize(path).unwrap_or(path.to_owned());
        let old = std::fs::metadata(&target).ok();
        match &old {
            Some(old) if !old.is_file() => return Err(FileError::of(path, phrase!("file-is-folder"))),
            Some(old) if old.permissions().readonly() => return Err(FileError::of(path, phrase!("file-read-only"))),
            _ => {}
        }
        let stage = || {
            let mut beside = AtomicWriteFile::open(&target)?;
            beside.write_all(bytes)?;
            let is_in_place = old.is_some_and(|old| !can_stand_in(&beside, &target, &old));
            let in_place = is_in_place.then(|| File::options().read(true).write(true).open(&target)).transpose()?;
            Ok(Self { path: path.to_owned(), bytes, beside, in_place })
        };
        stage().map_err(|error| not_saved(path, error))
    }

    pub fn commit(self) -> Result<(), FileError> {
        let Self { path, bytes, beside, in_place } = self;
        let outcome = match in_place {
            // The copy beside it outlives a crash in the middle of this.
            Some(file) => beside.sync_all().and_then(|()| overwrite(file, bytes)),
            None => beside.commit(),
        };
        outcome.map_err(|error| not_saved(&path, error))
    }
}

/// If it fails, the old contents are put back.
fn overwrite(mut file: File, bytes: &[u8]) -> io::Result<()> {
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let mut fill = |contents: &[u8]| {
        file.rewind()?;
        file.write_all(contents)?;
        file.set_len(contents.len() as u64)?;
        file.sync_all()
    };
    fill(bytes).inspect_err(|_| _ = fill(&old))
}

/// Whether the new file would be all that the old one is. Access lists are among a file's extended attributes.
#[cfg(unix)]
fn can_stand_in(new: &File, target: &Path, old: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    use xattr::FileExt;
    let access = |file: &Metadata| (file.uid(), file.gid(), file.mode());
    let attributes = |file: &File| -> std::collections::BTreeMap<_, _> {
        file.list_xattr().into_iter().flatten().map(|name| (name.clone(), file.get_xattr(name).ok())).collect()
    };
    old.nlink() == 1
        && new.metadata().is_ok_and(|new| access(&new) == access(old))
        && File::open(target).is_ok_and(|old| attributes(&old) == attributes(new))
}

/// On Windows a new file gets its folder's access list and its writer as owner, whatever the old one had.
#[cfg(not(unix))]
fn can_stand_in(_: &File, _: &Path, _: &Metadata) -> bool {
    false
}

fn not_saved(path: &Path, error: io::Error) -> FileError {
    let cause = match error.kind() {
        _ if is_held_open(&error) => phrase!("file-held-open"),
        ErrorKind::InvalidFilename => phrase!("file-bad-name"),
        ErrorKind::NotFound | ErrorKind::NotADirectory => phrase!("file-no-folder"),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => phrase!("file-read-only"),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => phrase!("file-disk-full"),
        _ => phrase!("file-unwritable", cause = error),
    };
    FileError::of(path, cause)
}

/// For what is never read back, and so may be of any size.
pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    Staged::bytes(path, bytes)?.commit()
}

pub fn write_atomically(path: &Path, text: &str) -> Result<(), FileError> {
    Staged::text(path, text)?.commit()
}
