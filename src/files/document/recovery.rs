//! Copies of unsaved work, which outlive a crash.
//!
//! Each running program keeps its copy in a file of its own, and holds a lock on another beside it.
//! The system frees the lock however the program ends, so a copy whose lock is free has been orphaned.

use super::opening;
use super::writing::to_toml;
use crate::edit::Document;
use crate::files::disk::replacing::write_atomically;
use crate::files::disk::source::FileError;
use crate::files::disk::source::Source;
use crate::text::phrase;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

/// A copy's first row names the file that the work belongs to.
const ORIGIN: &str = "# Unsaved changes to: ";

pub struct Autosave {
    path: PathBuf,
    lock: Option<File>,
}

pub struct Orphan {
    pub document: Document,
    pub origin: Option<PathBuf>,
    pub written: SystemTime,
    /// It stays locked, so that no second program offers it too.
    pub copy: Autosave,
}

impl Autosave {
    pub fn in_folder(folder: &Path) -> Self {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        Self { path: folder.join(format!("{}-{}.toml", now.as_nanos(), std::process::id())), lock: None }
    }

    fn lock_path(&self) -> PathBuf {
        self.path.with_extension("lock")
    }

    fn lock(&mut self) -> std::io::Result<()> {
        if self.lock.is_none() {
            std::fs::create_dir_all(self.path.parent().unwrap_or(Path::new("")))?;
            let file = File::create(self.lock_path())?;
            match file.try_lock() {
                Err(std::fs::TryLockError::WouldBlock) => return Err(std::io::ErrorKind::WouldBlock.into()),
                // A file system with no locks still gets its copies.
                Ok(()) | Err(std::fs::TryLockError::Error(_)) => self.lock = Some(file),
            }
        }
        Ok(())
    }

    pub fn write(&mut self, document: &Document, origin: Option<&Path>) -> Result<(), FileError> {
        self.lock().map_err(|error| FileError::of(&self.path, phrase!("file-unwritable", cause = error)))?;
        let origin = origin.and_then(Path::to_str).filter(|path| !path.contains(char::is_control));
        let heading = origin.map(|path| format!("{ORIGIN}{path}\n")).unwrap_or_default();
        write_atomically(&self.path, &(heading + &to_toml(document)))
    }

    /// Once the work is saved or given up. A copy that cannot be removed is only offered once more.
    pub fn discard(&mut self) {
        if self.lock.take().is_some() {
            _ = std::fs::remove_file(&self.path);
            _ = std::fs::remove_file(self.lock_path());
        }
    }
}

/// The newest copy that no running program owns.
pub fn find_orphan(folder: &Path) -> Option<Orphan> {
    let paths = std::fs::read_dir(folder).ok()?.filter_map(|entry| Some(entry.ok()?.path()));
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "toml")).collect();
    paths.sort();
    paths.into_iter().rev().find_map(|path| {
        let mut copy = Autosave { path, lock: None };
        copy.lock().ok()?;
        let source = Source::from_disk(&copy.path).ok()?;
        let origin = source.text.lines().next().and_then(|row| row.strip_prefix(ORIGIN)).map(PathBuf::from);
        let written = std::fs::metadata(&copy.path).and_then(|file| file.modified()).ok()?;
        Some(Orphan { document: opening::read_whole(source).ok()?.document, origin, written, copy })
    })
}
