//! A file's text, however it was saved, and errors that point into it.

use crate::text::{Language, Phrase, phrase};
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

/// Enough for the journal of a busy day on a long line.
pub const MOST_MEGABYTES: u64 = 64;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.describe(Language::En))]
pub struct FileError {
    pub path: PathBuf,
    pub line: Option<usize>,
    /// The nearest cause first.
    pub causes: Vec<Phrase>,
}

impl FileError {
    pub fn of(path: &Path, cause: Phrase) -> Self {
        Self { path: path.to_owned(), line: None, causes: vec![cause] }
    }

    pub fn cause(&self, language: Language) -> String {
        self.causes.iter().map(|cause| language.say(cause)).collect::<Vec<_>>().join(" ")
    }

    /// As `file:line: cause`.
    pub fn describe(&self, language: Language) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        format!("{}{line}: {}", self.path.display(), self.cause(language))
    }
}

pub struct Source {
    pub path: PathBuf,
    pub text: String,
}

/// On Windows a program that has a file open, as Excel does, can keep others out of it.
pub fn is_held_open(error: &std::io::Error) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    cfg!(windows) && matches!(error.raw_os_error(), Some(SHARING_VIOLATION | LOCK_VIOLATION))
}

fn unreadable(path: &Path, error: &std::io::Error) -> FileError {
    let cause = match error.kind() {
        ErrorKind::NotFound => phrase!("file-missing"),
        _ if path.is_dir() => phrase!("file-is-folder"),
        _ if is_held_open(error) => phrase!("file-held-open"),
        ErrorKind::PermissionDenied => phrase!("file-no-access"),
        _ => phrase!("file-unreadable", cause = error),
    };
    FileError::of(path, cause)
}

pub fn open_file(path: &Path) -> Result<std::fs::File, FileError> {
    std::fs::File::open(path).map_err(|error| unreadable(path, &error))
}

pub fn read_bytes(path: &Path, most_megabytes: u64) -> Result<Vec<u8>, FileError> {
    let fail = |cause| FileError::of(path, cause);
    let most = most_megabytes << 20;
    let mut bytes = Vec::new();
    open_file(path)?.take(most + 1).read_to_end(&mut bytes).map_err(|error| unreadable(path, &error))?;
    if bytes.len() as u64 > most {
        return Err(fail(phrase!("file-too-large", most = most_megabytes)));
    }
    Ok(bytes)
}

impl Source {
    pub fn from_disk(path: &Path) -> Result<Self, FileError> {
        let text = decode(path, &read_bytes(path, MOST_MEGABYTES)?, phrase!("file-not-text"))?;
        Ok(Self { path: path.to_owned(), text })
    }

    pub fn line_at(&self, offset: usize) -> usize {
        1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    pub fn error(&self, offset: Option<usize>, cause: Phrase) -> FileError {
        let line = offset.map(|offset| self.line_at(offset));
        FileError { path: self.path.clone(), line, causes: vec![cause] }
    }
}

/// A byte-order mark decides; else UTF-8; else the "ANSI" that Windows editors write in Spain.
pub fn decode(path: &Path, bytes: &[u8], not_text: Phrase) -> Result<String, FileError> {
    let encoding = match bytes {
        [first, 0, _, 0, ..] if first.is_ascii() => encoding_rs::UTF_16LE,
        [0, first, 0, _, ..] if first.is_ascii() => encoding_rs::UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    let (text, used, malformed) = encoding.decode(bytes);
    if text.contains('\0') {
        return Err(FileError::of(path, not_text));
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let has_utf8 = bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii());
    // No Spanish word has four accented letters in a row, as any word in another alphabet seems to.
    let is_foreign = |row: &[u8]| row.windows(4).any(|run| run.iter().all(|&byte| byte > 0xa0));
    let is_doubtful = |row: &[u8]| str::from_utf8(row).is_err() && (has_utf8 || is_foreign(row));
    let doubtful =
        bytes.split(|&byte| byte == b'\n').position(is_doubtful).filter(|_| used == encoding_rs::WINDOWS_1252);
    match doubtful.or_else(|| text.lines().position(|row| malformed && row.contains(char::REPLACEMENT_CHARACTER))) {
        Some(row) => Err(FileError { line: Some(row + 1), ..FileError::of(path, phrase!("file-unknown-encoding")) }),
        None => Ok(text),
    }
}
