//! Saving a document where it came from, so that a failure at any point spoils no file.

use super::source::{FileError, Source};
use super::writing::{scenario_to_toml, to_toml};
use crate::edit::Document;
use crate::line::Line;
use crate::text::phrase;
use atomic_write_file::AtomicWriteFile;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

/// The file that a document is saved to.
#[derive(Clone, Debug, PartialEq)]
pub struct Home {
    pub path: PathBuf,
    /// For a scenario whose line is in another file: how it names that file, and the line that is there.
    line_file: Option<(String, Line)>,
}

impl Home {
    pub fn whole(path: PathBuf) -> Self {
        Self { path, line_file: None }
    }

    /// A line file with trains of its own is left alone: a change to its stations could break them.
    pub(super) fn of_scenario(path: PathBuf, reference: String, line_file: &Document) -> Self {
        Self { path, line_file: line_file.plan.is_empty().then(|| (reference, line_file.line.clone())) }
    }

    /// Returns the copies that it kept of files with comments, which saving drops.
    pub fn save(&mut self, document: &Document) -> Result<Vec<PathBuf>, FileError> {
        let mut files = Vec::new();
        match &self.line_file {
            None => files.push((self.path.clone(), to_toml(document))),
            Some((reference, saved)) => {
                let path = self.path.parent().unwrap_or(Path::new("")).join(reference);
                if *saved != document.line || !path.exists() {
                    files.push((path, to_toml(&Document::of_line(document.line.clone()))));
                }
                files.push((self.path.clone(), scenario_to_toml(document, reference)));
            }
        }
        // Both files are written before either is put in place.
        let staged = files.iter().map(|(path, text)| stage(path, text)).collect::<Result<Vec<_>, _>>()?;
        let copies = files.iter().filter_map(|(path, _)| keep_comments(path).transpose()).collect::<Result<_, _>>()?;
        for (file, (path, _)) in staged.into_iter().zip(&files) {
            file.commit().map_err(|error| not_saved(path, error))?;
        }
        if let Some((_, saved)) = &mut self.line_file {
            saved.clone_from(&document.line);
        }
        Ok(copies)
    }
}

/// For what is never read back, and so may be of any size.
pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    stage_bytes(path, bytes)?.commit().map_err(|error| not_saved(path, error))
}

pub fn write_atomically(path: &Path, text: &str) -> Result<(), FileError> {
    stage(path, text)?.commit().map_err(|error| not_saved(path, error))
}

fn stage(path: &Path, text: &str) -> Result<AtomicWriteFile, FileError> {
    if text.len() as u64 > super::source::MOST_MEGABYTES << 20 {
        return Err(FileError::of(path, phrase!("file-too-large", most = super::source::MOST_MEGABYTES)));
    }
    stage_bytes(path, text.as_bytes())
}

fn stage_bytes(path: &Path, bytes: &[u8]) -> Result<AtomicWriteFile, FileError> {
    // Through a link, it is the file linked to that is replaced.
    let target = std::fs::canonicalize(path).unwrap_or(path.to_owned());
    match std::fs::metadata(&target) {
        Ok(old) if !old.is_file() => return Err(FileError::of(path, phrase!("file-is-folder"))),
        Ok(old) if old.permissions().readonly() => return Err(FileError::of(path, phrase!("file-read-only"))),
        _ => {}
    }
    let mut file = AtomicWriteFile::open(target).map_err(|error| not_saved(path, error))?;
    file.write_all(bytes).map_err(|error| not_saved(path, error))?;
    Ok(file)
}

fn not_saved(path: &Path, error: std::io::Error) -> FileError {
    let cause = match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => phrase!("file-no-folder"),
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => phrase!("file-read-only"),
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => phrase!("file-disk-full"),
        _ => phrase!("file-unwritable", cause = error),
    };
    FileError::of(path, cause)
}

fn keep_comments(path: &Path) -> Result<Option<PathBuf>, FileError> {
    if !Source::from_disk(path).is_ok_and(|old| old.text.lines().any(has_comment)) {
        return Ok(None);
    }
    let copy = path.with_added_extension("bak");
    std::fs::copy(path, &copy).map_err(|error| not_saved(&copy, error))?;
    Ok(Some(copy))
}

/// Whether a `#` stands outside any quotes.
fn has_comment(row: &str) -> bool {
    row.replace("\\\\", "").replace("\\\"", "").split('"').step_by(2).any(|outside| outside.contains('#'))
}
